"""What a value may be like. Where it is sure to be plain, the fish for it is shorter."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from enum import Flag, auto
from functools import cached_property, reduce
from operator import or_

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.editing import find
from dialects.code.arithmetic.operators import COMPARISONS
from dialects.code.builtins import Print, builtin_in
from dialects.code.evaluating.backslashes import unescape
from dialects.code.lowering.hoisting import Temporary
from dialects.code.prompt_text import UNSTYLED, PromptText
from dialects.code.writing.survey import Survey
from dialects.emitting.config import Event
from dialects.fish.code.writing.frames import Frames
from dialects.prompt import ir


class May(Flag):
    NOTHING = 0
    BE_EMPTY = auto()  # or not set
    BE_TEXT = auto()  # as against a number
    HAVE_BLANKS = auto()
    HAVE_LINES = auto()
    START_WITH_DASH = auto()  # and not as a number does
    # These come only from the code's own text: data is shown as it is.
    HAVE_FRACTION = auto()
    HAVE_BACKSLASHES = auto()
    HAVE_CONTROLS = auto()
    HAVE_WILDCARDS = auto()
    END_IN_NEWLINE = auto()


_WORD = May.BE_EMPTY | May.BE_TEXT
_DATA = _WORD | May.HAVE_BLANKS | May.START_WITH_DASH
_SIGNS = {
    May.BE_TEXT: r"[^\d.-]|.-|^-$|\..*\.|^\.$",
    May.HAVE_BLANKS: r"\s",
    May.HAVE_LINES: r"\n",
    May.HAVE_FRACTION: r"^-?\d*\.\d+$",
    May.HAVE_BACKSLASHES: r"\\",
    May.HAVE_CONTROLS: r"\x1b",
    May.HAVE_WILDCARDS: r"[*?[(]",
    May.END_IN_NEWLINE: r"\n\Z",
    May.START_WITH_DASH: r"^\s*-(?!\d)",
}
_SHELL_VARIABLES = {
    **dict.fromkeys("? # $ ARGC UID EUID PPID RANDOM SECONDS EPOCHSECONDS SHLVL".split(), May.NOTHING),
    **dict.fromkeys(("COLUMNS", "LINES"), May.NOTHING),
    **dict.fromkeys(("USER", "OSTYPE"), May.BE_TEXT),
    **dict.fromkeys(("PWD", "HOME"), May.BE_TEXT | May.HAVE_BLANKS),
    **dict.fromkeys(("BASH_REMATCH", "MATCH", "match"), _DATA | May.HAVE_LINES),
    "EPOCHREALTIME": May.HAVE_FRACTION,
}
_OUTPUTS = {
    r"id -[ug]|date \+%[sHMSdmYyju]|tput (cols|lines)|nproc": May.NOTHING,
    r"whoami|hostname( -[sf])?|uname( -[smrn])?|id -un": May.BE_TEXT,
    r"(wc|pwd|basename|dirname|date|tty|tput|uname|readlink|realpath|head -(n ?)?1|tail -(n ?)?1)( .*)?": _DATA,
}
_OF_OWN_TEXT = May.HAVE_BACKSLASHES | May.HAVE_CONTROLS | May.HAVE_WILDCARDS | May.HAVE_FRACTION
_SEQUENCE_IN_PATTERN = re.compile(r"(\x1b|\\e|033|x1[bB])\\?\[(\[|\*|\\?\(|\.)")
_ARGUMENTS = "@"
_GIVE_WHOLE_NUMBERS = ("&&", "||", "!", "#", "int", *COMPARISONS)


class Written(code.Part):
    may: May


def union(traits: Iterable[May]) -> May:
    return reduce(or_, traits, May.NOTHING)


def of_text(text: str) -> May:
    return union(trait for trait, sign in _SIGNS.items() if re.search(sign, text)) if text else May.BE_EMPTY


class Traits:
    """Variables are told apart by their names alone."""

    def __init__(self, survey: Survey, frames: Frames) -> None:
        self.survey, self.frames = survey, frames
        self._variables: dict[str, May] = defaultdict(lambda: May.NOTHING)
        self._printed: dict[int, May] = {}  # by the id of a function
        functions = find(survey.program, code.Function)
        self._owners = {id(node): id(function) for function in functions for node in code.walk(function.body)}
        self._unsure = self._read_before_set()
        nodes, before = list(code.walk(survey.program)), None
        self._loops = [node for node in nodes if isinstance(node, code.ForEach)]
        while before != (before := (dict(self._variables), dict(self._printed))):
            for node in nodes:
                for name, traits in self._given(node):
                    self._variables[name] |= traits

    def _read_before_set(self) -> set[str]:
        config, load = self.survey.config, self.survey.setting(self.survey.config.load)
        hooks = {event: self.survey.setting(block) for event, block in config.hooks.items()}
        shown = {name for node in code.walk(self.survey.program[-1]) for name in effects.reads(node)}
        later = shown - (hooks[Event.PROMPT].names if Event.PROMPT in hooks else set())
        later = later.union(*(hook.read_first for hook in hooks.values()))
        unsure = set(load.read_first) - self.frames.top.own
        for frame in (frame for frame in self.frames.by_node.values() if not frame.is_subshell):
            first = self.frames.setting(frame).read_first
            unsure |= first & (frame.declared | frame.visible)
            later |= first
        return unsure | (later - load.names)

    def _given(self, node: code.Code) -> Iterator[tuple[str, May]]:
        match node:
            case code.Assign() if self.survey.kind(node.name, 0) == "integer":
                yield node.name, May.NOTHING
            case code.Assign() if node.value is not None:
                traits = self.of(node.value)
                yield node.name, traits & ~May.BE_EMPTY if node.append and code.literal(node.value) else traits
            case code.Assign():
                yield node.name, union(self.of(item.value) for item in node.items or ())
            case code.ForEach():
                yield node.name, union(map(self._of_field, node.words))
            case code.Parameter() if "=" in node.operator:
                yield node.name, self.of(node.operands[0]) | _DATA
            case code.Function():
                yield from _as_arguments(id(node), map(self.of, node.arguments))
                self._printed[id(node)] = self._of_printed(node.body)
            case code.Simple():
                name, arguments = effects.arguments_of(node)
                for function in self.frames.called(node):
                    yield from _as_arguments(id(function), map(self.of, arguments))
                if name == "set":
                    yield from _as_arguments(self._owners.get(id(node), 0), map(self.of, arguments))
                printed = self._of_printed(node) | _DATA
                ending = May.END_IN_NEWLINE | May.HAVE_LINES if "\\n" in "".join(map(code.sketch, arguments)) else _DATA
                yield from (
                    (target, May.BE_EMPTY if name == "unset" else printed | ending) for target in effects.writes(node)
                )
            case code.Operation(target=code.Variable(name=name)):
                yield name, May.HAVE_FRACTION if self.has_fraction(node) else May.NOTHING

    def _of_field(self, word: code.Word) -> May:
        if re.fullmatch(r"\{[\d\0]+\.\.[\d\0]+\}", text := code.sketch(word)):
            return May.NOTHING
        return self.of(word) | _DATA if "*" in text else self.of(word)

    @cached_property
    def looks_into_colours(self) -> bool:
        """Whether it may matter how a control sequence is spelled, since the code measures, cuts or filters text."""
        parameters = find(self.survey.program, code.Parameter)
        return bool(_SEQUENCE_IN_PATTERN.search(self.survey.text)) or any(map(self._cuts_colours, parameters))

    def _cuts_colours(self, node: code.Parameter) -> bool:
        if node.operator == UNSTYLED or self.survey.kind(node.name, 0) or node.name in ("", "@", "PWD"):
            return False
        is_cut = "#" in node.prefix or node.subscripts or node.operator[-1:] not in ("", *"-+=?")
        return bool(is_cut) and May.HAVE_CONTROLS in self.of((node.inner or code.Parameter(node.name),))

    def may_be_unset(self, name: str) -> bool:
        return name in self._unsure or name not in self.survey.written

    def variable(self, name: str, function: int = 0) -> May:
        if name.isdigit() or name in ("@", "*", "argv"):
            return self.of_arguments(function) | _DATA
        own = self.survey.own
        if name in (own.host_variable, *own.user_variables):
            return May.BE_TEXT | self._variables[name]
        if name in own.status_variables:
            return May.NOTHING
        if name in _SHELL_VARIABLES and not (name.islower() and name in self.survey.written):
            return _SHELL_VARIABLES[name] | self._variables[name]
        # What the code has not set comes from the environment.
        outside = _DATA if name not in self.survey.written or name.isupper() else May.BE_EMPTY
        return self._variables[name] | (outside if self.may_be_unset(name) else May.NOTHING)

    def of(self, word: code.Word) -> May:
        each = [self._of_part(part) for part in code.flattened(word)]
        traits = union(each) & ~(May.BE_EMPTY | May.END_IN_NEWLINE | May.START_WITH_DASH)
        for first in each:
            traits |= first & May.START_WITH_DASH
            if May.BE_EMPTY not in first:
                break
        for last in reversed(each):
            traits |= last & May.END_IN_NEWLINE
            if May.BE_EMPTY not in last:
                return traits | (May.BE_TEXT if re.search(r"(?<!^)-|\0\.|\.\0", code.sketch(word)) else May.NOTHING)
        return traits | May.BE_EMPTY

    def _of_part(self, part: code.Part) -> May:
        match part:
            case code.Literal():
                return of_text(part.text)
            case Temporary():
                return self.of(part.like)
            case Written():
                return part.may
            case code.Arithmetic():
                return May.HAVE_FRACTION if self.has_fraction(part.term) else May.NOTHING
            case code.Output():
                return self._of_output(part.script) if part.opener == "$(" else May.BE_TEXT
            case PromptText():
                return self._of_prompt_text(part)
            case code.Parameter():
                return self._of_parameter(part)
        return _DATA

    def _of_prompt_text(self, part: PromptText) -> May:
        nodes = list(ir.walk(part.nodes))
        texts = [node.text for node in nodes if isinstance(node, ir.Text)]
        traits = union(map(self.of, part.words)) | union(map(of_text, texts))
        if any(isinstance(node, (ir.Style, ir.ComputedColour)) for node in nodes):
            traits |= May.HAVE_CONTROLS
        if part.nodes and isinstance(last := part.nodes[-1], ir.Text) and not last.text.endswith("\n"):
            traits &= ~May.END_IN_NEWLINE
        traits &= ~(May.BE_EMPTY | May.HAVE_BACKSLASHES)
        is_fixed = any(texts) and all(isinstance(node, (ir.Text, ir.Style, ir.ZeroWidth)) for node in nodes)
        traits |= May.BE_TEXT if is_fixed else _DATA
        first = next((node for node in nodes if not isinstance(node, ir.ZeroWidth)), None)
        if isinstance(first, (ir.Style, ir.ComputedColour)) or (
            isinstance(first, ir.Text) and first.text[:1] not in "-"
        ):
            traits &= ~May.START_WITH_DASH
        return traits

    def _of_parameter(self, node: code.Parameter) -> May:
        if "#" in node.prefix or "+" in node.prefix:
            return May.NOTHING
        traits = May.BE_EMPTY
        if node.inner:
            traits = self.of((node.inner,))
        elif node.name:
            traits = self.variable(node.name, self._owners.get(id(node), 0))
        is_list = self.survey.kind(node.name, 0) in ("array", "table")
        if May.BE_TEXT in traits and ((node.subscripts and not is_list) or node.operator[-1:] not in "-+=?"):
            traits |= May.START_WITH_DASH  # what is cut may start anywhere
        if node.subscripts or is_list:
            is_whole = all(each.is_whole or each.end for each in node.subscripts[:1])
            traits |= _DATA if is_whole else May.BE_EMPTY
        if node.flags or node.modifiers or "!" in node.prefix:
            traits |= _DATA | union(self.of(word) for flag in (*node.flags, *node.modifiers) for word in flag.arguments)
            traits |= May.HAVE_LINES if node.flag("F") else May.NOTHING
        if node.operator == UNSTYLED:
            return traits & ~May.HAVE_CONTROLS | May.BE_EMPTY
        if node.operator[-1:] in ("-", "=") and node.operator.startswith(":"):
            return traits & ~May.BE_EMPTY | self.of(node.operands[0])
        if node.operator[-1:] in ("+", "-", "="):
            return (May.BE_EMPTY if "+" in node.operator else traits) | self.of(node.operands[0])
        return traits | May.BE_EMPTY | union(map(self.of, node.operands[1:])) if node.operator else traits

    def has_fraction(self, term: code.Term) -> bool:
        match term:
            case code.Number():
                return isinstance(term.value, float)
            case code.Variable():
                return May.HAVE_FRACTION in self.variable(term.name)
            case code.Expanded():
                return May.HAVE_FRACTION in self.of(term.word) or "." in code.sketch(term.word)
            case code.Operation(sign, operands) if sign not in _GIVE_WHOLE_NUMBERS:
                return sign in ("float", "sqrt") or any(map(self.has_fraction, operands))
        return False

    def _of_output(self, script: code.Script) -> May:
        command = script.statements[0].command if len(script.statements) == 1 else None
        while isinstance(command, code.Chain) and command.operator == "|":
            command = command.right.command
        if isinstance(command, code.Simple) and not self.frames.called(command):
            line = " ".join(map(code.sketch, command.words)).removeprefix("command ")
            if found := [traits for pattern, traits in _OUTPUTS.items() if re.fullmatch(pattern, line, re.S)]:
                return found[0]
        return self._of_printed(script) | _DATA | May.HAVE_LINES

    def _of_printed(self, tree: object) -> May:
        """What the code's own text adds to that which it prints."""
        traits = May.NOTHING
        for command in find(tree, code.Simple):
            traits |= union(self._printed.get(id(each), May.NOTHING) for each in self.frames.called(command))
            for word, is_read in _printed_words(command):
                is_spent = is_read and "\\" not in unescape(code.sketch(word))
                traits |= self.of(word) & ~May.HAVE_BACKSLASHES if is_spent else self.of(word)
        return traits & _OF_OWN_TEXT

    def of_input(self, source: code.Statement | code.Word) -> May:
        """For the left side of a pipe, or a here-string."""
        return self._of_printed(source) if isinstance(source, code.Statement) else self.of(source)

    def fixed_texts(self, name: str) -> list[str]:
        """The values without an expansion that the code gives a variable or its elements, also by way of others."""
        texts, names = list[str](), [name]
        for each in names:
            for word in self._words_for(each):
                match list(code.flattened(word)):
                    case [code.Parameter(name=other, prefix="", operator="", flags=())] if other not in names:
                        names.append(other)
                    case _ if (text := code.literal(word)) and not re.search(r"\{.*\}", code.unquoted_text(word)):
                        texts.append(text)
        return texts

    def _words_for(self, name: str) -> Iterator[code.Word]:
        yield from (word for loop in self._loops if loop.name == name for word in loop.words)
        for assign in self.survey.assignments[name]:
            items = assign.items or ()
            is_paired = self.survey.kind(name, 0) == "table" and not all(item.key for item in items)
            yield from (assign.value or (), *(item.value for item in (items[1::2] if is_paired else items)))

    def of_arguments(self, function: int) -> May:
        """What the code's own calls give it."""
        return self._variables[f"{_ARGUMENTS}{function or ''}"]


def _printed_words(command: code.Simple) -> Iterator[tuple[code.Word, bool]]:
    """Each with whether its backslashes are read."""
    marked = next(filter(None, map(builtin_in, reversed(command.words[:2]))), None)
    if marked and isinstance(marked.meaning, Print):
        yield from ((word, bool(marked.meaning.backslashes)) for word in marked.meaning.words)
    elif marked and marked.text == "printf":
        words = effects.split_options(effects.arguments_of(command)[1], "v")[1]
        yield from ((word, not index) for index, word in enumerate(words))


def _as_arguments(function: int, given: Iterable[May]) -> list[tuple[str, May]]:
    """For that function, and for any at all."""
    return [(f"{_ARGUMENTS}{owner}", traits) for traits in [union(given)] for owner in (function, "")]
