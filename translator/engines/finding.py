"""Finds the settings of the engine that draws a prompt: they were given, or an rc file starts it."""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import NamedTuple

import dialects
from dialects.prompt import ir
from dialects.reporting import limits
from dialects.reporting.diagnostics import Diagnostic, Level, Report, Source, Span
from dialects.segments.engine import Engine, Shells
from dialects.segments.nodes import Layout
from translator.input.files import read_source
from translator.input.given import Given, given_file
from translator.migration.loading.loaded import Loaded
from translator.migration.loading.rc_file import load
from translator.migration.setups import Setup


class Found(NamedTuple):
    """`shell` is that of the rc file, if there was one."""

    engine: Engine
    settings: Source
    shell: str = ""
    diagnostics: tuple[Diagnostic, ...] = ()

    def layout(self, target: str, report: Report) -> Layout:
        report.extend(self.diagnostics)
        with limits.room_to_nest():
            return self.engine.read(self.settings, Shells(self.shell, target), report)


def engine_in(setup: Setup) -> Found | None:
    """Runs nothing."""
    if setup.dialect in dialects.ENGINES:
        return Found(dialects.engine(setup.dialect), setup.file, diagnostics=setup.diagnostics)
    with limits.room_to_nest():
        return started_in(setup, load(setup, report := Report()), report)


def usual_settings(engine: Engine) -> Given:
    """The file that the engine would read now. Without one it has its defaults."""
    path = Path.home() / (os.environ.get(engine.settings_variable) or engine.settings_file)
    return given_file(path) if path.exists() else Given(Source(str(path), ""), True, path)


def started_in(setup: Setup, loaded: Loaded, report: Report) -> Found | None:
    """The same for an rc file that is loaded already. `report` is from loading it."""
    for name in dialects.ENGINES:
        texts = [found.span for found in report.diagnostics if found.is_loss and name in found.message]
        if name in setup.file.text:
            texts.append(Span(setup.file, 0, len(setup.file.text)))
        for start in filter(None, (start_in(text, dialects.engine(name)) for text in texts)):
            if not _is_replaced(start, loaded):
                return _with_settings(dialects.engine(name), setup, loaded, start)
    stored = loaded.own_output
    if stored is not None and stored.dialect in dialects.ENGINES:
        return Found(dialects.engine(stored.dialect), Source(setup.file.name, stored), setup.dialect)
    return None


def start_in(code: Span, engine: Engine) -> Span | None:
    """The place in `code` that starts the engine, on a condition or not."""
    text = re.sub(r"(?m)(?:^|(?<=\s))#.*", lambda comment: " " * len(comment[0]), code.text)
    found = re.search(engine.sign, text)
    return Span(code.source, code.start + found.start(), code.start + found.end()) if found else None


def _is_replaced(start: Span, loaded: Loaded) -> bool:
    """Whether a later line sets a prompt of its own, whatever happens. In a branch, it would be indented."""
    place = loaded.prompt_places.get(ir.Role.MAIN.value)
    if not place or place.source != start.source or place.start < start.start:
        return False
    return bool(re.match(r"(?:export )?\w+=(?!.*\$\{?(?:PS1|PROMPT)\b)", place.source.text.split("\n")[place.line - 1]))


def _assigned(variable: str, loaded: Loaded, file: Source) -> str | None:
    """The path that the code gives a variable. It is empty if only running the code would tell."""
    if variable in loaded.assigned:
        value = loaded.paths_here.get(variable) or loaded.values.get(variable)
        return value if isinstance(value, str) else ""
    # A reader may pass over a variable that no prompt reads.
    written = re.findall(rf"(?m)^[^#\n]*\s{variable}[ \t]+([^#;\n]+)", file.text)
    if not written:
        return None
    path = os.path.expandvars(re.sub("[\"']", "", written[-1].strip()))
    return "" if re.search("[$(`]", path) else path


def _with_settings(engine: Engine, setup: Setup, loaded: Loaded, start: Span) -> Found:
    report, variable = Report(), engine.settings_variable
    report.extend(setup.diagnostics)
    assigned = _assigned(variable, loaded, start.source)
    named = assigned or os.environ.get(variable)
    if assigned == "" and not named:
        message = f"{variable} cannot be worked out without running the file, so the usual place was tried"
        advice = "Name the file of settings in place of the rc file."
        report.extend((Diagnostic("needs-run", Level.APPROXIMATED, message, start, own_advice=advice),))
    path = Path.home() / os.path.expanduser(named or engine.settings_file)
    if path.exists():
        settings, message = read_source(path, report), f"{engine.name} draws this prompt, from {path}"
    else:
        settings, message = Source(str(path), ""), f"{engine.name} draws this prompt, and there is no {path}"
    report.add("engine-settings", Level.NOTE if path.exists() or not named else Level.WARNING, message, start)
    return Found(engine, settings, setup.dialect, report.diagnostics)
