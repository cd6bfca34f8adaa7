"""`path`, `pwd`, `realpath` and `prompt_pwd`."""

from __future__ import annotations

from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.truths import Truth, chained
from dialects.fish.code.builtins.option_parser import options_in, subjects
from dialects.fish.code.meaning import forms, items, list_ops, scoping, tree, word_values
from dialects.fish.code.meaning.items import ListItem, Value
from dialects.fish.code.meaning.own_variables import LAST_PART, OWN
from dialects.fish.code.meaning.work import Invocation, NoRule, Printout, Work
from dialects.fish.prompt import marks

FROM_HOME = items.one(tree.shown(marks.HOME_FOLDER))
_BELOW_ROOT = ("VIRTUAL_ENV", "CONDA_PREFIX", "CONDA_DEFAULT_ENV", "SHELL")  # and with no slash at their end
_TESTS = {"f": "-f", "d": "-d", "l": "-L", "r": "-r", "w": "-w", "x": "-x"}


def _modified(item: ListItem, letter: str) -> ListItem:
    return items.one(tree.expansion(item.word, modifiers=(code.Flag(letter),)))


def last_part(work: Work, item: ListItem) -> ListItem:
    if item.word == OWN["PWD"].word:
        return items.one(LAST_PART)
    if item.word == FROM_HOME.word or item.word in work.shortened:
        return items.one(tree.shown(marks.HOME_LAST_PART))
    if item.constant is not None:
        return items.literal(item.constant.rstrip("/").rpartition("/")[2] or item.constant[:1])
    if tree.name_in(item.word) in _BELOW_ROOT:
        return item.changed(tree.operated(item.word, "##", tree.word(tree.STAR, "/")))
    word = list_ops.held(work, item).word
    last = tree.operated(tree.operated(word, "%", tree.word("/")), "##", tree.word(tree.STAR, "/"))
    return item.changed(tree.operated(last, ":-", word))  # of /, that is all


def _passes(item: ListItem, signs: list[str]) -> Truth:
    return chained("&&", *(tree.test(sign, item.word) for sign in signs))


def path(work: Work, call: Invocation) -> Printout:
    name = call.arguments[0].constant if call.arguments else ""
    options, given = options_in("path", call.arguments[1:], "q/quiet v/invert " + " ".join(_TESTS))
    given = subjects(work, call, given)
    if name in ("is", "filter") and "v" not in options and (name == "is" or "q" in options):
        signs = [sign for letter, sign in _TESTS.items() if letter in options] or ["-e"]
        return Printout(status=list_ops.is_any(work, given, lambda item: _passes(item, signs)))
    if options or name not in ("basename", "dirname", "resolve"):
        raise NoRule(f"this form of `path {name}`")
    if name == "resolve" and given != (OWN["PWD"],):
        work.approximate("where a folder on the way is missing, `path resolve` may give another path than in fish")
    if work.is_numbered:
        work.approximate(f"the status of `path {name}` is taken to be 0")
    if name == "basename":
        return Printout(list_ops.mapped(work, given, lambda item: (last_part(work, item),)))
    return Printout(list_ops.mapped(work, given, lambda item: (_modified(item, "h" if name == "dirname" else "P"),)))


def pwd(work: Work, call: Invocation) -> Printout:
    options, _ = options_in("pwd", call.arguments, "L/logical P/physical")
    return Printout((_modified(OWN["PWD"], "P") if "P" in options else OWN["PWD"],))


def realpath(work: Work, call: Invocation) -> Printout:
    _, given = options_in("realpath", call.arguments, "")
    if any(item.constant not in (None, ".") for item in given):
        work.approximate("where a folder on the way is missing, `realpath` may give another path than in fish")
    return Printout(list_ops.mapped(work, given, lambda item: (_modified(item, "P"),)))


def _setting(work: Work, given: ListItem | None, name: str) -> ListItem:
    with work.having(frame=replace(work.frame, scopes=[{}])):  # prompt_pwd does not see its caller's locals
        value: Value = (given,) if given else scoping.read(work, name)
    item = list_ops.joined(work, value, "")
    if not item.is_one:
        default = forms.one_of("1") | item.forms - forms.EMPTY
        item = ListItem(tree.operated(item.word, ":-", tree.word("1")), default) if item.word else items.literal("1")
    return items.literal(item.constant) if item.constant and item.is_number else word_values.whole_number(work, item)


def prompt_pwd(work: Work, call: Invocation) -> Printout:
    options, given = options_in("prompt_pwd", call.arguments, "d/dir-length= D/full-length-dirs=")
    lent = {name: list_ops.joined(work, work.expanded((word,)), "") for name, word in call.node.overrides}
    length, whole = (
        _setting(work, options.get(letter) or lent.get(name), name)
        for letter, name in (("d", "fish_prompt_pwd_dir_length"), ("D", "fish_prompt_pwd_full_dirs"))
    )
    if not given and length.constant == "0":
        return Printout((FROM_HOME,))
    if given:
        return Printout(list_ops.mapped(work, given, lambda item: work.standard("prompt_pwd", length, whole, item)))
    lines = work.standard("prompt_pwd", length, whole)
    if whole.constant not in (None, "0"):
        work.shortened |= {item.word for item in lines}
    return Printout(tuple(items.one(item.word) for item in lines))
