from dialects.plan.checks import Checks
from dialects.zsh.code.tables import COLORS

CHECKS = Checks(
    marks=("%{", "%}"),
    reset="%f%k%u%s%b",
    foreign=r"\\(?:[uhHwW](?![a-zA-Z0-9])|\[|\]|[eE](?=[][(])|033|x1[bB]|n(?![a-z]{2})|[tTAd@](?![a-zA-Z]))",
    foreign_too=r"\\(?:\$(?![\w({])|D\{[^}]*\}|00[127]|[adehjlnrstuvwAHTVW@!#])",
    own={
        **dict.fromkeys((r"\[", r"\001"), "%{"),
        **dict.fromkeys((r"\]", r"\002"), "%}"),
        **dict.fromkeys((r"\e", r"\E", r"\033", r"\x1b", r"\x1B"), "\x1b"),
        **dict.fromkeys((r"\a", r"\007"), "\a"),
        r"\r": "\r",
    },
    result_marks=("%{", "%}"),
    option="setopt prompt_subst",
    option_sign=r"(?i)(setopt|set -o)\b.* prompt_?subst\b",
    colours=tuple(COLORS),
)
