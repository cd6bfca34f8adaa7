"""fish's functions. One that prints appends to the prompt or to a variable of its own, so it needs no process."""

from __future__ import annotations

import re
import shutil
from collections.abc import Callable
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.reading.comments import prose
from dialects.code.truths import Truth
from dialects.fish.code import syntax
from dialects.fish.code.meaning import facts, finishing, forms, last_status, list_ops, scoping, sinks, tree
from dialects.fish.code.meaning.facts import FUNCTIONS, Exits, Learnt, Shape, Shapes, State, StatusMark
from dialects.fish.code.meaning.forms import UNSET
from dialects.fish.code.meaning.items import ListItem, Value, Var, forms_of, literal
from dialects.fish.code.meaning.var_names import identifier, name_of
from dialects.fish.code.meaning.work import CallFrame, NoRule, Printout, Sink, Summary, Work
from dialects.fish.profile import TAKE_OVER
from dialects.fish.startup.folder import Definition

Body = Callable[[], Exits]
HANDLERS, LATE_HANDLERS = "functions that wait for an event", "those that a prompt or a handler defines"
_FORMER_NAMES = ("__fish_git_prompt", "__fish_hg_prompt", "__fish_vcs_prompt")
_CAPTURED, _PASSED_ON = "captured", "passed on"
_COMMANDS_ELSEWHERE = frozenset(
    "bg cd declare dirs do done elif esac exec export fc fg fi hash history in jobs let local popd print pushd r "
    "select shift then time trap type typeset unset until wait where which".split()
)


def define(work: Work, name: str, node: syntax.Function, is_copy: bool = False) -> None:
    definition = work.folder.definition(name, node)
    number = str(work.folder.numbered(name).index(definition))
    scoping.note(work, Var(name, FUNCTIONS), forms.one_of(number))
    if work.facts.holds(Learnt.AMBIGUOUS, name):
        work.emit(tree.assignment(version_of(name), tree.word(number)))
    if definition.options.keys() & set("evjps") and not is_copy and name != TAKE_OVER:
        work.facts.note(Learnt.USED, LATE_HANDLERS if work.sink else HANDLERS, definition)


def version_of(name: str) -> str:
    return re.sub(r"\W", "_", f"_ptrans_{name}_version", flags=re.ASCII)


def versions(work: Work, name: str) -> dict[str, Definition | None]:
    """The definitions that a function may have here, by what `version_of` holds."""
    work.folder.demand.use(name)
    work.reads.add(var := Var(name, FUNCTIONS))
    known: dict[str, Definition | None] = {}
    for form in sorted(work.state.known.get(var, [UNSET]), key=str):
        number = "".join(forms.texts(form) or ())
        known[number] = work.folder.numbered(name)[int(number)] if number else work.folder.autoload(name)
    return versions(work, name[2:]) if name in _FORMER_NAMES and not any(known.values()) else known


def _name_in_tree(work: Work, definition: Definition, is_hook: bool) -> str:
    """A function that stood in for a command would do so for the user too, and would not print."""
    name = re.sub(r"[^\w:.+-]", "_", definition.name)
    if name in _COMMANDS_ELSEWHERE or ("_" not in name and shutil.which(name)):
        name = f"_ptrans_own_{name}"
    taken = [key for key in work.summaries if key != (definition, is_hook) and key[0].name == definition.name]
    return f"{name}_{len(taken) + 1}" if taken else name


def _sink_of(work: Work, definition: Definition, name: str) -> Sink | None:
    first, *others = work.facts.details(Learnt.PRINTS_TO, definition)
    if not (others or definition.is_standard or isinstance(first, str)):
        assert first is None or isinstance(first, Sink)
        return first
    stem = re.sub("^(fish_|prompt_)(print_)?", "", identifier(name)) if definition.is_standard else identifier(name)
    work.facts.note(Learnt.USED, ("result", stem), definition)
    number = work.facts.details(Learnt.USED, ("result", stem)).index(definition)
    return Sink(
        f"_ptrans_{stem}{number + 1 if number else ''}_text",
        is_one_line=not work.facts.holds(Learnt.KEEPS_NEWLINES, definition),
    )


def _is_shared(var: Var) -> bool:
    return var.owner in ("", FUNCTIONS)


def summary(
    work: Work, definition: Definition, arguments: forms.Forms, hook: tuple[Sink, Body] | None = None
) -> Summary:
    """Makes the function, if this round has not yet. A hook has a sink, and something that goes through its body."""
    key, owner = (definition, bool(hook)), f"{definition.name} {id(definition)} {bool(hook)}"
    argv = Var("argv", owner)
    shared = {var: held for var, held in work.state.known.items() if _is_shared(var)}
    start = work.facts.arrive(key, State({**shared, argv: arguments}))
    if key not in work.summaries:
        name = _name_in_tree(work, definition, bool(hook))
        sink = hook[0] if hook else _sink_of(work, definition, name)
        frame = CallFrame(
            owner, definition, [{"argv": argv}], is_tested=not hook and work.facts.holds(Learnt.TESTED, definition)
        )
        work.summaries[key] = None
        with work.having(
            state=start, frame=frame, span=definition.node.span, out=[], sink=sink, is_tail=False, fresh=None,
            decides_files=False, is_quiet=False, reads=set(), writes=set(), results={}, subject=identifier(name),
        ):  # fmt: skip
            work.summaries[key] = _made(work, name, hook[1] if hook else None)
    if not (known := work.summaries[key]):
        raise NoRule(f"{definition.name}, which calls itself,")
    return known


def _made(work: Work, name: str, go_through: Body | None) -> Summary:
    frame, sink, definition = work.frame, work.sink, work.frame.definition
    assert definition
    for inherited in definition.options.get("V", ()):
        work.facts.note(Learnt.BORROWED, inherited, "V")
    passed = StatusMark(last_status.PASSED, is_entry=True, is_passed=True)
    if go_through:
        last_status.mark(work, StatusMark(is_entry=True))
    else:
        work.state = replace(work.state, status=passed)
    with work.apart() as opening:
        _take_arguments(work, definition)
    work.out += opening
    scoping.declare_early(work)
    work.fresh = None if opening else work.fresh
    start = None if go_through else passed
    last = go_through() if go_through else work.block(definition.node.body, frame.is_tested)
    body, last = last_status.left_behind(work, start, last, frame.is_tested)
    body = body[:-1] if body and body[-1].command == code.call("return") else body
    ending = Exits(*(work.facts.merged(side) for side in zip(last, *frame.returns, strict=True)))
    is_own = sink and sink.name and (go_through or not sink.is_prompt)
    if sink and is_own and (sink.is_prompt or _printed(ending) != facts.NOTHING):
        callees = {each.name for each in work.summaries.values() if each and each.sink == sink}
        body = finishing.starting_empty(body, sink.name, callees)
        work.writes.add(Var(sink.name))
    if frame.declared:
        blanks = tuple(each for var in frame.declared for each in scoping.blanks(work, var))
        declaration = code.Statement(code.Declare("local", "", blanks))
        at = 1 if body and isinstance(body[0].command, code.Declare) and finishing.reads_status(body[0]) else 0
        body = (*body[:at], replace(declaration, span=work.span), *body[at:])
    made = code.Function(name, code.script_of(body))
    work.definitions.append(code.Statement(made, work.span, comments=prose(definition.node.comments)))
    reads, writes = (frozenset(filter(_is_shared, each)) for each in (work.reads, work.writes))
    return Summary(name, sink, ending, reads, writes)


def _take_arguments(work: Work, definition: Definition) -> None:
    argv = Var("argv", work.frame.owner)
    held = scoping.possible(work, argv)
    if not scoping.is_positional(work, argv):
        work.facts.note(Learnt.READS_ARGUMENT, definition, None)
        every = tree.list_assignment(name_of(work, argv), (tree.quoted(tree.variable("@")),))
        work.emit(code.Declare("local", "", every.assigns))
    for number, name in enumerate(definition.options.get("a", ()), start=1):
        if not re.fullmatch(r"\w+", name) or name == "argv":
            work.approximate(f"the argument's name `{name}` is left out")
            continue
        var, _ = scoping.target(work, name, "l")
        work.facts.note(Learnt.UNTWINNED, var)
        possible = forms.element_at(held, number)
        known = forms.texts(next(iter(possible))) if len(possible) == 1 and definition.is_standard else None
        if known is None and possible != forms.EMPTY:
            work.facts.note(Learnt.READS_ARGUMENT, definition, number)
            scoping.assign(work, var, (ListItem(tree.variable(str(number)), possible),), "local")
        else:
            scoping.assign(work, var, tuple(literal(text) for text in known or ()), "local")


def _printed(ending: Exits) -> Shapes:
    return frozenset().union(*(state.printed for state in ending if state)) or facts.NOTHING


def taken(work: Work, sink: Sink, ending: Exits, subject: object, is_passed_on: bool) -> Printout:
    """What was appended to a variable. `subject` is what the facts about it go by."""
    shapes = _printed(ending)
    found = {shape for shape, _ in shapes}
    if max(found) > Shape.LINE or (is_passed_on and {Shape.PART, Shape.LINE} <= found):
        work.facts.note(Learnt.KEEPS_NEWLINES, subject)
    if not sink.is_one_line:
        return Printout(text=(tree.variable(sink.name), shapes))
    return Printout(sinks.line_of(tree.variable(sink.name), shapes), Shape.LINE in found)


def called(
    work: Work, definition: Definition, arguments: Value, site: int, is_tested: bool, is_direct: bool
) -> Printout:
    """If it `is_direct`, what it prints goes to the sink as it is. `site` tells this call from others."""
    sink, known = work.sink, work.facts
    if not is_direct:
        known.note(Learnt.PRINTS_TO, definition, _CAPTURED)
    else:
        known.note(Learnt.PRINTS_TO, definition, _PASSED_ON if sink and sink.name and not sink.is_prompt else sink)
    if is_tested:
        known.note(Learnt.TESTED, definition)
    callee = _call(work, definition, list_ops.with_lines(work, arguments))
    truth = _truth(work, callee.ending, is_tested)
    if not callee.sink or not callee.sink.name or callee.sink.is_prompt:
        work.state = replace(work.state, printed=facts.followed(work.state.printed, _printed(callee.ending)))
        return Printout(status=truth)
    is_passed_on = any(each != _CAPTURED for each in known.details(Learnt.PRINTS_TO, definition))
    printed = taken(work, callee.sink, callee.ending, definition, is_passed_on)
    if truth is None and not work.is_numbered and len(printed.lines) == 1 and _prints_on_success(callee.ending):
        truth = list_ops.is_there(work, printed.lines)
    elif truth is None and is_tested and (not is_direct or (sink and (printed.lines or printed.text))):
        truth = sinks.saved_status(work)
    if known.holds(Learnt.COPIED, site):
        copy = callee.sink._replace(name=tree.name_in(work.kept(tree.variable(callee.sink.name))))
        printed = taken(work, copy, callee.ending, definition, is_passed_on)
    else:
        work.results[Var(callee.sink.name)] = site
    return printed._replace(status=truth)


def _call(work: Work, definition: Definition, arguments: Value) -> Summary:
    callee = summary(work, definition, forms_of(arguments))
    read = work.facts.details(Learnt.READS_ARGUMENT, definition)
    if definition.is_standard and None not in read and all(item.is_one for item in arguments):
        arguments = arguments[: max((number for number in read if isinstance(number, int)), default=0)]
    words = list_ops.arguments(work, arguments)
    last_status.hand_over(work, definition)
    work.emit(tree.call(callee.name, *words))
    take_effects(work, callee)
    return callee


def _truth(work: Work, ending: Exits, is_tested: bool) -> Truth | None:
    """None where only `$?` tells the status."""
    if is_tested and work.is_numbered:
        for origin in (origin for state in ending if state for origin in state.origins):
            work.facts.note(Learnt.NUMBERED, origin)
        if ending.no and ending.no.status != 1:
            return None
    return ending.truth if any(ending) else None


def _prints_on_success(ending: Exits) -> bool:
    yes, no = (state.printed if state else facts.NOTHING for state in ending)
    return bool(ending.yes) and no == facts.NOTHING and all(text for _, text in yes)


def take_effects(work: Work, callee: Summary) -> None:
    for var in callee.writes & work.results.keys():
        work.facts.note(Learnt.COPIED, work.results[var])
    work.reads |= callee.reads
    work.writes |= callee.writes
    if end := work.facts.merged(callee.ending):
        written = {var: end.known[var] for var in callee.writes & end.known.keys()}
        work.state = replace(work.state, known={**work.state.known, **written}, status=None)
