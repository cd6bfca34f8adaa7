"""`read` and `argparse`, which set variables from text."""

from __future__ import annotations

import re
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.truths import Truth
from dialects.fish.code.builtins import externals
from dialects.fish.code.builtins.option_parser import Options, options_in
from dialects.fish.code.builtins.set_command import SCOPES, scope_in
from dialects.fish.code.meaning import forms, items, list_ops, scoping, sinks, tree
from dialects.fish.code.meaning.facts import Learnt
from dialects.fish.code.meaning.forms import EMPTY, Kind
from dialects.fish.code.meaning.items import ListItem, Value, Var
from dialects.fish.code.meaning.var_names import name_of
from dialects.fish.code.meaning.work import Invocation, NoRule, Printout, Work

_READ = f"{SCOPES} a/list a/array d/delimiter= L/line z/null"


def read(work: Work, call: Invocation) -> Printout:
    options, named = options_in("read", call.arguments, _READ)
    names, given = items.constants(named), call.given
    if not (names and given) or (options.keys() & {"L", "z"} and names[1:]) or options.keys() >= {"L", "d"}:
        raise NoRule("this form of `read`")
    if options.keys() >= {"L", "a"} or len(set(names)) < len(names):
        raise NoRule("this form of `read`")
    if "d" not in options and (names[1:] or "a" in options) and _has_separators(work):
        raise NoRule("`read` where $IFS is set")
    targets = [scoping.target(work, name, scope_in(options)) for name in names]
    for var, _ in targets:
        work.facts.note(Learnt.UNTWINNED, var)
    status: Truth | None
    if (file := externals.file_of(given)) and "z" not in options:
        if len(names) == 1 and "a" not in options and not work.facts.holds(Learnt.ARRAY, targets[0][0]):
            return _read_line(work, *targets[0], file)
        line = items.one(tree.variable(name := work.temporary()), Kind.TEXT, "")
        work.emit(tree.assignment(name, ()))
        work.emit(_reading([name], (), file))
        status = tree.test("-n", line.word)
    else:
        lines = tuple(list_ops.settled(work, item) for item in sinks.lines_of(work, given))
        first = lines if "z" in options else _first_line(work, lines)
        line, status = list_ops.joined(work, first, "\n"), list_ops.is_there(work, lines) if call.is_tested else None
    for (var, is_new), value in zip(targets, _fields(work, line, len(targets), options), strict=True):
        scoping.assign(work, var, value, "local" if is_new else "")
    return Printout(status=status)


def _reading(names: list[str], separators: code.Word, source: code.Redirect) -> code.Statement:
    call = replace(tree.call("read", "-r", *names), assigns=tree.assignment("IFS", separators).assigns)
    return code.Statement(call, redirects=(source,))


def _has_separators(work: Work) -> bool:
    var = scoping.visible(work, "IFS")
    return bool(var.owner) or var in work.state.known


def _read_line(work: Work, var: Var, is_new: bool, file: code.Redirect) -> Printout:
    if is_new:
        scoping.assign(work, var, (), "local")
    work.emit(_reading([name := name_of(work, var)], (), file))
    scoping.note(work, var, forms.one_of(Kind.TEXT, ""))
    return Printout(status=tree.test("-n", tree.variable(name)))


def _first_line(work: Work, lines: Value) -> Value:
    if len(lines) == 1 and not lines[0].is_list:
        only = lines[0]
        first = replace(only.changed(tree.operated(only.word, "%%", tree.word("\n", tree.STAR))), var=None)
        return (first,) if only.has_lines else lines
    return list_ops.element(work, lines, 1)


def _fields(work: Work, line: ListItem, count: int, options: Options) -> list[Value]:
    """The last variable takes the rest of the line."""
    delimiter = options.get("d")
    if "a" in options:
        word = tree.expansion(line.word, prefix="=")
        if delimiter:
            word = tree.flagged(line.word, "@s", tree.quoted(delimiter.word))
        return [(ListItem(word, forms.list_of([Kind.TEXT]), is_list=True),)]
    if count == 1:
        return [(line,)]
    if delimiter and len(delimiter.constant or "") != 1:
        raise NoRule("`read` with a delimiter of several characters")
    texts = line.choices or [code.sketch(line.word, hole="")]  # what is pasted in may be empty
    if not delimiter and any(re.search(r"\S\s\s|\s$", text) for text in texts):
        work.approximate("fish's `read` leaves more blanks in its last variable than the translation")
    names = [work.temporary("field") for _ in range(count)]
    separators = delimiter.word if delimiter else tree.word(" \t\n")
    work.emit(_reading(names, separators, code.Redirect("<<<", tree.quoted(line.word))))
    possible = forms.one_of(Kind.TEXT) | (forms.one_of("") if line.is_one else EMPTY)
    return [(ListItem(tree.variable(name), possible),) for name in names]


def argparse(work: Work, call: Invocation) -> Printout:
    """Only where the options that the function is given are the same at each call."""
    at = next((at for at, item in enumerate(call.arguments) if item.constant == "--"), len(call.arguments))
    own, specs = options_in(
        "argparse", call.arguments[:at], "n/name= N/min-args= X/max-args= x/exclusive= s/stop-nonopt", True
    )
    given = tuple(each for item in call.arguments[at + 1 :] for each in _known_first(work, item))
    found = [re.fullmatch(r"(?:(\w)(?:[/-]|$|(?==)))?([\w-]{2,})?(=?)(?:!.*)?", item.constant or "?") for item in specs]
    may_be_option = any(
        str(each).startswith("-") for item in given if not item.constant for each in forms.elements(item.forms)
    )
    if None in found or may_be_option:
        raise NoRule("`argparse` with options that differ between calls")
    letters = {each[1] or chr(0x100 + number): each for number, each in enumerate(filter(None, found))}
    known = " ".join(f"{letter}{f'/{each[2]}' if each[2] else ''}{each[3]}" for letter, each in letters.items())
    options, rest = options_in("argparse", given, known, "s" in own)
    for letter, value in options.items():
        for name in filter(None, letters[letter].group(1, 2)):
            flag = value if letters[letter][3] else items.literal(f"-{letter}")
            scoping.set_variable(work, f"_flag_{name}".replace("-", "_"), "l", (flag,))
    if options:
        scoping.assign(work, scoping.visible(work, "argv"), rest)
    for name in (name for letter in letters.keys() - options.keys() for name in letters[letter].group(1, 2) if name):
        work.facts.note(Learnt.LOCAL, f"_flag_{name}".replace("-", "_"))
    return Printout()


def _known_first(work: Work, item: ListItem) -> Value:
    """With the elements that a list always starts with written out."""
    known: list[ListItem] = []
    while (text := ListItem((), forms.element_at(item.forms, len(known) + 1)).constant) is not None:
        known.append(items.literal(text))
    if not known or forms.longest(item.forms) == len(known):
        return tuple(known) or (item,)
    rest = frozenset(form[len(known) :] for form in item.forms)
    behind = list_ops.sliced(work, (item,), len(known) + 1, -1)
    return (*known, *(replace(each, forms=rest) if each.is_list else each for each in behind))
