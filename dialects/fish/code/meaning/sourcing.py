"""The commands that bring in more code: `source`, `eval` and `alias`."""

from __future__ import annotations

import glob
import os
import re
from collections import ChainMap
from dataclasses import replace
from pathlib import Path

from dialects.code import nodes as code
from dialects.fish.code import syntax
from dialects.fish.code.meaning import finishing, fish_functions, items, list_ops, tree, word_values
from dialects.fish.code.meaning.facts import Exits
from dialects.fish.code.meaning.items import ListItem, Value
from dialects.fish.code.meaning.work import CallFrame, NoRule, Work
from dialects.fish.startup.folder import parsed_at
from dialects.reporting.diagnostics import Span
from dialects.reporting.limits import InputError

_LONGEST_PATH = 4096


def is_source(node: object) -> bool:
    return isinstance(node, syntax.Command) and node.name in ("source", ".")


def on_this_machine(work: Work, item: ListItem) -> str | None:
    """To find a file, this machine's environment is as good as known."""
    known = ChainMap[str, str | None](work.paths, {"HOME": str(Path.home())}, os.environ)  # type: ignore[arg-type]

    def text(part: code.Part) -> str | None:
        if isinstance(part, code.Parameter) and part.operator == ":+":
            inside = on_this_machine(work, replace(item, word=part.operands[0]))
            return inside if known.get(part.name, "") != "" else ""
        return part.text if isinstance(part, code.Literal) else known.get(tree.name_in((part,)))

    if (constant := item.constant) is not None and not item.is_list:
        return constant
    texts = [text(part) for part in item.word]
    path = "".join(filter(None, texts))
    return None if None in texts or len(path) > _LONGEST_PATH else path


def paths_in(work: Work, value: Value) -> tuple[str, ...] | None:
    found: list[str] = []
    for item in value:
        if (path := on_this_machine(work, item)) is None:
            return None
        pattern = os.path.join(Path.home(), path.removesuffix(word_values.OR_NONE))
        found += sorted(glob.glob(pattern)) if word_values.is_pattern(item) else [path]
    return tuple(found)


def followed(work: Work, statements: syntax.Block) -> Exits:
    """A file: it has locals of its own, and `return` leaves it."""
    work.folder.demand.survey(statements)
    frame = CallFrame(statements[0].span.source.name if statements else "", work.frame.definition)
    with work.having(frame=frame, out=[], is_tail=False, decides_files=False):
        ending = work.block(statements)
        body = finishing.finished(work.out)
    work.frame.declared |= frame.declared
    is_left_early = bool(frame.returns[1:] or (frame.returns and any(ending)))
    body = body[:-1] if body and code.command_name(body[-1].command) == "return" else body
    for made in [code.Function("", code.script_of(body))] if is_left_early else body:
        work.emit(made)
    work.state = work.facts.merged(state for each in (ending, *frame.returns) for state in each) or work.state
    return Exits(replace(work.state, status=0))


def sourced(work: Work, statement: syntax.Statement, is_tested: bool) -> Exits | None:
    """None for any other statement."""
    match statement:
        case syntax.Redirected(statement=syntax.Command() | syntax.Pipeline() as inner) if not work.frame.definition:
            return sourced(work, inner, is_tested)
        case syntax.Pipeline(stages=(*_, last)) if any(map(is_source, syntax.walk(last))):
            return _not_followed(work, statement)
        case syntax.Command(words=(first, *rest)) if first.text == "alias":
            return _alias(work, work.expanded(tuple(rest)))
        case syntax.Command(words=(first, *rest)) if first.text == "eval":
            return _evaluated(work, replace(statement, words=tuple(rest)), is_tested)
        case syntax.Command(words=(_, file, *_)) if is_source(statement):
            if any(command.name == "psub" for command in syntax.commands(file)):
                return _not_followed(work, statement)
            path = on_this_machine(work, list_ops.joined(work, work.expanded((file,)), ""))
            return _file(work, Path.home() / path) if path else _not_followed(work, statement)
    return None


def _evaluated(work: Work, command: syntax.Command, is_tested: bool) -> Exits:
    """Known text is read as code. One of a few known names needs no `eval` to be called."""
    value = work.expanded(command.words)
    if (texts := items.constants(value)) is not None:
        block = _parsed(" ".join(texts), work.span)
        if not syntax.commands(block):
            work.state = replace(work.state, status=0)
        return work.block(block, is_tested)
    names = value[0].choices if len(value) == 1 else None
    if names and not syntax.substitutions(command) and all(re.fullmatch(r"[\w:.+-]*", name) for name in names):
        return work.block((command,), is_tested)
    return _not_followed(work, command)


def _file(work: Work, path: Path) -> Exits:
    folder = work.folder
    if (statements := folder.file(path)) is None:
        if work.frame.definition or path.exists():
            raise NoRule(folder.unread.get(path.resolve()) or f"{path}, which is not there,")
        work.emit(tree.call("source", str(path)))
        return Exits(None, replace(work.state, status=1))
    if path in folder.reading:
        return Exits(work.state)
    folder.reading.append(path)
    work.sourced[work.span] = work.sourced.get(work.span, ()) + statements
    try:
        return followed(work, statements)
    finally:
        folder.reading.pop()


def _not_followed(work: Work, statement: syntax.Statement) -> Exits:
    """The loader tells of it, and knows the programs that draw prompts."""
    words = (node for node in syntax.walk(statement) if isinstance(node, syntax.Word))
    texts = (piece.text for word in words for piece in word.pieces if isinstance(piece, syntax.Text))
    if any(re.search(r"\bfunction\s+fish_prompt\b", text) for text in texts):
        work.lose_prompt("fish_prompt is defined by code that is put together while fish runs, which needs --run")
    if work.frame.definition:
        raise NoRule("code that is put together while it runs")
    work.emit(tree.call("eval", tree.quoted(tree.output(code.Statement(code.call("true"))))))
    return Exits(replace(work.state, status=0))


def _parsed(text: str, span: Span) -> syntax.Block:
    try:
        return parsed_at(text, span)
    except InputError:
        raise NoRule("this code in a string") from None


def _alias(work: Work, arguments: Value) -> Exits:
    """One that only gives a program some options is no part of a prompt."""
    texts = [text for text in items.constants(arguments) or () if text not in ("-s", "--save")]
    found = re.fullmatch(r"([\w:.+-]+)[= ]\s*(\S+)(.*)", " ".join(texts), re.S)
    if found and found[1] != found[2]:
        try:
            (node,) = _parsed(f"function {found[1]}; {found[2]}{found[3]} $argv; end", work.span)
        except (NoRule, ValueError):
            return Exits(work.state)
        assert isinstance(node, syntax.Function)
        fish_functions.define(work, found[1], node)
    return Exits(replace(work.state, status=0))
