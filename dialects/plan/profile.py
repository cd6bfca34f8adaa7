"""What the rest of ptrans needs to know about a shell, apart from its prompt language."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import NamedTuple

from dialects.plan.phrases import BOURNE, Phrases
from dialects.prompt.ir import Fact, Role, Settings


class DropIn(NamedTuple):
    """A file that the shell reads by itself, so that installing a prompt changes none of the user's."""

    name: str  # below the folder of the rc file
    opening: str  # code in front of the prompt's


class Profile(NamedTuple):
    variables: Mapping[str, Role]  # the first name for a role is the one that ptrans writes
    defaults: Mapping[Role, str]
    signs: str  # a regular expression for escapes that give this dialect away
    own_words: str  # and one for commands and variables that do
    identity: Mapping[Fact, str]  # what its escapes for the shell itself show, when a prompt is drawn without it
    named_controls: Mapping[str, str]  # the control characters in a folder's name that it does not show as ^X
    sign_in_results: str  # the character that starts an escape in what a substitution yields, if any does
    script_arguments: tuple[str, ...]  # in front of -c, so that it reads no start-up file
    rc_name: str
    rc_folder_variable: str
    first_files: tuple[str, ...]  # read before all others, and free to set that variable
    early_login_files: tuple[str, ...]  # a login shell reads these before the rc file
    login_files: tuple[str, ...]  # and last of all, the first of these that exists
    login_reads_rc: bool
    rc_guard: str  # the line that loads the installed prompt {file}, for the rc file
    login_guard: str  # the same for a login file, which other shells may read too
    version_checks: Mapping[str, tuple[int, int]]  # regular expressions for generated code that needs that version
    # By a regular expression for its use, code that the rest of a pasted snippet's rc file is taken to have.
    taken_for_granted: Mapping[str, str]
    theme_signs: str  # a regular expression for a snippet from a framework's theme, if ptrans knows any
    file_names: str  # a regular expression for the names of its rc and theme files
    # Arguments and environment for an interactive shell that reads `{folder}/{rc_name}`, not the user's own.
    start_arguments: tuple[str, ...]
    start_environment: Mapping[str, str]
    bare_arguments: tuple[str, ...]  # for an interactive shell that reads no rc file and runs the next argument
    system_files: tuple[str, ...]  # what may be read before the rc file, and may set a prompt
    snapshot_call: str  # calls the function in the dialect's snapshot file, to write to {file}
    register: Mapping[str, str]  # by the name of an Event, code that makes a hook of the function {name}
    take_over: str  # code after which the shell draws only the prompt, and has the usual keys
    vi_keys: str = ""  # the command that turns on vi's keys
    other_rc_names: tuple[str, ...] = ()  # the first of these is read where there is no file `rc_name`
    prompt_files: tuple[str, ...] = ()  # beside the rc file, and read when a prompt is first drawn
    rc_folder_default: str = ""  # below home, for when `rc_folder_variable` is not set
    rc_subfolder: str = ""  # of the folder that this variable names
    drop_in: DropIn | None = None
    # Code that loads what the shell reads by itself when this is its rc file, for a shell that was started elsewhere.
    surroundings: Callable[[Path], str] = lambda file: ""
    clears_line: bool = False  # whether the prompt is drawn over what a hook has left on its line
    redraws: bool = False  # whether it can draw the prompt again while a line is edited
    shapes_cursor: bool = False  # whether it may give the cursor a shape for vi's mode by itself
    colours_input: bool = False  # whether typed text has colours of its own, whatever style the prompt leaves on
    statements: str = "(?!)"  # a regular expression for lines of its code that are unlike the Bourne family's
    # The lines that make these settings, for prompts that hold a substitution or do not.
    option_lines: Callable[[Settings, bool], list[str]] = lambda settings, substitutes: []
    # Where prompts are functions: makes the one of this name out of pasted commands, unless they define it themselves.
    as_function: Callable[[str, str], str] | None = None
    phrases: Phrases = BOURNE

    def variable(self, role: Role) -> str | None:
        return next((name for name, known in self.variables.items() if known is role), None)
