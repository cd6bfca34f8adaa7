"""`--run` for a shell that can only list its state: the lists become a file of plain statements."""

from __future__ import annotations

import tempfile
from contextlib import closing
from pathlib import Path

import dialects
from dialects.code.writing.quoting import visible
from dialects.plan.startup import Listing
from dialects.reporting.diagnostics import Level, Report, Source, Span
from dialects.reporting.limits import InputError
from translator.migration.loading.loaded import Loaded
from translator.migration.loading.rc_file import load
from translator.migration.setups import Setup
from translator.shells.process import Pty, ShellProcess, find_shell, outer_environment


def load_by_listing(setup: Setup, listing: Listing, report: Report, seconds: float) -> Loaded:
    """Reading keeps the file's choices alive, so the lists count only where they show that it missed something."""
    read = load(setup, attempt := Report())
    if read.doubts.unknown or any(found.is_loss for found in attempt.diagnostics):
        ran = load(setup._replace(file=_listed(setup.file, setup.dialect, listing, seconds)), again := Report())
        hooks = dialects.startup(setup.dialect).hook_functions.keys()
        differs = any(
            name in read.values and read.values[name] != ran.values.get(name)
            for name in (role.value for role in read.profile.variables.values())
        )
        differs |= any(_text(read, name) != _text(ran, name) for name in read.profile.variables)
        if differs or hooks & ran.functions.keys() - read.functions.keys():
            message = "the prompt is as it was after loading here, whatever the file chooses elsewhere"
            report.add("fixed-value", Level.APPROXIMATED, message, whole := Span(Source(setup.file.name, ""), 0, 0))
            report.extend(tuple(found._replace(span=whole) for found in again.diagnostics if found.is_loss))
            return ran
    report.extend(attempt.diagnostics)
    return read


def _text(loaded: Loaded, function: str) -> str:
    return "".join(version.body.source for version in loaded.functions.get(function, ()))


def _listed(source: Source, dialect: str, listing: Listing, seconds: float) -> Source:
    """Code that sets what the real shell has once it has loaded `source`."""
    profile, path, text = dialects.profile(dialect), Path(source.name).absolute(), source.text
    quote = profile.phrases.quote
    if path.is_file() and (surroundings := profile.surroundings(path)):
        is_whole = path.read_bytes() == text.encode(errors="surrogateescape")
        text = f"{surroundings}\n{profile.phrases.source.format(file=quote(str(path))) if is_whole else text}"
    with tempfile.TemporaryDirectory(prefix="ptrans-") as folder, closing(Pty()) as pty:
        file, *lists = (Path(folder, str(number)) for number in range(listing.lists + 1))
        file.write_bytes(f"{text}\n".encode(errors="surrogateescape"))
        arguments, environment = (
            [find_shell(dialect), *listing.arguments],
            {"TERM": "xterm-256color", **outer_environment()},
        )
        with ShellProcess(pty, arguments, environment, Path.home()) as shell:
            typed = listing.typed.format(*(quote(str(each)) for each in lists), file=quote(str(file)))
            first, _, rest = typed.partition("\n")
            # What is typed while the line editor is on is read in one piece, and an error would discard it all.
            shell.send(f"{first}\n")
            shell.read_until(lambda: lists[0].exists() or not shell.is_running, seconds)
            shell.send(rest)
            has_ended = shell.read_until(lambda: not shell.is_running, seconds)
            said = visible(shell.output[-200:].decode(errors="replace").strip())
        if not has_ended:
            raise InputError(
                f"{source.name} did not finish loading within {seconds:g} seconds: it may wait for input. "
                "--timeout gives it longer"
            )
        if not all(each.exists() for each in lists):
            raise InputError(
                f"{source.name} ended or replaced the shell before the prompt was set. Its last words: {said}"
            )
        return source._replace(text=listing.code(*(each.read_text(errors="surrogateescape") for each in lists)))
