"""Draws the railroad diagrams of each dialect's prompt grammar, and the page that shows them.

python -m tools.diagrams
"""

import re
from html import escape
from importlib import import_module
from io import StringIO
from pathlib import Path
from unittest.mock import patch

import pyparsing as pp

import dialects
from dialects.segments.engine import Executable

DOCS = Path(__file__).parent.parent / "docs"
_HEADING = 24
# A picture on a page takes no style from the page, and must show on a dark one too.
_STYLE = """
path { stroke: #444; stroke-width: 1.5; fill: none }
g rect { stroke: #444; stroke-width: 1.5; fill: #e6f4ea }
.non-terminal > rect { fill: #e8effc }
rect.group-box { stroke: #999; stroke-dasharray: 6 4; fill: none }
text { font: 14px monospace; text-anchor: middle; white-space: pre }
text.comment { font: italic 12px monospace }
text.heading { font: bold 15px sans-serif; text-anchor: start }
"""


def grammar_of(dialect: str) -> pp.ParserElement:
    grammar: pp.ParserElement = import_module(f"dialects.{dialect}.prompt.grammar").prompt()
    return grammar


def sources() -> list[str]:
    """An engine whose settings are shell code has no grammar of its own."""
    return [*dialects.NAMES, *(name for name in dialects.ENGINES if isinstance(dialects.engine(name).kind, Executable))]


def grammars_of(source: str) -> list[pp.ParserElement]:
    """An engine has one for its formats, and one for its styles."""
    if source in dialects.NAMES:
        return [grammar_of(source)]
    module = import_module(f"dialects.{source}.grammar")
    # New ones, since pyparsing reshapes a grammar when it first parses with it.
    return [module.prompt.__wrapped__(), module.style.__wrapped__()]


def picture(dialect: str) -> str:
    """All of a grammar's diagrams, each under its name."""
    from pyparsing.diagram import to_railroad  # needs pyparsing's extra "diagrams"

    # pyparsing has one setting for the direction of sequences and of choices. Only choices read well downwards.
    choice = import_module("railroad").Choice
    with patch("railroad.HorizontalChoice", lambda *items: choice(0, *items)):
        diagrams = [each for grammar in grammars_of(dialect) for each in to_railroad(grammar, vertical=100)]
    parts, width, height = [], 0.0, 0.0
    for named in diagrams:
        named.diagram.writeSvg((drawn := StringIO()).write)
        # The links lead to a page that pyparsing would write.
        drawing = re.sub(r"</?a\b[^>]*>", "", drawn.getvalue())
        top = height + _HEADING
        parts.append(f'<text class="heading" x="10" y="{top:g}">{escape(named.name)}</text>')
        parts.append(f'<g transform="translate(0 {top:g})">{drawing}</g>'.replace("\n", ""))
        width, height = max(width, float(named.diagram.attrs["width"])), top + float(named.diagram.attrs["height"])
    head = f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:g}" height="{height:g}">'
    background = '<rect width="100%" height="100%" fill="#fff"/>'
    return "\n".join([head, f"<style>{_STYLE}</style>", background, *parts, "</svg>\n"])


def page() -> str:
    lines = [
        "# Grammars",
        "",
        "<!-- Written by `python -m tools.diagrams`. -->",
        "",
        "pyparsing draws these from the grammars that read the prompts, for each shell's newest version with all its",
        "escapes turned on. A square box names another diagram. A round box holds plain text, a regular expression, or",
        "words for what depends on the text before it. Of several ways, the highest that fits is taken.",
        "`\\ufdd0` stands for a substitution that was made before the escapes are read. [Escapes](escapes.md) says",
        "what the letters mean. fish has no escapes, so its grammar is that of what a prompt function prints.",
    ]
    for dialect in sources():
        source = f"dialects/{dialect}/{'prompt/' if dialect in dialects.NAMES else ''}grammar.py"
        lines += ["", f"## {dialect}", "", f"From [{source}](../{source}).", ""]
        lines.append(f"![The railroad diagrams of a {dialect} prompt](grammars/{dialect}.svg)")
    return "\n".join(lines) + "\n"


def write() -> None:
    (DOCS / "grammars").mkdir(exist_ok=True)
    (DOCS / "grammars.md").write_text(page(), encoding="utf-8")
    for dialect in sources():
        (DOCS / "grammars" / f"{dialect}.svg").write_text(picture(dialect), encoding="utf-8")


if __name__ == "__main__":
    write()
