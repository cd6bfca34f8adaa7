"""Writes parameter expansions for bash, one step at a time, through temporaries where bash cannot nest."""

from __future__ import annotations

import re
from dataclasses import replace

from dialects.bash.code.writing import steps, variables
from dialects.bash.code.writing.existence import LOOKUPS
from dialects.bash.code.writing.subscripts import element
from dialects.bash.code.writing.values import Value, expression, named
from dialects.code import nodes as code
from dialects.code.evaluating.patterns import Unsupported, posix_regex, read_pattern
from dialects.code.prompt_text import PromptText
from dialects.code.writing.quoting import Bare, Expansion, concatenate, indented, quote, with_bare_slashes
from dialects.code.writing.writer import Writer
from dialects.emitting.config import late_token

_ANCHORS = {"/#": ("^", ""), "/%": ("", "$")}
_KNOWN_FLAGS = frozenset("%@CDFLMPQSUVefjklmopqrstuvzOa")


def pieces_of(writer: Writer, word: code.Word, quoted: bool = True) -> list[str]:
    pieces: list[str] = []
    for outer in word:
        for part in code.flattened((outer,)):
            if isinstance(part, (code.Literal, PromptText)):
                pieces += [part.text] if isinstance(part, code.Literal) else writer.spelled(part)
            else:
                pieces.append(_piece(writer, part, quoted or isinstance(outer, code.Quoted)))
    return pieces


def _piece(writer: Writer, part: code.Part, quoted: bool) -> str:
    if isinstance(part, code.Output) and part.opener != "$(":
        return Bare(writer.output(part))
    return Expansion(safely(writer, part, value_of(writer, part, quoted)))


def safely(writer: Writer, part: code.Part, value: Value) -> str:
    """The text of a value, which may be unset even under `set -u`."""
    is_plain = isinstance(part, code.Parameter) and value.text == f"${{{value.name}}}" and value.name.isidentifier()
    is_unsure = is_plain and isinstance(part, code.Parameter) and not writer.survey.is_set(part.name, writer.scope)
    if value.kind == "unknown":
        return f"${{{value.name}[*]-}}"
    return f"${{{value.name}-}}" if is_unsure and not value.name.startswith("_ptrans") else value.text


def value_of(writer: Writer, part: code.Part, quoted: bool) -> Value:
    match part:
        case code.Parameter(means_first=True, joins_last=True, clamps_offset=False, flags=()):
            return _as_it_is(writer, part, quoted)
        case code.Parameter():
            return _parameter(writer, part, quoted)
        case code.Output():
            return Value(writer.output(part))
        case code.Arithmetic():
            return Value(f"$(({writer.term(part.term)}))")
        case code.Quoted(parts=(only,)) if not isinstance(only, code.Literal):
            return value_of(writer, only, quoted=True)
        case code.Unreadable():
            raise Unsupported(part.source)
    return named(writer.variable_with(writer.pieces((part,))))


def _as_it_is(writer: Writer, node: code.Parameter, quoted: bool) -> Value:
    """For an expansion that means what its spelling does in bash."""
    value = value_of(writer, node.inner, quoted=True) if node.inner else variables.lookup(writer, node.name)
    name = node.name if node.name in ("?", "*") and value.name in ("", "@") else steps.held(writer, value).name
    for subscript in node.subscripts:
        is_key = value.kind == "table" or subscript.is_whole
        name += f"[{''.join(writer.pieces(subscript.start)) if is_key else writer.arithmetic(subscript.start)}]"
    if not (node.prefix or node.operator):
        return named(name)._replace(text=f"${{{name}}}", kind="")
    if node.operator == ":":
        return expression(name + _bounds(writer, node, name))
    if not node.operands or node.operator[-1] in "-+=?":
        operands = [
            writer.operand(writer.pieces(word)) if quoted else writer.split_operand(word) for word in node.operands
        ]
    else:
        operands = [
            writer.pattern(node.operands[0]),
            *(_replacement(writer, writer.pieces(w)) for w in node.operands[1:]),
        ]
    return expression(node.prefix + name + node.operator + "/".join(operands))


def _bounds(writer: Writer, node: code.Parameter, subject: str) -> str:
    numbers = list(map(writer.arithmetic, node.operands))
    if node.clamps_offset and numbers[0].startswith("-") and numbers[0] != "-1":
        numbers[0] = f"{numbers[0]} + ${{#{subject}}} < 0 ? {1 if subject == '@' else 0} : {numbers[0]}"
    return "".join(f":{number}" if number.isdecimal() else f":({number})" for number in numbers)


def _parameter(writer: Writer, node: code.Parameter, quoted: bool) -> Value:
    if unknown := [flag.letter for flag in node.flags if flag.letter not in _KNOWN_FLAGS]:
        raise Unsupported(f"the expansion flag ({unknown[0]})")
    if "+" in node.prefix:
        return _is_set(writer, node)
    if node.name in ("jobstates", "jobtexts", "jobdirs") and "#" in node.prefix and not node.subscripts:
        return expression(writer.hoist(r"'\j'") + "@P")
    value = _subject(writer, node, quoted)
    joins = quoted and not node.is_spread and "#" not in node.prefix
    if value.is_list and joins and not (node.joins_last or node.operator == ":"):
        value = _joined(writer, node, value)
    if node.operator:
        value = _operated(writer, node, value, quoted)
    if value.is_list and joins and (node.joins_last or node.operator == ":"):
        value = _joined(writer, node, value)
    for modifier in node.modifiers:
        value = _with_modifier(writer, modifier, value)
    if "#" in node.prefix:
        if node.flag("m") and not value.is_list:
            writer.features.add("wide")
            return named(writer.hoist_call("_ptrans_columns", f'"{value.text}"'))
        if value.kind == "unknown":
            return named(writer.hoist_call("_ptrans_length", value.name))
        return expression("#" + steps.held(writer, value).each)
    return _flagged(writer, node, value, quoted)


def _subject(writer: Writer, node: code.Parameter, quoted: bool) -> Value:
    subscripts = node.subscripts
    if node.name in LOOKUPS and subscripts:
        return Value(f"$({LOOKUPS[node.name]} -- {writer.string(subscripts[0].start)} 2>/dev/null)")
    value = value_of(writer, node.inner, quoted) if node.inner else variables.lookup(writer, node.name)
    if isinstance(node.inner, code.Parameter) and node.inner.flag("s") and not node.inner.flag("@"):
        value = steps.filtered(writer, value, "''", keep=False)  # empty fields do not survive nesting
    if isinstance(node.inner, code.Output) and not quoted and (subscripts or "#" in node.prefix):
        value = steps.listed(writer, "_ptrans_words", value)
    if node.flag("P"):
        value = named(writer.hoist(f'"${{!{steps.held(writer, value).name}}}"'))
    if value.kind == "table" and node.flag("k"):
        if subscripts and (node.flag("v") or subscripts[0].flags):
            raise Unsupported("a search for keys")
        if not (node.flag("o") or node.flag("O")):
            writer.warn_of_key_order()
        value = (
            steps.pairs(writer, value) if node.flag("v") else named(writer.hoist(f'("${{!{value.each}}}")'), "array")
        )
    if node.flag("t"):
        kinds = {"array": "array", "table": "association"}
        return expression(f"{steps.held(writer, value).name}+{kinds.get(value.kind, 'scalar')}")
    if value.kind == "unknown" and node.flag("j"):
        value = value._replace(kind="array")
    for subscript in subscripts:
        value = element(writer, value, subscript, must_be_named=bool(node.operator) or "+" in node.prefix)
    return value


def _is_set(writer: Writer, node: code.Parameter) -> Value:
    if node.name in LOOKUPS and node.subscripts:
        if node.name == "functions" and writer.always_exists(code.literal(node.subscripts[0].start) or "\0"):
            return Value("1")
        result, name = writer.hoist("0"), writer.string(node.subscripts[0].start)
        writer.before.append(f"{LOOKUPS[node.name]} -- {name} >/dev/null 2>&1 && {result}=1")
        return named(result)
    value = _subject(writer, node, quoted=True)
    if node.subscripts and node.subscripts[0].flags:
        return Value(f"$((${{#{steps.held(writer, value).name}}} > 0))")
    return Value(f"$((0${{{steps.held(writer, value).each}+1}}))")


def _joined(writer: Writer, node: code.Parameter, value: Value) -> Value:
    flag = node.flag("j")
    if not flag and not node.flag("F"):
        return Value(value.text)
    separator = writer.string(flag.arguments[0]) if flag else "$'\\n'"
    return named(steps.listed(writer, "_ptrans_join", value, separator).name)


def _operated(writer: Writer, node: code.Parameter, value: Value, quoted: bool) -> Value:
    operator, operands = node.operator, node.operands
    value = value._replace(kind="") if value.kind == "unknown" else value
    if operator == "::=":
        writer.before.append(f"{value.name}={writer.string(operands[0])}")
        return value
    if node.name in LOOKUPS and operator in ("-", "+"):  # what is looked up is there if it is not empty
        return _default(writer, replace(node, operator=f":{operator}"), value, quoted)
    if operator[-1] in "-+=?":
        return _default(writer, node, value, quoted)
    if operator == ":":
        value = steps.held(writer, value)
        return steps.mapped(writer, value, _bounds(writer, node, value.each))
    if operator == ":#":
        return steps.filtered(writer, value, writer.pattern(operands[0]), keep=bool(node.flag("M")))
    if node.flag("M") and operator[0] in "#%" and not value.is_list:
        value = steps.held(writer, value)
        rest = steps.held(writer, steps.mapped(writer, value, operator + writer.pattern(operands[0])))
        return expression(f'{value.name}{"%" if operator[0] == "#" else "#"}"{rest.text}"')
    if operator[0] in "#%" and not node.flag("S"):
        return steps.mapped(writer, value, operator + with_bare_slashes(writer.pattern(operands[0])))
    if operator not in ("/", "//", "/#", "/%", "//#", "//%"):
        raise Unsupported(f"the expansion operator {operator}")
    return _replaced(writer, node, value)


def _replaced(writer: Writer, node: code.Parameter, value: Value) -> Value:
    operator, pattern = node.operator.replace("//#", "/#").replace("//%", "/%"), node.operands[0]
    if re.search(r"\(#[bm]\)", code.sketch(pattern)):
        return _replaced_by_match(writer, node, steps.held(writer, value), operator)
    replacement = writer.pieces(node.operands[1]) if node.operands[1:] else []
    if node.flag("S") and operator in ("/", "//"):
        arguments = (f'"${{{writer.hoist(_pattern_value(writer, pattern))}}}"', concatenate(replacement), operator)
        return steps.through(writer, "_ptrans_replace_shortest", value, *arguments)
    return steps.mapped(writer, value, f"{operator}{writer.pattern(pattern)}/{_replacement(writer, replacement)}")


def _replacement(writer: Writer, pieces: list[str]) -> str:
    """With no quotes where that will do, since bash before 4.3 shows them."""
    text = "".join(pieces)
    if (
        any(type(piece) is not str for piece in pieces)
        or re.search(r"""[&\\$`"'{}!]""", text)
        or not text.isprintable()
    ):
        return writer.operand(pieces)
    return f"\\{text}" if text.startswith("~") else text


def _replaced_by_match(writer: Writer, node: code.Parameter, value: Value, operator: str) -> Value:
    """The replacement is made anew for each match, since it reads MATCH or match."""
    if value.is_list or node.flag("S"):
        raise Unsupported("a replacement in an array, or a shortest one, that refers to its match")
    rest, done = writer.hoist(f'"{value.text}"'), writer.hoist("''")
    matches = matching(writer, f'"${rest}"', node.operands[0], *_ANCHORS.get(operator, ("", "")))
    head = f'${{{rest}%"$MATCH"}}' if operator == "/%" else f'${{{rest}%%"$MATCH"*}}'
    with writer.steps() as steps:
        replacement = writer.string(node.operands[1]) if node.operands[1:] else ""
    tail = "" if operator == "/%" else f'${{{rest}#*"$MATCH"}}'
    again = f"[[ $MATCH && ${rest} ]] || break" if operator == "//" else "break"
    body = [f"{done}+={head} {rest}={tail}", *steps, f"{done}+={replacement}", again]
    writer.before += [f"while {matches}; do", *indented(body), "done"]
    return Value(f"${{{done}}}${{{rest}}}")


def _pattern_value(writer: Writer, word: code.Word) -> str:
    """A word whose value is the pattern."""
    if len(word) == 1 and isinstance(word[0], code.Parameter) and "~" in word[0].prefix:
        return steps.active_pattern(writer, value_of(writer, word[0], quoted=True)).text
    if code.literal(word) is None or re.search("['\"]", pattern := writer.pattern(word)):
        raise Unsupported("this pattern under the flag (S)")
    return quote(pattern)


def matching(writer: Writer, subject: str, pattern: code.Word, start: str = "^", end: str = "$") -> str:
    """A command that matches a pattern with backreferences."""
    writer.features.add("regex")
    captured: list[bool] = []
    regex = posix_regex(read_pattern(pattern, extended=True), captured)
    groups = [str(number) for number, counts in enumerate(captured, start=1) if counts]
    anchored = writer.string((code.Literal(start), *regex, code.Literal(end)))
    return " ".join(["_ptrans_matches", subject, anchored, *groups])


def _default(writer: Writer, node: code.Parameter, value: Value, quoted: bool) -> Value:
    if not node.name and not node.inner and node.operator == ":-":
        pieces = writer.pieces(node.operands[0], quoted)
        return named(writer.hoist(concatenate(pieces)))
    if node.name.isdigit() and node.operator[-1] == "=":
        either = _default(writer, replace(node, operator=node.operator[:-1] + "-"), value, quoted)
        writer.before.append(steps.set_argument(writer, int(node.name), f'"{either.text}"'))
        return value
    value = steps.held(writer, value)
    with writer.steps() as before:
        operand = writer.operand(writer.pieces(node.operands[0], quoted))
    name = value.each.replace("[@]", "[*]")
    if any("$(" in line for line in before):
        # A command in the operand runs only if the operand is used.
        sign = "-n" if node.operator[-1] == "+" else "-z"
        before = [f"if [[ {sign} ${{{name}{node.operator[:-1]}+1}} ]]; then", *indented(before), "fi"]
    writer.before += before
    if value.is_list and node.operator[-1] == "-":
        return steps.mapped(writer, value, node.operator + operand)
    return expression(name + node.operator + operand)


def _with_modifier(writer: Writer, modifier: code.Flag, value: Value) -> Value:
    value = value._replace(kind="") if value.kind == "unknown" else value
    if modifier.letter in ("u", "l"):
        return steps.mapped(writer, value, "^^" if modifier.letter == "u" else ",,")
    if modifier.letter in ("s", "gs"):
        old, new = modifier.arguments
        operator = "//" if modifier.letter == "gs" else "/"
        return steps.mapped(
            writer, value, f"{operator}{writer.pattern((code.Quoted(old),))}/{_replacement(writer, writer.pieces(new))}"
        )
    if modifier.letter == "t" and not (modifier.arguments or value.is_list):
        name = steps.held(writer, value).name
        return expression(writer.hoist(f'${{{name}%"${{{name}##*[!/]}}"}}') + "##*/")
    if modifier.letter == "c":
        raise Unsupported("the modifier :c")
    return _modified(writer, value, modifier.letter, *map(writer.string, modifier.arguments))


def _modified(writer: Writer, value: Value, letter: str, *arguments: str) -> Value:
    writer.features.add("modifier-" + {"Q": "unquote", "A": "real", "P": "real"}.get(letter, letter))
    return steps.through(writer, "_ptrans_modify", value, letter, *arguments)


def _flagged(writer: Writer, node: code.Parameter, value: Value, quoted: bool) -> Value:
    """In the order in which zsh applies the flags."""
    letters = "".join(flag.letter for flag in node.flags)
    if letters and value.kind == "unknown":
        value = named(value.name)
    splits = node.flag("s") or node.flag("f")
    if value.is_list and (splits or "j" in letters or "F" in letters):
        value = _joined(writer, node, value)
    if splits:
        separator = writer.string(splits.arguments[0]) if splits.arguments else "$'\\n'"
        empty_fields = "inner" if not quoted else "all" if node.is_spread else "ends"
        value = steps.listed(writer, "_ptrans_split", value, empty_fields, separator)
    elif "=" in node.prefix or "z" in letters:
        value = steps.listed(writer, "_ptrans_words", value)
    value = _converted(writer, letters, value)
    if value.is_list:
        value = _ordered(writer, letters, value)
    for flag in node.flags:
        if flag.letter in "lr" and flag.arguments:
            width, fills = f"$(({writer.arithmetic(flag.arguments[0])}))", map(writer.string, flag.arguments[1:])
            value = steps.through(writer, "_ptrans_pad", value, flag.letter, width, *fills)
    if "e" in letters and not writer.survey.config.whole:
        raise Unsupported("the expansion flag (e)")
    return steps.through(writer, "_ptrans_substitute", value) if "e" in letters else value


def _converted(writer: Writer, letters: str, value: Value) -> Value:
    """For the flags that make other text of each element."""
    if "U" in letters or "L" in letters:
        value = steps.mapped(writer, value, "^^" if "U" in letters else ",,")
    if "D" in letters:
        value = steps.through(writer, "_ptrans_with_tilde", value, "quoted")
    if "C" in letters:
        value = steps.through(writer, "_ptrans_capitalize", value)
    if letters.count("%") > 1:
        value = substituted(writer, value)
    if "%" in letters:
        value = with_escapes_read(writer, value)
    for letter in "qQ":
        value = _modified(writer, value, letter) if letter in letters else value
    return value


def with_escapes_read(writer: Writer, value: Value) -> Value:
    """Outside the prompt itself, `%?` is the status of the code's own last command."""
    if writer.survey.shows_status and writer.status != "_ptrans_status":
        return steps.through(writer, f"_ptrans_status=${{{writer.status}}} _ptrans_percent", value)
    return steps.through(writer, "_ptrans_percent", value)


def substituted(writer: Writer, value: Value) -> Value:
    """What PROMPT_SUBST makes of a value. Where it is off, each substitution is the text that it was."""
    config = writer.survey.config
    if "promptsubst" in config.options and writer.scope not in writer.survey.without_subst:
        return steps.through(writer, "_ptrans_substitute", value)
    for number, late in enumerate(config.late, start=1):
        value = steps.mapped(
            writer, value, f"//{writer.pattern_text(late_token(number))}/{writer.operand([late.span.text])}"
        )
    return value


def _ordered(writer: Writer, letters: str, value: Value) -> Value:
    if "u" in letters:
        value = steps.listed(writer, "_ptrans_unique", value)
    if "a" not in letters and ("o" in letters or "O" in letters):
        value = steps.listed(writer, "_ptrans_sort", value)
    return steps.listed(writer, "_ptrans_reverse", value) if "O" in letters else value
