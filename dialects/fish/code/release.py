"""The release of fish whose behaviour the reader follows: the installed one, or else fish 4."""

from dialects.plan.installed import shell_on_path, version_of

_LATEST = (4, 9, 3)


def followed_release() -> tuple[int, ...]:
    program = shell_on_path("fish")
    return (version_of(program) if program else None) or _LATEST
