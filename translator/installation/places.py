"""Where each shell's start-up files are, and which of them sets the prompt."""

from __future__ import annotations

import os
import re
import sys
from contextlib import suppress
from dataclasses import replace
from enum import IntEnum
from pathlib import Path

import dialects
from dialects.code.reading.scripts import read_file
from dialects.reporting import limits
from dialects.reporting.diagnostics import Report, Source
from dialects.reporting.limits import InputError
from translator.input.files import read_source
from translator.migration.migrating import chosen_in
from translator.migration.setups import Setup
from translator.rendering.situation import Situation
from translator.rendering.sketching import Trace
from translator.rendering.substituting import Substituting

# Of any shell, and without the dot too, as in a repository of dotfiles.
_STARTUP_NAME = re.compile(
    rf"(?:\w*\.)?(?:[a-z]*shrc|profile|login|logout|\w*sh_aliases|{'|'.join(dialects.vocabulary().startup_files)})"
    r"(?:\.local)?"
)


class Sign(IntEnum):
    """How sure it is that a file sets a prompt of the user's."""

    NONE = 0
    INSTALLED = 1  # the one that ptrans put there
    MAYBE = 2
    PROMPT = 3


def rc_folder(dialect: str) -> Path:
    """The variable that names it may be set in a file that the shell reads first. That is read, not run."""
    profile = dialects.profile(dialect)
    variable = profile.rc_folder_variable
    inherited = os.environ.get(variable, "")
    first_files = [file for name in profile.first_files if (file := Path(inherited or Path.home(), name)).is_file()]
    if not first_files:
        return Path.home() / (inherited or profile.rc_folder_default) / profile.rc_subfolder
    situation = Situation()
    outside = Substituting(dialect, replace(situation, cwd=situation.home), False, str)
    trace = Trace(outside)
    for file in first_files:
        with suppress(InputError), limits.room_to_nest():
            trace.follow(read_file(read_source(file, Report()), dialect))
    folder = str(trace.values.get(variable, inherited))
    if not outside.has_placeholder(folder):
        return Path.home() / folder
    if inherited:
        return Path(inherited)
    raise InputError(
        f"{first_files[-1]} sets {variable} by running a command, so it is not known where {profile.rc_name} is: "
        f"put {variable}=FOLDER in front of this command"
    )


def usual_rc(dialect: str) -> Path:
    """The one that the shell reads, or else the one to make."""
    profile, folder = dialects.profile(dialect), rc_folder(dialect)
    files = [folder / name for name in (profile.rc_name, *profile.other_rc_names)]
    return next((file for file in files if file.exists()), files[0])


def login_file(dialect: str) -> Path:
    """The one that a login shell reads, or else the one to make."""
    profile, folder = dialects.profile(dialect), rc_folder(dialect)
    files = [folder / name for name in profile.login_files or (profile.rc_name,)]
    return next((file for file in files if file.exists()), files[0])


def startup_files(dialect: str, folder: Path) -> list[Path]:
    profile = dialects.profile(dialect)
    names = (
        profile.rc_name,
        *profile.other_rc_names,
        *profile.login_files,
        *profile.early_login_files,
        *profile.first_files,
        *profile.prompt_files,
    )
    return [folder / name for name in names if not os.path.isabs(name)]


def own_files(dialect: str) -> list[Path]:
    """The user's start-up files that exist, in the order in which they are likely to set the prompt."""
    files = [*startup_files(dialect, rc_folder(dialect)), *startup_files(dialect, Path.home())[1:]]
    if sys.platform == "darwin" and not dialects.profile(dialect).login_reads_rc:
        files.insert(0, login_file(dialect))  # every terminal there starts a login shell
    return [file for file in dict.fromkeys(files) if file.is_file()]


def is_startup_file(path: Path) -> bool:
    """By its name, or as what one of the user's start-up files is a link to."""
    if any(_STARTUP_NAME.fullmatch(name) for name in (path.name, path.resolve().name)):
        return True
    for dialect in dialects.NAMES:
        with suppress(InputError, OSError):
            if any(path.samefile(file) for file in own_files(dialect)):
                return True
    return False


def sign_of_prompt(file: Source, dialect: str) -> Sign:
    report = Report()
    try:
        with limits.room_to_nest():
            chosen = chosen_in(Setup(file, dialect), report)
    except InputError:
        return Sign.MAYBE
    loaded = chosen.loaded
    if loaded.own_output:
        return Sign.INSTALLED
    if chosen.sets_prompt or loaded.drawn_by or any(found.is_loss for found in report.diagnostics):
        return Sign.PROMPT
    return Sign.MAYBE if loaded.doubts.unknown else Sign.NONE


def file_with_prompt(shells: list[str]) -> tuple[Path, str]:
    """The start-up file to migrate when none is named, and its shell. Between two prompts, the login shell decides."""
    files = [(file, shell) for shell in shells for file in own_files(shell)]
    if not files:
        raise InputError(f"found no start-up file such as {' or '.join(str(usual_rc(s)) for s in shells)}: name a file")
    if len(files) == 1:
        return files[0]
    signs = {entry: _sign_of_file(*entry) for entry in files}
    login = os.path.basename(os.environ.get("SHELL", ""))
    likely = [entry for entry in files if entry[1] == login and signs[entry] >= Sign.MAYBE] or files
    best = [entry for entry in likely if signs[entry] == max(map(signs.__getitem__, likely))]
    best = [entry for entry in best if entry[1] == login] or best
    if rival := next((file for file, shell in best if shell != best[0][1]), None):
        raise InputError(f"cannot choose between {best[0][0]} and {rival}: name a file, or use --from")
    return best[0]


def _sign_of_file(path: Path, dialect: str) -> Sign:
    try:
        return sign_of_prompt(read_source(path, Report()), dialect)
    except InputError:
        return Sign.MAYBE
