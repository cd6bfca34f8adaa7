from dataclasses import replace

from dialects.code import nodes as code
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


def _meaning(node: code.Code) -> code.Code:
    """The reader quotes each variable that csh leaves one word."""
    if isinstance(node, code.Parameter) and not node.flags:
        return replace(node, splits=True, has_wildcards=True, joins_last=True)
    return node


SEMANTICS = Semantics(meaning=_meaning, builtins=_BUILTINS, host_variable="HOST", special=(), constants={"0": "tcsh"})
