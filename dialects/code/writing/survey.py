"""What a writer must know about all of the code before it writes any: chiefly, which names are arrays."""

from __future__ import annotations

import re
from collections import defaultdict
from functools import cached_property

from dialects import registry
from dialects.code import nodes as code
from dialects.code.analysis import calls, effects
from dialects.code.analysis.always_set import Setting, always_set
from dialects.code.analysis.call_graph import CallGraph
from dialects.code.analysis.editing import assigns_of, find, has_output
from dialects.code.prompt_text import PromptText
from dialects.code.reading.meaning import Meaning
from dialects.code.reading.scripts import read_script
from dialects.emitting.config import Config, Event, substitutions_in
from dialects.plan.semantics import OwnVariables, Switched
from dialects.prompt import ir
from dialects.reporting.diagnostics import Span

_ALWAYS_SET = re.compile(
    r"\W|\d+|PWD|HOME|HOST(NAME)?|E?UID|SHLVL|RANDOM|SECONDS|COLUMNS|LINES|PATH|TERM|USER|OSTYPE|_ptrans_\w+"
)
_NUMBERS = ("?", "#", "$", "COLUMNS", "EPOCHSECONDS", "EUID", "LINES", "RANDOM", "SECONDS", "SHLVL", "UID")


class Survey:
    def __init__(self, config: Config) -> None:
        self.config, self.semantics = config, registry.semantics(config.dialect)
        self.own: OwnVariables = self.semantics
        self.read: set[str] = set()
        self.written: set[str] = set()
        self.zero_padded: set[str] = set()  # may hold 08, which zsh reads as eight and bash as bad octal
        self.without_subst: set[int] = set()  # the functions that turn PROMPT_SUBST off
        self.names_folders = False
        self.defined = calls.definitions((*config.functions, *config.load))
        self._given_any_text: set[str] = set()  # by a loop, or by a command such as `read`
        self.asked_if_set: set[str] = set()  # for these it matters whether they are empty or unset
        self.unset: set[str] = set()  # by the command of that name
        self._separators: dict[int, list[bool]] = defaultdict(list)  # whether each value of IFS is unusual, by scope
        self._plainly_declared: set[str] = set()
        self._settings: dict[int, tuple[code.Block, Setting]] = {}  # the block is kept, so that no other gets its id
        self.extended_glob = "extendedglob" in config.options
        self._kinds: dict[int, dict[str, str]] = defaultdict(dict)
        self.strings: set[str] = set()  # the names that are given some text as a whole
        self._locals: dict[int, set[str]] = defaultdict(set)
        prompts = [node for prompt in config.prompts.values() for node in prompt.nodes]
        words = tuple(made.word for made in (*substitutions_in(tuple(prompts)), *config.late))
        self._kinds[0] |= dict.fromkeys(self.semantics.arrays, "array")
        self._kinds[0] |= dict.fromkeys(self.semantics.tables, "table")
        self.program = (config.functions, config.load, *config.hooks.values(), words)
        named = defaultdict(list)
        for function in find(self.program, code.Function):
            named[function.name].append(function)
        self.graph = CallGraph({name: versions for name, versions in named.items() if name})
        self.functions = set(self.graph.functions)
        self.forks, self.prompt_texts = has_output(self.program), list(find(self.program, PromptText))
        self._indexed: list[tuple[str, int]] = []
        self._look(self.program, 0)
        for name, scope in self._indexed:  # an assignment to an element of an unset variable makes an array
            if name not in self.strings | self._plainly_declared:
                self._note(name, scope, "array")
        rereads = (code.sketch(_reread_word(node)) for node in prompts if isinstance(node, ir.Reread))
        self.text = "\0".join([*(each.text for each in find(self.program, code.Literal)), *rereads])
        self.shows_status = bool(re.search(r"%\d*(\(\d*)?\?", self.text))

    @cached_property
    def in_outputs(self) -> set[int]:
        """The ids of the functions that are called inside a `$(…)`."""
        outputs = tuple(find(self.program, code.Output))
        return set(map(id, self.graph.reachable(outputs)))

    @cached_property
    def assignments(self) -> dict[str, list[code.Assign]]:
        found = defaultdict(list)
        for assign in find(self.program, code.Assign):
            found[assign.name].append(assign)
        return found

    def read_code(self, text: str, span: Span) -> code.Block:
        """Code that stands in a string, as for `eval`."""
        return Meaning(self.config.dialect).of(read_script(text, self.config.dialect, span))

    def is_given(self, name: str, pattern: str) -> bool:
        """Whether the code gives fixed text of this form to a variable, or to its first element."""
        assigns = self.assignments[name]
        values = (each.items[0].value if each.items else each.value for each in assigns)
        return any(re.fullmatch(pattern, code.literal(value) or "") for value in values)

    def is_declared_empty(self, name: str) -> bool:
        return name in self._plainly_declared and name not in self.strings

    def starts_as_text(self, name: str) -> bool:
        """Whether it is declared as an empty string and then only added to, which makes that its first element."""
        return name in self._plainly_declared and all(
            assign.append or (assign.value, assign.items) == (None, None) for assign in self.assignments[name]
        )

    def may_hold_empty(self, name: str) -> bool:
        """Whether the code may put an empty element into an array."""
        return self.starts_as_text(name) or any(
            assign.subscript
            or (assign.value is not None and _may_be_empty(assign.value))
            or any(_may_be_empty(item.value) and _has_quotes(item.value) for item in assign.items or ())
            for assign in self.assignments[name]
        )

    def is_set(self, name: str, scope: int) -> bool:
        """Whether a variable can be read under `set -u`."""
        is_own = name in self._sure[scope] or (scope and name in self._locals[scope])
        return bool(is_own or _ALWAYS_SET.fullmatch(name))

    def may_be_unset(self, name: str, scope: int) -> bool:
        """Unlike `is_set`, this reckons with `unset`, and with code that runs while the file is loaded."""
        is_early = name not in self._locals[scope] and name in self.setting(self.config.load).read_first
        return name in self.unset or is_early or not self.is_set(name, scope)

    def setting(self, statements: code.Block) -> Setting:
        if id(statements) not in self._settings:
            self._settings[id(statements)] = statements, always_set(statements, self.defined)
        return self._settings[id(statements)][1]

    @cached_property
    def _sure(self) -> dict[int, frozenset[str]]:
        """By scope, the variables that are set before they are read: by the file, its hooks or the function."""
        hooks = self.setting(self.config.hooks.get(Event.PROMPT, ()))
        everywhere = self.setting(self.config.load).names | (hooks.names - hooks.read_first)
        sure: dict[int, frozenset[str]] = defaultdict(lambda: everywhere)
        for function in (each for versions in self.defined.values() for each in versions):
            own = self.setting(function.body.statements)
            sure[id(function)] |= own.names - own.read_first
        return sure

    def may_be_empty(self, word: code.Word, scope: int, seen: frozenset[str] = frozenset()) -> bool:
        """It is not, if it has text of its own, or a variable that is sure to be set and only ever gets text."""

        def may_be(part: code.Part) -> bool:
            if not isinstance(part, code.Parameter):
                return _may_be_empty((part,))
            if "#" in part.prefix or "+" in part.prefix:
                return False
            if part.operator in (":-", ":=") and not (part.flags or part.modifiers):
                return self.may_be_empty(part.operands[0], scope, seen)
            return part != code.Parameter(part.name) or self._may_hold_nothing(part.name, scope, seen)

        return all(map(may_be, code.flattened(word)))

    def _may_hold_nothing(self, name: str, scope: int, seen: frozenset[str]) -> bool:
        if name not in self.written:
            return name not in (*_NUMBERS, "HOME", "PWD", "USER", self.own.host_variable)
        if name not in self._sure[scope] - self._given_any_text - seen or len(seen) > 3 or not self.assignments[name]:
            return True
        # Another variable may be local where it is read, so only what is global tells.
        whole = (each for each in self.assignments[name] if not each.append)
        return any(each.subscript or self.may_be_empty(each.value or (), 0, seen | {name}) for each in whole)

    def may_be(self, word: code.Word, pattern: str) -> bool:
        """Whether a word is text of this form, or is a variable to which the code gives such text."""
        match list(code.flattened(word)):
            case [code.Parameter(name, prefix="")]:
                return self.is_given(name, pattern)
        return bool(re.fullmatch(pattern, code.literal(word) or ""))

    def is_number(self, word: code.Word) -> bool:
        return self.is_made_of(word, r"[-+]?(0|[1-9]\d*|\d*\.\d+|0x[\da-fA-F]+)?")

    def is_one_argument(self, word: code.Word, scope: int) -> bool:
        """Whether no part of a word is split."""
        split = tuple(filter(code.is_split, word))
        plain = r"\d*" if self.has_other_separators(scope) else r"\S*"
        return not self.is_list(word) and self.is_made_of(split, plain)

    def is_list(self, word: code.Word) -> bool:
        """Whether a word may yield each element of an array."""
        parameters = (part for part in code.flattened(word) if isinstance(part, code.Parameter))
        return any(part.is_spread and "#" not in part.prefix for part in parameters)

    def has_other_separators(self, scope: int) -> bool:
        """Whether IFS may hold more than blanks while a function runs, and not just for one command."""
        return scope in self._with_other_separators

    @cached_property
    def _with_other_separators(self) -> set[int]:
        """Code that makes IFS local, or puts it back, changes it only for itself and what it calls."""
        bodies = {id(function): function.body for function in find(self.program, code.Function)}
        found: set[int] = set()
        for scope, values in self._separators.items():
            if values[-1:] == [True] and not (scope and "IFS" in self._locals[scope]):
                return {0, *bodies}
            if any(values):
                body = bodies.get(scope, self.program)
                found |= {scope, *map(id, (*find(body, code.Function), *self.graph.reachable(body)))}
        return found

    def is_made_of(self, word: code.Word, pattern: str, seen: frozenset[str] = frozenset()) -> bool:
        """Whether a word holds only numbers and fixed text of this form."""

        def is_so(part: code.Part) -> bool:
            if isinstance(part, code.Literal):
                return bool(re.fullmatch(pattern, part.text))
            if not isinstance(part, code.Parameter):
                return isinstance(part, code.Arithmetic)
            if "#" in part.prefix or part.name in seen or self.kind(part.name, 0) == "integer":
                return True
            if part != code.Parameter(part.name) or len(seen) > 3:
                return False
            if part.name in _NUMBERS or part.name in self.own.status_variables:
                return True
            assigns = self.assignments[part.name]
            is_seen = part.name in self.written and part.name not in self._given_any_text
            return is_seen and all(
                each.items is None and self.is_made_of(each.value or (), pattern, seen | {part.name})
                for each in assigns
            )

        return all(map(is_so, code.flattened(word)))

    def is_table(self, name: str, scope: int) -> bool:
        is_usual = isinstance(self.own.usual_tables.get(name), dict) and name not in self.written
        return is_usual or name in self.own.special_tables or self.kind(name, scope) == "table"

    def kind(self, name: str, scope: int) -> str:
        """array, table or integer; or empty. `scope` is the id of the function, or 0."""
        if name in self._locals[scope]:
            return self._kinds[scope].get(name, "")
        if name in self._kinds[0] or name in self._locals[0]:
            return self._kinds[0].get(name, "")
        # It may be a local of a caller.
        return next((kinds[name] for kinds in self._kinds.values() if name in kinds), "")

    def _look(self, tree: object, scope: int) -> None:
        for node in code.walk(tree, lambda node: not isinstance(node, code.Function)):
            self.read.update(effects.reads(node))
            self.written.update(effects.writes(node))
            for assign in assigns_of(node):
                if assign.name == "IFS":
                    self._separators[scope].append(bool(code.sketch(assign.value or (), hole="").strip(" \t\n")))
            match node:
                case code.Function():
                    self._locals[id(node)] = effects.local_names(node)
                    self._look((node.body, node.arguments), id(node))
                case code.Declare():
                    self._declaration(node, scope)
                case code.Assign():
                    self._assignment(node, scope)
                case code.Simple():
                    self._command(node, scope)
                case code.Test(operator="-v"):
                    self.asked_if_set.add(code.sketch(node.operands[0]))
                case code.ForEach() if not all(map(_is_range_of_numbers, node.words)):
                    self._given_any_text.add(node.name)
                case code.Parameter():
                    self._parameter(node)

    def _parameter(self, node: code.Parameter) -> None:
        if "+" in node.prefix or (node.operator in ("-", "+", "=") and any(node.operands)):
            self.asked_if_set.add(node.name)
        if node.operator.endswith("="):
            self._given_any_text.add(node.name)

    def _declaration(self, declaration: code.Declare, scope: int) -> None:
        for assign in declaration.assigns:
            self._note(assign.name, scope, _declared_kind(declaration))
            if declaration.starts_empty and not declaration.options and declaration.verb != "export":
                self._plainly_declared.add(assign.name)

    def _note(self, name: str, scope: int, kind: str) -> None:
        scope = scope if name in self._locals[scope] else 0
        if kind and self._kinds[scope].get(name) != "table":
            self._kinds[scope][name] = kind

    def _assignment(self, assign: code.Assign, scope: int) -> None:
        if assign.name not in self._locals[scope]:
            self._locals[0].add(assign.name)
        if assign.items is not None or (assign.subscript and not assign.subscript.picks_characters):
            self._note(assign.name, scope, "array")
        if assign.subscript and self.config.whole and not self.kind(assign.name, scope):
            self._indexed.append((assign.name, scope))
        if assign.value is not None and not assign.subscript:
            self.strings.add(assign.name)
        if any(map(is_clock_reading, assign.value or ())):
            self.zero_padded.add(assign.name)

    def _command(self, command: code.Simple, scope: int) -> None:
        name, arguments = effects.arguments_of(command)
        given = " ".join(map(code.sketch, arguments))
        self._given_any_text.update(effects.writes(command))
        if name == "unset":
            self.unset.update(map(code.sketch, arguments))
            self._separators[scope] += [False] if "IFS" in effects.writes(command) else []
        switched = self.semantics.switched_by(name or "", given)
        self.names_folders |= Switched.NAMED_FOLDERS in switched
        self.extended_glob |= Switched.EXTENDED_PATTERNS in switched
        if Switched.NO_SUBSTITUTION in switched:
            self.without_subst.add(scope)
        if name in ("mapfile", "readarray", "set") or (name == "read" and re.search(r"(^| )-\w*[aA]", given)):
            for target in effects.writes(command):
                self._note(target, scope, "array")


def _may_be_empty(word: code.Word) -> bool:
    return not (
        code.sketch(word, hole="")
        or any(isinstance(part, (PromptText, code.Arithmetic)) for part in code.flattened(word))
    )


def _has_quotes(word: code.Word) -> bool:
    return not all(isinstance(part, (code.Parameter, code.Output, code.Arithmetic)) for part in word)


def _is_range_of_numbers(word: code.Word) -> bool:
    return bool(re.fullmatch(r"\d+|\{\d+\.\.\d+\}", code.sketch(word)))


def is_clock_reading(part: code.Part) -> bool:
    return any(
        (isinstance(node, code.Simple) and code.command_name(node) in ("date", "strftime"))
        or (isinstance(node, code.Literal) and "%D{" in node.text)
        for node in code.walk(part)
    )


def _declared_kind(declaration: code.Declare) -> str:
    options = "i" if declaration.verb == "integer" else declaration.options
    return next((kind for letter, kind in (("A", "table"), ("a", "array"), ("i", "integer")) if letter in options), "")


def _reread_word(node: ir.Reread) -> code.Word:
    return tuple(code.Literal(part.text) if isinstance(part, ir.Text) else code.Parameter() for part in node.parts)
