from dialects.plan.semantics import Semantics

# The reader quotes each variable and takes elements as slices, so the tree means the same wherever shells part.
SEMANTICS = Semantics(
    first_index=1, splits_variables=False, has_whole_arrays=False, reads_octal=False, host_variable="HOST"
)
