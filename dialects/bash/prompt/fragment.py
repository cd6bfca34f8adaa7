from dialects.bash.prompt import parser
from dialects.plan.fragment import FragmentRules
from dialects.reporting.diagnostics import Level

RULES = FragmentRules(
    parse=parser.fragment,
    escapes=r"\\\[\\+(?:e|033)|\\\[\x1b|\\u@|\\[hwW](?![\w+*])|[\x01\x02]|\\00[12]|\\x0[12]",
    unfinished=r"(?!)",
    echo_reads_backslashes=False,
    reads_results=False,
    lossy={r"\\[vV]|\\s(?=[- ])": ("shell-identity", Level.APPROXIMATED)},
    unquotes_twice=True,
    optional_signs="!",
)
