from dialects.plan.checks import Checks

CHECKS = Checks(
    marks=("%{", "%}"),
    reset=r"%{\e[0m%} ",  # without a character behind it, it would not be sent
    foreign=r"\\(?:[uhHwW](?![a-zA-Z0-9])|\[|\])",
    foreign_too=r"\\(?:\$(?![\w({])|D\{[^}]*\}|[djlsAHTW@#])",
    own={r"\[": "%{", r"\]": "%}"},
    sequence_start=r"(?:\x1b|\\e|\\033|\^\[)",
    result_marks=("", ""),
    dead_in_results="(?!)",
    option="",
    root_sign="",
    echo_reads_escapes=True,
    mends_words=False,
)
