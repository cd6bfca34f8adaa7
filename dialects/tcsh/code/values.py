"""The words of the shared tree as values in csh, with the steps that must come before them."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.prompt_text import PromptText
from dialects.code.writing.survey import Survey
from dialects.emitting.config import built_variable
from dialects.prompt.ir import Form, Role
from dialects.tcsh.code.arithmetic import Arithmetic
from dialects.tcsh.code.nearest import BRANCH_COMMAND, FOLDER_COMMAND, Nearest
from dialects.tcsh.code.origins import origins
from dialects.tcsh.code.quoting import Reference, quote, reference, word
from dialects.tcsh.code.steps import Choice, Names, Steps, assignment, opposite, text_of
from dialects.tcsh.profile import PROFILE

_OWN = {
    "PWD": "cwd",
    "OLDPWD": "owd",
    "HOME": "home",
    "USER": "user",
    "USERNAME": "euser",
    "UID": "uid",
    "EUID": "euid",
    "SHLVL": "shlvl",
    "HOST": "HOST",
    "HOSTNAME": "HOST",
    "$": "$",
}
PROMPTS = {built_variable(role): PROFILE.variable(role) or "" for role in Role}
# To set one of these would change tcsh.
_SPECIAL = frozenset(
    """ampm argv cdpath color command complete correct cwd dirstack echo edit ellipsis euid euser filec gid group
    highlight history home host implicitcd mail noglob notify owd path prompt rprompt shell shlvl status symlinks term
    time tty uid user verbose version watch who""".split()
)
_ONLY_ELSEWHERE = re.compile(
    r"[\W\d].*|(BASH|ZSH|EPOCH)\w*|RANDOM|SECONDS|COLUMNS|LINES|HISTCMD|PPID|TTY|OSTYPE|PIPESTATUS|pipestatus|psvar"
)
_MODIFIERS = {("##", "*/"): "t", ("%", "/*"): "h"}
_EXPANDS = re.compile(r"[*?]|\[.+\]|\{.*[,.].*\}")
_WILDCARD = re.compile(r"[*?[]")


@dataclass
class Frame:
    """A function that is being written out, a subshell, or the top level."""

    function: code.Function | None = None
    arguments: list[list[str]] | None = None  # None if they are not known, as for the typed line
    names: dict[str, str] = field(default_factory=dict)  # its own variables, with their names in csh
    left: str = ""  # the variable that tells that it has returned
    status: str = ""  # the variable for its status, if that is wanted
    depth: int = 0  # of the branches that are open
    ended_line: bool = False  # whether its output may end in a newline where it returns


class Values:
    """`captured` adds the steps that put a script's output in a variable."""

    def __init__(
        self,
        names: Names,
        survey: Survey,
        spelled: Callable[[PromptText], list[str]],
        captured: Callable[[code.Block], str],
    ) -> None:
        self.names, self.survey, self.spelled, self.captured = names, survey, spelled, captured
        self.written, self.arithmetic = survey.written, Arithmetic(self)
        self.steps: Steps = []
        self.frames = [Frame()]
        self.read: dict[str, None] = {}  # csh stops at a variable that is not set, so these are set first
        self.copies: dict[str, str] = {}  # for each variable from outside the code, one that is always set
        self.folders: set[str] = set()  # variables whose code is lost, and for which the folder stands
        self.status = ""  # the variable that holds $?, if one does
        self.own: Collection[str] = ()  # special variables that the code means as tcsh does

    @contextmanager
    def apart(self) -> Iterator[Steps]:
        outer, self.steps = self.steps, []
        try:
            yield self.steps
        finally:
            self.steps = outer

    def variable(self, name: str) -> str:
        for frame in reversed(self.frames):
            if frame.names.get(name):
                return frame.names[name]
        return PROMPTS.get(name) or (f"{name}_" if name in _SPECIAL and name not in self.own else name)

    @property
    def arguments(self) -> list[list[str]]:
        if (arguments := self.frames[-1].arguments) is None:
            raise Unsupported("an argument that the shell gives to a hook")
        return arguments

    def is_local(self, name: str) -> bool:
        return any(name in frame.names for frame in self.frames)

    def declare(self, name: str) -> bool:
        """Makes a variable local, unless it is. csh has only global ones, so one that hides another is renamed."""
        frame = self.frames[-1]
        if not frame.function or name in frame.names:
            return False
        versions = (function for versions in self.survey.defined.values() for function in versions)
        declaring = tuple(each for each in versions if name in effects.local_names(each))
        hides = self.is_local(name) or self.is_shared(name, declaring)
        if hides and frame.depth:
            raise Unsupported("a variable that is local only on a condition")
        frame.names[name] = self.names.new(name.removeprefix(self.names.prefix)) if hides else self.variable(name)
        return True

    def is_shared(self, name: str, tree: object) -> bool:
        """Whether other code than `tree` names a variable, or it comes from outside."""

        def mentions(tree: object) -> set[int]:
            return {id(node) for node in code.walk(tree) if name in (*effects.reads(node), *effects.writes(node))}

        return name in _OWN or bool(mentions(self.survey.program) - mentions(tree))

    def lone_variable(self, word: code.Word) -> str:
        match tuple(code.flattened(word)):
            case (code.Parameter(name=name) as part,) if part == code.Parameter(name):
                return "" if _ONLY_ELSEWHERE.fullmatch(name) else name
        return ""

    def shown_as(self, name: str) -> str:
        """The name by which `%$` shows a variable."""
        variable = _OWN[name] if name in _OWN and name not in self.written else self.variable(name)
        self.read.setdefault(variable)
        return variable

    def nearest(self, value: Nearest, as_prompt_text: bool) -> list[str]:
        if value is Nearest.BOTH:
            return self.nearest(Nearest.FOLDER, as_prompt_text) + self.nearest(Nearest.BRANCH, as_prompt_text)
        if value is Nearest.FOLDER and as_prompt_text:
            return ["%~"]
        name = self.names.new(value.name.lower())
        self.steps.append(f'set {name} = "`{FOLDER_COMMAND if value is Nearest.FOLDER else BRANCH_COMMAND}`"')
        if value is Nearest.BRANCH:
            self.steps.append(Choice(f'"${name}" != ""', [assignment(name, [" (", reference(name), ")"])], []))
        return [f"%${{{name}}}" if as_prompt_text else reference(name)]

    def holds_prompt_text(self, name: str) -> bool:
        sources = origins(code.Parameter(name), self.survey)
        return name in PROMPTS or any(
            isinstance(node, PromptText) and node.form is not Form.EXPANDED for node in sources
        )

    def pieces(self, parts: code.Word) -> list[str]:
        first = parts[0] if parts else None
        if isinstance(first, code.Literal) and not first.quoted and re.match(r"~(/|$)", first.text):
            return [reference("home"), first.text[1:], *self.pieces(parts[1:])]
        return [piece for part in code.flattened(parts) for piece in self.part(part)]

    def texts(self, tree: object) -> list[str]:
        """The fixed pieces of text that may become part of its value."""
        return [node.text for node in origins(tree, self.survey) if isinstance(node, code.Literal)]

    def check_argument(self, parts: code.Word, is_alone: bool, is_joined: bool = False) -> None:
        """A word must stay one word, unless it `is_joined` to the others again. If it `is_alone`, it may vanish."""
        if any(isinstance(part, code.Literal) and not part.quoted and _EXPANDS.search(part.text) for part in parts):
            raise Unsupported("a wildcard or a list in braces")
        bare = tuple(part for part in parts if isinstance(part, (code.Parameter, code.Output)))
        if not bare or self.arithmetic.is_number(parts) or self.lone_variable(parts) in _OWN:
            return
        split = tuple(part for part in bare if isinstance(part, code.Output) or part.splits)
        changed = r"^\s|\s\s|\s$|[*?[\t\n]" if is_joined else r"[\s*?[]"
        if any(re.search(changed, text) for text in self.texts(split)) or (
            not is_joined and self.is_from_outside(split)
        ):
            raise Unsupported("a value that is split into words")
        if not is_alone and len(bare) == len(parts):
            raise Unsupported("an argument that is left out when it is empty")

    def is_from_outside(self, tree: object) -> bool:
        names = (node.name for node in origins(tree, self.survey) if isinstance(node, code.Parameter))
        return any(name.isidentifier() and name not in self.written and name not in _OWN for name in names)

    def word(self, parts: code.Word) -> str:
        return word(self.pieces(parts))

    def is_pattern(self, parts: code.Word) -> bool:
        active = [part for part in parts if getattr(part, "has_wildcards", not getattr(part, "quoted", True))]
        return any(re.search(r"[*?[(<]", text) for text in self.texts(tuple(active)))

    def pattern(self, parts: code.Word) -> str:
        text = ""
        for part in parts:
            if isinstance(part, code.Literal) and not part.quoted:
                if re.search(r"[(|<{^\\]|\[[:!]", part.text):
                    raise Unsupported("this pattern")
                text += re.sub(r"[^\w*?\[\]./:-]", r"\\\g<0>", part.text)
            elif any(map(_WILDCARD.search, self.texts(part))):
                raise Unsupported("a * ? or [ in a pattern that is quoted or in a variable")
            else:
                text += self.word((part,))
        return f'""{text}' if not text or text.startswith("-") else text

    def held(self, pieces: list[str]) -> str:
        """A variable with this value."""
        if len(pieces) == 1 and isinstance(pieces[0], Reference) and pieces[0][2:-1].isidentifier():
            return pieces[0][2:-1]
        return self.copied(pieces)

    def copied(self, pieces: list[str]) -> str:
        self.steps.append(assignment(name := self.names.new("value"), pieces))
        return name

    def part(self, part: code.Part) -> list[str]:
        match part:
            case code.Literal():
                return [part.text]
            case PromptText():
                return self.spelled(part)
            case code.Parameter():
                return self.parameter(part)
            case code.Output(opener="$("):
                return [reference(self.captured(part.script.statements))]
            case code.Arithmetic():
                self.arithmetic.assign(name := self.names.new("number"), part.term)
                return [reference(name)]
        raise Unsupported("this expansion")

    def lookup(self, name: str) -> list[str]:
        if name in self.survey.own.status_variables and name not in self.written:
            if not self.status:
                raise Unsupported("$? behind another command")
            return [reference(self.status)]
        if name == "#" or (name.isdigit() and int(name)):
            if name == "#":
                return [str(len(self.arguments))]
            return list(self.arguments[int(name) - 1]) if int(name) <= len(self.arguments) else []
        if name in self.folders:
            return self.nearest(Nearest.FOLDER, self.holds_prompt_text(name))
        if name in self.written:
            self.read[self.variable(name)] = None
            return [reference(self.variable(name))]
        if name in _OWN:
            return [reference(_OWN[name])]
        if _ONLY_ELSEWHERE.fullmatch(name):
            raise Unsupported(f"${name}")
        if name not in self.copies:
            self.copies[name] = self.names.new(name.lower())
        return [reference(self.copies[name])]

    def with_fetches(self, steps: Steps) -> Steps:
        """Even a one-line `if` that fails substitutes its variables, and stops at one that is not set.

        `eval` puts that off. Its text is fixed: the value is substituted afterwards, and never read as code.
        """
        fetches: Steps = []
        for name, copy in self.copies.items():
            if re.search(rf"\b{copy}\b", text_of(steps)):
                name = self.variable(name)
                fetch = quote(f'set {copy} = "${name}:q"')
                fetches += [f"set {copy}", Choice(f"$?{name}", [f"eval {fetch}"], [])]
        return fetches + steps

    def parameter(self, node: code.Parameter) -> list[str]:
        if node.flags or node.subscripts or node.prefix not in ("", "#"):
            raise Unsupported("this form of expansion")
        value = self.part(node.inner) if node.inner else self.lookup(node.name) if node.name else [""]
        if node.operands and (letter := _MODIFIERS.get((node.operator, code.literal(node.operands[0]) or ""))):
            value = [reference(f"{self.held(value)}:{letter}")]
        elif node.operator in (":-", "-", ":+", "+"):
            is_given = self.is_set(node.name) if node.operator in "-+" else f'{word(value)} != ""'
            value = self.either(is_given, value, node.operands[0] if node.operands else (), "+" in node.operator)
        elif node.operator:
            raise Unsupported(f"${{…{node.operator}…}}")
        for modifier in node.modifiers:
            value = self.modified(self.held(value), modifier.letter)
        return [reference(f"%{self.held(value)}")] if node.prefix else value

    def is_set(self, name: str) -> str:
        """The code's own variables are always set in csh, so only one that is never empty can tell."""
        if name.isdigit():
            return str(int(int(name) <= len(self.arguments)))
        if name.isidentifier() and name not in self.written and not _ONLY_ELSEWHERE.fullmatch(name):
            return f"$?{_OWN.get(name) or self.variable(name)}"
        given = self.survey.assignments.get(name)
        if not given or not all(code.sketch(assign.value or (), hole="") for assign in given):
            raise Unsupported("telling an empty variable from one that is not set")
        return f'{word(self.lookup(name))} != ""'

    def modified(self, name: str, letter: str) -> list[str]:
        if letter not in "htr":
            raise Unsupported(f"the modifier :{letter}")
        if letter != "h":
            return [reference(f"{name}:{letter}")]
        head = self.copied([reference(f"{name}:h")])
        self.steps.append(Choice(f'"${head}" == ""', [f"set {head} = /"], []))
        self.steps.append(Choice(f'"${name}" !~ */*', [f"set {head} = ."], []))
        return [reference(head)]

    def either(self, is_given: str, value: list[str], operand: code.Word, when_given: bool) -> list[str]:
        name = self.names.new("value")
        with self.apart() as steps:
            steps.append(assignment(name, self.pieces(operand)))
        self.steps.append(assignment(name, [] if when_given else value))
        self.steps.append(Choice(is_given if when_given else opposite(is_given), steps, []))
        return [reference(name)]
