"""The faults in the text of one prompt."""

from __future__ import annotations

import re

import dialects
from dialects.emitting.repair import WRITTEN_SEQUENCE, repaired
from dialects.plan.checks import Checks
from dialects.prompt import ir, styles
from dialects.reporting import limits
from dialects.reporting.diagnostics import Diagnostic, Level, Report, Source, Span
from translator.input.parsing import parse, without_code

_MARK_FAULTS = ("unmarked-sequence", "marked-text", "stray-close", "unclosed")
# What only the whole prompt can show, not a piece that is joined to others.
WHOLE_ONLY = ("unclosed", "stray-close", "colour-left-on", "marked-text")


def check_prompt(text: str, dialect: str, settings: ir.Settings, is_whole: bool = True) -> list[Diagnostic]:
    """Without `is_whole`, the text is one of several pieces that a prompt is put together from."""
    # Code that zsh would show as text is reported as such below. Its other faults are those that it has once it runs.
    meant = settings._replace(prompt_subst=settings.prompt_subst or bool(re.search(r"\$[\w({]", text)))
    prompt, report = parse(text, dialect, meant), Report()
    foreign = [Span(prompt.source, *found.span()) for found in _foreign(text, dialect, settings)]
    for span in foreign:
        report.warn(
            "wrong-dialect",
            f"{span.text} is a {dialects.usual_target(dialect)} escape, which {dialect} shows as it is",
            span,
        )
    for found in prompt.diagnostics:  # a lone \$ may be meant as a dollar sign
        if found.code != "wrong-dialect" or not (foreign or found.span.text == r"\$"):
            report.extend((found,))
    with limits.room_to_nest():
        repaired(prompt.nodes, report)
        if left_on := _left_on(prompt.nodes, {}):
            report.warn("colour-left-on", "this is still on when the prompt ends", next(reversed(left_on.values())))
        if dialects.checks(dialect).option and not settings.prompt_subst:
            for made in dialects.parser(dialect).substitutions(prompt.source):
                if not re.fullmatch(r"\$[^\w({]", made.span.text):
                    report.warn("subst-off", f"PROMPT_SUBST is off, so {dialect} shows this code as it is", made.span)
    starts_marked = any(found.code == "stray-close" for found in report.diagnostics)
    unsure = () if is_whole else (*WHOLE_ONLY, "unmarked-sequence") if starts_marked else WHOLE_ONLY
    findings = [found for found in report.diagnostics if found.code not in unsure]
    return sorted(findings, key=lambda found: found.span.start)


def _foreign(text: str, dialect: str, settings: ir.Settings) -> list[re.Match[str]]:
    spelling, outside = dialects.checks(dialect), without_code(text)
    keeps_backslash = spelling.option and not settings.prompt_subst and re.search(r"\\\$(?![\w({])", outside)
    if not (keeps_backslash or re.search(spelling.foreign, outside)):
        return []
    escapes = re.finditer(rf"(?P<doubled>%%|\\\\)|{spelling.foreign}|{spelling.foreign_too}", outside)
    return [found for found in escapes if not found["doubled"]]


def _left_on(nodes: ir.Nodes, on: dict[ir.Attribute, Span]) -> dict[ir.Attribute, Span]:
    """What is on after `nodes`, whichever branches are taken, and where it was set."""
    for node in nodes:
        changes: list[tuple[ir.Attribute | None, str]] = []
        match node:
            case ir.Style():
                changes = [(None, "")] if node.attribute is ir.Attribute.BOLD and not node.code and _is_raw(on) else []
                changes.append((node.attribute, node.code))
            case ir.Text():
                for parameters in re.findall(r"\x1b\[([^m\x1b]*)m?", node.text):
                    changes += styles.read_sgr(parameters) or [(None, "")]
            case ir.Conditional():
                no = _left_on(node.no, on)
                on = {attribute: span for attribute, span in _left_on(node.yes, on).items() if attribute in no}
            case ir.Substitution() | ir.Reread():
                on = {}  # it may end them
            case _:
                on = _left_on(ir.children(node), on)
        for attribute, code in changes:
            on = {key: span for key, span in on.items() if attribute not in (None, key)}
            on |= {attribute: node.span} if attribute and code else {}
    return on


def _is_raw(on: dict[ir.Attribute, Span]) -> bool:
    return not any(re.match("%[FKUS]", span.text) for span in on.values())


def fixed(text: str, dialect: str, settings: ir.Settings, is_whole: bool = True, resets: bool = True) -> str:
    """`text` with the faults repaired that have one plain repair. Without `resets`, a colour is left on."""
    spelling = dialects.checks(dialect)

    def faults(*codes: str) -> list[Diagnostic]:
        return [found for found in check_prompt(text, dialect, settings, is_whole) if found.code in codes]

    for found in reversed(faults("wrong-dialect")):
        text = text[: found.span.start] + _own_escape(found.span.text, dialect) + text[found.span.end :]
    for found in reversed(faults("unknown-escape")):
        for wrong, right in spelling.own.items():
            if text.startswith(wrong, found.span.start):
                text = text[: found.span.start] + right + text[found.span.start + len(wrong) :]
    if spans := [found.span for found in faults(*_MARK_FAULTS)]:
        text = _marked_anew(text, spelling, spans)
    for found in reversed(faults("unclosed")):
        if "conditional is" not in found.message:
            continue
        text += ")"
        if any(still.span.start >= found.span.start for still in faults("unclosed")):
            text = text[:-1] + found.span.text[-1] + ")"  # it has only its first branch
    for found in reversed(faults("lost-sequence")):
        end = text.find(spelling.marks[1], found.span.start) + len(spelling.marks[1])
        if end > found.span.start and re.match(r"\\n|\n|\Z", text[end:]):
            text = f"{text[:end]} {text[end:]}"
    return text + spelling.reset if resets and faults("colour-left-on") else text


def _own_escape(escape: str, dialect: str) -> str:
    """The escape stays if nothing shows much the same."""
    if own := dialects.checks(dialect).own.get(escape):
        return own
    foreign = dialects.parser(dialects.usual_target(dialect)).parse(Source("", escape), ir.Settings(), ir.Role.MAIN, {})
    nearest = dialects.emitter(dialect).nearest(foreign, ir.Role.MAIN, report := Report())
    is_lost = any(found.level is Level.DROPPED for found in report.diagnostics) or escape.startswith("%(")
    return escape if is_lost or not nearest else nearest


def _marked_anew(text: str, spelling: Checks, faults: list[Span]) -> str:
    """Keeps each sound zero-width run, drops all other marks, and marks each bare sequence."""
    opener, closer = map(re.escape, spelling.marks)
    token = re.compile(rf"(?P<sequence>{WRITTEN_SEQUENCE.pattern})|(?P<mark>{opener}|{closer})|\\\\|%%")
    run = re.compile(rf"{opener}(?:(?!{opener}|{closer})(?:\\\\|%%|.))*{closer}", re.S)
    blanked, done, at = without_code(text), "", 0
    while found := token.search(text, at):
        sound = run.match(text, found.start())
        is_sound = sound and not any(span.start < sound.end() and sound.start() < span.end for span in faults)
        end = sound.end() if sound and is_sound else found.end()
        piece = text[found.start() : end]
        if not is_sound and found.lastgroup and blanked[found.start()] != " ":
            piece = piece.join(spelling.marks) if found["sequence"] else ""
        done, at = done + text[at : found.start()] + piece, end
    return done + text[at:]
