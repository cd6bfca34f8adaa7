"""Finds the statements that put a prompt together at load, if `fish_prompt` can as well run them each time.

Their escapes are then worked out where they stand, and no text needs to wait as a template.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from dialects.code import nodes as code
from dialects.code.analysis import calls, effects
from dialects.code.analysis.always_set import always_set
from dialects.code.analysis.call_graph import CallGraph
from dialects.code.evaluating import terminfo
from dialects.code.prompt_text import PrintedAsText, PromptText
from dialects.code.writing.survey import Survey
from dialects.emitting.config import substitutions_in
from dialects.prompt import ir

# Variables that change in a session, although the code does not set them.
_CHANGING = re.compile(
    r"\W|(pipe)?status|(OLD)?PWD|PATH|S?RANDOM|SECONDS|EPOCH\w+|HISTCMD|COLUMNS|LINES"
    r"|(VIRTUAL_ENV|CONDA|AWS|KUBE|DIRENV|PYENV|RBENV|NVM|DOCKER)\w*"
)
_QUICK = ("[", "test", "true", "false", ":", "unset", "echo", "print", "printf")


def rebuilt(survey: Survey, graph: CallGraph) -> code.Block:
    """Empty if there are no templates, or if one of them is needed."""
    config, names = survey.config, _holding_templates(survey)
    moved = tuple(statement for statement in config.load if names & _written(statement))
    inside = {id(node) for node in code.walk(moved)}
    if any(_is_template(node) and id(node) not in inside for node in code.walk(survey.program)):
        return ()
    if not all(map(_is_quick, _at_once(moved))) or any(calls.printed_texts(moved, {})):
        return ()
    if _hides_status(moved):
        return ()
    rest = tuple(statement for statement in config.load if id(statement) not in inside)
    hooks, own = tuple(config.hooks.values()), _written(moved)
    others = (rest, hooks, tuple(graph.reachable((rest, hooks, moved))))
    changing = _written((config.functions, hooks))
    if own & (_read(others) | changing | always_set(moved, survey.defined).read_first):
        return ()
    for statement in reversed(config.load):
        if id(statement) not in inside:
            changing |= _written(statement)
            continue
        given = {name for node in _at_once(statement) for name in effects.reads(node)} - own
        if changing & (given | _written(statement)) or any(map(_CHANGING.fullmatch, given)):
            return ()
    return moved


def _hides_status(statements: code.Block) -> bool:
    """The commands in a text that is replaced later would run too, and change the `$?` that the later text reads."""
    runs = (index for index, each in enumerate(statements) if any(isinstance(n, code.Output) for n in code.walk(each)))
    return "?" in _read(statements[next(runs, len(statements)) + 1 :])


def _is_template(node: code.Code) -> bool:
    return isinstance(node, (PromptText, PrintedAsText)) and node.form is ir.Form.PROMPT


def _holding_templates(survey: Survey) -> set[str]:
    names, size = set[str](), -1
    while size != (size := len(names)):
        for name, assigns in survey.assignments.items():
            if any(map(_is_template, code.walk(tuple(assigns)))) or names & _read(tuple(assigns)):
                names.add(name)
    return names


def _at_once(tree: object) -> Iterator[code.Code]:
    """The nodes that the old shell evaluates at load, as against at each prompt."""
    for node in code.walk(tree, lambda node: not isinstance(node, PromptText)):
        yield node
        if isinstance(node, PromptText):
            yield from _at_once(tuple(made.word for made in substitutions_in(node.nodes) if made.is_pasted))


def _is_quick(node: code.Code) -> bool:
    if isinstance(node, code.Simple) and code.command_name(node) == "tput":
        return terminfo.tput(list(map(code.sketch, node.words[1:]))) is not None
    if isinstance(node, code.Simple):
        return not node.words or code.command_name(node) in _QUICK
    return not isinstance(node, (code.While, code.Unreadable)) and effects.outside_functions(node)


def _read(tree: object) -> set[str]:
    return {name for node in code.walk(tree) for name in effects.reads(node)}


def _written(tree: object) -> set[str]:
    return {name for node in code.walk(tree) for name in effects.writes(node)}
