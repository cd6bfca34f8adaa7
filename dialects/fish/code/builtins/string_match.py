"""`string match` and `string replace`, and the patterns of `switch`."""

from __future__ import annotations

import re
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.analysis.editing import find
from dialects.code.evaluating.patterns import Unsupported, python_regex, read_pattern
from dialects.code.truths import Truth, chained, negated
from dialects.fish.code.builtins import regexes
from dialects.fish.code.builtins.option_parser import Options, options_in, subjects
from dialects.fish.code.builtins.regexes import Token
from dialects.fish.code.meaning import forms, items, list_ops, scoping, tree, word_values
from dialects.fish.code.meaning.forms import EMPTY, Kind
from dialects.fish.code.meaning.items import ListItem, Value
from dialects.fish.code.meaning.work import Invocation, NoRule, Printout, Work

_MATCHED = tree.variable("MATCH")
_REST = "_ptrans_unmatched"


def written_out(value: Value) -> Value:
    """Patterns that variables hold are read now."""
    patterns: list[ListItem] = []
    for item in value:
        if (texts := items.constants((item,))) is None and item.is_list:
            raise NoRule("a list of patterns that is not known")
        patterns += [item] if texts is None else map(items.literal, texts)
    return tuple(patterns)


def glob(work: Work, item: ListItem) -> code.Word:
    """What is pasted into it is plain text."""
    signs = work.wildcards
    if set(signs) & set("".join(item.choices or ())) and not set(signs) & set(code.sketch(item.word)):
        raise NoRule("a pattern that a variable holds")
    return tree.with_texts(item.word, lambda text: word_values.wildcards(text, signs))


def matched(texts: list[str] | None, patterns: list[code.Word]) -> list[str] | None:
    """Those of the texts that one of the patterns matches, if that can be told."""
    parts = [part for pattern in patterns for part in pattern]
    if texts is None or not all(isinstance(part, code.Literal) for part in parts):
        return None
    try:
        either = "|".join(python_regex(read_pattern(pattern), str) for pattern in patterns)
    except Unsupported:
        return None
    return [text for text in texts if re.fullmatch(either, text, re.S)] if either.count(".*") < 8 else None


def _fits(work: Work, item: ListItem, patterns: list[code.Word]) -> Truth:
    if (known := matched(item.choices, patterns)) in ([], item.choices) and known is not None:
        return bool(known)
    item = list_ops.settled(work, item) if patterns[1:] else item
    return chained("||", *(tree.test("==", item.word, pattern) for pattern in patterns))


def _finds(work: Work, item: ListItem, tokens: list[Token]) -> Truth:
    if patterns := regexes.patterns(tokens):
        return _fits(work, item, [each.anywhere for each in patterns])
    return tree.test("=~", item.word, regexes.posix(tokens))


def _tokens(work: Work, pattern: ListItem, options: Options, is_glob: bool) -> list[Token]:
    (pattern,) = written_out((pattern.or_blank(),))
    if "r" in options:
        if pattern.choices and code.literal(pattern.word) is None and not code.sketch(pattern.word, ""):
            raise NoRule("a regular expression that a variable holds")
        return regexes.tokens_in(pattern.word, "i" in options)

    def as_regex(part: code.Part) -> str | code.Word:
        if not isinstance(part, code.Literal):
            return (part,)
        return re.escape(part.text) if part.quoted else part.text.replace("?", ".").replace("*", ".*")

    word = tree.word(*map(as_regex, glob(work, pattern) if is_glob else pattern.word))
    return regexes.tokens_in(tree.word("^", word, "$") if is_glob and "e" not in options else word, "i" in options)


def _group(number: int) -> code.Word:
    return (code.Parameter("match", subscripts=(code.Subscript(tree.word(str(number))),)),) if number else _MATCHED


def only_if(work: Work, truth: Truth, value: Value) -> Value:
    if isinstance(truth, bool):
        return value if truth else ()
    if forms.longest(items.forms_of(value)) > 1:
        return (list_ops.listed_if(work, truth, value),)
    text = work.kept(())
    work.emit_if(truth, [code.Statement(tree.assignment(tree.name_in(text), value[0].word), work.span)])
    return (ListItem(text, items.forms_of(value) | EMPTY),)


def _with_pattern(work: Work, call: Invocation, known: str, count: int) -> tuple[Options, Value, Value]:
    options, given = options_in("string", call.arguments, known)
    if len(given) < count or any(item.is_list for item in given[:count]):
        raise NoRule("this form of `string`")
    return options, given[:count], subjects(work, call, given[count:])


def match(work: Work, call: Invocation) -> Printout:
    known = "a/all e/entire i/ignore-case g/groups-only q/quiet r/regex v/invert"
    options, (pattern,), given = _with_pattern(work, call, known, 1)
    tokens, is_inverted = _tokens(work, pattern, options, is_glob=True), "v" in options
    groups, takes_empty = regexes.groups(tokens), regexes.matches_empty(tokens) != is_inverted

    def holds(item: ListItem) -> Truth:
        return negated(_finds(work, item, tokens)) if is_inverted else _finds(work, item, tokens)

    def found(item: ListItem) -> Value:
        item = list_ops.held(work, item).or_blank()
        if is_inverted or "r" not in options or ("e" in options and not groups):
            return only_if(work, holds(item), (replace(item, var=None),))
        first = (item,) if "e" in options else () if "g" in options else (items.one(_MATCHED),)
        shown = (*first, *(items.one(_group(number), Kind.TEXT, "") for number, _ in groups))
        if "a" in options:
            return _all_matches(work, item, tokens, shown)
        finds = tree.test("=~", item.word, regexes.posix(tokens))
        if len(shown) == 1 and (takes_empty or (not first and regexes.group_matches_empty(tokens, groups[0][0]))):
            # What it finds may be empty, and still counts.
            return (list_ops.listed_if(work, finds, (replace(shown[0], forms=forms.one_of(Kind.TEXT, "")),)),)
        return only_if(work, finds, shown) if shown else ()

    if named := [(number, name) for number, name in groups if name]:
        if "a" in options or forms.longest(items.forms_of(given)) > 1 or any(item.has_lines for item in given):
            raise NoRule("a named group that may match several times")
        return _with_names(work, list_ops.joined(work, given, " "), tokens, named, "q" in options)
    if "q" in options:
        return Printout(status=list_ops.is_any(work, given, holds, takes_empty) if call.is_tested else None)
    lines = list_ops.mapped(work, given, found, not takes_empty)
    return Printout(lines, status=list_ops.is_there(work, lines) if call.is_tested else None)


def _with_names(
    work: Work, item: ListItem, tokens: list[Token], named: list[tuple[int, str]], is_quiet: bool
) -> Printout:
    """A group with a name sets the variable of that name."""
    if not is_quiet:
        raise NoRule("a named group without --quiet")
    with work.apart() as body:
        found = tree.name_in(work.kept(tree.word("1"), "found"))
    work.emit(tree.assignment(found, ()))
    work.emit_if(tree.test("=~", item.word, regexes.posix(tokens)), body)
    for number, name in named:
        value = items.optional(tree.operated(tree.variable(found), ":+", _group(number)))
        scoping.set_variable(work, name, "", (value,))
    return Printout(status=tree.test("-n", tree.variable(found)))


def _each_match(
    work: Work, item: ListItem, tokens: list[Token], steps: list[code.Command], is_repeated: bool
) -> code.Word:
    """Runs `steps` at each match in the text of `_REST`, and returns what is left behind the last."""
    rest, at_end = tree.variable(_REST), tokens[-1].kind == "end"
    behind = () if at_end else tree.operated(rest, "#", tree.word(tree.STAR, _MATCHED))
    body = [code.Statement(each, work.span) for each in (*steps, tree.assignment(_REST, behind))]
    work.emit(tree.assignment(_REST, item.word))
    truth = tree.test("=~", rest, regexes.posix(tokens))
    if not is_repeated or at_end or tokens[0].kind == "start":
        work.emit_if(truth, body)
        return rest
    if regexes.matches_empty(tokens):
        raise NoRule("a regular expression that matches again and again in one place")
    work.emit(code.While("while", (truth,), tuple(body)))
    return rest


def _all_matches(work: Work, item: ListItem, tokens: list[Token], shown: Value) -> Value:
    work.emit(tree.list_assignment(name := work.temporary("list"), ()))
    _each_match(work, item, tokens, [tree.list_assignment(name, list_ops.arguments(work, shown), append=True)], True)
    return (items.array(name, forms.list_of([Kind.TEXT])),)


def _replacement(item: ListItem, tokens: list[Token]) -> code.Word:
    groups = regexes.groups(tokens)
    numbers = {str(place): number for place, (number, _) in enumerate([(0, ""), *groups])}
    numbers |= {name: number for number, name in groups if name}

    def piece(text: str) -> str | code.Word:
        if (reference := re.fullmatch(r"(?:\$\{?|\\(?=\d))(\w+)\}?", text)) and reference[1] in numbers:
            return _group(numbers[reference[1]])
        if re.fullmatch(r"\\[a-zA-Z]", text) and text not in (r"\n", r"\t", r"\e"):
            raise NoRule(f"{text} in a replacement")
        return {r"\n": "\n", r"\t": "\t", r"\e": "\x1b"}.get(text, text[1:] if text[0] in "\\$" and text[1:] else text)

    pieces = re.compile(r"(?s)\$\$|\$\d+|\$\{\w+\}|\\.|[^$\\]+|.")
    return tree.with_texts(item.word, lambda text: tree.word(*map(piece, pieces.findall(text))))


def _by_operator(subject: code.Word, tokens: list[Token], new: code.Word, is_repeated: bool) -> code.Word | None:
    """The same replacement as one expansion."""
    shape = [(token.kind, code.sketch(token.times)) for token in tokens]
    if is_repeated and not new and shape in ([("set", "+")], [("text", "+")], [("set", "*")]):
        tokens = [tokens[0]._replace(times=())]
    if not new and shape == [("start", ""), ("set", "*"), ("text", "")] and tokens[1].text == f"[^{tokens[2].text}]":
        return tree.operated(subject, "#", tree.word(tree.STAR, tokens[2].text))
    if not new and shape == [("text", ""), ("set", "*"), ("end", "")] and tokens[1].text == f"[^{tokens[0].text}]":
        return tree.operated(subject, "%", tree.word(tokens[0].text, tree.STAR))
    found = regexes.pattern(tokens)
    uses_match = any(node.name in ("MATCH", "match") for node in find(new, code.Parameter))
    if not found or (found.at_start and found.at_end) or uses_match:
        return None
    wildcards = code.unquoted_text(found.word)
    at_start = found.at_start or (not found.at_end and wildcards.startswith("*"))
    if not new and (at_start or found.at_end or wildcards.endswith("*")):
        sign = "#" if at_start else "%"
        return tree.operated(subject, sign + sign if "*" in wildcards else sign, found.word)
    if found.at_start or found.at_end:
        return tree.operated(subject, "/#" if found.at_start else "/%", found.word, new)
    return tree.operated(subject, "//" if is_repeated else "/", found.word, new)


def _by_loop(work: Work, item: ListItem, tokens: list[Token], new: code.Word, is_repeated: bool) -> code.Word:
    """The same replacement, match by match."""
    rest, done = tree.variable(_REST), work.kept(())
    if tokens[-1].kind == "end" and tokens[0].kind != "start":
        new = tree.word(tree.operated(rest, "%", _MATCHED), new)
    elif tokens[0].kind != "start":
        new = tree.word(tree.operated(rest, "%%", tree.word(_MATCHED, tree.STAR)), new)
    left = _each_match(work, item, tokens, [tree.assignment(tree.name_in(done), new, append=True)], is_repeated)
    work.emit(tree.assignment(tree.name_in(done), left, append=True))
    return done


def substitute(work: Work, call: Invocation) -> Printout:
    options, (pattern, replacement), given = _with_pattern(
        work, call, "a/all f/filter i/ignore-case q/quiet r/regex", 2
    )
    tokens = _tokens(work, list_ops.settled(work, pattern), options, is_glob=False)
    replacement = list_ops.settled(work, replacement)
    new = _replacement(replacement, tokens) if "r" in options else replacement.word
    takes_empty = regexes.matches_empty(tokens)
    if call.is_tested or "f" in options:
        given = tuple(list_ops.settled(work, item) for item in given)
    status = None
    if call.is_tested:
        status = list_ops.is_any(work, given, lambda item: _finds(work, item, tokens), takes_empty)
    kind = Kind.TEXT
    if forms.kinds(replacement.forms) & {Kind.STYLED, Kind.RESET}:
        kind = Kind.STYLED
    elif not new and "a" in options and code.sketch(regexes.posix(tokens)) in ("[^0-9]", "[^0-9]+"):
        kind = Kind.NUMBER

    def changed(item: ListItem) -> Value:
        if not tokens:
            return (item,)
        word = _by_operator(item.word, tokens, new, "a" in options) or _by_loop(work, item, tokens, new, "a" in options)
        result = replace(item, forms=item.forms & EMPTY | forms.one_of(kind)).changed(word)
        return only_if(work, _finds(work, item, tokens), (result,)) if "f" in options else (result,)

    return Printout(() if "q" in options else list_ops.mapped(work, given, changed, not takes_empty), status=status)
