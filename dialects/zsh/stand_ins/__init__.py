"""ptrans's own versions of the functions that zsh prompts get from elsewhere."""

from dialects.standing_in import git_ps1
from dialects.standing_in.rc_code import RcCode
from dialects.zsh.stand_ins import oh_my_zsh, vcs_info

NAMES = frozenset({git_ps1.NAME, vcs_info.NAME, *oh_my_zsh.NAMES})
_GIT_PS1 = git_ps1.GitPs1Spelling(
    "%F{red}", "%F{green}", "%F{blue}", "%f", "%%", colours_output=True, prompt_escapes="$^"
)


def supply(program: RcCode) -> RcCode:
    return oh_my_zsh.with_helpers(vcs_info.with_vcs_info(git_ps1.with_git_ps1(program, _GIT_PS1)))


def defaults(program: RcCode) -> dict[str, str]:
    return oh_my_zsh.DEFAULTS if oh_my_zsh.called(program) else {}
