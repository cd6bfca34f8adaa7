"""Goes through the code of a config, and reports each construct that no row lists."""

from __future__ import annotations

import re
from collections.abc import Iterator

from dialects import registry
from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.arithmetic.places import implied_terms
from dialects.code.builtins import builtin_in
from dialects.code.reading.meaning import with_meaning
from dialects.code.reading.statements import DECLARING
from dialects.code.rules import in_commands, in_expansions, in_words
from dialects.code.rules.kinds import BLANKS, Variables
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
        yield from finder.within(statement, statement.span, in_loop=False)
    nodes = tuple(node for prompt in config.prompts.values() for node in prompt.nodes)
    for made in (*substitutions_in(nodes), *config.late):
        yield from finder.within(made.word, made.span, in_loop=False)


class _Finder:
    def __init__(self, variables: Variables) -> None:
        self.variables = variables
        self.declared: set[tuple[int, str]] = set()  # with a value, by function and name

    def within(self, tree: object, span: Span, in_loop: bool) -> Iterator[tuple[str, Span]]:
        for node in code.walk(tree, lambda _: False):
            here = node.span if isinstance(node, code.Statement) and node.span.text else span
            yield from ((name, here) for name in self.of_node(node, in_loop))
            outer = self.variables.scope, self.variables.separators
            if isinstance(node, code.Function):
                self.variables.scope, self.variables.follows_pipe = id(node), False
            is_apart = isinstance(node, (code.Function, code.Output)) or getattr(node, "subshell", False)
            yield from self.within(
                self.inside(node, here), here, isinstance(node, _LOOPS) or (in_loop and not is_apart)
            )
            if isinstance(node, code.Function) and "IFS" in effects.local_names(node):
                self.variables.separators = outer[1]
            self.variables.scope = outer[0]
            self.variables.follows_pipe |= (
                isinstance(node, code.Chain) and node.operator in ("|", "|&") and bool(outer[0])
            )

    def inside(self, node: code.Code, span: Span) -> object:
        if isinstance(node, code.Script):
            return node.statements
        if isinstance(node, code.Simple) and code.command_name(node) == "eval":
            return node.words, read_template(node.words[1:], self.variables.survey, span).statements
        return tuple(vars(node).values())

    def of_node(self, node: code.Code, in_loop: bool) -> Iterator[str]:
        variables = self.variables
        match node:
            case code.Statement():
                yield from _of_redirects(node.redirects)
            case code.Simple():
                yield from self.of_command(node, in_loop)
            case code.Declare():
                yield from self.of_declaration(node)
            case code.Function(name) if name in variables.survey.semantics.builtins.names - _OFTEN_WRAPPED:
                yield "a function with the name of a builtin"
            case code.Function(name) if variables.scope and re.match(r"TRAP[A-Z]|command_not_found_handle", name):
                yield "a handler that a function defines"
            case code.ForEach():
                yield from (name for word in node.words for name in in_words.of_argument(word, variables))
            case code.Arm():
                yield from (name for word in node.patterns for name in in_expansions.of_pattern(word, variables))
            case code.Item(key=None):
                yield from in_words.of_argument(node.value, variables)
            case code.Test(tests=()):
                yield from self.of_test(node)
            case code.Parameter():
                yield from in_expansions.of_parameter(node, variables)
                yield from self.of_implied_terms(node)
            case code.Term():
                yield from in_expansions.of_term(node, variables)

    def of_implied_terms(self, node: code.Parameter | code.Test) -> Iterator[str]:
        terms = list(implied_terms(node))
        if isinstance(node, code.Parameter) and self.variables.kind(node.name) == "array":
            indices = (each for each in node.subscripts if not each.flags and not each.is_whole)
            terms += [term for subscript in indices for term in implied_terms(subscript)]
        for term in code.walk(tuple(terms), lambda inner: isinstance(inner, code.Operation)):
            yield from in_expansions.of_term(term, self.variables) if isinstance(term, code.Term) else ()

    def of_test(self, test: code.Test) -> Iterator[str]:
        yield f"the test `{test.operator}`"
        yield from self.of_implied_terms(test)
        if test.operator in ("==", "!="):
            yield from in_expansions.of_pattern(test.operands[1], self.variables)
        if test.operator == "-v" and "[" in code.sketch(test.operands[0]):
            yield "the test `-v` of an element"

    def of_command(self, command: code.Simple, in_loop: bool) -> Iterator[str]:
        variables, name = self.variables, code.command_name(command)
        for word in command.words if name not in ("eval", "unset") else ():
            yield from in_words.of_argument(word, variables)
        if command.words and name is None:
            yield from in_commands.of_computed_name(command.words[0], variables)
        separators = variables.separators
        yield from self.of_assignments(command.assigns, is_brief=bool(command.words))
        if name in ("break", "continue") and not in_loop:
            yield f"`{name}` outside the body of its loop"
        words = command.words[1:] if name in ("builtin", "command") else command.words
        if words and code.literal(words[0]) in DECLARING:
            yield "a declaration that is called as a command"
        if words and (builtin := builtin_in(words[0])) and name not in variables.survey.functions:
            yield from in_commands.of_call(builtin, words[1:], variables)
        if command.words:
            variables.separators = separators

    def of_assignments(self, assigns: tuple[code.Assign, ...], is_brief: bool) -> Iterator[str]:
        for assign in assigns:
            yield from in_words.of_assignment(assign, self.variables, is_brief)
            if assign.name == "IFS":  # a computed value is most often the one that was saved before
                text = code.literal(assign.value)
                self.variables.separators = BLANKS if text is None else text

    def of_declaration(self, declaration: code.Declare) -> Iterator[str]:
        for letter in declaration.options.replace("i10", "i"):
            yield "an attribute that is taken away" if letter == "+" else f"the attribute `-{letter}`"
        for assign in declaration.assigns if declaration.starts_empty and effects.is_local(declaration) else ():
            if assign.value or assign.items:
                self.declared.add((self.variables.scope, assign.name))
            elif (assign.value, assign.items) == (None, None) and (self.variables.scope, assign.name) in self.declared:
                yield "a variable that is declared again"
        if not (declaration.assigns or declaration.computed):
            yield "a listing of variables"
        yield from self.of_assignments(declaration.assigns, is_brief=False)
        if any(assign.append for assign in declaration.assigns) or any(
            "+=" in code.sketch(word) for word in declaration.computed
        ):
            yield "`+=` in a declaration"


def _of_redirects(redirects: tuple[code.Redirect, ...]) -> Iterator[str]:
    operators = (re.sub(r"^\d(?!\d)", "", redirect.operator) for redirect in redirects)
    yield from (f"the redirection `{operator}`" for operator in operators)
    if sum(bool(re.match(r"0?<", redirect.operator)) for redirect in redirects) > 1:
        yield "several inputs for one command"
