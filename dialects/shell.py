"""What the rest of ptrans needs to know about a shell, apart from its prompt language."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from dialects.ir import Role


class Profile(NamedTuple):
    variables: Mapping[str, Role]  # the first name for a role is the one that ptrans writes
    defaults: Mapping[Role, str]
    signs: str  # a regular expression for escapes that give this dialect away
    own_words: str  # and one for commands and variables that do
    rc_name: str
    rc_folder_variable: str
    file_names: str  # a regular expression for the names of its rc and theme files
    # Arguments and environment for an interactive shell that reads `{folder}/{rc_name}`, not the user's own.
    start_arguments: tuple[str, ...]
    start_environment: Mapping[str, str]
    bare_arguments: tuple[str, ...]  # for an interactive shell that reads no rc file and runs the next argument
    system_files: tuple[str, ...]  # what may be read before the rc file, and may set a prompt
    snapshot_call: str  # calls the function in the dialect's snapshot file, to write to {file}
    register: Mapping[str, str]  # by the name of an Event, code that makes a hook of the function {name}
    take_over: str  # code after which the shell draws only the prompt, and has the usual keys

    def variable(self, role: Role) -> str | None:
        return next((name for name, known in self.variables.items() if known is role), None)
