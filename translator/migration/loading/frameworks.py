"""Recognises prompt frameworks and programs, by what the dialect knows of them."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable

import dialects
from dialects.code import nodes as code
from dialects.code.variables import variable_statement
from dialects.engines import others
from dialects.plan.startup import Framework
from dialects.standing_in import git_script

_SYSTEM_FOLDERS = ("/usr/", "/opt/", "/nix/store/", "/home/linuxbrew/", "/dev/", "/proc/")


def refusal(engine: str, dialect: str) -> str:
    """What to tell somebody whose prompt this engine draws."""
    example = dialects.usual_target(dialect)
    return others.refusal(engine, example, dialects.profile(example).rc_name)


def prompt_program(hooks: str, dialect: str) -> str | None:
    """The same, if the hooks and prompts of a running shell are an engine's."""
    engine = others.engine_with("hooks", hooks)
    return engine and refusal(engine, dialect)


def entered_by(file: str, dialect: str) -> Framework | None:
    return next(
        (known for known in dialects.startup(dialect).frameworks if known.entry == os.path.basename(file)), None
    )


def theme_variables(dialect: str) -> set[str]:
    return {framework.theme_variable for framework in dialects.startup(dialect).frameworks} - {""}


def library_folders(files: Iterable[str], dialect: str) -> tuple[str, ...]:
    """The folders of the system, and of the frameworks that these files belong to."""
    entries = [path for file in files if entered_by(file, dialect) for path in (file, os.path.realpath(file))]
    own = dialects.startup(dialect).system_folders
    return (*_SYSTEM_FOLDERS, *own, *(os.path.dirname(entry) + "/" for entry in entries))


def is_theme(file: str, dialect: str) -> bool:
    """Whether a file, if it lies in a framework's folder, is a theme or the user's addition."""
    return file.endswith(dialects.startup(dialect).theme_suffixes) or bool(re.search("/(themes|custom)/", file))


def git_prompt_script(text: str) -> code.Block:
    """What stands for git's own script, if `text` is a version that ptrans has a stand-in for."""
    traits = git_script.traits_of(text)
    return () if traits is None else (variable_statement(git_script.TRAITS, " ".join(traits)),)
