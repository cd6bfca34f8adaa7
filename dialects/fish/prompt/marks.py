"""How the reader writes down a value that a prompt shows, where other shells have an escape for it.

fish has no escapes: a prompt is the text that a function prints. So each value is fish's own words for it, between
two noncharacters, and any other text stands for itself.
"""

from dialects.prompt import ir
from dialects.reporting.diagnostics import NOWHERE

OPEN, CLOSE = "\ufdd8", "\ufdd9"

USER, HOST, SHORT_HOST = "$USER", "$hostname", "(prompt_hostname)"
FOLDER, HOME_FOLDER = "$PWD", "(prompt_pwd -d 0)"
LAST_PART, HOME_LAST_PART = "(path basename $PWD)", "(path basename (prompt_pwd))"
STATUS, GENERATION, SHELL_LEVEL, JOBS = "$status", "$status_generation", "$SHLVL", "(count (jobs))"
IF_ROOT, IF_SUCCESS, ELSE, END = "if fish_is_root_user", "if test $status -eq 0", "else", "end"

VALUES: dict[str, ir.Node] = {
    USER: ir.Value(NOWHERE, ir.Fact.USER),
    SHORT_HOST: ir.Host(NOWHERE, 1),
    HOST: ir.Host(NOWHERE, 0),
    FOLDER: ir.Directory(NOWHERE, home=False),
    HOME_FOLDER: ir.Directory(NOWHERE, home=True),
    HOME_LAST_PART: ir.Directory(NOWHERE, home=True, count=1, bare=True),
    STATUS: ir.Value(NOWHERE, ir.Fact.STATUS),
    GENERATION: ir.Value(NOWHERE, ir.Fact.COMMAND_NUMBER),
    SHELL_LEVEL: ir.Value(NOWHERE, ir.Fact.SHELL_LEVEL),
    JOBS: ir.Value(NOWHERE, ir.Fact.JOBS),
}
TESTS = {IF_ROOT: ir.Test.UID, IF_SUCCESS: ir.Test.STATUS}


def mark(words: str) -> str:
    return f"{OPEN}{words}{CLOSE}"


def clock(format: str) -> str:
    return f"(date +{format})"
