"""Writes the shared tree as fish, statement for statement. The modules in `writing/` write what is inside them."""

from __future__ import annotations

import re
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.prompt_text import PrintedAsText
from dialects.code.reading.arithmetic import split_at
from dialects.code.writing.agreement import Audience, counts_lines, is_unheard
from dialects.code.writing.base import is_inline
from dialects.code.writing.lines import Lines
from dialects.code.writing.quoting import visible
from dialects.fish.code.writing import (
    arithmetic,
    assignments,
    branches,
    calls,
    commands,
    conditions,
    expansions,
    fields,
    names,
)
from dialects.fish.code.writing.context import Context, Words
from dialects.fish.code.writing.frames import Frame, hides_errors
from dialects.fish.code.writing.lines import (
    Chained,
    Compound,
    after,
    chained,
    compound,
    function,
    grouped,
    headed,
    indented,
    joined,
    negated,
    single,
)
from dialects.fish.code.writing.redirections import redirected
from dialects.fish.code.writing.values import Value
from dialects.fish.emitting.words import quote
from dialects.prompt import ir

_SEES_CALLER = "--no-scope-shadowing"
_PIPES = {"|": " | ", "|&": " &| "}
_QUIET = ("echo", "print", "printf", "pwd", "return", "exit", "true", "false", ":", "[", "test")


class FishWriter(Context):
    def pieces(self, word: code.Word, quoted: bool = True) -> list[str]:
        return expansions.pieces_of(self, word, quoted)

    def value_of(self, part: code.Part, quoted: bool) -> Value:
        return expansions.value_of(self, part, quoted)

    def arguments(self, words: Words) -> str:
        return " ".join(filter(None, (fields.written_arguments(self, word) for word in words)))

    def assign(self, assign: code.Assign) -> Lines:
        return assignments.written_assignment(self, assign)

    def call(self, words: Words) -> Lines:
        return calls.written_call(self, words)

    def block(self, statements: code.Block, may_be_empty: bool = False) -> Lines:
        written: list[Lines] = []
        for index, statement in enumerate(statements):
            last = statements[index - 1].command if index else None
            with self.changed(follows_pipeline=isinstance(last, code.Chain) and last.operator in _PIPES):
                lines = self.statement(statement)
            # fish 3 takes a quote in a comment for one of the substitution around it.
            comments = [f"#{visible(text)}" for text in statement.comments if lines and not self.output_depth]
            written += [after(comments, lines)] * bool(lines)
            self.status = "status"
        return (
            written[0]
            if len(written) == 1
            else [line for lines in written for line in lines] or ["true"] * (not may_be_empty)
        )

    def nested(self, statements: code.Block) -> Lines:
        with self.changed(depth=self.depth + 1, status="status"):
            return self.block(statements, may_be_empty=True)

    def statement(self, statement: code.Statement, follows_success: bool = False) -> Lines:
        self.span = statement.span
        try:
            with self.steps() as before:
                lines = self.complete(statement, follows_success)
            first, *rest = [*before, *lines] or [""]
            reads = self.status == "status" and any(map(self.reads_status, code.walk(statement.command, is_inline)))
            if reads and (re.search(r"\(|&&|\|\|", first) or any("$status" in line for line in rest)):
                with self.steps() as before, self.changed(status=self.hoist("$status")):
                    lines = self.complete(statement, follows_success)
        except Unsupported as error:
            self.leave_out(statement, error)
            return ["false"]
        return after(before, lines)

    def complete(self, statement: code.Statement, follows_success: bool) -> Lines:
        command, is_tested = statement.command, id(statement) in self.statuses.tested
        if command == code.Simple() and [redirect.operator for redirect in statement.redirects] == ["<"]:
            return redirected(self, statement, ["string collect"])
        audience = Audience.NOBODY if is_unheard(statement) else self.audience
        with self.changed(audience=audience, is_silenced=self.is_silenced or hides_errors(statement)):
            if isinstance(command, code.Simple) and not command.words and is_tested:
                lines = self.tested_assignments(command, follows_success)
            else:
                lines = self.command(command, is_tested)
        if is_tested and _passes_status_on(command, lines):
            lines = [*lines, "true"]
        # The errors of a substitution pass by all redirections around it.
        hides = self.is_silenced and self.output_depth and isinstance(command, code.Simple) and command.words
        if (
            hides
            and code.command_name(command) not in _QUIET
            and not any(each.operator[0] in "2&" for each in statement.redirects)
        ):
            statement = replace(
                statement, redirects=(*statement.redirects, code.Redirect("2>", (code.Literal("/dev/null"),)))
            )
        if lines and statement.redirects:
            lines = redirected(self, statement, lines)
        if statement.background:
            raise Unsupported("a job in the background")
        return negated(lines) if statement.negated else lines

    def tested_assignments(self, command: code.Simple, follows_success: bool) -> Lines:
        """Their status is that of the last substitution, and 0 without one."""
        outputs = [node for node in code.walk(command, is_inline) if isinstance(node, code.Output)]
        last = list(code.flattened(command.assigns[-1].value or ())) if command.assigns else []
        if outputs and [part for part in last if not isinstance(part, code.Literal)][-1:] != outputs[-1:]:
            with self.changed(kept_status=self.hoist("0")):
                return [*self.simple(command), f"_ptrans_return ${self.kept_status}"]
        lines = self.simple(command)
        is_kept = outputs or (follows_success and not self.before and not re.search(r"\((?!math )", "".join(lines)))
        return lines if is_kept else [*lines, "true"]

    def command(self, command: code.Command, is_tested: bool) -> Lines:
        match command:
            case code.Simple():
                return self.simple(command)
            case PrintedAsText():
                lines = self.simple(command.command)
                return joined(single(lines), " | ", ["_ptrans_quote"]) if command.form is ir.Form.PROMPT else lines
            case code.Declare() if set(command.options) & {"f", "F"} and command.verb != "float":
                return commands.function_exists(
                    self, tuple((code.Literal(each.name),) for each in command.assigns) + command.computed
                )
            case code.Declare():
                return assignments.written_declaration(self, command)
            case code.Chain():
                return self.chain(command, is_tested)
            case code.Group():
                return grouped(
                    self.subshell(command, command.body) if command.subshell else self.nested(command.body) or ["true"]
                )
            case code.If():
                return self.branch(command)
            case code.Case():
                return branches.written_case(self, command, is_tested)
            case code.While() | code.ForEach() | code.ForCounting():
                return self.loop(command)
            case code.Test():
                return conditions.written_test(self, command)
            case code.Calculate():
                write = arithmetic.condition if is_tested else arithmetic.effect
                return write(self, arithmetic.read(self, command.expression))
            case code.Function():
                return self.function(command)
        raise Unsupported(f"this cannot be read: {command.reason}" if isinstance(command, code.Unreadable) else "this")

    def simple(self, command: code.Simple) -> Lines:
        if not command.words:
            lines: Lines = []
            for assign in command.assigns:
                with self.steps() as before:
                    written = self.assign(assign)
                lines += before + written
            return lines
        given = {assign.name: assign.value or () for assign in command.assigns}
        separators = code.literal(given.pop("IFS")) if "IFS" in given else self.separators
        overrides = "".join(f"{self.variable(name)}={self.string(value)} " for name, value in given.items())
        if separators != self.separators and effects.arguments_of(command)[0] == "read":
            with self.changed(separators=separators):
                return self.call(command.words)
        lines = self.call(command.words)
        return joined([overrides], "", single(lines)) if overrides and lines else lines

    def chain(self, chain: code.Chain, is_tested: bool) -> Lines:
        with self.changed(depth=self.depth + 1):
            if chain.operator in _PIPES:
                with self.heard_by(Audience.COUNTER if counts_lines(chain.right.command) else Audience.READER):
                    left = self.statement(chain.left)
                return joined(single(left), _PIPES[chain.operator], single(self.statement(chain.right)))
            left, self.status = self.statement(chain.left), "status"
            is_group = isinstance(group := chain.right.command, code.Group) and chain.right == code.Statement(
                code.Group(group.body), chain.right.span
            )
            right = (
                self.nested(group.body)
                if is_group and isinstance(group, code.Group)
                else self.statement(chain.right, follows_success=chain.operator == "&&")
            )
        if len(right) > 1 and not (is_tested or self.statuses.reads_first((chain.right,), True)):
            return compound(headed("if", left if chain.operator == "&&" else negated(left)), right)
        return chained(left, chain.operator, right)

    def condition(self, statements: code.Block) -> Lines:
        with self.changed(depth=self.depth + 1):
            return self.block(statements)

    def branch(self, branch: code.If) -> Lines:
        lines, steps = Lines(), Lines()
        while True:
            test = self.condition(branch.condition)
            if (
                not lines
                and type(test) is list
                and len(test) > 1
                and all(line.startswith(("set ", "test ")) for line in test[:-1])
            ):
                steps, test = test[:-1], Chained(test[-1:])
            lines += [*headed("else if" if lines else "if", test), *indented(self.nested(branch.yes))]
            only = branch.no[0] if len(branch.no) == 1 else None
            if not (only and isinstance(only.command, code.If)) or only.redirects or only.negated or only.comments:
                break
            branch, self.span = only.command, only.span
        no = self.nested(branch.no)
        return after(steps, Compound([*lines, *["else"] * bool(no), *indented(no), "end"]))

    def loop(self, loop: code.While | code.ForEach | code.ForCounting) -> Lines:
        first: Lines = []
        step: Lines = []
        if isinstance(loop, code.While):
            test = self.condition(loop.condition)
            head = headed("while", negated(test) if loop.keyword == "until" else test)
        elif isinstance(loop, code.ForEach):
            # fish's own variable would end with the block.
            name = self.temporary() if id(loop) in self.frames.outlived else self.variable(loop.name)
            head = [f"for {name} in {self.arguments(loop.words)}".rstrip()]
            first = [self.set_line(loop.name, f"${name}")] * (id(loop) in self.frames.outlived)
        else:
            if len(header := split_at(loop.header, ";")) != 3:
                raise Unsupported("this header of a loop")
            start, check, count = (
                arithmetic.read(self, each) if code.sketch(each).strip() else None for each in header
            )
            self.before += arithmetic.effect(self, start) if start else []
            head = headed("while", arithmetic.condition(self, check) if check else ["true"])
            step = arithmetic.effect(self, count) if count else []
        with self.changed(loops=(*self.loops, step)):
            return compound(head, [*first, *self.nested(loop.body), *step])

    def in_frame(self, frame: Frame, statements: code.Block, is_block: bool) -> Lines:
        """With `is_block`, they do not have a function's scope to themselves."""
        state = {"frame": frame, "depth": 0, "loops": (), "status": "status", "kept_status": "", "rounds": False}
        with self.changed(**state, declared_first={} if is_block else None, separators=self.separators):
            lines = self.block(statements, may_be_empty=True)
            return after([f"set -l {name}" for name in self.declared_first or ()], lines)

    def function(self, definition: code.Function) -> Lines:
        frame, body = self.frames.by_node.get(id(definition), self.frame), definition.body.statements
        is_inline = not (definition.name or definition.arguments or _needs_function(frame))
        sees_caller = is_inline or self.frames.looks_outside(frame)
        with self.changed(
            scope=id(definition),
            function_name=definition.name,
            function_body=body,
            audience=Audience.READER,
            is_silenced=frame.is_silenced,
            output_depth=self.output_depth * is_inline,
        ):
            lines = self.in_frame(frame, body, sees_caller)
        if is_inline:
            return compound(["begin"], lines)
        arguments, lines = _named_arguments(lines)
        name = quote(names.function_name(definition.name)) if definition.name else self.temporary()
        defined = function(name, lines, " ".join([*[_SEES_CALLER] * sees_caller, *arguments]))
        return defined if definition.name else [*defined, f"{name} {self.arguments(definition.arguments)}".rstrip()]

    def output(self, part: code.Output) -> Lines:
        with self.changed(audience=Audience.READER, output_depth=self.output_depth + 1):
            reads_status = self.status != "status" and self.statuses.reads_first(part.script.statements)
            return after([f"_ptrans_return ${self.status}"] * reads_status, self.subshell(part, part.script.statements))

    def subshell(self, node: code.Code, statements: code.Block) -> Lines:
        """fish starts no process for it, so it gets copies of the variables that it sets."""
        frame = self.frames.by_node.get(id(node), self.frame)
        lines = self.in_frame(frame, statements, is_block=True)
        if id(node) not in self.frames.by_node:
            return lines
        copied = (each for name in sorted(frame.copied) for each in self.variables_for(name))
        lines = after(
            [f"set -l{'x' * names.is_exported(name)} {name} ${name}" for name in copied if name != "IFS"], lines
        )
        moves = frame.runs_any("cd", "chdir", "pushd", "popd")
        if not (moves or frame.commands & {"return", "exit", "shift", "set"}):
            return lines
        name = f"_ptrans_subshell{[*self.generated, id(node)].index(id(node)) + 1}"
        self.generated[id(node)] = function(name, lines, _SEES_CALLER)
        return [f"{'_ptrans_coming_back ' * moves}{name} $argv"]


def _passes_status_on(command: code.Command, lines: Lines) -> bool:
    """Whether it gives 0 in the source, while its lines may give something else."""
    if isinstance(command, code.Simple):
        return bool(command.words) and (
            not lines or (lines[-1].startswith("set ") and not lines[-1].startswith("set -q"))
        )
    return isinstance(command, code.Declare) and not set(command.options) & {"f", "F"}


def _needs_function(frame: Frame) -> bool:
    return bool(frame.commands & {"return", "shift", "set"}) or any(
        name.isdigit() or name in ("@", "*", "#")
        for each in frame.reached(lambda inner: inner.is_subshell)
        for name in each.reads
    )


def _named_arguments(lines: Lines) -> tuple[Lines, Lines]:
    """The option for the locals that take the arguments in turn, and the other lines."""
    given: list[str] = []
    while lines[len(given) :] and (
        found := re.fullmatch(rf'set -l (\w+) "\$argv\[{len(given) + 1}\]"', lines[len(given)])
    ):
        given.append(found[1])
    return ["--argument-names", *given] * bool(given), lines[len(given) :]
