"""The names that mean something to fish, so that the user's code cannot have them."""

import re

_VARIABLES = re.compile(
    r"_|argv|status(_generation)?|pipestatus|version|history|hostname|umask|last_pid|dir(prev|next|stack)|_*fish_\w*"
    r"|FISH_VERSION|CMD_DURATION|EUID|SHLVL"
)
BUILTINS = frozenset(
    """_ abbr and argparse begin bg bind block break breakpoint builtin case cd command commandline complete contains
    continue count disown echo else emit end eval exec exit false fg for function functions history if jobs math not or
    path printf pwd random read realpath return set set_color source status string switch test time true type ulimit
    wait while""".split()
)
_FUNCTIONS = frozenset(
    """alias cdh diff dirh dirs export funced funcsave grep help isatty la ll ls man nextd open popd prevd
    prompt_hostname prompt_login prompt_pwd psub pushd seq setenv suspend trap umask vared""".split()
)


def is_reserved_variable(name: str) -> bool:
    return bool(_VARIABLES.fullmatch(name))


def is_path_variable(name: str) -> bool:
    """fish splits its value at colons, and joins it with them between quotes."""
    return name.endswith("PATH")


def is_exported(name: str) -> bool:
    """Whether it is there for programs to read."""
    return bool(re.fullmatch(r"HOME|LANG|LC_\w+|PATH|TERM|TZ|GIT_(?!PS1|PROMPT)\w+", name))


def is_own_command(name: str) -> bool:
    return name in BUILTINS or name in _FUNCTIONS or name.lstrip("_").startswith("fish_")


def function_name(name: str) -> str:
    is_taken = is_own_command(name) or name.startswith(("-", "[", ".", ":")) or "/" in name
    return "_ptrans_own_" + name.replace("/", "_") if is_taken else name
