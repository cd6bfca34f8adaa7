from dialects.plan.checks import Checks

# fish measures a prompt by itself, so it has no marks to get wrong, and no escapes.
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
    mends_words=False,
)
