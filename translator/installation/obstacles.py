"""Finds what would keep an installed prompt from showing."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path

import dialects
from dialects.code import nodes as code
from dialects.prompt import ir
from dialects.reporting import limits
from dialects.reporting.diagnostics import Report, Source, Span
from dialects.reporting.limits import InputError
from translator.input.files import read_source
from translator.installation import blocks, places
from translator.migration.migrating import chosen_in
from translator.migration.setups import Setup
from translator.migration.simplifying.rounds import simplify


def obstacles(dialect: str, welcome: str = "") -> list[str]:
    """Each names a file and line. The start-up files are read, not run. `welcome` is an engine that is no obstacle."""
    profile, folder = dialects.profile(dialect), places.rc_folder(dialect)
    unread = {folder / name for name in profile.login_files} - {places.login_file(dialect)}
    files = [file for file in places.startup_files(dialect, folder) if file.is_file() and file not in unread]
    return list(dict.fromkeys(found for file in files for found in _in_file(file, dialect, welcome)))


def _in_file(path: Path, dialect: str, welcome: str) -> Iterator[str]:
    report = Report()
    try:
        file = read_source(path, report)
        file = file._replace(text=blocks.blanked(file.text))
        if dialects.profile(dialect).drop_in:  # it takes over once all files have been read
            yield from _other_shells(file)
            return
        with limits.room_to_nest():
            chosen = simplify(chosen_in(Setup(file, dialect), report))
            needs = chosen.needs()
            hooks = [(hook, needs.writes_of(hook)) for _, hook in chosen.code.hooks]
    except InputError:
        return
    defined = {s.command.name: s.span for s in chosen.loaded.residue if isinstance(s.command, code.Function)}
    for hook, changed in hooks:
        if variables := [role.value for role in (ir.Role.MAIN, ir.Role.RIGHT) if role.value in changed]:
            name = code.command_name(hook.command) or ""
            span = hook.span if hook.span.source.name else defined.get(name, Span(file, 0, 0))
            what = f"the hook {name}" if name else "this hook"
            yield f"{_place(span)}: {what} sets {variables[0]} again and again, over the new prompt. Remove it."
    for found in report.diagnostics:
        drawer = re.search(r"drawn by ([\w-]+)|^(.+) sets up its theme", found.message)
        if found.is_loss and drawer and drawer[1] != welcome:
            yield f"{_place(found.span)}: {drawer[1] or drawer[2]} draws its own prompt over the new one. Remove it."
    yield from _other_shells(file)


def _other_shells(file: Source) -> Iterator[str]:
    for found in re.finditer(r"(?m)^exec +(?:\S*/)?([a-z]*sh)\b", file.text):
        yield f"{_place(Span(file, *found.span()))}: this starts {found[1]} instead, with its own prompt."


def _place(span: Span) -> str:
    return f"{span.source.name}:{span.line}"
