"""`$status`. A statement only takes care to leave its status behind once a round has seen that something reads it."""

from __future__ import annotations

from dataclasses import replace

from dialects.code import nodes as code
from dialects.fish.code import syntax
from dialects.fish.code.meaning import finishing, forms, items, tree
from dialects.fish.code.meaning.facts import Exits, Learnt, StatusMark
from dialects.fish.code.meaning.forms import Kind
from dialects.fish.code.meaning.items import ListItem
from dialects.fish.code.meaning.work import Work

PASSED = "_ptrans_last_status"  # in which a function is given its caller's


def read(work: Work, as_number: bool = True) -> ListItem:
    """If it is not read `as_number`, all failures are alike."""
    for origin in work.state.origins:
        work.facts.note(Learnt.TESTED, origin)
        if as_number:
            work.facts.note(Learnt.NUMBERED, origin)
    if as_number and work.state.origins & work.loops:
        work.approximate("at the start and at the end of a loop, $status may differ from fish's")
    known = work.state.status
    if isinstance(known, int):
        return items.literal(str(known))
    if not known or known is work.fresh:
        return items.one(tree.variable("?"), Kind.NUMBER)
    if known.is_passed:
        work.facts.note(Learnt.READS_STATUS, work.frame.definition)
    known.name = known.name or ("_ptrans_last" if known.is_entry else work.temporary("last"))
    return items.one(tree.variable(known.name), Kind.NUMBER)


def of_pipeline(work: Work) -> ListItem:
    known = work.state.status
    if isinstance(known, StatusMark) and known.is_entry:
        if known.is_passed:
            work.facts.note(Learnt.READS_PIPESTATUS, work.frame.definition)
        each = frozenset({(Kind.NUMBER, forms.Many(Kind.NUMBER))})
        return items.array("pipestatus", each)
    if work.state.origins & work.pipelines:
        work.approximate("after a pipeline or a `not` of the code's own, $pipestatus holds $status alone")
    return read(work)


def hand_over(work: Work, callee: object) -> None:
    """To a function that is about to be called."""
    if work.facts.holds(Learnt.READS_PIPESTATUS, callee) and not of_pipeline(work).is_list:
        work.approximate("this function is given the $pipestatus of the last command that was typed")
    if work.facts.holds(Learnt.READS_STATUS, callee) and (status := read(work).word) != tree.variable(PASSED):
        work.emit(tree.assignment(PASSED, status))


def mark(work: Work, new: StatusMark | None = None) -> None:
    if new or work.state.status is None:
        work.emit(new := new or StatusMark())
        work.state = replace(work.state, status=new)


def leaving(status: code.Word) -> code.Statement:
    """A command that does nothing but end with this status."""
    return code.Statement(code.Function("", code.script_of((code.Statement(tree.call("return", status)),))))


def left_behind(work: Work, start: object, ending: Exits, is_tested: bool) -> tuple[code.Block, Exits]:
    """Finishes the block at hand, so that `$?` is its status. `start` is the status with which it began."""
    end = work.facts.merged(ending)
    if is_tested and end and isinstance(end.status, StatusMark) and work.out:
        is_kept = end.status is start  # by `set`, which the assignments of other shells do not do
        is_saved = end.status.name and any(work.facts.holds(Learnt.NUMBERED, origin) for origin in end.origins)
        if is_kept or is_saved:
            work.state = end
            work.emit(leaving(tree.quoted(read(work, as_number=False).word)))
            ending = Exits(replace(end, status=None), replace(end, status=None))
    return finishing.leaving_status(work.out, ending, is_tested), ending


def stays_fresh(work: Work, statement: syntax.Statement) -> bool:
    """Whether nothing can come between the last command and the statement's own `$?`."""
    if not work.fresh:
        return False
    if isinstance(statement, (syntax.If, syntax.Chain, syntax.Negated)):
        return not work.fresh.is_entry
    if not isinstance(statement, syntax.Command) or syntax.substitutions(statement):
        return False
    if statement.name == "set" and {"-l", "-lx", "--local"} & set(statement.options):
        return True
    return statement.name in ("set", "test", "[", "return") and not work.fresh.is_entry
