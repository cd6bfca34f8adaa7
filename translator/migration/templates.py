"""Finds the substitutions in text that code puts into a prompt, and replaces each with a token.

The shell would run whatever looks like a substitution once the prompt is put together, a folder's name
included. Only those that stand in the code itself are carried, so data is never run.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TypeVar

import dialects
from dialects import ir
from dialects.code import effects
from dialects.code import nodes as code
from dialects.code.words import hole
from dialects.config import late_token
from dialects.diagnostics import Level, Report, Source, Span
from dialects.limits import HOLE, HOLE_END

Tree = TypeVar("Tree")
_OPEN_SUBSTITUTION = re.compile(r"(?<!\\)(\$[({]|`)")
_FOLDER_COMMANDS = ("pwd", "basename", "dirname", "dirs")


class Flow:
    """What ends up in a prompt: the values of `variables`, and the output or arguments of some functions."""

    def __init__(self, variables: set[str], canonical: Callable[[str], str]) -> None:
        self.variables, self.canonical = set(variables), canonical
        self.outputs: set[str] = set()
        self.arguments: set[str] = {"__git_ps1"}

    def size(self) -> int:
        return len(self.variables) + len(self.outputs) + len(self.arguments)

    def words(self, node: code.Code, function: str) -> Iterator[code.Word]:
        """The words of `node` that end up in a prompt."""
        if isinstance(node, code.Assign) and self.canonical(node.name) in self.variables:
            yield from (item.value for item in node.items) if node.items else [node.value or ()]
        elif isinstance(node, code.Parameter) and (
            node.flag("e") or node.operator == "@P" or sum(f.letter == "%" for f in node.flags) > 1
        ):
            yield from node.operands
        elif isinstance(node, code.Simple):
            name, arguments = effects.arguments_of(node)
            options, words = effects.split_options(arguments, "v")
            if name == "__git_ps1":
                yield from arguments[:2] * (len(arguments) > 1)
            elif name in self.arguments or (name == "print" and "P" in options):
                yield from arguments
            elif name in ("echo", "print", "printf"):
                target = code.literal(options["v"]) if "v" in options else None
                yield from (
                    words
                    if self.canonical(target or "") in self.variables
                    or (function in self.outputs and "v" not in options)
                    else ()
                )

    def trace(self, tree: object, function: str = "") -> None:
        for node in code.walk(tree, lambda node: not isinstance(node, code.Function)):
            if isinstance(node, code.Function):
                self.trace(node.body, node.name)
            elif isinstance(node, code.Parameter) and (node.flag("e") or node.operator == "@P"):
                self.variables.add(node.name)
            elif isinstance(node, code.Simple) and node.words and function in self.outputs:
                self.outputs.add(code.command_name(node) or "\0")
            for word in self.words(node, function):
                self.follow(word, function)

    def follow(self, word: code.Word, function: str) -> None:
        for part in code.walk(word, lambda node: not isinstance(node, code.Script)):
            if isinstance(part, code.Parameter) and (part.name.isdigit() or part.name in ("@", "*")):
                self.arguments.add(function)
            elif isinstance(part, code.Parameter):
                self.variables.add(self.canonical(part.name))
            elif isinstance(part, code.Output):
                commands = code.walk(part.script, lambda node: not isinstance(node, code.Part))
                self.outputs.update(code.command_name(c) or "\0" for c in commands if isinstance(c, code.Simple) and c.words)


class Templates:
    def __init__(self, dialect: str, flow: Flow, report: Report) -> None:
        self.dialect, self.flow, self.report = dialect, flow, report
        self.late: dict[str, ir.Substitution] = {}
        self.held = 0

    def block(self, statements: code.Block, function: str = "") -> code.Block:
        return tuple(self.statement(statement, function) for statement in statements)

    def statement(self, statement: code.Statement, function: str) -> code.Statement:
        command, holding = statement.command, list[code.Assign]()
        if isinstance(command, code.Function):
            body = code.script_of(self.block(command.body.statements, command.name), command.body.source)
            return replace(statement, command=replace(command, body=body))
        if not isinstance(command, (code.Simple, code.Declare)):
            return replace(statement, command=self.inside(command, function))
        nodes = [node for node in code.walk(command, lambda node: not isinstance(node, code.Script))]
        changed = {
            id(word): self.word(word, holding, statement.span)
            for node in nodes
            for word in self.flow.words(node, function)
        }
        command = _with_words(command, changed)
        if self.dialect == "bash":
            command = replace(command, assigns=tuple(map(self.with_folders_quoted, command.assigns)))
        statement = replace(statement, command=command)
        first = code.Statement(code.Simple(assigns=tuple(holding)), statement.span)
        return code.Statement(code.Group((first, statement)), statement.span) if holding else statement

    def inside(self, node: Tree, function: str) -> Tree:
        """A compound command, with the statements in it done. What feeds a pipe does not reach the prompt as it is."""
        if isinstance(node, code.Chain) and node.operator in ("|", "|&"):
            return node
        fields = {}
        for name, value in vars(node).items():
            if isinstance(value, code.Statement):
                fields[name] = self.statement(value, function)
            elif isinstance(value, tuple) and value and isinstance(value[0], (code.Statement, code.Arm)):
                fields[name] = tuple(
                    self.statement(v, function) if isinstance(v, code.Statement) else self.inside(v, function)
                    for v in value
                )  # type: ignore[assignment]
        return replace(node, **fields)  # type: ignore[type-var]

    def word(self, word: code.Word, holding: list[code.Assign], span: Span) -> code.Word:
        if not re.search("[$`]", code.sketch(word)):
            return tuple(self.operands(part, holding, span) for part in word)
        parts = {f"_ptrans_held_{self.held + index + 1}": part for index, part in enumerate(code.flattened(word))}
        text = "".join(part.text if isinstance(part, code.Literal) else hole(name) for name, part in parts.items())
        source, done, at = Source(span.source.name, text, span.line), "", 0
        for made in dialects.parser(self.dialect).substitutions(source):
            names = re.findall(f"{HOLE}(\\w+)", made.span.text)
            holding += [code.Assign(name, (code.Quoted((parts[name],)),)) for name in names]
            self.held += len(parts) * bool(names)
            self.late.setdefault(made.span.text, replace(made, word=self.decoding(made.word, names)))
            done += text[at : made.span.start] + late_token(list(self.late).index(made.span.text) + 1)
            at = made.span.end
        if _OPEN_SUBSTITUTION.search(text, at):
            self.report.add("needs-run", Level.DROPPED, "a substitution is put together from several pieces", span)
        pieces = re.split(f"{HOLE}(\\w+){HOLE_END}", done + text[at:])
        rebuilt = (
            self.operands(parts[piece], holding, span) if index % 2 else code.Literal(piece)
            for index, piece in enumerate(pieces)
        )
        return (code.Quoted(tuple(rebuilt)),) if at else word

    def operands(self, part: code.Part, holding: list[code.Assign], span: Span) -> code.Part:
        if isinstance(part, code.Quoted):
            return code.Quoted(tuple(self.operands(inner, holding, span) for inner in part.parts))
        if isinstance(part, code.Parameter) and part.operator[-1:] in ("-", "+", "="):
            return replace(part, operands=(self.word(part.operands[0], holding, span),))
        return part

    def decoding(self, word: code.Word, held: list[str]) -> code.Word:
        """bash decodes the escapes in a value that was pasted into a substitution."""

        def decoded(node: code.Code) -> code.Code:
            return replace(node, operator="@P") if isinstance(node, code.Parameter) and node.name in held else node

        return code.rewrite(word, decoded) if held and self.dialect == "bash" else word

    def with_folders_quoted(self, assign: code.Assign) -> code.Assign:
        """A backslash in a folder's name that is pasted into a bash prompt must survive both of bash's passes."""

        def quoted(part: code.Part) -> code.Part:
            is_folder = isinstance(part, code.Parameter) and part.name == "PWD" and "#" not in part.prefix
            is_folder |= (
                isinstance(part, code.Output)
                and re.fullmatch(rf"({'|'.join(_FOLDER_COMMANDS)})\b[^|]*", part.script.source) is not None
            )
            operands = ((code.Literal("\\"),), (code.Literal("\\" * 4),))
            return code.Parameter(inner=part, operator="//", operands=operands) if is_folder else part

        if assign.name != "PS1" or not assign.value:
            return assign
        return replace(assign, value=(code.Quoted(tuple(map(quoted, code.flattened(assign.value)))),))


def _with_words(tree: Tree, changed: dict[int, code.Word]) -> Tree:
    """A copy of `tree` with the words replaced whose ids are in `changed`."""
    node: object = tree
    if id(tree) in changed:
        node = changed[id(tree)]
    elif type(tree) is tuple:
        node = tuple(_with_words(child, changed) for child in tree)
    elif isinstance(tree, code.Code) and not isinstance(tree, code.Script):
        node = replace(tree, **{name: _with_words(child, changed) for name, child in vars(tree).items()})  # type: ignore[type-var]
    return node  # type: ignore[return-value]
