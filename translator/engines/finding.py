"""Finds the settings of the engine that draws a prompt: they were given, or an rc file starts it."""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import NamedTuple

import dialects
from dialects.engines import others
from dialects.reporting import limits
from dialects.reporting.diagnostics import Diagnostic, Level, Report, Source, Span
from dialects.reporting.limits import InputError
from dialects.segments.engine import Engine, Executable, Settings, Shells, Theme
from dialects.segments.nodes import Layout
from translator.engines import themes
from translator.engines.loading import EngineLoader, Start
from translator.input.files import read_source
from translator.input.given import Given, given_file
from translator.migration.loading import frameworks
from translator.migration.setups import Setup

_READS_FILES = re.compile(r"\bsource\b|(?:^|[\s;&|])\.[ \t]|\banti(?:dote|body)\b")


class Found(NamedTuple):
    """`shell` is that of the rc file, if there was one. `rc` is code that loads the real theme, if that may be here."""

    engine: Engine
    settings: Settings
    shell: str = ""
    diagnostics: tuple[Diagnostic, ...] = ()
    rc: str = ""
    lost_title: tuple[Diagnostic, ...] = ()  # a framework's, which counts unless the engine has its own
    is_stored: bool = False  # whether the settings are the original in one of ptrans's own files

    def layout(self, target: str, report: Report) -> Layout:
        report.extend(self.diagnostics)
        with limits.room_to_nest():
            layout = dialects.engine_reader(self.engine.name).read(self.settings, Shells(self.shell, target), report)
        report.extend(() if layout.title else self.lost_title)
        return layout


def engine_in(setup: Setup) -> Found | None:
    """Runs nothing. Raises `InputError` for an engine that is not translated."""
    with limits.room_to_nest():
        if setup.dialect in dialects.ENGINES:
            return _named(dialects.engine(setup.dialect), setup)
        if not _may_have_engine(setup):
            return None
        loader = EngineLoader(setup, setup.dialect)
        if start := loader.start or _implied_start(loader, setup):
            return _started(start, loader, setup)._replace(lost_title=_lost_title(loader))
        stored = loader.commands.own_output
        if stored is not None and stored.dialect in dialects.ENGINES:
            found = _named(dialects.engine(stored.dialect), Setup(Source(setup.file.name, stored), stored.dialect))
            return found._replace(shell=found.shell or setup.dialect, is_stored=True)
        if stored is None and (other := loader.other) and (other.is_certain or not _has_own_prompt(loader)):
            raise InputError(
                f"{other.span.source.name}:{other.span.line}: {frameworks.refusal(other.name, setup.dialect)}"
            )
    return None


def usual_settings(engine: Engine) -> Given:
    """The file that the engine would read now. Without one it has its defaults."""
    if isinstance(engine.kind, Executable):
        path = Path.home() / (os.environ.get(engine.kind.settings_variable) or engine.settings_file)
    else:
        profile = dialects.profile(engine.kind.shell)
        folder = Path.home() / os.environ.get(profile.rc_folder_variable, "")
        path = folder / profile.rc_name
        found = engine_in(Setup(given_file(path).source, engine.kind.shell)) if path.exists() else None
        if not (found and found.engine.name == engine.name):
            path = folder / engine.settings_file
    return given_file(path) if path.exists() else Given(Source(str(path), ""), True, path)


def _may_have_engine(setup: Setup) -> bool:
    """Whether it is worth loading the file to see. A wrong yes only costs time."""
    text, profile = setup.file.text, dialects.profile(setup.dialect)
    reads_folder = profile.drop_in and Path(setup.file.name).name == profile.rc_name
    is_other = others.engine_with("code", text) or any(name in text for name in others.signs())
    if reads_folder or is_other or _READS_FILES.search(text):
        return True
    return any(dialects.engine(name).is_mentioned_in(text) for name in dialects.ENGINES)


def _named(engine: Engine, setup: Setup) -> Found:
    if isinstance(engine.kind, Executable):
        return Found(engine, Settings(setup.file), diagnostics=setup.diagnostics)
    loader = EngineLoader(setup, engine.kind.shell)
    start = loader.start if loader.start and loader.start.engine == engine else None
    return _theme(engine, engine.kind, start, loader, setup)


def _lost_title(loader: EngineLoader) -> tuple[Diagnostic, ...]:
    advice = "Set the title in the new shell's own rc file."
    found = (each for each in loader.report.diagnostics if each.is_loss and "window title" in each.message)
    return tuple(each._replace(code="no-counterpart", own_advice=advice) for each in found)


def _has_own_prompt(loader: EngineLoader) -> bool:
    themes_chosen = (loader.memory.values.get(name) for name in frameworks.theme_variables(loader.dialect))
    return bool(loader.prompt_places) or any(themes_chosen)


def _implied_start(loader: EngineLoader, setup: Setup) -> Start | None:
    """A theme that has settings, in a file that sets no other prompt, is loaded in a way that cannot be seen."""
    if _has_own_prompt(loader) or loader.other or loader.commands.own_output is not None:
        return None
    for name, theme in loader.signs.themes.items():
        if themes.has_settings(theme, loader):
            return Start(dialects.engine(name), Span(Source(setup.file.name, ""), 0, 0), is_implied=True)
    return None


def _started(start: Start, loader: EngineLoader, setup: Setup) -> Found:
    if isinstance(start.engine.kind, Theme):
        return _theme(start.engine, start.engine.kind, None if start.is_implied else start, loader, setup)
    return _program(start, start.engine.kind, loader, setup)


def _theme(engine: Engine, theme: Theme, start: Start | None, loader: EngineLoader, setup: Setup) -> Found:
    report = Report()
    report.extend(setup.diagnostics)
    settings = themes.settings_of(theme, loader, setup.file, report)
    if not start:
        return Found(engine, settings, theme.shell, report.diagnostics)
    report.add("engine-settings", Level.NOTE, f"{engine.name} draws this prompt, so its settings were read", start.span)
    if loader.files_passed_over and not loader.has_read_settings_file:
        message, advice = "this file of settings was not found", "Name it in place of the rc file."
        report.extend(
            (Diagnostic("engine-settings", Level.DROPPED, message, loader.files_passed_over[0], own_advice=advice),)
        )
    if not theme.keeps_prompt:
        _report_additions(engine, loader, report)
    rc = "" if start.is_missing else setup.file.text
    return Found(engine, settings, theme.shell, report.diagnostics, rc)


def _report_additions(engine: Engine, loader: EngineLoader, report: Report) -> None:
    for span in loader.additions():
        report.add("no-counterpart", Level.DROPPED, f"what this adds to {engine.name}'s prompt is left out", span)


def _assigned(variable: str, loader: EngineLoader, file: Source) -> str | None:
    """The path that the code gives a variable. It is empty if only running the code would tell."""
    if variable in loader.memory.assigned:
        value = loader.commands.paths.noted.get(variable) or loader.memory.values.get(variable)
        return value if isinstance(value, str) else ""
    # A reader may pass over a variable that no prompt reads.
    written = re.findall(rf"(?m)^[^#\n]*\s{variable}[ \t]+([^#;\n]+)", file.text)
    if not written:
        return None
    path = os.path.expandvars(re.sub("[\"']", "", written[-1].strip()))
    return "" if re.search("[$(`]", path) else path


def _program(start: Start, program: Executable, loader: EngineLoader, setup: Setup) -> Found:
    report, engine, variable = Report(), start.engine, program.settings_variable
    report.extend(setup.diagnostics)
    assigned = _assigned(variable, loader, start.span.source)
    named = assigned or os.environ.get(variable)
    if assigned == "" and not named:
        message = f"{variable} cannot be worked out without running the file, so the usual place was tried"
        advice = "Name the file of settings in place of the rc file."
        report.extend((Diagnostic("needs-run", Level.APPROXIMATED, message, start.span, own_advice=advice),))
    path = Path.home() / os.path.expanduser(named or engine.settings_file)
    if path.exists():
        file, message = read_source(path, report), f"{engine.name} draws this prompt, from {path}"
    else:
        file, message = Source(str(path), ""), f"{engine.name} draws this prompt, and there is no {path}"
    report.add("engine-settings", Level.NOTE if path.exists() or not named else Level.WARNING, message, start.span)
    _report_additions(engine, loader, report)
    return Found(engine, Settings(file), setup.dialect, report.diagnostics)
