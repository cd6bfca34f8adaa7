"""Turns styles into control sequences, and those into calls of `set_color` where it sends the same."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from dialects.emitting.styling import DependsOnBranch, Styling
from dialects.fish.emitting.lowering import lowered
from dialects.fish.emitting.titles import sets_title
from dialects.fish.emitting.words import Line, Sequence
from dialects.prompt import ir, styles
from dialects.reporting.diagnostics import Level, Report

_SEQUENCES = re.compile(r"((?:\x1b\(B(?=\x1b\[0*m)|\x1b\[[\d;]*m)+)")
_PARAMETER = re.compile(r"[345]8;0*5;\d*|[345]8;0*2;\d*;\d*;\d*|\d+")
_RESET_FIRST = re.compile(r"\x1b\[0+;([\d;]+)m")
_CLEARING = re.compile(r"\x1b\[0?K")
_PAINTED_END = re.compile(rf"({_CLEARING.pattern}){_SEQUENCES.pattern}\n")
_BACKGROUND = re.compile(r"[\[;](4[0-8]|10[0-7])(;[\d;]*)?m\Z")
_NAMES = {
    str(base + index): prefix + name
    for base, prefix in ((30, ""), (90, "br"))
    for index, name in enumerate(styles.COLOUR_NAMES)
}
# Other colours are sent as they are: set_color has no numbers, and makes of #rrggbb what it thinks the terminal can.
_OPTIONS = {
    **dict(zip("12347", ("--bold", "--dim", "--italics", "--underline", "--reverse"), strict=True)),
    **{str(int(code) + 10): f"--background {name}" for code, name in _NAMES.items()},
    **_NAMES,
}


class Colour(Line):
    """A call of `set_color`, or of the helper that does the same for any colour."""


def coloured(text: str) -> list[str]:
    """The pieces of a word that yields `text`, or what does the same to a terminal."""
    parts = _SEQUENCES.split(text)
    return [piece for index, part in enumerate(parts) for piece in (_calls(part) if index % 2 else [part]) if piece]


def _calls(sequences: str) -> list[str]:
    listed = ";".join(
        str(int(part or 0)) for found in re.findall(r"\[([\d;]*)m", sequences) for part in found.split(";")
    )
    codes = _PARAMETER.findall(listed)
    if {"38", "48", "58"} & set(codes):
        return [Sequence(sequences)]
    calls: list[str] = []
    if "0" in codes:
        calls, codes = [Colour("$(set_color normal)")], codes[len(codes) - codes[::-1].index("0") :]
    if not all(code in _OPTIONS for code in codes):
        return [*calls, Sequence(styles.sgr(*codes))]
    last = {"" if code in _NAMES else _OPTIONS[code].split()[0]: _OPTIONS[code] for code in codes}
    options = " ".join(last[kind] for kind in sorted(last, key=lambda kind: not kind))
    return [*calls, Colour(f"$(set_color {options})")] if options else calls


class Colours(Styling):
    """set_color cannot end one attribute, so `normal` and the others take its place where those are known."""

    recorded = (ir.Style, ir.Text)

    def __init__(self, prompts: Iterable[ir.Nodes], report: Report, are_whole: bool = True) -> None:
        """Without `are_whole`, nothing is known of the styles around the texts."""
        super().__init__()
        self.report, self.painting = report, list[ir.Text]()  # the texts that clear a line while a background is on
        everything = [node for nodes in prompts for node in ir.reachable(nodes)]
        self.followed = set(map(id, everything))
        self.sees_all = are_whole and not any(map(_may_send_anything, everything))  # nothing else sets a style

    def lowered(self, nodes: ir.Nodes) -> ir.Nodes:
        """For nodes that have been followed."""
        return self._with_paint_kept(lowered(self.resolved(nodes), self.report))

    def _codes(self, style: ir.Style) -> list[str]:
        if not style.code and (shown := self._known(style)) is not None and set(shown.values()) <= _OPTIONS.keys():
            return ["0", *shown.values()]
        try:
            return super()._codes(style)
        except DependsOnBranch:
            message = "the colours that are set again here depend on a branch, and are not"
            self.report.add("remembered-style", Level.APPROXIMATED, message, style.span)
            return [style.code or styles.ENDS[style.attribute]]

    def _known(self, node: ir.Style | ir.Text) -> dict[ir.Attribute | None, str] | None:
        """The attributes that are on, if there is no doubt."""
        shown = self.shown_at(node)
        if not (self.sees_all and shown and all(len(codes) == 1 for codes in shown.values())):
            return None
        return {attribute: code for attribute, (code,) in shown.items() if code}

    def _resolved(self, node: ir.Node) -> Iterator[ir.Node]:
        if isinstance(node, ir.Text) and (found := _CLEARING.search(node.text)):
            is_on = "" not in self.shown_at(node).get(ir.Attribute.BACKGROUND, {""})
            if is_on or _BACKGROUND.search(node.text, 0, found.start()):
                self.painting.append(node)
        match node:
            case ir.ComputedColour():
                yield node
            case ir.Text() if (found := _RESET_FIRST.fullmatch(node.text)) and self._replaces_all(node, found[1]):
                yield replace(node, text=styles.sgr(found[1]))
            case ir.Text() if "\n" in node.text:
                yield replace(node, text=self._ending_lines(node))
            case ir.Truncation(at_left=False) if node.marker:  # the marker may overwrite a sequence
                sees_all, self.sees_all = self.sees_all, False
                (resolved,) = super()._resolved(node)
                self.sees_all = sees_all
                yield resolved
            case _:
                yield from super()._resolved(node)

    def _replaces_all(self, text: ir.Text, parameters: str) -> bool:
        changes, shown = styles.read_sgr(parameters), self.shown_at(text)
        on = {attribute for attribute, codes in shown.items() if codes != {""}}
        return bool(self.sees_all and shown and changes) and on <= {attribute for attribute, _ in changes or ()}

    def _with_paint_kept(self, nodes: ir.Nodes) -> ir.Nodes:
        """fish 3 clears the rest of each line again, so the background stays on until the line has ended.

        fish 4 clears each line but the last before it draws it, so the next line is then cleared once more.
        """

        def ended(found: re.Match[str]) -> str:
            return f"{found[1]}\n{found[2]}{found[1]}"

        def kept(node: ir.Node) -> ir.Nodes:
            return (replace(node, text=_PAINTED_END.sub(ended, node.text)) if isinstance(node, ir.Text) else node,)

        painting, self.painting = self.painting, []
        if not painting:
            return nodes
        text = "".join(node.text if isinstance(node, ir.Text) else " " for node in ir.walk(nodes))
        if re.search(rf"{_CLEARING.pattern}.+\n", _PAINTED_END.sub("\n", text)):
            message = "fish clears the line again behind the text that follows"
            self.report.add("no-counterpart", Level.APPROXIMATED, message, painting[0].span)
        return ir.mapped(nodes, kept)

    def _ending_lines(self, text: ir.Text) -> str:
        """fish clears the rest of each line, which paints it in the background that is on."""
        codes = self.shown_at(text).get(ir.Attribute.BACKGROUND, set())
        if not codes or "" in codes or "\x1b" in text.text or any("?" in code for code in codes):
            return text.text
        if len(codes) == 1:
            return text.text.replace("\n", f"{styles.sgr('49')}\n{styles.sgr(*codes)}")
        message = "fish paints the rest of this line in the background that is on"
        self.report.add("no-counterpart", Level.APPROXIMATED, message, text.span)
        return text.text


def _may_send_anything(node: ir.Node) -> bool:
    inside = ir.reachable(node.children) if isinstance(node, ir.ZeroWidth) and not sets_title((node,)) else ()
    return any(isinstance(made, ir.Substitution) and (not made.holder or made.holder.is_open) for made in inside)


def leaving_style_on(nodes: ir.Nodes) -> ir.Node | None:
    """The end of a text after which a style is on. What variables hold may belong together, so there it must be sure.

    Code may append texts in any order, for all that is known of it, so only the one that it appends last counts.
    """
    texts = [nodes]
    match nodes:
        case (*_, ir.Substitution(holder=ir.Holder(appended=[*_, last]))):
            texts = [last]
        case (ir.Substitution(holder=ir.Holder(whole=whole)),):
            texts = whole
    for text in texts:
        is_fixed = not any(isinstance(node, ir.Substitution) and node.holder for node in ir.walk(text))
        on = [
            [bool(state.shown.strip("?")) for state in each] for each in Styling().follow(text).states.values() if each
        ]
        if any(any(each) if is_fixed else all(each) for each in on):
            return text[-1]
    return None
