"""`ptrans explain`."""

import re
import sys
from collections.abc import Iterator

import dialects
from cli import options, output
from cli.pages import PAGES
from cli.reading import engine_of, read
from dialects.code.writing.quoting import visible
from dialects.reporting.diagnostics import ADVICE
from translator import InputError, Situation
from translator.explanation import explaining
from translator.rendering.previewing import preview_of


def explain(
    prompt: options.Prompt = None,
    source: options.From = None,
    no_prompt_subst: options.NoPromptSubst = False,
    no_prompt_percent: options.NoPromptPercent = False,
    prompt_bang: options.PromptBang = False,
    zsh_version: options.Version = options.ZshVersion.five,
    no_promptvars: options.NoPromptvars = False,
    dirtrim: options.Dirtrim = 0,
    as_json: options.Json = False,
    quiet: options.Quiet = False,
) -> None:
    """Take a prompt apart, or show the page of a diagnostic code.

    \b
    Example:
      ptrans explain '%F{blue}%2~%f %(?..!)%# '
      ptrans explain unmarked-sequence
    """
    given = read(prompt)
    text = prompt if prompt in PAGES else given.source.text
    if not source and text and re.fullmatch("[a-z]+(-[a-z]+)*", text):
        _show_page(text, as_json)
        return
    dialect = given.dialect(source and source.value)
    settings = options.settings(no_prompt_subst, no_prompt_percent, prompt_bang, zsh_version, no_promptvars, dirtrim)
    if found := engine_of(given, dialect):
        from translator.engines import looking

        pieces, diagnostics = looking.pieces(found, Situation())
    else:
        preview = preview_of(given, dialect, settings, {})
        prompts, situation = preview.at(Situation())
        pieces = [piece for parsed in prompts.values() for piece in explaining.explain(parsed, situation)]
        diagnostics, dialect = preview.diagnostics, next(iter(prompts.values())).dialect
    if as_json:
        output.write_json(diagnostics, pieces=[piece._asdict() for piece in pieces])
        return
    width, other = output.columns(sys.stdout), dialects.usual_target(dialect)
    for piece in pieces:
        output.write("".join(f"{line}\n" for line in _described(piece, other, width)))
    output.report(() if quiet else diagnostics)


def _described(piece: explaining.Piece, other_shell: str, width: int) -> Iterator[str]:
    indent = "  " * min(piece.depth, 8)
    if piece.meaning == "text":
        yield indent + output.painted(f"'{visible(piece.source)}'", "1", sys.stdout) + "  text"
        return
    yield indent + output.painted(visible(piece.source), "1", sys.stdout)
    facts = [piece.meaning]
    if piece.shows:
        facts.append(f"now: {visible(piece.shows)}")
    spelling = visible(piece.counterpart) or ("code" if piece.level == "emulated" else "nothing")
    level = "" if piece.level == "native" else f" ({piece.level})"
    for fact in (*facts, f"{other_shell}: {spelling}{level}"):
        yield output.wrapped(fact, width, indent + "    ")


def _show_page(code: str, as_json: bool) -> None:
    if code not in PAGES:
        raise InputError(
            f"no diagnostic has the code {code}. For a prompt, add --from. The codes are: {', '.join(PAGES)}"
        )
    page, width = PAGES[code], output.columns(sys.stdout)
    if as_json:
        output.write_json((), code=code, wrong=page.wrong, right=page.right, why=page.why, advice=ADVICE[code])
        return
    reported, clean = page.labels
    sections = {
        reported: f"  {page.wrong}",
        clean: f"  {page.right}",
        "Why": output.wrapped(f"{page.why} {ADVICE[code]}", width, "  "),
    }
    output.write(
        f"{code}\n" + "".join(f"\n{output.painted(name, '1', sys.stdout)}\n{text}\n" for name, text in sections.items())
    )
