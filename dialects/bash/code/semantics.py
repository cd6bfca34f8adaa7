from dataclasses import replace

from dialects.bash.code.known import KNOWN
from dialects.bash.code.word_reader import Words
from dialects.code import nodes as code
from dialects.code.builtins import Manner
from dialects.code.rules.table import COMMON, names_in
from dialects.code.writing.agreement import ANY, Builtins
from dialects.plan.semantics import Semantics

_BUILTINS = Builtins(
    names=frozenset(
        """. : [ alias bg bind break builtin caller cd command compgen complete compopt continue dirs disown echo enable
        eval exec exit false fc fg getopts hash help history jobs kill logout mapfile popd printf pushd pwd read
        readarray return set shift shopt source suspend test times trap true type ulimit umask unalias unset
        wait""".split()
    ),
    harmless={
        **dict.fromkeys(("complete", "compopt", "unalias"), ANY),
        "alias": r".*=.*",
        "bind": r"(?!-[lpPsSvVXq]).+",
        "history": r"-[acdnrsw].*",
    },
    manners={
        "command": Manner.FINDS_BUILTINS,
        "jobs": Manner.LISTS_IN_SUBSHELL,
        "printf": Manner.COUNTS_BYTES,
        "read": Manner.KEEPS_BLANKS,
        "unset": Manner.LEAVES_GAPS,
    },
)
_ARRAYS = ("BASH_REMATCH", "BASH_VERSINFO", "DIRSTACK", "FUNCNAME", "GROUPS", "PIPESTATUS")
_UNMATCHED = r"COMP_WORDBREAKS|MACHTYPE|READLINE_(LINE|POINT)|SHELLOPTS|SRANDOM|BASH(?!_REMATCH$|_COMMAND$|_IT)\w*"


def _meaning(node: code.Code) -> code.Code:
    match node:
        case code.Literal(quoted=False):
            return replace(node, stays_unmatched=True)
        case code.Subscript():
            return replace(node, first=0, picks_characters=False)
        case code.Parameter():
            return replace(
                node, splits=True, has_wildcards=True, means_first=True, joins_last=True, clamps_offset=False
            )
        case code.Output():
            return replace(node, has_wildcards=True)
        case code.Assign():
            return replace(node, means_first=True, leaves_gaps=True)
        case code.Declare(verb="export") if "n" in node.options:  # which only keeps the variable from programs
            return replace(node, verb="typeset", options="g", starts_empty=False)
        case code.Declare():
            return replace(node, starts_empty=False)
        case code.Chain():
            return replace(node, ends_in_subshell=True)
        case code.Test():
            return replace(node, quotes_regex=True, captures_in_one=True)
    return node


SEMANTICS = Semantics(
    meaning=_meaning,
    known=names_in(COMMON, KNOWN),
    special=(*_ARRAYS, "HOSTTYPE"),
    special_arrays=_ARRAYS,
    notation=Words.notation,
    builtins=_BUILTINS,
    constants={"0": "bash", "BASH_VERSION": "5.2.0(1)-release", "ZSH_VERSION": "", "ZSH_NAME": ""},
    unmatched=_UNMATCHED,
)
