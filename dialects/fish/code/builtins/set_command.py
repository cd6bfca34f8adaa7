"""`set`."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.analysis.editing import has_output
from dialects.code.truths import Truth, chained
from dialects.fish.code import syntax
from dialects.fish.code.builtins import set_color, text_styles
from dialects.fish.code.builtins.option_parser import Options, options_in
from dialects.fish.code.meaning import finishing, forms, items, list_ops, scoping, sinks, sourcing, tree, word_values
from dialects.fish.code.meaning.facts import Learnt
from dialects.fish.code.meaning.forms import UNSET, Kind
from dialects.fish.code.meaning.items import ListItem, Value, Var
from dialects.fish.code.meaning.own_variables import OWN, UNMATCHED, VERSIONS, is_setting
from dialects.fish.code.meaning.var_names import name_of, separator_of, twin_of
from dialects.fish.code.meaning.work import Invocation, NoRule, Printout, Work

SCOPES = "l/local f/function g/global U/universal x/export u/unexport"
_SET = f"{SCOPES} e/erase q/query a/append p/prepend P/path N/no-event"
# Switches, options, colours' sequences and formats are no secrets.
_PUBLIC = re.compile(r"(?is)\d{1,3}|yes|no|true|false|on|off|normal|-.*|.*[\\%\x1b].*|\W+")


def _operands(node: syntax.Command) -> tuple[syntax.Word, ...]:
    """The words behind the options of `set`, which come first."""
    return node.words[1 + len(node.options) :]


def _letters(node: syntax.Command) -> set[str]:
    """Of its options. Most long ones start with their letter."""
    flags = ({"--export": "-x", "--universal": "-U", "--no-event": ""}.get(flag, flag) for flag in node.options)
    return {letter for flag in flags for letter in (flag[2:3] if flag.startswith("--") else flag[1:])}


def only_assigns(node: syntax.Command) -> bool:
    return node.name == "set" and bool(_operands(node)) and not _letters(node) & set("eqSsnhL")


def exports(node: syntax.Command) -> bool:
    return "x" in _letters(node)


def name_assigned_by(node: syntax.Command) -> str | None:
    """If it is a `set` of a whole variable."""
    name = _operands(node)[0].text if only_assigns(node) else None
    return name if name and "[" not in name else None


def names_asked_by(node: syntax.Command) -> list[str]:
    return list(map(_leading_name, _operands(node))) if node.name == "set" and "q" in _letters(node) else []


def is_silent(node: syntax.Command) -> bool:
    """Whether it prints nothing for certain."""
    if node.name == "set":
        return only_assigns(node) or bool(_letters(node) & set("eq"))
    return node.name in ("test", "[") or (node.name == "read" and bool(_operands(node)))


def names_set_by(node: syntax.Command) -> Iterator[tuple[str, str]]:
    """Each with the letter of its scope."""
    letters, words = _letters(node), _operands(node)
    if node.name == "read" or (node.name == "set" and "e" in letters):
        names = [_leading_name(word) for word in words]
    elif node.name == "argparse":
        specs = (re.split("[=!]", word.text or "")[0] for word in words)
        names = ["argv", *(f"_flag_{name}".replace("-", "_") for spec in specs for name in spec.split("/") if name)]
    elif node.name == "string":
        names = [name for word in node.words for name in re.findall(r"\(\?P?<(\w+)>", word.text or "")]
    else:
        names = [_leading_name(words[0])] if only_assigns(node) else []
    scope = next((letter for letter in "lgU" if letter in letters), "") if node.name in ("set", "read") else ""
    return ((name, scope) for name in names if re.fullmatch(r"\w+", name) and name not in OWN)


def _leading_name(word: syntax.Word) -> str:
    first = word.pieces[0]
    return first.text.partition("[")[0] if isinstance(first, syntax.Text) else ""


def computes_name(node: syntax.Command) -> bool:
    rest = _operands(node) if node.name == "set" else ()
    return bool(rest) and rest[0].text is None and "[" not in getattr(rest[0].pieces[0], "text", "")


def scope_in(options: Options) -> str:
    return next((letter for letter in "lfgU" if letter in options), "")


def _named(work: Work, word: syntax.Word) -> list[tuple[str, code.Word | None]]:
    """The variables that a word names, each with its index."""
    found = []
    for item in word_values.expanded(work, word, finds_files=False):
        word_given = tree.word(item.constant) if item.constant else item.word
        if not (name := re.fullmatch(r"(\w+)(\[.*\])?", code.sketch(word_given), re.S)):
            raise NoRule("a variable whose name is computed")
        inside = list(word_given)
        if name[2]:
            inside[0] = code.Literal(code.sketch(word_given[:1])[len(name[1]) + 1 :])
            inside[-1] = code.Literal(code.sketch((inside[-1],))[:-1])
        found.append((name[1], tree.word(tuple(inside)) if name[2] else None))
    return found


def _index(work: Work, word: code.Word) -> int | ListItem:
    if ".." in code.sketch(word) or " " in code.sketch(word):
        raise NoRule("`set` with a range of indexes")
    is_number = all(isinstance(part, (code.Literal, code.Arithmetic)) for part in word)
    return word_values.as_index(work, items.one(word, Kind.NUMBER if is_number else Kind.TEXT))


def set_(work: Work, call: Invocation) -> Printout:
    options, _ = options_in("set", tuple(map(items.literal, call.node.options)), _SET)
    if not (rest := _operands(call.node)):
        raise NoRule("`set` without a variable")
    if len(options.keys() & set("lfgU")) > 1:
        raise NoRule("`set` for several scopes")
    if options.keys() & {"q", "e"}:
        return _query_or_erase(work, [named for word in rest for named in _named(work, word)], options, call.is_tested)
    substitutes = bool(syntax.substitutions(rest))
    work.last, size = True, len(work.out)
    if len(named := _named(work, rest[0])) != 1:
        raise NoRule("a variable whose name is computed")
    ((name, index),), value = named, work.expanded(rest[1:], call.is_tested)
    status: Truth | None = work.last
    if "P" in options and not name.endswith("PATH"):
        raise NoRule("`set --path`")
    if index is not None:
        _set_element(work, name, _index(work, index), value)
    elif name not in OWN or scope_in(options) in ("l", "f"):
        status = _set(work, name, value, options, status if call.is_tested and substitutes else True)
        if status is True:
            work.out[size:] = finishing.coalesced(work.out[size:])
        elif len(value) == 1 and not value[0].is_list and status == list_ops.is_there(work, value):
            return _has_element(work, scoping.visible(work, name), 1)
    elif work.frame.definition:
        work.approximate(f"what this sets ${name} to is left out")
    return Printout(status=status, keeps_status=not substitutes)


def _query_or_erase(
    work: Work, named: list[tuple[str, code.Word | None]], options: Options, is_tested: bool
) -> Printout:
    """Both succeed if all the variables are set."""
    scope = scope_in(options)
    is_own = any(work.facts.holds(Learnt.GLOBAL, name) or scoping.visible(work, name).owner for name, _ in named)
    if "q" in options and options.keys() & set("xuP") and is_own:
        raise NoRule("`set --query` for a kind of variable")
    answers = [_is_set(work, name, index, scope) for name, index in named] if "q" in options or is_tested else []
    truth = chained("&&", bool(named), *(each.status or False for each in answers))
    if "q" in options:
        return answers[0] if len(answers) == 1 else Printout(status=truth, failure=None)
    if not isinstance(truth, bool):
        work.emit(truth)
        truth = sinks.saved_status(work)
    for name, index in named:
        _erase(work, name, index, scope)
    if isinstance(truth, code.Statement) and work.is_numbered:
        work.approximate("where this fails, $status is 1, and fish's is 4")
    return Printout(status=truth, failure=4 if truth is False else 1)


def _set(work: Work, name: str, value: Value, options: Options, status: Truth | None) -> Truth | None:
    scope, is_exported = scope_in(options), "x" in options
    is_lent = is_exported and scope in ("l", "f") and bool(work.frame.definition)  # the functions that it calls see it
    var, is_new = scoping.target(work, name, "g" if is_lent else scope)
    is_for_programs = is_exported and not var.owner and not is_setting(name)
    verb = "local" if is_new or is_lent else "export" if is_for_programs else ""
    _note_for_loading(work, var, value, scope)
    old = scoping.read(work, name) if options.keys() & {"a", "p"} else ()
    appends = "a" in options and "p" not in options and not verb
    if "p" in options:
        value = (*value, *old, *(value if "a" in options else ()))
    elif not appends:
        value = (*old, *value)
    if _has_twins(work, var):
        value = tuple(list_ops.settled(work, item) for item in value)
        _set_twins(work, var, (*old, *value) if appends else value, verb == "local")
    if verb == "export" and (public := tuple(map(_unless_private, value))) != value:
        value = public
        work.facts.note(Learnt.EXPORTED, var)
    is_written = var in work.writes
    if (program := _just_run(work, value, status)) and not work.facts.holds(Learnt.ARRAY, var):
        del work.out[-2:]  # the assignment itself leaves the status
        if verb:
            scoping.assign(work, var, (), verb)
        value, status, verb = (replace(value[0], word=program),), None, ""
    scoping.assign(work, var, value, verb, append=appends, is_exported=is_lent and name.isupper())
    if is_lent and not is_written:
        work.writes.discard(var)
    return status


def _note_for_loading(work: Work, var: Var, value: Value, scope: str) -> None:
    if not var.owner:
        work.facts.note(Learnt.SCOPE, var.name, scope)
    if not work.frame.definition and len(value) == 1:
        work.paths[name_of(work, var)] = sourcing.on_this_machine(work, value[0])
    if var.name == "fish_function_path":
        folders = [sourcing.paths_in(work, (item,)) for item in value if item.var != var]
        work.folder.add_to_path(tuple(folder for each in folders for folder in each or ()))
        if None in folders:
            work.unknown_folders = work.span


def _unless_private(item: ListItem) -> ListItem:
    """An exported text may be a secret. Nothing is concluded from it, so it only goes where the variable goes."""
    text = item.constant or ""
    if not text or _PUBLIC.fullmatch(text) or text.lower() in text_styles.NAMES or text_styles.rgb_of(text.lower()):
        return item
    return replace(item, forms=forms.one_of(forms.kind_of(text)))


def _has_twins(work: Work, var: Var) -> bool:
    is_wanted = work.facts.holds(Learnt.COLOUR, var) or work.facts.holds(Learnt.JOINED, var)
    return is_wanted and not work.facts.holds(Learnt.UNTWINNED, var)


def _set_twins(work: Work, var: Var, value: Value, is_local: bool) -> None:
    made: dict[Learnt, code.Word] = {}
    if work.facts.holds(Learnt.COLOUR, var):
        with work.having(losses={}):  # this value may never be used as a colour
            made[Learnt.COLOUR] = set_color.sequence(work, value).word
    if (separator := separator_of(work, var)) is not None:
        made[Learnt.JOINED] = list_ops.joined(work, value, separator).word
    for use, word in made.items():
        assignment = tree.assignment(twin_of(work, var, use), word)
        work.emit(code.Declare("local", "", assignment.assigns) if is_local else assignment)


def _just_run(work: Work, value: Value, status: Truth | None) -> code.Word:
    """The command substitution that the value is, if it was only put into a variable to save its status."""
    match work.out[-2:], value:
        case [code.Statement(command=code.Simple(words=(), assigns=(kept,))), saving], (only,):
            saves = isinstance(status, code.Statement) and finishing.reads_status(saving)
            if saves and only.word == tree.variable(kept.name) and has_output(kept):
                return tuple(code.flattened(kept.value or ()))
    return ()


def _set_element(work: Work, name: str, index: int | ListItem, value: Value) -> None:
    var, _ = scoping.target(work, name)
    work.facts.note(Learnt.ARRAY, var)
    work.facts.note(Learnt.UNTWINNED, var)
    if forms.longest(items.forms_of(value)) > 1:
        raise NoRule("`set` of several elements")
    item, old = list_ops.joined(work, value, " ").or_blank(), forms.when_read(scoping.possible(work, var))
    if isinstance(index, int) and index > forms.shortest(old) + 1 and not any(map(forms.is_open, old)):
        work.approximate(
            "where the list is shorter, fish fills it up with empty elements, and the translation does not"
        )
    subscript = code.Subscript(list_ops.index_of(index))
    work.emit(code.Simple(assigns=(code.Assign(name_of(work, var), tree.quoted(item.word), subscript=subscript),)))
    if isinstance(index, int) and 0 < index <= forms.shortest(old) and not any(map(forms.is_open, old)):
        new = forms.bounded(frozenset((*form[: index - 1], *one, *form[index:]) for form in old for one in item.forms))
    else:
        new = forms.list_of(forms.elements(old | item.forms))
    scoping.note(work, var, new)


def _erase(work: Work, name: str, index: code.Word | None, scope: str) -> None:
    var = Var(name) if scope in ("g", "U") else scoping.visible(work, name)
    if name in OWN or (scope in ("l", "f") and not var.owner):
        return
    hides_another = var.owner and (var.depth or work.facts.holds(Learnt.SCOPE, name))
    if hides_another and (index is None or UNSET in scoping.possible(work, var)):
        raise NoRule("`set --erase` of a local that hides another variable")
    if index is None:
        work.facts.note(Learnt.UNTWINNED, var)
        if var.owner:
            scoping.assign(work, var, ())
        else:
            work.emit(tree.call("unset", name_of(work, var)))
        scoping.note(work, var, frozenset({UNSET}))
        return
    old, span = scoping.read(work, name), re.fullmatch(r"(-?\d+)(?:\.\.(-?\d+))?", code.sketch(index))
    first, last = (int(span[1]), int(span[2] or span[1])) if span else (0, 0)
    if not (first and last) or (first != 1 and last != -1 and first * last < 0):
        raise NoRule("`set -e` with this index")
    before = list_ops.sliced(work, old, 1, first - 1) if first != 1 else ()
    work.facts.note(Learnt.UNTWINNED, var)
    scoping.assign(work, var, (*before, *(list_ops.sliced(work, old, last + 1, -1) if last != -1 else ())))


def _is_set(work: Work, name: str, index: code.Word | None, scope: str) -> Printout:
    var = scoping.visible(work, name)
    if scope and not (var.owner and scope in "lf"):
        scopes = set(work.facts.details(Learnt.SCOPE, name)) - {""} or {"g"}
        if scopes not in ({"g"}, {"U"}) or (var.owner and index is not None):
            raise NoRule(f"`set --query` for one of the scopes of ${name}")
        if scope not in scopes:
            return Printout(status=False)
        var = Var(name)
    if not var.owner and name in (*OWN, *VERSIONS, "status", "pipestatus", "__fish_config_dir", scoping.DURATION):
        return Printout()
    if not var.owner and name in UNMATCHED and var not in work.state.known:
        raise NoRule(f"fish's ${name}")
    work.reads.add(var)
    if index is not None:
        return _has_element(work, var, _index(work, index))
    held = scoping.possible(work, var)
    if work.facts.holds(Learnt.EXPORTED, var):
        held |= {UNSET}
    if UNSET not in held or held == {UNSET}:
        return Printout(status=UNSET not in held)
    if var.owner:  # it is made empty where its function starts
        truth = list_ops.is_there(work, scoping.read(work, name))
    else:
        work.facts.note(Learnt.READ_GLOBAL, name)
        truth = tree.test("-v", tree.word(name_of(work, var)))
    return Printout(status=truth, narrowing=(var, held - {UNSET}, frozenset({UNSET})))


def _has_element(work: Work, var: Var, number: int | ListItem) -> Printout:
    held, value = scoping.possible(work, var), scoping.read(work, var.name)
    if number in (1, -1):
        empty = held & {UNSET, ()}
        narrowing = var, held - empty, empty | frozenset(filter(forms.is_open, held))
        return Printout(status=list_ops.is_there(work, value), narrowing=narrowing)
    lengths = items.forms_of(value := tuple(list_ops.as_list(work, item) for item in value))
    if isinstance(number, int) and not forms.shortest(lengths) < abs(number) <= forms.longest(lengths):
        return Printout(status=abs(number) <= forms.longest(lengths))
    bound = tree.word(str(abs(number))) if isinstance(number, int) else number.word
    return Printout(status=tree.test("-ge", list_ops.counted(work, value).word, bound))
