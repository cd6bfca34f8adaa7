from dialects.plan.checks import Checks

CHECKS = Checks(
    marks=("%{", "%}"),
    reset=r"%{\e[0m%} ",  # without a character behind it, it would not be sent
    foreign=r"\\(?:[uhHwW](?![a-zA-Z0-9])|\[|\])",
    foreign_too=r"\\(?:\$(?![\w({])|D\{[^}]*\}|[djlsAHTW@#])",
    own={r"\[": "%{", r"\]": "%}"},
    sequence_start=r"(?:\x1b|\\e|\\033|\^\[)",
    mends_words=False,
    advice={
        "frozen-substitution": "Set it before each prompt, as in alias precmd 'set prompt = \"`date` \"', "
        "or use an escape such as %/ or %T.",
        "colour-left-on": r"End the prompt with %{\e[0m%} and a blank.",
        "unmarked-sequence": "Put it between %{ and %}, the marks for zero width.",
        "marked-text": "Keep only colour codes and the like between %{ and %}.",
    },
)
