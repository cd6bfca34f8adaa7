from dialects.plan.semantics import Semantics

SEMANTICS = Semantics(first_index=0, splits_variables=True, has_whole_arrays=False, reads_octal=True)
