"""What a command or a pipeline prints, before that goes anywhere."""

from __future__ import annotations

import re
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.analysis.editing import has_output
from dialects.code.truths import Truth
from dialects.fish.code import syntax
from dialects.fish.code.builtins import externals
from dialects.fish.code.builtins.builtin_table import BUILTINS, OF_WORDS
from dialects.fish.code.meaning import (
    facts,
    finishing,
    fish_functions,
    forms,
    items,
    last_status,
    list_ops,
    scoping,
    sinks,
    tree,
)
from dialects.fish.code.meaning.facts import Exits, Learnt, StatusMark
from dialects.fish.code.meaning.items import ListItem, Value
from dialects.fish.code.meaning.work import Invocation, NoRule, Printout, Sink, Work
from dialects.fish.startup.folder import Definition

_STEERING = ("return", "exit", "break", "continue", "source", ".", "eval", "alias")


def is_simple(statement: syntax.Statement) -> bool:
    """Whether it goes on to the next statement, whatever happens."""
    match statement:
        case syntax.Command():
            return statement.name not in _STEERING
        case syntax.Redirected():
            return is_simple(statement.statement)
    return isinstance(statement, syntax.Pipeline) and is_simple(statement.stages[-1])


def outcome(
    work: Work, statement: syntax.Statement, is_tested: bool, is_direct: bool, given: Printout | None = None
) -> Printout:
    """If it `is_direct`, what it prints goes to the sink as it is. `given` is its input."""
    work.step()
    match statement:
        case syntax.Pipeline(stages=(*earlier, last)):
            work.pipelines.add(work.span)
            return outcome(work, last, is_tested, is_direct, piped(work, tuple(earlier), given))
        case syntax.Redirected():
            return _redirected(work, statement, is_tested, is_direct, given)
        case syntax.Command() if is_simple(statement):
            return _command(work, statement, is_tested, is_direct, given)
    if given:
        raise NoRule("a block that reads from a pipe")
    return captured(work, (statement,), is_tested, is_direct)


def piped(work: Work, stages: syntax.Block, given: Printout | None = None) -> Printout | None:
    for stage in stages:
        given = outcome(work, stage, False, False, given)
    return given


def captured(work: Work, statements: syntax.Block, is_tested: bool, is_passed_on: bool = False) -> Printout:
    """What any statements print, by way of a variable."""
    if any(node.name in ("return", "exit") for node in syntax.commands(statements)):
        raise NoRule("a `return` in a command substitution")
    subject, before = id(statements[0]), work.state.printed
    sink = Sink(work.temporary(), is_one_line=not work.facts.holds(Learnt.KEEPS_NEWLINES, subject))
    work.state = replace(work.state, printed=facts.NOTHING)
    with work.having(sink=sink, is_tail=False, out=[]):
        ending = work.block(statements, is_tested)
        body = finishing.starting_empty(finishing.finished(work.out), sink.name, set())
    work.emit_all(body)
    work.state = replace(work.facts.merged(ending) or work.state, printed=before)
    status = sinks.saved_status(work) if is_tested and ending.truth is None else ending.truth
    return fish_functions.taken(work, sink, ending, subject, is_passed_on)._replace(status=status)


def _redirect(work: Work, redirection: syntax.Redirection) -> code.Redirect:
    target = list_ops.joined(work, work.expanded((redirection.target,)), " ").word
    if set("?|") & set(redirection.operator):
        raise NoRule(f"the redirection {redirection.operator}")
    return code.Redirect(re.sub("^(1(?=>)|0(?=<))", "", redirection.operator), tree.quoted(target))


def _redirected(
    work: Work, statement: syntax.Redirected, is_tested: bool, is_direct: bool, given: Printout | None
) -> Printout:
    redirects = tuple(_redirect(work, each) for each in statement.redirections)
    if files := [each for each in redirects if each.operator == "<"]:
        given = externals.contents(work, files[-1])
    redirects = tuple(each for each in redirects if each.operator != "<")
    away = tuple(each for each in redirects if re.match("&?>", each.operator))
    if any(each.operator not in ("2>", "2>>", "2>&") and each not in away for each in redirects):
        raise NoRule("a redirection of another file descriptor")
    is_unheard = bool(away) and code.literal(away[-1].target) == "/dev/null"
    is_quiet = any(each.operator[0] in "2&" and code.literal(each.target) in ("/dev/null", "1") for each in redirects)
    with work.apart() as steps, work.having(sink=None if is_unheard else work.sink, is_quiet=is_quiet):
        printed = outcome(work, statement.statement, is_tested, is_unheard or (is_direct and not away), given)
    for step in steps:
        work.emit(_quiet(step) if is_quiet and not printed.program else step)
    if program := printed.program:
        program = program._replace(statement=_with_redirects(program.statement, redirects))
        return printed._replace(program=program._replace(forms=forms.EMPTY) if away else program)
    if away and not is_unheard and (printed.lines or printed.text):
        work.emit(replace(sinks.producer(work, printed), redirects=away))
    return printed._replace(lines=(), text=None) if away else printed


def _quiet(step: code.Statement) -> code.Statement:
    if isinstance(step.command, (code.If, code.Case, code.Chain)) or code.command_name(step.command):
        return replace(step, redirects=(tree.NO_ERRORS, *step.redirects))
    if has_output(step):  # an assignment's own redirections come after its substitutions
        return code.Statement(code.Group((step,)), step.span, (tree.NO_ERRORS,))
    return step


def _with_redirects(statement: code.Statement, redirects: tuple[code.Redirect, ...]) -> code.Statement:
    if isinstance(pipe := statement.command, code.Chain):
        return replace(statement, command=replace(pipe, right=_with_redirects(pipe.right, redirects)))
    return replace(statement, redirects=statement.redirects + redirects)


def _command(work: Work, node: syntax.Command, is_tested: bool, is_direct: bool, given: Printout | None) -> Printout:
    words, only = node.words, ""
    while words[1:] and words[0].text in ("command", "builtin") and not (words[1].text or "").startswith("-"):
        only, words = words[0].text or "", words[1:]
    call = Invocation(replace(node, words=words) if only else node, (), given, is_tested, is_direct)
    if (name := words[0].text) in OF_WORDS and name:
        if node.overrides:
            raise NoRule(f"a variable that is set in front of `{name}`")
        return OF_WORDS[name](work, call)
    first, *rest = _expanded(work, call.node)
    if not first.choices or not any(first.choices):
        raise NoRule("a command whose name is computed")
    call = call._replace(arguments=tuple(rest))
    ways = {(name, version): found for name in first.choices if name for version, found in _versions(work, name, only)}
    if len(ways) == 1:
        ((name, _), definition), *_ = ways.items()
        return _named(work, name, definition, call, id(node), is_direct, only)
    if len(names := {name for name, _ in ways}) > 1:
        subject, arms = first.word, {name: (name, found) for (name, _), found in ways.items()}
    else:
        work.facts.note(Learnt.AMBIGUOUS, name := names.pop())
        subject = tree.variable(fish_functions.version_of(name))
        arms = {version: (name, found) for (_, version), found in ways.items()}
    return _one_of(work, subject, arms, call, id(node), is_direct)


def _expanded(work: Work, node: syntax.Command) -> Value:
    """Its words, which see the variables that are set in front of them."""
    if not node.overrides:
        return (work.expanded(node.words[:1]) or (ListItem((), forms.EMPTY),)) + work.expanded(node.words[1:])
    read = {each.name for each in syntax.walk(node) if isinstance(each, syntax.Variable)}
    with work.scope():
        for name, word in node.overrides:
            if name in read:
                scoping.set_variable(work, name, "l", work.expanded((word,)))
        return _expanded(work, replace(node, overrides=()))


def _versions(work: Work, name: str, only: str) -> list[tuple[str, Definition | None]]:
    """A function that is only defined on some of the ways here is taken to be defined."""
    found = [] if only else [(version, each) for version, each in fish_functions.versions(work, name).items() if each]
    return [*found] or [("", None)]


def _one_of(
    work: Work,
    subject: code.Word,
    ways: dict[str, tuple[str, Definition | None]],
    call: Invocation,
    site: int,
    is_direct: bool,
) -> Printout:
    """A call of one of several commands, by the text of `subject`."""
    call = call._replace(arguments=tuple(list_ops.settled(work, item) for item in call.arguments))
    start, arms, ends = work.state, [], []
    sink = Sink(work.temporary(), is_one_line=not work.facts.holds(Learnt.KEEPS_NEWLINES, site))
    for key, (name, definition) in ways.items():
        work.state = replace(start, printed=facts.NOTHING)
        with work.having(sink=sink, is_tail=False, out=[], results={}):
            ending = ended(work, _named(work, name, definition, call, site, True, ""), call.is_tested)
            arms.append(code.Arm((tree.quoted(key),), finishing.leaving_status(work.out, ending, call.is_tested)))
        ends.append(ending)
    ending = Exits(*(work.facts.merged(side) for side in zip(*ends, strict=True)))
    printed = fish_functions.taken(work, sink, ending, site, is_direct)
    if printed.lines or printed.text:
        work.emit(tree.assignment(sink.name, ()))
    work.emit(code.Case(tree.quoted(subject), tuple(arms)))
    work.state = replace(work.facts.merged(ending) or start, printed=start.printed, status=None)
    is_covered = call.is_tested and (printed.lines or printed.text or not is_direct)
    return printed._replace(status=sinks.saved_status(work) if is_covered and ending.truth is None else ending.truth)


def _named(
    work: Work, name: str, definition: Definition | None, call: Invocation, site: int, is_direct: bool, only: str
) -> Printout:
    if name in BUILTINS and only != "command" and not (definition and not definition.is_standard):
        return BUILTINS[name](work, call)
    if not definition:
        return externals.program(work, name, call)
    if call.given or call.node.overrides:
        raise NoRule(f"input or variables that are given to the function {name}")
    return fish_functions.called(work, definition, call.arguments, site, call.is_tested, is_direct)


def ended(work: Work, printed: Printout, is_tested: bool) -> Exits:
    """Sends the output to the sink, and leaves the status if that matters."""
    truth = sinks.delivered(work, printed, is_tested)
    if printed.keeps_status:
        state = work.state
        return Exits(None, state) if isinstance(state.status, int) and state.status else Exits(state)
    if is_tested:
        truth = _with_number(work, truth, printed.failure)
        if isinstance(truth, code.Statement):
            work.emit(truth)
    yes = no = replace(work.state, origins=frozenset({work.span}))
    if printed.narrowing:
        var, if_true, if_false = printed.narrowing
        yes, no = (state.having(var, held) if held else state for state, held in ((yes, if_true), (no, if_false)))
    if saved := sinks.status_saved_in(truth):
        mark = StatusMark(saved)
        return Exits(replace(yes, status=mark), replace(no, status=mark))
    return Exits(
        replace(yes, status=0) if truth is not False else None,
        replace(no, status=1 if truth is False else None) if truth is not True else None,
    )


def _with_number(work: Work, truth: Truth | None, failure: int | None) -> Truth | None:
    """Other shells' tests fail with 1."""
    if not work.is_numbered or failure == 1 or truth is None or truth is True:
        return truth
    if failure is None:
        work.approximate("where this fails, $status is 1, and fish's may be another number")
        return truth
    failing = last_status.leaving(tree.word(str(failure)))
    return failing if truth is False else code.Statement(code.Chain("||", truth, failing))


def substituted(work: Work, statements: syntax.Block, is_tested: bool) -> Value:
    """The lines of a command substitution. Its status is left in `work.last`."""
    statements = tuple(each for each in statements if not isinstance(each, syntax.Comment))
    if not statements:
        return ()
    if len(statements) == 1 and is_simple(statements[0]):
        printed = outcome(work, statements[0], is_tested, False)
    else:
        printed = captured(work, statements, is_tested)
    lines, status = sinks.lines_of(work, printed), printed.status
    if printed.program and is_tested:
        lines, status = tuple(list_ops.held(work, item) for item in lines), sinks.saved_status(work)
    work.last = None if printed.program and not is_tested else status
    if is_tested and work.is_numbered and printed.failure != 1:
        _with_number(work, work.last, None)
    work.state = replace(work.state, status=int(not status) if isinstance(work.last, bool) else None)
    return lines


def unknown(work: Work, what: str) -> ListItem:
    """Stands for what is not understood. It is a loss if the prompt comes to need it."""
    return items.optional(work.kept((code.Unreadable(what, what),)))
