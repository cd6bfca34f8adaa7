"""What code asks of fish itself: `status`, `functions`, `type`, `command`, `jobs` and `count`."""

from __future__ import annotations

import os
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.truths import Truth, chained
from dialects.fish.code.builtins.option_parser import options_in, subjects
from dialects.fish.code.meaning import fish_functions, forms, items, list_ops, scoping, tree
from dialects.fish.code.meaning.facts import FUNCTIONS, Learnt
from dialects.fish.code.meaning.forms import Kind
from dialects.fish.code.meaning.items import ListItem, Var
from dialects.fish.code.meaning.work import External, Invocation, NoRule, Printout, Work
from dialects.fish.prompt import marks

_BUILTINS = frozenset(
    """abbr argparse bind builtin cd commandline complete contains count echo emit eval functions history jobs math path
    printf pwd random read realpath set set_color source status string test type""".split()
)
_BUILTINS_ELSEWHERE = ("kill", "log", "print", "time", "which")
_FUNCTIONS = frozenset("alias fish_add_path fish_is_root_user fish_vi_key_bindings prompt_hostname prompt_pwd".split())


def status(work: Work, call: Invocation) -> Printout:
    question = " ".join(items.constants(call.arguments) or ()).lstrip("-")
    file, function = work.span.source.name, work.frame.definition
    texts = {
        **dict.fromkeys(("filename", "current-filename", "f"), os.path.abspath(file)),
        **dict.fromkeys(("dirname", "current-dirname"), os.path.dirname(os.path.abspath(file))),
        **dict.fromkeys(("function", "current-function"), function.name if function else "Not a function"),
    }
    if question in ("is-interactive", "i"):
        return Printout()
    if question in ("is-login", "l"):
        return Printout(status=tree.test("-o", tree.word("login")))
    if question == "current-command":
        return Printout(scoping.read(work, scoping.COMMAND))
    if question not in texts:
        raise NoRule(f"`status {question}`")
    return Printout((items.literal(texts[question]),))


def _is_function(work: Work, name: str) -> Truth:
    known = fish_functions.versions(work, name)
    if name in _FUNCTIONS or all(known.values()) or not any(known.values()):
        return name in _FUNCTIONS or all(known.values())
    work.facts.note(Learnt.AMBIGUOUS, name)
    return tree.test("-n", tree.variable(fish_functions.version_of(name)))


def functions_(work: Work, call: Invocation) -> Printout:
    options, given = options_in("functions", call.arguments, "q/query e/erase c/copy")
    names = items.constants(given)
    if names is None or len(options) != 1:
        raise NoRule("this form of `functions`")
    if "q" in options:
        return Printout(
            status=chained("&&", bool(names), *(_is_function(work, name) for name in names)),
            failure=None if names[1:] else 1,
        )
    if "e" in options:
        for name in names:
            scoping.note(work, Var(name, FUNCTIONS), frozenset({forms.UNSET}))
            if work.facts.holds(Learnt.AMBIGUOUS, name):
                work.emit(tree.assignment(fish_functions.version_of(name), ()))
        return Printout()
    old = [each for each in fish_functions.versions(work, names[0]).values() if each] if len(names) == 2 else []
    for definition in old[-1:]:
        fish_functions.define(work, names[1], definition.node, is_copy=True)
    return Printout(status=bool(old))


def _lookup(work: Work, item: ListItem) -> code.Statement:
    work.asked |= set(item.choices or ())
    asking = ("whence", "-p") if item.constant in _BUILTINS_ELSEWHERE else ("command", "-v")
    return code.Statement(tree.call(*asking, tree.quoted(item.word)), work.span)


def _exists(work: Work, item: ListItem, anything: bool) -> Truth:
    name = item.constant or ""
    is_own = anything and bool(name) and chained("||", name in _BUILTINS, _is_function(work, name))
    return chained("||", is_own, replace(_lookup(work, item), redirects=(tree.UNHEARD,)))


def _found(work: Work, call: Invocation, known: str, anything: bool) -> Printout:
    options, given = options_in(call.node.name or "", call.arguments, known)
    failure = 1 if anything else 127
    if "q" in options:
        takes_any = anything and not options.keys() & set("fP")
        return Printout(
            status=list_ops.is_any(work, given, lambda item: _exists(work, item, takes_any)), failure=failure
        )
    if len(given) != 1 or given[0].is_list or ("a" in options and work.sink):
        raise NoRule(f"this form of `{call.node.name}`")
    if anything and not options.keys() & set("pP"):  # its words are fish's own, but hardly ever shown
        truth = _exists(work, given[0], anything)
        return Printout((items.optional(work.kept((code.Unreadable("`type`", "what `type` prints"),))),), status=truth)
    if work.is_numbered and not anything:
        work.approximate("where this fails, $status is 1, and fish's is 127")
    return Printout(status=None, program=External(_lookup(work, given[0]), forms.one_of(Kind.TEXT) | forms.EMPTY))


def type_(work: Work, call: Invocation) -> Printout:
    return _found(work, call, "q/query q/quiet p/path P/force-path f/no-functions s/short t/type a/all", True)


def command(work: Work, call: Invocation) -> Printout:
    return _found(work, call, "q/query q/quiet s/search v a/all", False)


def builtin(work: Work, call: Invocation) -> Printout:
    options, given = options_in("builtin", call.arguments, "q/query")
    if not options or not all(item.constant in _BUILTINS for item in given):
        raise NoRule("this form of `builtin`")
    return Printout(status=bool(given))


def jobs(work: Work, call: Invocation) -> Printout:
    """Of their list, only its length can be had."""
    options, given = options_in("jobs", call.arguments, "q/query q/quiet p/pid c/command g/group l/last")
    if given:
        raise NoRule("`jobs` for one job")
    count = tree.shown(marks.JOBS)
    listing = ListItem(
        (code.Unreadable("`jobs`", "fish's list of jobs"),), forms.one_of(Kind.TEXT) | forms.EMPTY, count=count
    )
    listing = replace(listing, count=tree.arithmetic(count, " > 0")) if "l" in options else listing
    return Printout(() if "q" in options else (listing,), status=tree.test("-gt", count, tree.word("0")))


def count(work: Work, call: Invocation) -> Printout:
    if call.given and not call.given.program and not call.given.ends_line:
        raise NoRule("`count` of input that ends with no newline")
    number = list_ops.counted(work, (*call.arguments, *subjects(work, call, ())))
    number = list_ops.settled(work, number)
    return Printout(
        (number,), status=number.constant != "0" if number.constant else tree.test("-gt", number.word, tree.word("0"))
    )
