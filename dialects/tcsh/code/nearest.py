"""What is shown in the place of a value that csh cannot work out."""

from __future__ import annotations

from dataclasses import replace
from enum import Enum

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.editing import find
from dialects.code.prompt_text import PromptText
from dialects.code.writing.survey import Survey
from dialects.prompt import ir
from dialects.tcsh.code.origins import origins

_ONLY_EDIT = frozenset(
    """: awk basename break continue cut dirname dirs echo expr grep head paste perl print printf pwd read return rev
    sed set shift tail tr true unset""".split()
)
_ASKS_FOR_BRANCH = frozenset(("symbolic-ref", "--abbrev-ref", "--show-current", "branch"))
_EDITS = ("#", "##", "%", "%%", "/", "//", "/#", "/%", ":", "^", "^^", ",", ",,")

FOLDER_COMMAND = "dirs -v | head -1 | cut -f2-"
BRANCH_COMMAND = "git symbolic-ref --short HEAD |& grep -v ^fatal:"


class Nearest(Enum):
    FOLDER = "the whole folder is shown in its place"
    BRANCH = "the branch alone is shown in its place"
    BOTH = "the folder and the branch alone are shown in its place"
    UNEDITED = "the value is shown as it is"


def nearest(tree: object, everything: object, survey: Survey) -> Nearest | None:
    """`tree` is the code that works the value out, and `everything` has its functions too."""
    sources = list(origins(tree, survey))
    if any(map(_is_folder, sources)) and not any(_is_other_data(node, survey) for node in sources):
        return Nearest.FOLDER
    shows_folder = any(isinstance(node, PromptText) and _is_folder(node) for node in sources)
    if any(map(_asks_for_branch, find(everything, code.Simple))):
        return Nearest.BOTH if shows_folder else Nearest.BRANCH
    return Nearest.FOLDER if shows_folder else None


def mentions_folder(tree: object, survey: Survey) -> bool:
    return any(map(_is_folder, origins(tree, survey)))


def unedited(word: code.Word) -> code.Word:
    """Without the operators that cut text or change its case."""

    def plain(node: code.Code) -> code.Code:
        if not isinstance(node, code.Parameter):
            return node
        node = replace(node, flags=tuple(flag for flag in node.flags if flag.letter not in "ULC"), modifiers=())
        return replace(node, operator="", operands=()) if node.operator in _EDITS else node

    return code.rewrite(word, plain)


def _is_folder(node: code.Code) -> bool:
    match node:
        case code.Parameter(name="PWD"):
            return "#" not in node.prefix
        case code.Simple():
            return effects.arguments_of(node)[0] in ("pwd", "dirs")
        case PromptText():
            return any(isinstance(inner, ir.Directory) for inner in ir.walk(node.nodes))
    return False


def _is_other_data(node: code.Code, survey: Survey) -> bool:
    match node:
        case code.Simple() if node.words:
            name = effects.arguments_of(node)[0]
            return name not in _ONLY_EDIT and name not in survey.defined
        case PromptText():
            return any(isinstance(inner, (ir.Value, ir.Host, ir.Clock)) for inner in ir.walk(node.nodes))
    return isinstance(node, code.Redirect) and node.operator == "<" and code.literal(node.target) is None


def _asks_for_branch(command: code.Simple) -> bool:
    words = set(map(code.literal, command.words))
    return "git" in words and not words.isdisjoint(_ASKS_FOR_BRANCH)
