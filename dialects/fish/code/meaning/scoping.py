"""fish's scopes, and how a list is kept in a variable: as a string, unless it needs an array."""

from __future__ import annotations

from dataclasses import replace

from dialects.code import nodes as code
from dialects.fish.code.meaning import forms, items, last_status, list_ops, tree
from dialects.fish.code.meaning.facts import Learnt
from dialects.fish.code.meaning.forms import EMPTY, UNSET, Forms
from dialects.fish.code.meaning.items import ListItem, Value, Var, forms_of
from dialects.fish.code.meaning.own_variables import OWN, UNMATCHED, VERSIONS, is_setting
from dialects.fish.code.meaning.var_names import name_of, twin_of
from dialects.fish.code.meaning.work import NoRule, Work

DURATION, BIND_MODE, COMMAND = "CMD_DURATION", "fish_bind_mode", "_"


def visible(work: Work, name: str) -> Var:
    work.folder.demand.use(name)
    var = next((scope[name] for scope in reversed(work.frame.scopes) if name in scope), Var(name))
    definition = work.frame.definition
    if not var.owner and definition and "S" in definition.options and work.facts.holds(Learnt.LOCAL, name):
        work.facts.note(Learnt.BORROWED, name, "S")
    return var


def target(work: Work, name: str, scope: str = "") -> tuple[Var, bool]:
    """The variable that `set` with this scope's letter sets, and whether that is made here."""
    frame, var = work.frame, visible(work, name)
    if "S" in work.facts.details(Learnt.BORROWED, name):
        _check_lender(work, name, scope)
    is_global = not (scope or var.owner) and (not frame.definition or _is_global(work, name))
    if is_global and frame.definition and UNSET in possible(work, var) and not _is_from_elsewhere(work, name):
        work.approximate(f"where no global ${name} is set yet, fish makes a local here, unlike the translation")
    if is_global or scope in ("g", "U"):
        work.facts.note(Learnt.GLOBAL, name)
        return Var(name), False
    if ways := work.facts.details(Learnt.BORROWED, name):
        work.facts.note(Learnt.GLOBAL, name)
        return var, bool(scope and frame.definition and "V" not in ways)  # other shells let a callee see such a local
    if scope or not var.owner:
        return _local(work, var, is_for_block=scope == "l")
    if UNSET in possible(work, var) and (not frame.definition or work.facts.holds(Learnt.SCOPE, name)):
        work.approximate(f"where the local ${name} is not set, fish sets the global one, unlike the translation")
    return var, False


def _is_from_elsewhere(work: Work, name: str) -> bool:
    return name in OWN or name.isupper() or work.facts.holds(Learnt.BORROWED, name)


def _local(work: Work, hidden: Var, is_for_block: bool) -> tuple[Var, bool]:
    """The local of the innermost block or of the function, and whether it is made here."""
    frame, name = work.frame, hidden.name
    scope = frame.scopes[-1 if is_for_block else 0]
    if name in scope:
        return scope[name], False
    work.facts.note(Learnt.LOCAL, name)
    if frame.loops and not is_for_block:
        work.facts.note(Learnt.OUTLASTS_ROUND, frame.definition, name)
    elif frame.loops and frame.doubt and not work.is_fish_3:
        work.approximate(f"${name} keeps its value from the loop's last round, unlike in fish")
    var = scope[name] = Var(name, frame.owner, hidden.depth + 1 if hidden.owner else 0)
    is_here = scope is frame.scopes[-1] and not frame.doubt
    if not is_here:
        frame.declared[var] = None
    return var, is_here and bool(frame.definition)


def _check_lender(work: Work, name: str, scope: str) -> None:
    """A borrowed variable is kept as a global, which only the `local` of the function that makes it confines."""
    definition = work.frame.definition
    if scope == "l" and work.frame.scopes[1:]:
        work.approximate(f"fish forgets ${name} when this block ends, and the translation when the function does")
    if scope or not (definition and "S" in definition.options):
        work.facts.note(Learnt.DECLARED, name)
    elif not work.facts.holds(Learnt.DECLARED, name):
        work.approximate(f"fish forgets ${name} when the calling function ends, unlike the translation")


def declare_early(work: Work) -> None:
    """What a loop sets for the whole function may be read further up in its next round."""
    frame = work.frame
    for name in map(str, work.facts.details(Learnt.OUTLASTS_ROUND, frame.definition)):
        if name not in frame.scopes[0]:
            frame.scopes[0][name] = var = Var(name, frame.owner)
            frame.declared[var] = None


def _is_global(work: Work, name: str) -> bool:
    return (work.facts.holds(Learnt.GLOBAL, name) and possible(work, Var(name)) != {UNSET}) or name in OWN


def possible(work: Work, var: Var) -> Forms:
    """A name that is only ever a local's is not in the environment."""
    facts = work.facts
    may_be_global = facts.holds(Learnt.GLOBAL, var.name) or var.name.isupper()
    if not var.owner and facts.holds(Learnt.LOCAL, var.name) and not may_be_global:
        return frozenset({UNSET})
    return work.state.known.get(var) or facts.initial(var)


def is_positional(work: Work, var: Var) -> bool:
    return var == Var("argv", work.frame.owner) and not work.facts.holds(Learnt.ARRAY, var)


def read(work: Work, name: str) -> Value:
    var = visible(work, name)
    if not var.owner and (own := _own_value(work, name)) is not None:
        return own
    work.reads.add(var)
    if var.owner and UNSET in possible(work, var) and work.facts.holds(Learnt.SCOPE, name):
        work.approximate(f"where the local ${name} is not set, fish shows the global one, and the translation does not")
    held = forms.when_read(possible(work, var))
    if held == EMPTY:
        return ()
    known = forms.texts(next(iter(held))) if len(held) == 1 else None
    if known and (work.is_standard or is_setting(name)):
        return tuple(map(items.literal, known))
    if is_positional(work, var):
        is_list = forms.longest(held) > 1 or {(), ("",)} <= held
        work.facts.note(Learnt.READS_ARGUMENT, work.frame.definition, None)
        return (ListItem(tree.variable("@" if is_list else "1"), held, is_list, var),)
    if not var.owner:
        work.facts.note(Learnt.READ_GLOBAL, name)
    if not work.facts.holds(Learnt.ARRAY, var):
        return (ListItem(tree.variable(name_of(work, var)), held, var=var),)
    whole = items.array(name_of(work, var), held, var)
    if not var.owner and UNSET in possible(work, var):  # zsh takes an array that is not set for one empty element
        is_set = tree.test("-v", tree.word(name_of(work, var)))
        whole = replace(list_ops.listed_if(work, is_set, (replace(whole, var=None),)), forms=held, var=var)
    return list_ops.spread(work, (whole,)) if forms.longest(held) == 1 else (whole,)


def _own_value(work: Work, name: str) -> Value | None:
    """Of a variable that fish sets by itself, unless it is kept like any other."""
    if name in (DURATION, BIND_MODE):
        work.facts.note(Learnt.USED, name)
    if name == COMMAND:
        work.reads.add(Var(name))
    if name in ("status", "pipestatus"):
        return (last_status.read(work) if name == "status" else last_status.of_pipeline(work),)
    if name in OWN:
        return (OWN[name],)
    if name in VERSIONS:
        return (items.literal(".".join(map(str, work.release))),)
    if name == "__fish_config_dir":
        return (items.literal(str(work.folder.configuration)),)
    if name in UNMATCHED and Var(name) not in work.state.known:
        raise NoRule(f"fish's ${name}")
    return None


def note(work: Work, var: Var, held: Forms) -> None:
    work.writes.add(var)
    work.state = work.state.having(var, held)


def assign(
    work: Work, var: Var, value: Value, verb: str = "", *, append: bool = False, is_exported: bool = False
) -> None:
    """`verb` is that of a declaration."""
    new = forms_of(value)
    old = forms.when_read(possible(work, var)) if append else EMPTY
    if forms.longest(forms.in_a_row([old, new])) > 1 or any(item.is_list for item in value) or var.name == "argv":
        work.facts.note(Learnt.ARRAY, var)
    if any(item.is_one and not item.word for item in value):
        work.facts.note(Learnt.BLANKED, var)
    name = name_of(work, var)
    if work.facts.holds(Learnt.ARRAY, var):
        value = tuple(
            item if item.is_one and not item.has_lines else list_ops.as_list(work, replace(item, var=None))
            for item in value
        )
        made, new = tree.list_assignment(name, list_ops.arguments(work, value), append=append), forms_of(value)
    else:
        made = tree.assignment(name, tree.word(*(item.word for item in value)), append=append)
    if not var.owner:
        made = code.Simple(assigns=(replace(made.assigns[0], span=work.span),))
    if verb == "local" and not work.frame.definition:
        verb = ""
    work.emit(code.Declare(verb, "x" if is_exported else "", made.assigns) if verb else made)
    note(work, var, forms.in_a_row([old, new]))


def set_variable(work: Work, name: str, scope: str, value: Value) -> None:
    """For any command but `set`, which alone keeps a variable's twins up to date."""
    var, is_new = target(work, name, scope)
    work.facts.note(Learnt.UNTWINNED, var)
    assign(work, var, value, "local" if is_new else "")


def blanks(work: Work, var: Var) -> tuple[code.Assign, ...]:
    """What makes a variable empty."""
    name = name_of(work, var)
    own = tree.list_assignment(name, ()) if work.facts.holds(Learnt.ARRAY, var) else tree.assignment(name, ())
    twins = (
        tree.assignment(twin_of(work, var, fact), ())
        for fact in (Learnt.COLOUR, Learnt.JOINED)
        if work.facts.holds(fact, var)
    )
    return tuple(each.assigns[0] for each in (own, *twins))
