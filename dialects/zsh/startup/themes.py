"""The ways in which a .zshrc loads a theme such as powerlevel10k: by a file, by a framework or by a plugin manager."""

from __future__ import annotations

import posixpath
import re
from collections.abc import Sequence

from dialects.segments.engine import Theme

# These only fetch a theme, or speak of it.
_NOT_LOADING = ("alias", "curl", "echo", "gh", "git", "print", "printf", "wget", "fpath=")
_FRAMEWORKS_LISTS = ((r"(?i)zim", ".zimrc"), (r"(?i)prezto", ".zpreztorc"))


def loads(engine: str, theme: Theme, words: Sequence[str]) -> bool:
    """An assignment comes as the variable's name with an `=`, and then its values."""
    match words:
        case ["source" | ".", file, *_]:
            return posixpath.basename(file) in theme.files
        case ["ZSH_THEME=", name]:
            return posixpath.basename(name) == engine or name.startswith(f"{engine}/")
        case ["prompt", name, *_] | ["prompt", "-s", name] | ["zstyle", ":prezto:module:prompt", "theme", name, *_] if (
            name == engine
        ):
            return True
        case [command, *_] if command not in _NOT_LOADING:
            is_list = not command.endswith("=") or command.lower().endswith(("plugins=", "repos="))
            repository = rf"(?i)(?:\S*github\.com[/:])?{theme.repository}(?:\.git)?(?:@\S+)?,?"
            return is_list and any(re.fullmatch(repository, word) for word in words)
    return False


def plugin_lists(words: Sequence[str]) -> tuple[str, ...]:
    """The files, beside .zshrc, from which this command takes what it loads."""
    match words:
        case ["antidote", "load", file, *_]:
            return (file, ".zsh_plugins.txt")
        case ["source" | ".", file, *_] if posixpath.basename(file) == "init.zsh":
            return tuple(name for sign, name in _FRAMEWORKS_LISTS if re.search(sign, file))
        case ["source" | "." | "antidote", *_] if re.search("antidote|antibody|zsh_plugins", " ".join(words)):
            return (".zsh_plugins.txt",)
    return ()
