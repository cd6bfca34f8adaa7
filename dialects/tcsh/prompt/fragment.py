from dialects.plan.fragment import FragmentRules
from dialects.tcsh.prompt import parser

RULES = FragmentRules(
    parse=parser.fragment,
    escapes=r"%(?:[{}%~]|[nm#](?![a-zA-Z])|[Bb]\b|c0\d)",
    unfinished=r"(?<!%)(?:%%)*%\Z|(?<!\\)(?:\\\\)*\\\Z",
    echo_reads_backslashes=True,
    reads_results=False,
    is_interpreted=False,
    pasted_signs="^!",
    together=parser.together,
)
