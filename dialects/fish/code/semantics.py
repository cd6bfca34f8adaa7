from dialects.plan.semantics import Semantics

# The reader takes fish's lists and builtins apart, into expansions that work on whole arrays and count from 1.
SEMANTICS = Semantics(
    first_index=1,
    splits_variables=False,
    has_whole_arrays=True,
    reads_octal=False,
    host_variable="HOST",
    arrays=("match",),
)
