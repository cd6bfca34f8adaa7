from dialects.bash.code.words import Words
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
)
_UNMATCHED = r"COMP_WORDBREAKS|MACHTYPE|READLINE_(LINE|POINT)|SHELLOPTS|SRANDOM|BASH(?!_REMATCH$|_COMMAND$|_IT)\w*"

SEMANTICS = Semantics(
    first_index=0,
    splits_variables=True,
    has_whole_arrays=False,
    reads_octal=True,
    notation=Words.notation,
    builtins=_BUILTINS,
    constants={"0": "bash", "BASH_VERSION": "5.2.0(1)-release", "ZSH_VERSION": "", "ZSH_NAME": ""},
    unmatched=_UNMATCHED,
)
