"""Supplies `__git_ps1`, and spares the calls of it a format that is only read at prompt time."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from dialects.code import nodes as code
from dialects.code.analysis.value_flow import words_in
from dialects.code.evaluating.backslashes import unescape
from dialects.reporting.diagnostics import NOWHERE, Diagnostic, Level
from dialects.standing_in.git_script import EVERY_TRAIT, TRAITS, USUAL_TRAITS
from dialects.standing_in.rc_code import RcCode
from dialects.standing_in.specialising import flag, stand_ins_in, supplied

NAME = "__git_ps1"
_BETWEEN = "_ptrans_git_ps1"
_USUAL_FORMAT = (code.Literal(" (%s)"),)
# A substitution in the text of a prompt, whose format has nothing for printf to read but the %s.
_IN_TEXT = re.compile(
    rf"(?P<head>(?:\$\(|`) *){NAME} +(?P<quote>[\"']?)(?P<before>[^\"'%`]*)%s(?P<after>[^\"'%`]*?)(?P=quote)"
    r"(?P<tail> *(?:2> */dev/null *)?[)`])"
)
_WITH_ARGUMENTS = re.compile(rf"(?:\$\(|`|&&|\|\||;|then) *(?:\w+=\S* +)*{NAME} +(?!2>)[^\s)`&|;]")
_ASKING = ("type", "declare", "typeset", "command", "which", "whence", "hash")


class GitPs1Spelling(NamedTuple):
    """What the script prints in a dialect."""

    red: str
    green: str
    blue: str
    plain: str
    percent: str
    colours_output: bool  # whether every version colours what it prints, and not just the prompt that it sets
    prompt_escapes: str  # a regular expression for those that the shell decodes before it makes a substitution


def with_git_ps1(program: RcCode, spelling: GitPs1Spelling) -> RcCode:
    if not program.lacks(NAME):
        return program
    loaded = program.values.get(TRAITS)
    traits = loaded.split() if isinstance(loaded, str) else USUAL_TRAITS
    coloured = _coloured(program, spelling, traits)
    losses = tuple(_losses(program))
    program = program.rewritten(_Calls(program, spelling, marks_colour=coloured is None).node, NAME)
    facts = {
        **{trait: flag(trait in traits) for trait in EVERY_TRAIT},
        **{name: getattr(spelling, name) for name in ("red", "green", "blue", "plain", "percent")},
        **_forms_in_use(program),
        "coloured": coloured,
        "before_distance": "|u" if "arrows_are_marks" in traits else " u",
    }
    definitions = supplied(
        program,
        stand_ins_in(Path(__file__).with_suffix(".sh"), program.dialect),
        (NAME, _BETWEEN),
        {f"_ptrans_git_{name}": value for name, value in facts.items()},
        lambda name: name.startswith("GIT_PS1_"),
    )
    found = ((_BETWEEN, Diagnostic("untranslatable-code", Level.APPROXIMATED, text, NOWHERE)) for text in losses)
    return replace(program.with_stand_ins(definitions), losses=(*program.losses, *found))


def _coloured(program: RcCode, spelling: GitPs1Spelling, traits: Sequence[str]) -> str | None:
    """Whether the script colours its text. None leaves it to each call."""
    calls = program.calls(NAME)
    counts = [len(call.words) - 1 for call in calls]
    prints = any(count < 2 for count in counts) or re.search(rf"(\$\(|`) *{NAME}", program.text)
    if not prints or spelling.colours_output or "always_coloured" in traits:
        return flag(True)
    may_set_prompt = any(call.words[2:] or any(map(_may_be_several, call.words[1:])) for call in calls)
    return None if may_set_prompt else flag(False)


def _forms_in_use(program: RcCode) -> dict[str, str]:
    """What the calls that could not be rewritten still ask of the function."""
    left = [call for call in program.calls(NAME) if call.words[1:]]
    texts = [node.text for node in program.nodes(NAME) if isinstance(node, code.Literal)]
    return {
        "has_format": flag(left or any(map(_WITH_ARGUMENTS.search, texts))),
        "sets_prompt": flag(any(call.words[2:] or _may_be_several(call.words[1]) for call in left)),
    }


def _losses(program: RcCode) -> Iterator[str]:
    if any(NAME in _asked_for(node) for node in program.running) and not program.may_set(TRAITS):
        yield f"the code asks whether {NAME} exists: nothing here loads it, but the translation has its own"
    if "svn" in str(program.values.get("GIT_PS1_SHOWUPSTREAM")):
        yield "the branch is compared with its upstream in git, and not with Subversion"


def _asked_for(node: code.Code) -> list[str | None]:
    if isinstance(node, code.Declare):
        return [*(assign.name for assign in node.assigns), *map(code.literal, node.computed)]
    is_question = isinstance(node, code.Simple) and code.command_name(node) in _ASKING
    return list(map(code.literal, words_in(node))) if is_question else []


def _may_be_several(word: code.Word) -> bool:
    if any(isinstance(part, (code.Parameter, code.Output)) for part in word):
        return True
    parameters = (part for part in code.flattened(word) if isinstance(part, code.Parameter))
    return any(part.name == "@" or part.subscripts for part in parameters)


class _Calls:
    """Turns `__git_ps1 ' (%s)'` into `_ptrans_git_ps1 ' (' ')'`, and the form that sets PS1 into an assignment."""

    def __init__(self, program: RcCode, spelling: GitPs1Spelling, marks_colour: bool) -> None:
        self.program, self.spelling, self.marks_colour = program, spelling, marks_colour

    def node(self, node: code.Code) -> code.Code:
        if isinstance(node, code.Literal) and NAME in node.text:
            return replace(node, text=_IN_TEXT.sub(self.in_text, node.text))
        if isinstance(node, code.Simple) and code.command_name(node) == NAME and 1 < len(node.words) < 5:
            return self.call(node, node.words[1:])
        return node

    def call(self, call: code.Simple, arguments: tuple[code.Word, ...]) -> code.Simple:
        format = _USUAL_FORMAT if len(arguments) == 2 or not code.sketch(arguments[-1]) else arguments[-1]
        sides = self.sides(format)
        if sides is None or any(map(_may_be_several, arguments)):
            return call
        if len(arguments) == 1:
            return replace(code.call(_BETWEEN, *sides), assigns=call.assigns)
        if self.marks_colour:
            sides.append((code.Literal("coloured"),))
        between = code.call(_BETWEEN, *sides)
        output = code.Output(self.program.script((code.Statement(replace(between, assigns=call.assigns)),)))
        value = code.Quoted((*code.flattened(arguments[0]), output, *code.flattened(arguments[1])))
        return code.Simple(assigns=(code.Assign("PS1", (value,)),))

    def sides(self, format: code.Word) -> list[code.Word] | None:
        """What printf makes of the text before and behind the one %s, if that can be told."""
        sides: list[list[code.Part]] = [[]]
        for part in code.flattened(format):
            text = self.program.constant((part,))
            if text is None:
                return None
            if not isinstance(part, code.Literal) and not re.search(r"[%\\]", text):
                sides[-1].append(part)
                continue
            for piece in filter(None, re.split("(%.?)", text)):
                if piece == "%s":
                    sides.append([])
                elif piece[0] == "%" and piece != "%%":
                    return None
                else:
                    sides[-1].append(code.Literal("%" if piece == "%%" else unescape(piece)))
        return [(code.Quoted(tuple(side)),) for side in sides] if len(sides) == 2 else None

    def in_text(self, found: re.Match[str]) -> str:
        quote, text = found["quote"], found["before"] + found["after"]
        values = (self.program.values.get(name, "%") for name in re.findall(r"\$\{?(\w*)", text))
        undecoded = re.sub(self.spelling.prompt_escapes, "", text) + "".join(map(str, values))
        if re.search(r"[%\\]", undecoded) or (text and not quote):
            return found[0]
        quote = quote or '"'
        return (
            f"{found['head']}{_BETWEEN} {quote}{found['before']}{quote} {quote}{found['after']}{quote}{found['tail']}"
        )
