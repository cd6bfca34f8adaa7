"""Goes through the code, and notes which words go into which stores, and which stores are looked into."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any, NamedTuple

from dialects.code import nodes as code
from dialects.code.analysis import effects, flow
from dialects.code.analysis.call_graph import closure
from dialects.code.analysis.def_use import Chains, Definition
from dialects.code.analysis.editing import checks_in
from dialects.code.analysis.resolved_graph import assigned_words
from dialects.code.arithmetic.places import NUMERIC_TESTS
from dialects.code.evaluating import terminfo
from dialects.code.prompt_text import UNSTYLED, Pasted, PromptText
from dialects.emitting.config import Unseen
from dialects.plan.fragment import FragmentRules
from dialects.prompt import ir, styles
from dialects.reporting.diagnostics import Level, Report, Span
from translator.fragments import outside
from translator.fragments.lists import Lists, may_name_files
from translator.fragments.operators import spares_escapes, unprotected
from translator.fragments.printing import Printing, bare, printing
from translator.fragments.stores import Place, Site, Store, shown_substitutions

_SILENT = frozenset(
    (
        ": autoload break cd continue emulate exit export false getopts hash let local return setopt shift shopt sleep "
        "touch trap true unset unsetopt wait zle zmodload zstyle"
    ).split()
)
_WRAPPERS = ("command", "env", "exec", "timeout", "nice")
_LIST_FLAGS = frozenset("@jFuaOokvP")
_SPECIAL = re.compile(r"[%\\\x01\x02\x1b]")


class Look(NamedTuple):
    """Code that depends on how the text in a store is spelled."""

    store: Store
    span: Span


class Comparison(NamedTuple):
    sides: list[list[Store]]  # those of each word
    span: Span
    is_numeric: bool


class Graph:
    """With `losses`, text that cannot be translated where it stands is reported there, and the rest goes on."""

    def __init__(
        self, chains: Chains, lists: Lists, rules: FragmentRules, is_whole_config: bool, results_are_plain: bool,
        timely: set[str], losses: Report | None,
    ) -> None:  # fmt: skip
        self.losses = losses
        self.chains, self.calls, self.lists, self.rules = chains, chains.graph, lists, rules
        self.is_whole_config, self.timely = is_whole_config, timely
        self.unseen = ir.Content.DATA if results_are_plain else None
        self.sources: dict[int, Store] = {}  # by the id of an expansion
        self.stores: dict[object, Store] = {}
        self.looks: list[Look] = []
        self.without_subst: set[str] = set()  # the functions in which an expanded prompt makes no substitutions
        self.follows_evaluation = False  # whether `${(e)name}` is followed, as against left to a reader
        self.cut: list[Store] = []  # those whose text goes on with a part of it missing or replaced
        self.trimmed: list[Store] = []  # those from which a pattern takes newlines
        self.comparisons: list[Comparison] = []
        self.printings: dict[int, tuple[Printing, tuple[Site, ...]]] = {}  # by the id of a command
        self.subjects: dict[int, Site] = {}  # by the id of an expansion that has an operator
        self.expanded: dict[int, tuple[Store, bool]] = {}  # prompts that code expands, and whether it substitutes
        self.quotings: dict[int, code.Part] = {}  # each expansion that protects data from the old shell, without that
        self.evaluated: dict[int, Span] = {}  # each `${(e)name}`, until it is found to stand in a prompt
        self.terminal = self.new(Store())
        self.files = self.new(Store())  # all that the code writes to files, and may read back
        self._alive: list[object] = []  # what is known by its id must not be freed

    def refuse(self, cause: str, span: Span) -> None:
        if not self.losses:
            raise Unseen(cause, span)
        if span.source.name or not any(found.is_loss for found in self.losses.diagnostics):
            self.losses.add("untranslatable-code", Level.APPROXIMATED, f"{cause}, so it may show something else", span)

    def holes(self, site: Site) -> list[Store]:
        """The stores whose text is pasted into the word."""
        words = [site.word]
        if site.nodes is not None:
            words = [node.word for node in shown_substitutions(site.nodes) if node.is_pasted]
        parts = (bare(part) for word in words for part in code.flattened(word))
        return [self.sources[id(part)] for part in parts if id(part) in self.sources]

    def source_of(self, made: ir.Substitution) -> Store | None:
        return self.sources.get(id(bare(next(code.flattened(made.word)))))

    def word_for(self, source: Store) -> code.Word:
        """A word that yields what a store holds, where the code has none."""
        self.sources[id(part := code.Parameter())] = source
        return (part,)

    def upstream(self, store: Store, with_cut: bool = False) -> list[Store]:
        """The store, and all whose text may flow into it whole or, with `with_cut`, in any way."""
        return closure([store], lambda each: [*self.pasted_into(each), *(each.made_from if with_cut else ())])

    def pasted_into(self, store: Store) -> list[Store]:
        return [source for site in store.sites for source in self.holes(site)]

    def variable(self, chain: Definition, name: str) -> Store:
        if chain not in self.stores:
            is_global = isinstance(chain, str)
            store = self.stores[chain] = Store(f"${name}", lasts=is_global, may_be_empty=is_global)
            if name not in self.calls.variables:
                store.origin = outside.variable_content(name, self.is_whole_config) or self.unseen
                store.controls = styles.UNKNOWN if name == "terminfo" else ""
            elif store.lasts:
                store.origin = outside.variable_content(name, is_whole_config=False) or store.origin
        return self.stores[chain]

    def global_variable(self, name: str) -> Store:
        return self.variable(self.chains.leader(name), name)

    def output(self, function: str) -> Store:
        return self.stores.setdefault(("output", function), Store(f"what {function} prints", is_output=True))

    def argument(self, function: str, number: int) -> Store:
        bodies = tuple(definition.body for definition in self.calls.functions.get(function, ()))
        is_list = (
            not bodies or function in self.lists.given_lists or any(map(_takes_arguments_as_list, code.walk(bodies)))
        )
        store = self.stores.setdefault((function, 0 if is_list else number), Store(f"an argument of {function}"))
        if not function:  # the shell gives a hook the typed line
            store.take_input()
        return store

    def new(self, store: Store) -> Store:
        self.stores[id(store)] = store
        return store

    def put(self, site: Site, store: Store) -> Site:
        self.visit(site.word, site.place)
        store.sites.append(site)
        if may_name_files(site.word, site.is_string):
            store.take_input()
        return site

    def visit(self, word: code.Word, place: Place) -> list[Store]:
        parts = map(bare, code.flattened(word))
        return [self.source(part, place) for part in parts if not isinstance(part, code.Literal)]

    def look(self, word: code.Word, place: Place) -> Store:
        """Returns a store that stands for the word."""
        store = self.new(Store())
        self.put(Site(word, place), store)
        self.looks.append(Look(store, place.span))
        return store

    def test(self, command: code.Simple | code.Test, place: Place) -> None:
        for check in checks_in(command):
            self.compare(check.operands, place, is_numeric=check.operator in NUMERIC_TESTS)

    def compare(self, words: tuple[code.Word, ...], place: Place, is_numeric: bool = False) -> None:
        """Translated text is empty, or equal to some plain word, whenever the original is."""
        if any(_SPECIAL.search(code.sketch(word)) for word in words):
            for word in words:
                self.look(word, place)
        else:
            self.comparisons.append(Comparison([self.visit(word, place) for word in words], place.span, is_numeric))

    def block(self, statements: code.Block, place: Place, out: Store | None, given: Store | None = None) -> None:
        for statement in statements:
            self.statement(statement, place, out, given)
        if out:
            printers = {id(site.printer) for site in out.sites} | self.printings.keys()
            out.prints_often |= _Runs(printers).function(statements, 0)[1] == 2

    def statement(self, statement: code.Statement, place: Place, out: Store | None, given: Store | None) -> None:
        """`out` takes what is printed, and `given` is standard input."""
        place = place._replace(span=statement.span) if statement.span.source.name else place
        for redirect in statement.redirects:
            out, given = self.redirected(redirect, place, out, given)
        match command := statement.command:
            case code.Simple():
                self.simple(command, place, out, given)
            case code.Declare():
                self.declaration(command, place)
            case code.Chain(operator="|" | "|&"):
                piped = self.new(Store(is_output=True))
                self.statement(command.left, place, piped, given)
                self.statement(command.right, place, out, piped)
            case code.Function() if command.name:
                inside = Place(command.name, place.span, command.name in self.timely)
                self.block(command.body.statements, inside, self.output(command.name))
            case code.Function():
                inside = place._replace(function=f"{id(command)}")
                for word in command.arguments:
                    self.put(self.listed(word, place), self.argument(inside.function, 0))
                self.block(command.body.statements, inside, out, given)
            case _:
                self.compound(command, place, out, given)

    def redirected(
        self, redirect: code.Redirect, place: Place, out: Store | None, given: Store | None
    ) -> tuple[Store | None, Store | None]:
        if redirect.operator in ("<<<", "<"):
            given = Store(origin=ir.Content.DATA, made_from=[self.files]) if redirect.operator == "<" else Store()
            self.put(Site(redirect.target, place), self.new(given))
            return out, given
        self.look(redirect.target, place)
        if not re.match(r"[1&]?>", redirect.operator):
            return out, given
        if redirect.operator.endswith("&") or code.sketch(redirect.target).startswith("/dev/"):
            return None, given
        self.looks.append(Look(self.files, place.span))
        return self.files, given

    def compound(self, command: code.Code, place: Place, out: Store | None, given: Store | None) -> None:
        for node in code.walk(command, lambda node: not isinstance(node, (code.Statement, code.Part))):
            match node:
                case code.Statement():
                    self.statement(node, place, out, given)
                case code.ForEach():
                    for word in node.words:
                        self.put(self.listed(word, place), self.target(node, node.name))
                case code.Case():
                    self.compare((node.word, *(word for arm in node.arms for word in arm.patterns)), place)
                case code.Test(tests=()):
                    self.test(node, place)
                case code.Part():
                    self.visit((node,), place)

    def target(self, node: object, name: str) -> Store:
        chain = self.chains.of(node)
        return self.new(Store()) if chain is None else self.variable(chain, chain if isinstance(chain, str) else name)

    def assign(self, assign: code.Assign, place: Place) -> None:
        store = self.target(assign, assign.name)
        store.may_be_empty |= not (assign.value or assign.items)
        for word in (assign.subscript.start if assign.subscript else (), *(item.key for item in assign.items or ())):
            self.visit(word or (), place)
        if assign.value:
            self.put(Site(assign.value, place, appends=assign.append, is_string=True), store)
        for word in filter(None, (item.value for item in assign.items or ())):
            self.put(self.listed(word, place, appends=True), store)

    def listed(self, word: code.Word, place: Place, appends: bool = False) -> Site:
        return Site(word, place, appends, keeps_items=self.lists.is_list(word, may_split=True))

    def declaration(self, declaration: code.Declare, place: Place) -> None:
        for assign in declaration.assigns:
            self.assign(assign, place)
        for word in declaration.computed:
            self.refuse_unnamed((word,), place)
            self.target(word, "this").made_from.append(self.look(word, place))

    def refuse_unnamed(self, words: tuple[code.Word, ...], place: Place) -> None:
        if re.search(self.rules.escapes, " ".join(map(code.sketch, words)).replace("\\\\", "\\")):
            self.refuse("prompt text goes into a variable whose name is computed", place.span)

    def simple(self, command: code.Simple, place: Place, out: Store | None, given: Store | None) -> None:
        for assign in command.assigns:
            self.assign(assign, place)
        if not command.words:
            return
        name, arguments = effects.arguments_of(command)
        if functions := self.calls.called(command):
            self.call(command, functions, place, out)
        elif printed := printing(command, self.rules.echo_reads_backslashes, self.lists.is_several):
            self.printing(command, printed, place, out)
        elif name in ("[", "test"):
            self.test(command, place)
        elif name == "set":
            for word in effects.split_options(arguments)[1]:
                self.put(self.listed(word, place), self.argument(place.function, 0))
        elif name == "eval":
            self.evaluation(command, place, out)
        elif named := list(assigned_words(command)):
            self.reading(command, named, place, given)
        elif name in _SILENT or self.calls.runs_output(command):
            for word in command.words:
                self.visit(word, place)
        else:
            self.program(command, place, out, given)

    def printed_into(self, out: Store | None, source: Store, command: code.Simple, place: Place) -> None:
        if out:
            out.sites.append(Site(self.word_for(source), place, printer=command))

    def call(self, command: code.Simple, functions: list[str], place: Place, out: Store | None) -> None:
        first, *others = functions
        arguments = effects.arguments_of(command)[1] if code.command_name(command) else command.words[1:]
        self.visit(command.words[0], place)
        for number, word in enumerate(arguments, start=1):
            self.put(Site(word, place, keeps_items=self.lists.is_list(word)), store := self.argument(first, number))
            for other in others:  # they are given the same text, so they must all expect the same
                self.argument(other, number).made_from.append(store)
                self.looks.append(Look(store, place.span))
        for function in functions:
            self.printed_into(out, self.output(function), command, place)

    def printing(self, command: code.Simple, printed: Printing, place: Place, out: Store | None) -> None:
        if printed.target:
            self.visit(printed.target, place)
            if self.chains.of(printed.target) is None:
                self.refuse_unnamed(command.words, place)
            out = self.target(printed.target, code.sketch(printed.target))
        store = out if out and not printed.is_aside else self.new(Store())
        sites = []
        for each in printed.printed:
            site = Site(each.word, place, len(printed.printed) > 1, each.backslashes, each.is_format)
            site.keeps_items = each.keeps_items and self.lists.is_list(each.word)
            if printed.expands_prompt:
                part = code.Parameter()
                self.sources[id(part)] = self.expansion(part, site, substitutes=True)
                site = Site((part,), place)
            elif each.is_measured:
                self.looks += [Look(source, place.span) for source in self.visit(each.word, place)]
            sites.append(self.put(site, store))
        self.printings[id(command)] = printed, tuple(sites)

    def reading(self, command: code.Simple, named: list[code.Word], place: Place, given: Store | None) -> None:
        """`read` only parts its input, so prompt text that is given to it whole stays prompt text."""
        for word in command.words:
            self.visit(word, place)
        for word in named:
            store = self.target(word, code.sketch(word))
            if given and not given.is_output and given.origin is ir.Content.HARMLESS:
                store.sites.append(Site(self.word_for(given), place))
                given.is_operand = True
                continue
            store.take_input()
            store.made_from += [given] if given else []
            self.looks += [Look(given, place.span)] if given else []

    def evaluation(self, command: code.Simple, place: Place, out: Store | None) -> None:
        """What `eval` sets or prints cannot be followed. It is data only if all that it is given is data."""
        text = " ".join(map(code.sketch, command.words[1:]))
        given = [self.look(word, place) for word in command.words[1:]]
        for name in re.findall(r"\$\{?(\w+)", text):
            named = self.argument(place.function, int(name)) if name.isdigit() else self.global_variable(name)
            self.looks.append(Look(named, place.span))
            given.append(named)
        target = re.match(r"\s*(?:\w+ +(?:-\w+ +)*)?([\w\0]+)\+?=", text)
        if not target:
            result = self.new(Store("what `eval` prints", self.unseen, place.span))
            self.printed_into(out, result, command, place)
            return
        first = tuple(code.flattened(next(word for word in command.words[1:] if "=" in code.sketch(word))))
        for name in self.calls.variables_named(first, command):
            store = self.global_variable(name)
            store.origin = self.unseen if "$\0" in text or "${\0" in text else store.origin and ir.Content.DATA
            store.made_from += given

    def program(self, command: code.Simple, place: Place, out: Store | None, given: Store | None) -> None:
        words = [code.sketch(word) for word in command.words]
        while len(words) > 1 and (words[0] in (*_WRAPPERS, "builtin") or re.match(r"-|\d|\w+=", words[0])):
            words.pop(0)
        content = outside.output_content(words, self.is_whole_config) or self.unseen
        result = self.new(Store(f"what {words[0].replace(chr(0), '…')} prints", content, place.span))
        looked = [self.look(word, place) for word in command.words]
        self.looks += [Look(given, place.span)] if given else []
        if content is not ir.Content.HARMLESS:
            result.made_from = ([] if words[0] == "date" else looked) + ([given] if given else [])
        if words[0] == "tput" and words[1:2] not in (["cols"], ["lines"], ["colors"]):
            result.controls = terminfo.tput(words[1:]) or styles.UNKNOWN
        if not (words[0] in ("grep", "egrep") and any(re.fullmatch(r"-\w*q\w*|--quiet", word) for word in words)):
            self.printed_into(out, result, command, place)

    def source(self, part: code.Part, place: Place) -> Store:
        if id(part) not in self.sources:
            self._alive.append(part)
            self.sources[id(part)] = self._source(part, place)
        return self.sources[id(part)]

    def _source(self, part: code.Part, place: Place) -> Store:
        match part:
            case code.Parameter():
                return self.parameter(part, place)
            case code.Output():
                store = self.new(Store(is_output=True))
                if _only_reads_file(part.script.statements):
                    store.origin, store.made_from = ir.Content.DATA, [self.files]
                self.block(part.script.statements, place, store)
                return store
            case code.Arithmetic():
                self.compound(part.term, place, None, None)
            case Pasted():
                return self.visit(part.word, place)[0]
            case PromptText():
                return self.new(Store(origin=ir.Content.DATA))
        return self.new(Store())

    def expansion(self, node: code.Parameter, site: Site, substitutes: bool) -> Store:
        """Code expands the word of `site` as a prompt. What comes of that is data."""
        prompt = self.new(Store(form=ir.Form.EXPANDED))
        self.put(site, prompt)
        self.expanded[id(node)] = prompt, substitutes and site.place.function not in self.without_subst
        return self.new(Store(origin=ir.Content.DATA))

    def named(self, node: code.Parameter, place: Place) -> Store:
        if effects.is_indirect(node):
            self.visit((node.inner,) if node.inner else (), place)
            return self.target(node, "this") if self.chains.of(node) else self.new(Store(origin=ir.Content.DATA))
        if node.inner:
            store = self.new(Store())
            inner = node.inner.parts if isinstance(node.inner, code.Quoted) else (node.inner,)
            if len(inner) == 1 and not isinstance(inner[0], code.Literal):
                return self.source(inner[0], place)
            self.put(Site(inner, place), store)
            return store
        if effects.is_positional(node.name):
            return self.argument(place.function, int(node.name) if node.name.isdigit() else 0)
        if not node.name:
            return self.new(Store())
        store = self.variable(self.chains.of(node) or node.name, node.name)
        store.span = store.span if store.span.source.name else place.span
        return store

    def parameter(self, node: code.Parameter, place: Place) -> Store:
        if node.operator == UNSTYLED:
            return self.named(node, place)
        if self.follows_evaluation and node.name and node == code.Parameter(node.name, flags=(code.Flag("e"),)):
            self.chains.copy(node, plain := replace(node, flags=()))
            self.quotings[id(node)], self.evaluated[id(node)] = plain, place.span
            return self.source(plain, place)
        if node.flag("e"):
            self.refuse("the flag (e) runs text as code", place.span)
        if (count := sum(flag.letter == "%" for flag in node.flags)) or node.operator == "@P":
            return self.expansion(node, Site(self.unexpanded(node, place), place), substitutes=count != 1)
        if unquoted := unprotected(node):
            self.chains.copy(node, unquoted)
            self.quotings[id(node)] = unquoted
            return self.source(unquoted, place)
        return self.value(node, place)

    def value(self, node: code.Parameter, place: Place) -> Store:
        """Of an expansion that neither evaluates its text nor quotes it."""
        for word in (word for subscript in node.subscripts for word in (subscript.start, subscript.end or ())):
            self.visit(word, place)
        subject, letters = self.named(node, place), {flag.letter for flag in node.flags}
        is_list = node.name in self.lists.arrays or node.name in ("@", "*") or bool(node.inner and letters & {"j", "F"})
        if "+" in node.prefix or ("#" in node.prefix and is_list and all(each.is_whole for each in node.subscripts)):
            return self.new(Store())
        separators = [self.look(word, place) for flag in (*node.flags, *node.modifiers) for word in flag.arguments]
        is_cut = node.modifiers or letters - _LIST_FLAGS or (node.subscripts and not is_list and subject.sites)
        operator = node.operator
        if is_cut or "#" in node.prefix or operator[-1:] not in ("", *"-+=?#%/") or operator == ":#":
            operands = [self.look(word, place) for word in node.operands]
            self.looks.append(Look(subject, place.span))
            return self.new(Store(made_from=[] if "#" in node.prefix else [subject, *separators, *operands]))
        store = self.operated(node, subject, place) if operator else subject
        if not separators:
            return store
        return self.new(Store(made_from=separators, sites=[Site(self.word_for(store), place, appends=True)]))

    def unexpanded(self, node: code.Parameter, place: Place) -> code.Word:
        if not node.name and not node.inner and node.operator == ":-":
            return node.operands[0]
        flags = tuple(flag for flag in node.flags if flag.letter in "SMjF@P")
        plain = replace(node, flags=flags, prefix="", operator="" if node.operator == "@P" else node.operator)
        self.chains.copy(node, plain)
        return (plain,)

    def operated(self, node: code.Parameter, subject: Store, place: Place) -> Store:
        kind, operands = node.operator[-1], node.operands
        if kind in "=?":
            self.put(Site(operands[0], place), subject if kind == "=" else self.new(Store()))
            return subject
        store = self.new(Store(is_operand=kind == "+", may_be_empty=kind != "-"))
        if kind != "+":
            plain = replace(node, operator="", operands=())
            self.sources[id(plain)] = subject
            self.subjects[id(node)] = self.put(Site((plain,), place), store)
        if kind not in "-+":
            self.look(operands[0], place)
            if "\n" in code.sketch(operands[0]):
                self.trimmed.append(subject)
            if not spares_escapes(code.sketch(operands[0]), replaces=node.operator[0] == "/"):
                self.looks.append(Look(subject, place.span))
                self.cut.append(subject)
        for word in filter(None, operands if kind in "-+" else operands[1:]):
            self.put(Site(word, place, appends=kind not in "-+"), store)
        return store


def _only_reads_file(statements: code.Block) -> bool:
    """As in `$(<file)`."""
    return any(each.command == code.Simple() and each.redirects for each in statements[:1])


def _takes_arguments_as_list(node: code.Code) -> bool:
    if isinstance(node, code.Parameter):
        return node.name in ("@", "*", "argv")
    return isinstance(node, code.Simple) and code.command_name(node) in ("shift", "set")


class _Runs(flow.Forward[int]):
    """Counts, up to two, how many of the commands with these ids may run in turn."""

    def __init__(self, commands: set[int]) -> None:
        super().__init__()
        self.commands = commands

    def join(self, one: int, other: int) -> int:
        return max(one, other)

    def transfer(self, step: object, state: int) -> int:
        return min(state + 1, 2) if id(step) in self.commands else state

    def simplified(self, node: Any, state: int) -> Any:
        """What a subshell prints counts too."""
        return code.Group(node.body) if isinstance(node, code.Group) else node
