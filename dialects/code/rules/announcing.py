"""Goes through the code of a config, and reports each construct that no row lists."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import filterfalse

from dialects import registry
from dialects.code import nodes as code
from dialects.code.analysis.editing import PIPES, find
from dialects.code.arithmetic.places import implied_terms
from dialects.code.builtins import builtin_in
from dialects.code.reading.meaning import with_meaning
from dialects.code.reading.statements import DECLARING
from dialects.code.rules import (
    in_arithmetic,
    in_assignments,
    in_commands,
    in_expansions,
    in_patterns,
    in_redirections,
    in_words,
)
from dialects.code.rules.variables import Variables
from dialects.code.writing.evals import read_template
from dialects.code.writing.survey import Survey
from dialects.emitting.config import Config, substitutions_in
from dialects.reporting.diagnostics import Level, Report, Span

_OFTEN_WRAPPED = {"cd", "is-at-least", "log", "popd", "pushd", "r"}
_LOOPS = (code.While, code.ForEach, code.ForCounting)


def announce_unknown(config: Config, target: str, report: Report) -> None:
    """For the code as it was written. A statement for which the writer has reported a loss gets no second one."""
    if not (known := registry.semantics(config.dialect).known):
        return
    reported = {found.span for found in report.diagnostics if found.is_loss}
    for name, span in constructs(with_meaning(config)):
        if name not in known and span not in reported:
            reported.add(span)
            report.add(
                "untranslatable-code", Level.APPROXIMATED, f"{name} is not known to give the same in {target}", span
            )


def constructs(config: Config) -> Iterator[tuple[str, Span]]:
    """The name of each construct in the code, and where it stands."""
    finder = _Finder(Variables(Survey(config)))
    for statement in (*config.functions, *config.load, *(hook for hooks in config.hooks.values() for hook in hooks)):
        yield from finder.within(statement, statement.span)
    nodes = tuple(node for prompt in config.prompts.values() for node in prompt.nodes)
    for made in (*substitutions_in(nodes), *config.late):
        yield from finder.within(made.word, made.span)


def _is_helper(node: code.Code) -> bool:
    """The functions that ptrans brings along stand in no file, and have tests of their own."""
    if not isinstance(node, code.Function) or not node.name.startswith("_ptrans_"):
        return False
    return all(each.span.source.is_own or not each.span.text for each in node.body.statements)


class _Finder:
    def __init__(self, variables: Variables) -> None:
        self.variables = variables

    def within(self, tree: object, span: Span, loops: int = 0) -> Iterator[tuple[str, Span]]:
        """`loops` is the number of those that `break` can leave from here."""
        variables = self.variables
        for node in filterfalse(_is_helper, code.walk(tree, lambda _: False)):
            here = node.span if isinstance(node, code.Statement) and node.span.text else span
            yield from ((name, here) for name in self.of_node(node, loops))
            if isinstance(node, code.Function):
                with variables.inside(node):
                    yield from self.within((node.body, node.arguments), here)
                continue
            is_pipe = isinstance(node, code.Chain) and node.operator in PIPES
            is_apart = is_pipe or isinstance(node, code.Output) or getattr(node, "subshell", False)
            inner_loops = 0 if is_apart else loops + isinstance(node, _LOOPS)
            yield from self.within(self.children(node, here), here, inner_loops)
            variables.follows_pipe |= is_pipe and bool(variables.scope)

    def children(self, node: code.Code, span: Span) -> object:
        match node:
            case code.Output() if in_redirections.reads_file(node):
                return node.script.statements[0].redirects
            case code.Operation("#"):  # which takes its variable as text
                return ()
            case code.Script():
                return node.statements
            case code.Simple() if code.command_name(node) == "eval":
                return node.words, read_template(node.words[1:], self.variables.survey, span).statements
        return tuple(vars(node).values())

    def of_node(self, node: code.Code, loops: int) -> Iterator[str]:
        variables = self.variables
        match node:
            case code.Statement():
                yield from in_redirections.of_statement(node, variables)
            case code.Redirect(target=(code.Output(opener=opener),)) if opener != "$(":
                yield f"the redirection `{node.operator} {opener}…)`"
            case code.Simple():
                yield from self.of_command(node, loops)
            case code.Declare():
                yield from in_assignments.of_declaration(node, variables, is_in_loop=loops > 0)
            case code.Function(name) if name in variables.survey.semantics.builtins.names - _OFTEN_WRAPPED:
                yield "a function with the name of a builtin"
            case code.Function(name) if variables.scope and re.match(r"TRAP[A-Z]|command_not_found_handle", name):
                yield "a handler that a function defines"
            case code.Function(name) if not re.fullmatch(r"[\w:.+@/-]*", name):
                yield "a function with this name"
            case code.Function(arguments=words) | code.ForEach(words=words):
                yield from (name for word in words for name in in_words.of_argument(word, variables))
            case code.Arm():
                yield from (name for word in node.patterns for name in in_patterns.of_pattern(word, variables))
            case code.Item(key=None):
                yield from in_words.of_argument(node.value, variables)
            case code.Test(tests=()):
                yield from self.of_test(node)
            case code.Parameter():
                yield from in_expansions.of_parameter(node, variables)
                yield from self.of_implied_terms(node)
            case code.Term():
                yield from in_arithmetic.of_term(node, variables)

    def of_implied_terms(self, node: code.Parameter | code.Test) -> Iterator[str]:
        terms = list(implied_terms(node))
        if isinstance(node, code.Parameter) and self.variables.kind(node.name) == "array":
            indices = (each for each in node.subscripts if not each.flags and not each.is_whole)
            terms += [term for subscript in indices for term in implied_terms(subscript)]
        for term in find(tuple(terms), code.Term, lambda inner: isinstance(inner, code.Operation)):
            yield from in_arithmetic.of_term(term, self.variables)

    def of_test(self, test: code.Test) -> Iterator[str]:
        yield f"the test `{test.operator}`"
        yield from self.of_implied_terms(test)
        if test.operator in ("==", "!="):
            yield from in_patterns.of_pattern(test.operands[1], self.variables)
        if test.operator == "=~":
            yield from in_patterns.of_regex(test, self.variables)
        if test.operator == "-v" and ("[" in (name := code.sketch(test.operands[0])) or self.variables.kind(name)):
            yield "the test `-v` of an array or an element"

    def of_command(self, command: code.Simple, loops: int) -> Iterator[str]:
        variables, name = self.variables, code.command_name(command)
        separators = variables.separators
        for word in command.words if name not in ("eval", "unset") else ():
            yield from in_words.of_argument(word, variables)
        for assign in command.assigns:
            yield from in_assignments.of_assignment(assign, variables, is_brief=bool(command.words))
        if not command.words:
            return
        if command.assigns and self.may_outlast(command):
            yield "an assignment in front of code that may change it"
        if name is None:
            yield from in_commands.of_computed_name(command.words, variables)
        elif re.search(r"[=$]", name):
            yield "a command with this name"
        elif name in ("break", "continue"):
            count = " ".join(map(code.sketch, command.words[1:])) or "1"
            if count not in map(str, range(1, loops + 1)):
                yield f"`{name}` outside the body of its loop"
        elif (builtin := builtin_in(command.words[0])) and name not in variables.survey.functions:
            yield from in_commands.of_call(builtin, command.words[1:], variables)
        variables.separators = separators

    def may_outlast(self, command: code.Simple) -> bool:
        """Whether more may come of the assignments in front of a command than that it sees them."""
        name, graph = code.command_name(command), self.variables.survey.graph
        called = [graph.direct(function.body) for function in graph.reachable(code.call(name or ""))]
        is_changed = any(each.may_write(assign.name) for each in called for assign in command.assigns)
        may_vanish = not any(isinstance(part, (code.Literal, code.Quoted)) for part in command.words[0])
        return is_changed or may_vanish or name in ("eval", "unset", *DECLARING)
