"""The words of the shared tree as values in csh, with the steps that must come before them."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager

from dialects.code import nodes as code
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.prompt_text import PromptText
from dialects.emitting.config import built_variable
from dialects.prompt.ir import Role
from dialects.tcsh.code.quoting import Reference, quote, reference, word
from dialects.tcsh.code.steps import STATUS, Choice, Names, Steps, assignment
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
_PROMPTS = {built_variable(role): PROFILE.variable(role) or "" for role in Role}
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
_ARITHMETIC = re.compile(r"\s*(\0|[A-Za-z_]\w*|\d+|[=!<>]=|&&|\|\||[-+*/%()<>!]|\S)")


class Values:
    """`written` are the variables that the code sets. `captured` adds the steps that put a script's output in one."""

    def __init__(
        self,
        names: Names,
        written: Collection[str],
        spelled: Callable[[PromptText], list[str]],
        captured: Callable[[code.Block], str],
    ) -> None:
        self.names, self.written, self.spelled, self.captured = names, written, spelled, captured
        self.steps: Steps = []
        self.read: dict[str, None] = {}  # csh stops at a variable that is not set, so these are set first
        self.copies: dict[str, str] = {}  # for each variable from outside the code, one that is always set
        self.status_is_fresh = False
        self.own: Collection[str] = ()  # special variables that the code means as tcsh does

    @contextmanager
    def apart(self) -> Iterator[Steps]:
        outer, self.steps = self.steps, []
        try:
            yield self.steps
        finally:
            self.steps = outer

    def variable(self, name: str) -> str:
        return _PROMPTS.get(name) or (f"{name}_" if name in _SPECIAL and name not in self.own else name)

    def shown_as(self, word: code.Word) -> str | None:
        """The variable that is all of `word`, if `%$` can show it."""
        match tuple(code.flattened(word)):
            case (code.Parameter(name=name) as part,) if part == code.Parameter(name) and not _ONLY_ELSEWHERE.fullmatch(
                name
            ):
                return self.variable(name) if name in self.written else _OWN.get(name) or self.variable(name)
        return None

    def pieces(self, parts: code.Word) -> list[str]:
        return [piece for part in code.flattened(parts) for piece in self.part(part)]

    def word(self, parts: code.Word) -> str:
        first = parts[0] if parts else None
        if isinstance(first, code.Literal) and not first.quoted and re.match(r"~(/|$)", first.text):
            return word([reference("home"), first.text[1:], *self.pieces(parts[1:])])
        return word(self.pieces(parts))

    def pattern(self, parts: code.Word) -> str:
        text = ""
        for part in parts:
            if isinstance(part, code.Literal) and not part.quoted:
                if re.search(r"[(|<{^\\]|\[[:!]", part.text):
                    raise Unsupported("this pattern")
                text += re.sub(r"[^\w*?\[\]./:-]", r"\\\g<0>", part.text)
            elif re.search(r"[*?[]", code.sketch((part,))):
                raise Unsupported("a quoted * ? or [ in a pattern")
            else:
                text += self.word((part,))
        return text or "''"

    def held(self, pieces: list[str]) -> str:
        """A variable with this value."""
        if len(pieces) == 1 and isinstance(pieces[0], Reference) and pieces[0][2:-1].isidentifier():
            return pieces[0][2:-1]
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
                expression = self.arithmetic(part.expression)
                self.steps.append(f"@ {(name := self.names.new('number'))} = ({expression})")
                return [reference(name)]
        raise Unsupported("this expansion")

    def arithmetic(self, parts: code.Word) -> str:
        holes = [part for part in code.flattened(parts) if not isinstance(part, code.Literal)]
        tokens: list[str] = []
        for token in _ARITHMETIC.findall(code.sketch(parts)):
            if token == "\0" or token.isidentifier():
                token = word(self.part(holes.pop(0) if token == "\0" else code.Parameter(token)))
            elif not re.fullmatch(r"\d+|[=!<>]=|&&|\|\||[-+*/%()<>!]", token) or tokens[-1:] == [token] in (
                ["+"],
                ["-"],
                ["*"],
            ):
                raise Unsupported(f"{token} in arithmetic")
            tokens.append(token)
        return " ".join(tokens)

    def lookup(self, name: str) -> list[str]:
        if name in ("?", "status") and name not in self.written:
            if not self.status_is_fresh:
                raise Unsupported("$? behind another command")
            return [reference(STATUS)]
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
        """Even a one-line `if` that fails substitutes its variables, and stops at one that is not set."""
        fetches: Steps = []
        for name, copy in self.copies.items():
            if re.search(rf"\b{copy}\b", repr(steps)):
                name = self.variable(name)
                fetches += [f"set {copy}", Choice(f"$?{name}", [f"eval {quote(f'set {copy} = ${name}:q')}"], [])]
        return fetches + steps

    def parameter(self, node: code.Parameter) -> list[str]:
        if node.flags or node.subscripts or node.prefix not in ("", "#"):
            raise Unsupported("this form of expansion")
        is_outside = bool(node.name) and node.name not in self.written and not _ONLY_ELSEWHERE.fullmatch(node.name)
        asks_if_set = node.operator in ("-", "+") and is_outside
        value = self.part(node.inner) if node.inner else self.lookup(node.name) if node.name else [""]
        letters = [modifier.letter for modifier in node.modifiers]
        if node.operands and (letter := _MODIFIERS.get((node.operator, code.literal(node.operands[0]) or ""))):
            letters.append(letter)
        elif node.operator in (":-", "-", ":+", "+"):
            is_given = f"$?{_OWN.get(node.name, node.name)}" if asks_if_set else f'{word(value)} != ""'
            value = self.either(is_given, value, node.operands[0] if node.operands else (), "+" in node.operator)
        elif node.operator:
            raise Unsupported(f"${{…{node.operator}…}}")
        if unknown := set(letters) - set("htr"):
            raise Unsupported(f"the modifier :{unknown.pop()}")
        if letters:
            value = [reference(":".join([self.held(value), *letters]))]
        return [reference(f"%{self.held(value)}")] if node.prefix else value

    def either(self, is_given: str, value: list[str], operand: code.Word, when_given: bool) -> list[str]:
        name = self.names.new("value")
        with self.apart() as steps:
            steps.append(assignment(name, self.pieces(operand)))
        self.steps.append(assignment(name, [] if when_given else value))
        self.steps.append(Choice(is_given if when_given else opposite(is_given), steps, []))
        return [reference(name)]


def opposite(condition: str) -> str:
    if found := re.fullmatch(r'("[^"]*"|\S+) (==|!=|=~|!~) ("[^"]*"|\S+)', condition):
        return f"{found[1]} {({'==': '!=', '!=': '==', '=~': '!~', '!~': '=~'})[found[2]]} {found[3]}"
    return f"! ({condition})" if " " in condition else f"! {condition}"
