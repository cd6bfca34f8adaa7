from dialects.plan.checks import Checks

CHECKS = Checks(
    marks=("", ""),
    reset="(set_color normal)",
    foreign="(?!)",
    foreign_too="(?!)",
    own={},
    sequence_start=r"(?:\x1b|\\e|\\033)",
    result_marks=("", ""),
    dead_in_results="(?!)",
    option="",
    root_sign="",
    echo_reads_escapes=False,
    refusal="fish has no escapes and measures a prompt by itself, so `check` has no faults to look for. "
    "`fish --no-execute FILE` checks the syntax",
)
