"""The tokens of a bash prompt, before its substitutions are made, and what its letters mean."""

from dialects.prompt.ir import Fact
from dialects.prompt.tokens import grammar

FACTS = {
    "u": Fact.USER, "j": Fact.JOBS, "!": Fact.HISTORY, "#": Fact.COMMAND_NUMBER, "l": Fact.TTY_BASE,
    "s": Fact.SHELL_NAME, "v": Fact.VERSION, "V": Fact.RELEASE,
}  # fmt: skip
CLOCKS = {"d": "%a %b %d", "t": "%H:%M:%S", "T": "%I:%M:%S", "@": "%I:%M %p", "A": "%H:%M"}
CHARACTERS = {"a": "\a", "e": "\x1b", "n": "\r\n", "r": "\r", "\\": "\\", "[": "\x01", "]": "\x02"}

TOKENS = grammar(
    text=r"[^\\]+",
    simple=r"\\(?P<letter>[^0-7D])",
    # bash wants all three digits, unless the prompt ends first.
    octal=r"(?:\\(?:[0-7]{3}|[0-7]{1,2}\Z))+",
    date=r"\\D\{(?P<format>[^}]*)(?P<close>\}?)",
    other=r"\\(?P<letter>.?)",
)
