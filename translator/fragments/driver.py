"""The steps by which prompt text is translated in place, in order."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import dialects
from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.always_set import always_set
from dialects.code.analysis.def_use import Chains
from dialects.code.analysis.editing import checks_in, find, with_body
from dialects.code.analysis.resolved_graph import ResolvedGraph
from dialects.emitting.config import Config, Event, Known, Unseen, built_variable
from dialects.plan.semantics import Switched
from dialects.prompt import ir
from dialects.reporting.diagnostics import Report
from translator.fragments.deciding import Decisions
from translator.fragments.graph import Graph
from translator.fragments.lists import Lists
from translator.fragments.reading import Reader, is_garbled, outlined, with_values
from translator.fragments.rewriting import Rewriter
from translator.fragments.stores import Place, Reading, Site, Store
from translator.fragments.timing import Timing
from translator.fragments.tracing import Tracer
from translator.fragments.unstyling import Unstyling


def in_place(
    config: Config, target: str, constants: Known, results_are_plain: bool, report: Report, goes_on: bool = False
) -> Config:
    """`config`, with all prompt text in its code as `PromptText`. Raises `Unseen` if some of it cannot be.

    `constants` are the variables that never change. With `results_are_plain`, what cannot be seen is taken for data.
    With `goes_on`, text that cannot be translated is a loss, and the rest is translated as if it could.
    """
    rules = dialects.fragment_rules(target)
    # Nodes are known by their identity, so none may stand in two places.
    program = (config.functions, config.load, *config.hooks.values())
    functions, load, *hooks = code.rewrite(program, Unstyling(config, rules).changed)
    config = config._replace(functions=functions, load=load, hooks=dict(zip(config.hooks, hooks, strict=True)))
    graph = _graph(config, results_are_plain, report if goes_on else None, not rules.has_escapes)
    settings = next(iter(config.prompts.values())).settings
    reader = Reader(config.dialect, settings, constants, graph.refuse)
    results_are_text = not (rules.reads_results or rules.pasted_signs)
    tracer = Tracer(graph, reader, report, _changing(config, graph), rules)
    roots = {role: _root(graph, config, role) for role in config.prompts}
    for store in roots.values():
        tracer.reach(store, Reading(is_result=False))
    tracer.finish()
    redraws = tuple(hook for event in config.redraws for hook in config.hooks[event])
    timing = None if rules.has_escapes else Timing(config.hooks.get(Event.PROMPT, ()), redraws, graph.calls)
    _note_lifetimes(config, graph, timing)
    try:
        decisions = Decisions(graph, timing, rules, repairs=not goes_on)
    except Unseen:
        decisions = Decisions(graph, timing, rules, repairs=False)
    rewriter = Rewriter(decisions, config.load, report, results_are_text, rules.pasted_signs)

    def nodes(role: ir.Role) -> ir.Nodes:
        if role not in config.built:
            return rewriter.nodes(roots[role].sites[0])
        return (
            ir.Substitution(config.prompts[role].span, code.reference(built_variable(role)), holder=roots[role].holder),
        )

    return config._replace(
        prompts={role: prompt._replace(nodes=nodes(role)) for role, prompt in config.prompts.items()},
        functions=rewriter.rewritten(config.functions),
        load=_made_global(rewriter.rewritten(config.load), tracer.read_later),
        hooks={event: rewriter.rewritten(block) for event, block in config.hooks.items()},
    )


def _note_lifetimes(config: Config, graph: Graph, timing: Timing | None) -> None:
    """Which global variables always have a value, may have one from outside, and get a new one for each prompt."""
    for name in always_set(config.load, graph.calls.functions).names & graph.stores.keys():
        graph.stores[name].may_be_empty = not graph.stores[name].sites
    for name in _defaulted(config, graph) & graph.stores.keys():
        graph.stores[name].origin = graph.stores[name].origin and ir.Content.DATA
    for name in timing.renewed & graph.stores.keys() if timing else ():
        graph.stores[name].lasts = False


def _defaulted(config: Config, graph: Graph) -> set[str]:
    """The variables that the code only gives a default, so that their value may come from the environment."""
    nodes = list(code.walk((config.functions, config.load, *config.hooks.values())))
    tested = tuple(check for node in nodes for check in checks_in(node) if check.operator in ("-z", "-n"))
    asked = {node.name for node in find(tested, code.Parameter)}
    asked |= {node.name for node in nodes if isinstance(node, code.Parameter) and node.operator.endswith(("-", "="))}
    load = always_set(config.load, graph.calls.functions)
    hooks = always_set(tuple(hook for block in config.hooks.values() for hook in block), graph.calls.functions)
    return {name for name in asked & load.then(hooks).read_first if name.isupper()}


def _made_global(load: code.Block, names: set[str]) -> code.Block:
    """A function that only sets the prompt up may have kept these to itself."""

    def opened(statement: code.Statement) -> Iterator[code.Statement]:
        command = statement.command
        if not (isinstance(command, code.Declare) and effects.is_local(command)):
            yield statement
            return
        moved = tuple(assign for assign in command.assigns if assign.name in names)
        kept = tuple(assign for assign in command.assigns if assign.name not in names)
        if kept or not moved:
            yield replace(statement, command=replace(command, assigns=kept))
        if moved:
            assigns = tuple(replace(each, value=each.value or ()) if each.items is None else each for each in moved)
            yield replace(statement, command=code.Simple((), assigns))

    def change(node: code.Code) -> code.Code:
        if not (isinstance(node, code.Function) and not node.name):
            return node
        statements = tuple(each for statement in node.body.statements for each in opened(statement))
        return with_body(node, statements)

    return code.rewrite(load, change) if names else load


def _graph(config: Config, results_are_plain: bool, losses: Report | None, follows_evaluation: bool) -> Graph:
    program = (config.functions, config.load, *config.hooks.values())
    chains = Chains(calls := ResolvedGraph(program))
    for statement in (statement for block in config.hooks.values() for statement in block):
        chains.follow((statement,))
    chains.follow(config.functions + config.load)
    untimely = (config.load, *(block for event, block in config.hooks.items() if event is not Event.PROMPT))
    timely = calls.functions.keys() - {function.name for function in calls.reachable(untimely)}
    rules = dialects.fragment_rules(config.dialect)
    graph = Graph(chains, Lists(program, config.dialect), rules, config.whole, results_are_plain, timely, losses)
    graph.follows_evaluation = follows_evaluation
    graph.without_subst = {name for name, versions in calls.functions.items() if _stops_substituting(versions, config)}
    graph.block((*config.functions, *config.load), Place(), graph.terminal)
    for event, block in config.hooks.items():
        graph.block(block, Place(is_timely=event is Event.PROMPT), graph.terminal)
    return graph


def _stops_substituting(versions: list[code.Function], config: Config) -> bool:
    switched_by = dialects.semantics(config.dialect).switched_by
    commands = (list(map(code.sketch, node.words)) for node in find(tuple(versions), code.Simple) if node.words)
    return any(Switched.NO_SUBSTITUTION in switched_by(name, " ".join(arguments)) for name, *arguments in commands)


def _changing(config: Config, graph: Graph) -> set[str]:
    """The variables that the hooks may set or hide."""
    hooks = tuple(config.hooks.values())
    return graph.calls.direct((hooks, *(function.body for function in graph.calls.reachable(hooks)))).writes


def _root(graph: Graph, config: Config, role: ir.Role) -> Store:
    """The store of a prompt."""
    prompt = config.prompts[role]
    if role in config.built:
        store = graph.global_variable(built_variable(role))
        store.form, store.origin, store.may_be_empty = ir.Form.PROMPT, ir.Content.HARMLESS, False
        return store
    if is_garbled(prompt):
        graph.refuse("a substitution yields a part of an escape", prompt.span)

    def own(node: ir.Node) -> list[ir.Node]:
        return [replace(node, word=with_values(node, {}), escapes=()) if isinstance(node, ir.Substitution) else node]

    site = Site((), Place(span=prompt.span), nodes=ir.mapped(outlined(prompt.nodes), own))
    return graph.new(Store(sites=[site], lasts=True, may_be_empty=False, form=ir.Form.PROMPT))
