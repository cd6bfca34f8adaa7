from dialects.code.writing.agreement import ANY, Builtins
from dialects.plan.semantics import Semantics

# Those that the reader leaves as they are.
_BUILTINS = Builtins(
    names=frozenset(
        """bg bindkey cd chdir complete dirs eval exec fg history jobs kill limit log logout popd pushd rehash sched
        shift source suspend umask unalias unhash unlimit wait where which""".split()
    ),
    harmless=dict.fromkeys(("bindkey", "complete", "rehash", "unalias"), ANY),
)

# The reader quotes each variable and takes elements as slices, so the tree means the same wherever shells part.
SEMANTICS = Semantics(
    first_index=1,
    splits_variables=False,
    has_whole_arrays=False,
    reads_octal=False,
    builtins=_BUILTINS,
    host_variable="HOST",
)
