"""Writes results and reports."""

import os
import sys
from collections.abc import Iterable, Iterator
from os import PathLike
from typing import NoReturn, TextIO

import typer

from dialects.code.writing.quoting import visible
from dialects.prompt.cells import text_width
from dialects.reporting.diagnostics import Diagnostic, Level
from translator import Translation

_COLOURS = {Level.NOTE: "36", Level.EMULATED: "36", Level.WARNING: "33", Level.APPROXIMATED: "31", Level.DROPPED: "31"}
_MOST_SHOWN = 40


def write(text: str) -> None:
    """Bytes that were not UTF-8 on the way in go out as they came, in any locale."""
    sys.stdout.flush()
    sys.stdout.buffer.write(text.encode(errors="surrogateescape"))
    sys.stdout.buffer.flush()


def say(message: str) -> None:
    print(message, file=sys.stderr)


def warn(message: str) -> None:
    say(f"{painted('warning', '1;33', sys.stderr)}: {visible(message)}")


def say_backup(backup: PathLike[str] | None) -> None:
    if backup:
        say(visible(f"Kept a backup in {backup}"))


def fail(message: str) -> NoReturn:
    say("ptrans: " + "\n".join(map(visible, message.split("\n"))))
    raise SystemExit(2)


def has_colour(stream: TextIO) -> bool:
    return stream.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def painted(text: str, code: str, stream: TextIO) -> str:
    return f"\x1b[{code}m{text}\x1b[0m" if has_colour(stream) else text


def columns(stream: TextIO) -> int:
    return max((os.get_terminal_size(stream.fileno()).columns or 80) if stream.isatty() else 100, 30)


def wrapped(text: str, width: int, indent: str = "", first: str | None = None) -> str:
    import textwrap

    start = indent if first is None else first
    return textwrap.fill(text, width, initial_indent=start, subsequent_indent=indent, break_on_hyphens=False)


def place(diagnostic: Diagnostic) -> str:
    span = diagnostic.span
    return visible(f"{span.source.name}:{span.line}:{span.column}")


def described(diagnostic: Diagnostic, stream: TextIO, with_advice: bool = True) -> str:
    """The place, the message, and the source line with the construct underlined."""
    span, width, colour = diagnostic.span, columns(stream), _COLOURS[diagnostic.level]
    label = f"{diagnostic.level.value}[{diagnostic.code}]"
    head = f"{place(diagnostic)}: {label}: {visible(diagnostic.message)}"
    lines = [
        (wrapped(head, width, "  ", "") if stream.isatty() else head).replace(
            label, painted(label, f"1;{colour}", stream), 1
        )
    ]
    text = span.source.text
    before = visible(text[max(span.start - width, 0) : span.start].rpartition("\n")[2])
    inside, newline, _ = text[span.start : min(span.end, span.start + width)].partition("\n")
    after = "" if newline else visible(text[span.end : span.end + width].partition("\n")[0])
    if len(before) > width // 2 and text_width(before + inside + after) > width - 4:
        before = "…" + before[-(width // 4) :]
    line = before + visible(inside) + after
    while text_width(line) > width - 4:
        line = line[:-2] + "…"
    marks = "^" * max(min(text_width(visible(inside)), text_width(line) - text_width(before)), 1)
    if line.strip():
        lines += [f"    {line}", "    " + " " * text_width(before) + painted(marks, colour, stream)]
    if with_advice:
        lines.append(wrapped(diagnostic.advice, width, "  "))
    return "\n".join(lines)


def _summary(diagnostics: list[Diagnostic], stream: TextIO) -> Iterator[str]:
    """A line for each note, and one for each kind of emulation."""
    emulations: dict[str, list[Diagnostic]] = {}
    for found in diagnostics:
        if found.level is Level.NOTE:
            label = painted(f"note[{found.code}]", _COLOURS[found.level], stream)
            yield f"{visible(found.span.source.name)}: {label}: {visible(found.message)}"
        elif found.level is Level.EMULATED:
            emulations.setdefault(found.code, []).append(found)
    for code, (first, *others) in emulations.items():
        label = painted(f"emulated[{code}]", _COLOURS[first.level], stream)
        places = f" ({len(others) + 1} places)" if others else ""
        yield f"{label}: {visible(first.message)}{places}"


def report(diagnostics: Iterable[Diagnostic], stream: TextIO | None = None, verbose: bool = False) -> None:
    """What needs no action gets one line, unless `verbose`. A long report leaves losses out last."""
    everything, stream = list(diagnostics), stream or sys.stderr
    if not verbose:
        for line in _summary(everything, stream):
            print(line, file=stream)
        everything = [found for found in everything if found.level not in (Level.EMULATED, Level.NOTE)]
    kept = set(sorted(range(len(everything)), key=lambda index: not everything[index].is_loss)[:_MOST_SHOWN])
    advised: set[str] = set()
    for diagnostic in (everything[index] for index in sorted(kept)):
        print(described(diagnostic, stream, diagnostic.code not in advised), file=stream)
        advised.add(diagnostic.code)
    if len(everything) > len(kept):
        say(f"… and {len(everything) - len(kept)} more: --json lists them all.")


def write_json(diagnostics: Iterable[Diagnostic], **fields: object) -> None:
    import json

    entries = [
        {
            "code": found.code,
            "level": found.level.value,
            "loss": found.is_loss,
            "message": found.message,
            "advice": found.advice,
            "source": found.span.source.name,
            "line": found.span.line,
            "column": found.span.column,
            "start": found.span.start,
            "end": found.span.end,
            "text": found.span.text,
        }
        for found in diagnostics
    ]
    write(json.dumps({**fields, "diagnostics": entries}, indent=2) + "\n")


def show_translation(
    translation: Translation, *, as_json: bool, quiet: bool, verbose: bool, with_code: bool = True
) -> None:
    if as_json:
        fields = {"from": translation.source, "to": translation.target, "code": translation.code}
        write_json(translation.diagnostics, **fields, exact=translation.is_exact)
        return
    if with_code:
        write(translation.code)
    if not quiet:
        report(translation.diagnostics, verbose=verbose)


def exit_on_loss(translation: Translation, strict: bool) -> None:
    if strict and not translation.is_exact:
        raise typer.Exit(1)
