"""The last resort, for code that measures or cuts its coloured text: all stays as fish would print it, and the
control sequences in the finished prompt are marked at prompt time."""

from __future__ import annotations

from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.prompt_text import prompt_text
from dialects.emitting.config import Config, Event, built_variable
from dialects.fish.code.meaning import tree
from dialects.fish.prompt import marks, parser
from dialects.prompt import ir
from dialects.reporting.diagnostics import Source

_SEQUENCE = "\x1b(\\[[0-9;?]*[A-Za-z]|\\][^\a]*\a|\\(B|[78])"
_MARKED, _MARK = "_ptrans_marked", "_ptrans_mark_sequences"


def _marking() -> code.Statement:
    rest, found = tree.variable("_ptrans_rest"), tree.variable("MATCH")
    before = tree.operated(rest, "%%", tree.word(found, (tree.ANYTHING,)))
    steps = (
        tree.assignment(_MARKED, tree.word(before, "\x01", found, "\x02"), append=True),
        tree.assignment("_ptrans_rest", tree.operated(rest, "#", tree.word((tree.ANYTHING,), found))),
    )
    body = (
        code.Declare("local", "", tree.assignment("_ptrans_rest", tree.variable("1")).assigns),
        tree.assignment(_MARKED, ()),
        code.While("while", (tree.test("=~", rest, tree.word(_SEQUENCE)),), tuple(map(code.Statement, steps))),
        tree.assignment(_MARKED, rest, append=True),
    )
    function = code.Function(_MARK, code.script_of(tuple(map(code.Statement, body))))
    return code.Statement(function, comments=(" Tells the line editor that control sequences take no room.",))


def _without_marks(node: code.Code) -> code.Code:
    """Each of fish's marks becomes the expansion for its value."""
    if isinstance(node, code.Parameter) and node.flag("%"):
        return code.Quoted(node.operands[0])
    if not isinstance(node, code.Literal) or marks.OPEN not in node.text:
        return node
    parts = (
        prompt_text(parser.fragment(Source("", marks.mark(text)), ir.Settings(), True).nodes, ir.Form.EXPANDED)
        if at % 2
        else code.Literal(text)
        for at, text in enumerate(node.text.replace(marks.CLOSE, marks.OPEN).split(marks.OPEN))
        if text
    )
    return code.Quoted(tuple(parts))


def as_data(config: Config) -> Config:
    names = {built_variable(role): f"_ptrans_{role.name.lower()}_text" for role in config.built}

    def changed(node: code.Code) -> code.Code:
        if isinstance(node, (code.Assign, code.Parameter)) and node.name in names:
            node = replace(node, name=names[node.name])
        return _without_marks(node)

    prompts, marking = dict(config.prompts), list[code.Command]()
    for role, prompt in config.prompts.items():
        made = (each for each in ir.walk(prompt.nodes) if isinstance(each, ir.Substitution))
        late = [tree.name_in(each.word) for each in made if tree.name_in(each.word).startswith("_ptrans")]
        shown = {name: f"{name}_marked" for name in ([names[built_variable(role)]] if role in config.built else late)}
        for name, marked in shown.items():
            marking += [
                tree.call(_MARK, tree.quoted(tree.variable(name))),
                tree.assignment(marked, tree.variable(_MARKED)),
            ]
        nodes = (
            (ir.Substitution(prompt.span, tree.variable(names[built_variable(role)])),)
            if role in config.built
            else prompt.nodes
        )
        prompts[role] = prompt._replace(nodes=ir.mapped(nodes, lambda node, shown=shown: [_referring(node, shown)]))  # type: ignore[misc]
    hooks = {event: code.rewrite(block, changed) for event, block in config.hooks.items()}
    for event in (Event.PROMPT, *config.redraws):
        hooks[event] = (*hooks.get(event, ()), *map(code.Statement, marking))
    functions, load = code.rewrite((config.functions, config.load), changed)
    return config._replace(
        prompts=prompts, functions=(*functions, _marking()), load=load, hooks=hooks, built=frozenset()
    )


def _referring(node: ir.Node, names: dict[str, str]) -> ir.Node:
    is_marked = isinstance(node, ir.Substitution) and tree.name_in(node.word) in names
    return (
        replace(node, word=tree.variable(names[tree.name_in(node.word)]))
        if is_marked and isinstance(node, ir.Substitution)
        else node
    )
