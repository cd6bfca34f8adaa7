from dialects.plan.checks import Checks

CHECKS = Checks(
    marks=(r"\[", r"\]"),
    reset=r"\[\e[0m\]",
    foreign=r"%(?:\d?~|[nm#](?![a-zA-Z])|[FK]\{#?\w+\}|[{}]|[fkBb](?![a-zA-Z])|\([?!]\W(?:[^()]|%\))*\))",
    foreign_too=r"%(?:[DF]\{[^}]*\}|-?\d*[/~cCd.m]|[?*@!DhjlMnStTUsuwWyfkBb])",
    own={"%{": r"\[", "%}": r"\]", r"\x1b": r"\e", r"\x1B": r"\e", r"\E": r"\e"},
    sequence_start=r"(?:\x1b|\\e|\\033)",
    result_marks=("\x01", "\x02"),
    dead_in_results=r"\\(?:[][]|[uhHwW$](?![a-z])|(?:e|033)[][])",
    root_sign=r"\$",
)
