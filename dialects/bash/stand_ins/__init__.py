"""ptrans's own versions of the functions that bash prompts get from elsewhere."""

from dialects.standing_in import git_ps1
from dialects.standing_in.rc_code import RcCode

NAMES = frozenset({git_ps1.NAME})
_GIT_PS1 = git_ps1.GitPs1Spelling(
    red="\x01\x1b[31m\x02",
    green="\x01\x1b[32m\x02",
    blue="\x01\x1b[1;34m\x02",
    plain="\x01\x1b[0m\x02",
    percent="%",
    colours_output=False,
    prompt_escapes=r"\\([][e]|[0-7]{3})",
)


def supply(program: RcCode) -> RcCode:
    return git_ps1.with_git_ps1(program, _GIT_PS1)


def defaults(program: RcCode) -> dict[str, str]:
    return {}
