"""`ptrans verify`."""

import sys
from collections.abc import Callable
from contextlib import suppress
from itertools import zip_longest
from pathlib import Path
from typing import Annotated

import typer

import dialects
from cli import drawing, options, output
from cli.reading import engine_of, read
from dialects.code.writing.quoting import quote, visible
from dialects.reporting.diagnostics import Diagnostic
from translator import InputError
from translator.engines.looking import original_side
from translator.input.given import given_text
from translator.output.saving import check_output, save
from translator.rendering.svg import svg as as_svg
from translator.shells.picture import Picture
from translator.shells.terminal import Cell
from translator.shells.versions import too_old
from translator.translation.routing import translate_given
from translator.translation.translating import Translation, check_pair
from translator.verification import verifying
from translator.verification.verifying import Comparison, Side


def verify(
    prompt: options.Prompt = None,
    file: Annotated[
        Path | None, typer.Option("--file", metavar="FILE", help="Verify the migration of an rc file.")
    ] = None,
    against: Annotated[
        str | None, typer.Option(metavar="FILE|PROMPT", help="Compare with your own port, not with ptrans's.")
    ] = None,
    source: options.From = None,
    target: options.To = None,
    run: options.Run = False,
    rprompt: options.Rprompt = None,
    ps2: options.Ps2 = None,
    ps4: options.Ps4 = None,
    no_prompt_subst: options.NoPromptSubst = False,
    no_prompt_percent: options.NoPromptPercent = False,
    prompt_bang: options.PromptBang = False,
    zsh_version: options.Version = options.ZshVersion.five,
    no_promptvars: options.NoPromptvars = False,
    dirtrim: options.Dirtrim = 0,
    idiomatic: options.Idiomatic = False,
    raw: options.Raw = False,
    plain_results: options.PlainResults = False,
    svg: Annotated[Path | None, typer.Option(metavar="FILE", help="Also save the pictures as SVG.")] = None,
    as_json: options.Json = False,
    quiet: options.Quiet = False,
) -> None:
    """Run a prompt and its translation in the real shells, and compare the screens.

    This runs the commands in the prompt, in a scratch home folder.

    \b
    Example:
      ptrans verify '%12<..<%~%<< %# '
    """
    if zsh_version is not options.ZshVersion.five:
        raise InputError("verify runs the installed zsh, which reads only its own version's prompts")
    if svg:
        check_output(svg)
    given = read(prompt, file)
    dialect = given.dialect_between(source and source.value, target and target.value)
    other = target.value if target else dialects.usual_target(dialect)
    settings = options.settings(no_prompt_subst, no_prompt_percent, prompt_bang, zsh_version, no_promptvars, dirtrim)
    more = options.more_prompts(rprompt, ps2, ps4)
    if found := engine_of(given, dialect):
        original = original_side(found, other)
    else:
        check_pair(dialect, other)
        original = verifying.side_of(given, dialect, settings, more, as_written=run)

    def translated() -> Translation:
        nearest = idiomatic or raw
        return translate_given(
            given, dialect, other, settings, more, idiomatic=nearest, plain_results=plain_results, run=run
        )

    said: tuple[Diagnostic, ...] = ()
    if against is None:
        made = translated()
        code, said, translation = made.code, made.diagnostics, Side(other, made.code)
    else:
        with suppress(InputError):  # a port may do what ptrans cannot
            said = translated().diagnostics
        code = (port := given_text(against)).source.text
        translation = verifying.side_of(port, other, options.settings(), {}, as_written=True)
    output.report(() if quiet or as_json else given.diagnostics)
    for warning in () if quiet else too_old(code, other):
        output.warn(warning)
    if not quiet:
        output.say(
            output.wrapped(
                "This runs the prompt's commands in both shells, in a scratch home.", output.columns(sys.stderr)
            )
        )
    results = verifying.verify(
        original, translation, _progress(quiet), Path.home() if given.is_code or against else None, said=said
    )
    _progress(quiet)("")
    shells = (original.dialect, translation.dialect)
    if svg:
        panels = [
            [(f"{shell}: {result.scene}", picture) for shell, picture in zip(shells, result[1:3], strict=True)]
            for result in results
        ]
        output.say_backup(save(svg, as_svg(panels)))
    if as_json:
        scenes = [
            {
                "scene": r.scene,
                "original": r.original.lines(),
                "translation": r.translation.lines(),
                "difference": r.difference,
            }
            for r in results
        ]
        output.write_json(given.diagnostics, same=not any(result.difference for result in results), scenes=scenes)
    elif not quiet:
        output.write(
            "\n".join([*(line for result in results for line in _shown(result, shells)), _verdict(results), ""])
        )
    if any(result.difference for result in results):
        raise typer.Exit(1)


def _progress(quiet: bool) -> Callable[[str], None]:
    def show(step: str) -> None:
        if sys.stderr.isatty() and not quiet:
            print(f"\r\x1b[K{step[: output.columns(sys.stderr) - 1]}", end="", file=sys.stderr, flush=True)

    return show


def _shown(result: Comparison, shells: tuple[str, str]) -> list[str]:
    """Side by side where both fit, and one above the other where not."""
    width, coloured = output.columns(sys.stdout), output.has_colour(sys.stdout)
    sign = (
        output.painted("differs", "1;31", sys.stdout) if result.difference else output.painted("same", "32", sys.stdout)
    )
    half = (width - 5) // 2 - 6
    fits = all(len(row) <= half for picture in result[1:3] for row in picture.rows)
    sides = [
        _panel(picture, shell, result.difference, half if fits else width - 8)
        for shell, picture in zip(shells, result[1:3], strict=True)
    ]
    if fits:
        lines = [
            f"  {drawing.ansi(left, coloured)}{' ' * (half + 6 - len(left))} │ {drawing.ansi(right, coloured)}".rstrip()
            for left, right in zip_longest(*sides, fillvalue=())
        ]
    else:
        lines = [f"  {drawing.ansi(row, coloured)}" for side in sides for row in side]
    return [
        f"{result.scene}: {sign}",
        *lines,
        *([output.wrapped(_difference(result, shells), width, "  ")] if result.difference else []),
    ]


def _panel(picture: Picture, shell: str, difference: tuple[int, int] | None, width: int) -> list[drawing.Row]:
    rows: list[drawing.Row] = []
    for number, row in enumerate(picture.rows):
        column = difference[1] if difference and difference[0] == number else -1
        for piece in drawing.folded(row + (Cell(),) * (column + 1 - len(row)), width):
            rows.append((*(Cell(char, "8") for char in ("" if rows else shell).ljust(6)), *piece))
            if 0 <= column < len(piece):
                rows.append((*[Cell()] * (6 + column), Cell("^", "1", bold=True)))
            column -= len(piece)
    return rows


def _difference(result: Comparison, shells: tuple[str, str]) -> str:
    row, column = result.difference or (0, 0)
    pictures = (result.original, result.translation)
    if pictures[0].rows == pictures[1].rows:
        what = [_window(picture) for picture in pictures]
    else:
        what = [_described((p.rows[row][column:] if row < len(p.rows) else ()) or (Cell(),)) for p in pictures]
    return f"Row {row + 1}, column {column + 1}: {shells[0]} has {what[0]}, {shells[1]} has {what[1]}."


def _window(picture: Picture) -> str:
    parts = ", ".join([f"the title {quote(visible(picture.title))}", *map(visible, picture.window)])
    return f"{parts} and the cursor in column {picture.cursor[1] + 1}"


def _described(cells: drawing.Row) -> str:
    looks = [
        name if value is True else visible(f"{name.replace('_', ' ')} {value}")
        for name, value in cells[0]._asdict().items()
        if value and name != "text"
    ]
    return quote(cells[0].text) + (f" ({', '.join(looks)})" if looks else "")


def _verdict(results: list[Comparison]) -> str:
    differing = sum(bool(result.difference) for result in results)
    return (
        f"Different in {differing} of {len(results)} scenes."
        if differing
        else f"The same in all {len(results)} scenes."
    )
