from dialects.plan.fragment import FragmentRules
from dialects.reporting.diagnostics import Level
from dialects.zsh.prompt import parser

RULES = FragmentRules(
    parse=parser.fragment,
    escapes=r"%(?:[FK]\{|[{}%]|\(\d*[?!#~j]|\d*~|[nm#](?![a-zA-Z])|[Bbfk]\b)",
    unfinished=r"(?<!%)(?:%%)*%-?\d*\Z",
    echo_reads_backslashes=True,
    reads_results=True,
    lossy={r"%\d*[_^]": ("parser-state", Level.DROPPED)},
)
