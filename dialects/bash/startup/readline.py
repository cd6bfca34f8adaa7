"""readline's mode strings, which `bind` or an inputrc sets, and which stand at the start of the prompt's last line."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from dialects.code import nodes as code
from dialects.code.analysis.call_graph import is_set_by
from dialects.code.analysis.calls import is_cursor_shape
from dialects.code.writing.quoting import quote
from dialects.emitting.config import VI_KEYS, Event
from dialects.plan.editing import Editing, by_mode, printed_by_mode
from dialects.plan.loading import ShellState
from dialects.prompt import ir
from dialects.reporting import limits
from dialects.reporting.diagnostics import Source, Span

MARK, SHOW_MODE = "_ptrans_mode_string", "_ptrans_show_mode"
REFERENCE = f"${{{MARK}}}"
_SWITCH, _KEYS = "show-mode-in-prompt", "editing-mode"
_STRINGS = {"emacs-mode-string": "@", "vi-ins-mode-string": "(ins)", "vi-cmd-mode-string": "(cmd)"}
_SETTING = re.compile(r"(?i)\s*set\s+([\w-]+)[ \t]*(.*?)\s*")
_QUOTED = re.compile(r""""((?:\\.|[^"\\])*)"?.*|'((?:\\.|[^'\\])*)'?.*""")
_ESCAPE = re.compile(r"\\(?:([0-7]{1,3})|x([0-9a-fA-F]{1,2})|C-(.)|(.))")
_CONTROLS = dict(zip("abdefnrtv", "\a\b\x7f\x1b\f\n\r\t\v", strict=True))
_INVISIBLE = re.compile("\x01([^\x01\x02]*)\x02")
_STYLE = re.compile(r"\x1b\[[\d;:]*m")
_LINE_END = re.compile(r"(?s).*(?:\n|(?<!\\)(?:\\\\)*\\n|\\012)")
_MAIN = ir.Role.MAIN.value
_MOST_INCLUDES = 5


def note(state: ShellState, line: str, span: Span) -> None:
    """Takes in a line of readline's syntax."""
    if not (found := _SETTING.fullmatch(line)):
        return
    name, value = found[1].lower(), found[2]
    if name == _KEYS:
        (state.options.add if value.startswith("vi") else state.options.discard)(VI_KEYS)
    elif name == _SWITCH or name in _STRINGS:
        quoted = _QUOTED.fullmatch(value)
        state.editor[name] = (quoted[1] or quoted[2] or "" if quoted else value), span


def read(state: ShellState, path: Path, depth: int = 0) -> None:
    """Takes in an inputrc, as bash on a terminal reads it. One that is not there says nothing."""
    try:
        if not path.is_file() or path.stat().st_size > limits.FILE_BYTES or depth > _MOST_INCLUDES:
            return
        source = Source(str(path), path.read_text(encoding="utf-8", errors="replace"))
    except OSError:
        return
    holding: list[bool] = []
    for found in re.finditer(r"(?m)^[ \t]*(\S+)[ \t]*(.*)", source.text):
        word, rest = found[1], found[2].strip()
        if word == "$if":
            holding.append(_holds(rest, state))
        elif word in ("$else", "$endif"):
            holding[-1:] = [not holds for holds in holding[-1:] if word == "$else"]
        elif word == "$include" and all(holding):
            read(state, Path(os.path.expanduser(rest)), depth + 1)
        elif all(holding):
            note(state, found[0], Span(source, found.start(), found.end()))


def _holds(test: str, state: ShellState) -> bool:
    subject, _, value = (each.strip() for each in re.split("(!=|==?|[<>]=?|$)", test.lower(), maxsplit=1))
    if subject in ("mode", _KEYS):
        return (value == "vi") == (VI_KEYS in state.options) != ("!=" in test)
    if subject == "term":
        return value in ("xterm", "xterm-256color")
    return subject == "bash" or (subject == "version" and ">" in test)


def bind_lines(state: ShellState) -> Iterator[str]:
    for name, (value, _) in state.editor.items():
        yield "bind " + quote(f'set {name} "{value}"' if name in _STRINGS else f"set {name} {value}")


def with_mode_strings(work: Editing) -> None:
    switch, span = work.state.editor.get(_SWITCH, ("off", None))
    if not span or "".join(switch.lower().split()[:1]) not in ("on", "1", ""):
        return
    emacs, insert, command = (_decoded(work.state.editor.get(name, (usual,))[0]) for name, usual in _STRINGS.items())
    strings = {"command|visual": command, "*": insert if VI_KEYS in work.state.options else emacs}
    shapes = {modes: _cursor_shapes(text) for modes, text in strings.items()}
    marks = {modes: _INVISIBLE.sub(_unless_cursor_shape, text) for modes, text in strings.items()}
    body = [code.Statement(by_mode(MARK, marks), span)] if any(marks.values()) else []
    if any(shapes.values()):
        body.append(code.Statement(printed_by_mode(shapes), span))
    if any(marks.values()):
        work.needed.add(MARK)
        _put_mark_in(work, span)
    if body:
        work.define(SHOW_MODE, tuple(body), span)
        work.add_hook(Event.PROMPT, code.call(SHOW_MODE))
        work.add_hook(Event.MODE, code.call(SHOW_MODE))


def _cursor_shapes(text: str) -> str:
    return _STYLE.sub("", "".join(filter(is_cursor_shape, _INVISIBLE.findall(text))))


def _unless_cursor_shape(found: re.Match[str]) -> str:
    """A colour between the same marks still belongs to the text behind it."""
    if not is_cursor_shape(found[1]):
        return found[0]
    styles = "".join(_STYLE.findall(found[1]))
    return styles and f"\x01{styles}\x02"


def _decoded(text: str) -> str:
    def character(found: re.Match[str]) -> str:
        if found[4]:
            return _CONTROLS.get(found[4], found[4])
        number = ord(found[3].upper()) ^ 64 if found[3] else int(found[1], 8) if found[1] else int(found[2], 16)
        return bytes([number % 256]).decode(errors="surrogateescape")

    return _ESCAPE.sub(character, text).encode(errors="surrogateescape").decode(errors="replace")


def _marked(text: str) -> str:
    end = found.end() if (found := _LINE_END.match(text)) else 0
    return text[:end] + REFERENCE + text[end:]


def _put_mark_in(work: Editing, span: Span) -> None:
    """Into each text that starts the last line of the prompt."""
    program = work.program
    functions = [function for versions in program.live_functions.values() for function in versions]
    is_in_hooks = _MAIN in work.graph.direct(program.hooks).writes
    known = None if is_in_hooks or is_set_by(_MAIN, functions) else program.values.get(_MAIN)
    if isinstance(known, str):
        setting = code.Statement(code.assignment(_MAIN, _marked(known)), span)
        work.program = replace(program, load=(*program.load, setting), values={**program.values, _MAIN: _marked(known)})
        is_sure = not _may_break_line(work, set(re.findall(r"\w+", _marked(known).partition(REFERENCE)[2])))
    else:
        assigns = [node for node in program.nodes(_MAIN) if isinstance(node, code.Assign) and node.name == _MAIN]
        breaking = [assign for assign in assigns if _LINE_END.match(code.sketch(assign.value or ()))]
        is_in_pieces = bool(breaking) and any(map(_adds_on, assigns))
        starting = breaking[-1:] if is_in_pieces else [assign for assign in assigns if not _adds_on(assign)]
        outlines = set(map(_outline, starting))
        work.program = program.rewritten(lambda node: _with_mark(node) if _outline(node) in outlines else node, _MAIN)
        is_sure = len(breaking) == 1 or not is_in_pieces
        commands = (node for node in program.running if isinstance(node, code.Simple) and node.words)
        is_sure &= not any(_MAIN in work.graph.direct(each).writes for each in commands)  # as `printf -v` does
        is_sure &= is_in_pieces or not any(map(_puts_text_in_front, assigns))
        is_sure &= bool(starting) and not _may_break_line(work, work.graph.direct(tuple(assigns)).reads - {_MAIN})
    if not is_sure:
        message = "readline's mark for the editing mode starts the last line, and here it may stand elsewhere"
        work.differs(message, span)


def _outline(node: code.Code) -> tuple[str, bool, str] | None:
    """It finds an assignment again in a copy of the tree, where one with a `$(…)` no longer equals itself."""
    return (node.name, _adds_on(node), code.sketch(node.value or ())) if isinstance(node, code.Assign) else None


def _adds_on(assign: code.Assign) -> bool:
    return assign.append or code.Parameter(_MAIN) in code.flattened(assign.value or ())


def _puts_text_in_front(assign: code.Assign) -> bool:
    parts = tuple(code.flattened(assign.value or ()))
    front = parts[: parts.index(code.Parameter(_MAIN))] if code.Parameter(_MAIN) in parts else ()
    return bool(re.sub(r"(?s)\\\[.*?\\\]", "", code.sketch(front)))


def _with_mark(assign: code.Code) -> code.Code:
    assert isinstance(assign, code.Assign)
    parts = list(code.flattened(assign.value or ()))
    for at, part in reversed(list(enumerate(parts))):
        if isinstance(part, code.Literal) and _LINE_END.match(part.text):
            return replace(
                assign, value=(code.Quoted((*parts[:at], code.Literal(_marked(part.text)), *parts[at + 1 :])),)
            )
    return replace(assign, value=(code.Literal(REFERENCE), *(assign.value or ())))


def _may_break_line(work: Editing, names: set[str]) -> bool:
    """Whether one of these variables may hold the end of a line."""
    assigns = (node for node in work.program.running if isinstance(node, code.Assign) and node.name in names)
    return any(_LINE_END.match(code.sketch(assign.value or ())) for assign in assigns)
