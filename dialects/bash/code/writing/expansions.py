"""Writes the steps of an expansion for bash, through temporaries where bash cannot nest."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace

from dialects.bash.code.writing import subscripts, values, variables
from dialects.bash.code.writing.values import Value, expression, named
from dialects.code import nodes as code
from dialects.code.evaluating.patterns import Unsupported, posix_regex, read_pattern
from dialects.code.lowering.expansions import Lookup, Step, lowered, subject_of
from dialects.code.writing.quoting import Expansion, concatenate, indented, quote, with_bare_slashes
from dialects.code.writing.writer import Writer
from dialects.emitting.config import late_token

_ANCHORS = {"/#": ("^", ""), "/%": ("", "$")}
# For each table of the shell's own, the command that looks a key up.
_LOOKUPS = {
    "commands": "type -P", "functions": "declare -F", "aliases": "alias", "builtins": "enable",
    "parameters": "declare -p",
}  # fmt: skip
_JOBS = ("jobstates", "jobtexts", "jobdirs")
_EMPTY_FIELDS = {"none": "inner", "ends": "ends", "all": "all"}
_Maker = Callable[[Writer, Value, Step], Value]


def written_piece(writer: Writer, part: code.Part, quoted: bool) -> str:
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
        case code.Parameter() if "+" in part.prefix:
            return _counted_if_set(writer, part)
        case code.Parameter():
            return value_of(writer, lowered(writer, part, quoted), quoted)
        case Lookup():
            return variables.lookup(writer, part.name)
        case Step():
            return _made(writer, part, quoted)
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
    name = node.name if node.name in ("?", "*") and value.name in ("", "@") else values.held(writer, value).name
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


def _made(writer: Writer, step: Step, quoted: bool) -> Value:
    match step:
        case Step("length", subject=Lookup(name)) if name in _JOBS:
            return expression(writer.hoist(r"'\j'") + "@P")
        case Step("element", subject=Lookup(name)) if name in _LOOKUPS and name in writer.own.special_tables:
            return Value(f"$({_LOOKUPS[name]} -- {writer.string(step.subscript.start)} 2>/dev/null)")
    value = value_of(writer, step.subject, quoted)
    if value.kind == "unknown" and step.name not in ("element", "join", "length", "search", "whole"):
        value = named(value.name)
    if step.name == "default":
        return _default(writer, step.source, value, quoted)
    if step.name in _OF_LISTS:
        return values.listed(writer, _OF_LISTS[step.name], value) if value.is_list else value
    if step.name in _MODIFIERS:
        return _modified(writer, value, step)
    if step.name not in _STEPS:
        raise Unsupported(f"the expansion operator {step.source.operator}")
    return _STEPS[step.name](writer, value, step)


def exists(writer: Writer, node: code.Parameter) -> str:
    """A command that succeeds if the variable, or its element, is set."""
    if node.name in writer.own.special_tables and node.subscripts:
        if node.name == "functions" and writer.always_exists(code.sketch(node.subscripts[0].start)):
            return "true"
        return f"{_LOOKUPS[node.name]} -- {writer.string(node.subscripts[0].start)} &>/dev/null"
    return f"[[ {_one_if_set(writer, node)} ]]"


def _one_if_set(writer: Writer, node: code.Parameter) -> str:
    value = values.held(
        writer, value_of(writer, subject_of(writer, replace(node, prefix="+"), quoted=True), quoted=True)
    )
    return f"${{{value.name}:+1}}" if node.subscripts and node.subscripts[0].flags else f"${{{value.each}+1}}"


def _counted_if_set(writer: Writer, node: code.Parameter) -> Value:
    if node.name not in writer.own.special_tables:
        return Value(f"$((0{_one_if_set(writer, node)}))")
    result = writer.hoist("0")
    writer.before.append(f"{exists(writer, node)} && {result}=1")
    return named(result)


def _length(writer: Writer, value: Value, step: Step) -> Value:
    if step.name == "columns" and not value.is_list:
        writer.features.add("wide")
        return values.through(writer, "_ptrans_columns", value)
    if value.kind == "unknown":
        return named(writer.hoist_call("_ptrans_length", value.name))
    return expression("#" + values.held(writer, value).each)


def _type(writer: Writer, value: Value, _: Step) -> Value:
    kinds = {"array": "array", "table": "association"}
    return expression(f"{values.held(writer, value).name}+{kinds.get(value.kind, 'scalar')}")


def _split(writer: Writer, value: Value, step: Step) -> Value:
    value = _joined(writer, value, step)
    if (step.manner, code.literal(step.operands[0])) == ("none", "\n"):  # which is quick for long output too
        return values.listed(writer, "_ptrans_split_lines", value)
    return values.listed(writer, "_ptrans_split", value, _EMPTY_FIELDS[step.manner], writer.string(step.operands[0]))


def _slice(writer: Writer, value: Value, step: Step) -> Value:
    value = values.held(writer, value)
    return values.mapped(writer, value, _bounds(writer, step.source, value.each))


def _cut(writer: Writer, value: Value, step: Step) -> Value:
    operator, pattern = step.source.operator, writer.pattern(step.operands[0])
    if value.is_list or not step.source.flag("M"):
        return values.mapped(writer, value, operator + with_bare_slashes(pattern))
    value = values.held(writer, value)
    rest = values.held(writer, values.mapped(writer, value, operator + pattern))
    return expression(f'{value.name}{"%" if operator[0] == "#" else "#"}"{rest.text}"')


def _padded(writer: Writer, value: Value, step: Step) -> Value:
    width, fills = f"$(({writer.arithmetic(step.operands[0])}))", map(writer.string, step.operands[1:])
    return values.through(writer, "_ptrans_pad", value, step.manner, width, *fills)


def _joined(writer: Writer, value: Value, step: Step) -> Value:
    if not step.operands:
        return Value(value.text) if value.is_list else value
    if not value.kind:
        return value
    return named(
        values.listed(writer, "_ptrans_join", value._replace(kind="array"), writer.string(step.operands[0])).name
    )


def _replaced(writer: Writer, value: Value, step: Step) -> Value:
    node = replace(step.source, operands=step.operands)
    if node.operator not in ("/", "//", "/#", "/%", "//#", "//%"):
        raise Unsupported(f"the expansion operator {node.operator}")
    operator, pattern = node.operator.replace("//#", "/#").replace("//%", "/%"), node.operands[0]
    if re.search(r"\(#[bm]\)", code.sketch(pattern)):
        return _replaced_by_match(writer, node, values.held(writer, value), operator)
    replacement = writer.pieces(node.operands[1]) if node.operands[1:] else []
    if node.flag("S") and operator in ("/", "//"):
        arguments = (f'"${{{writer.hoist(_pattern_value(writer, pattern))}}}"', concatenate(replacement), operator)
        return values.through(writer, "_ptrans_replace_shortest", value, *arguments)
    return values.mapped(writer, value, f"{operator}{writer.pattern(pattern)}/{_replacement(writer, replacement)}")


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
        return values.active_pattern(writer, value_of(writer, word[0], quoted=True)).text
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
    if node.operator == "::=":
        writer.before.append(f"{value.name}={writer.string(node.operands[0])}")
        return value
    if node.name in writer.own.special_tables and node.operator in "-+":  # what is found is not empty
        node = replace(node, operator=f":{node.operator}")
    if not node.name and not node.inner and node.operator == ":-":
        pieces = writer.pieces(node.operands[0], quoted)
        return named(writer.hoist(concatenate(pieces)))
    if node.name.isdigit() and node.operator[-1] == "=":
        either = _default(writer, replace(node, operator=node.operator[:-1] + "-"), value, quoted)
        earlier = [f'"${{{index}}}"' for index in range(1, int(node.name))]  # bash cannot assign to an argument
        writer.before.append(" ".join(["set --", *earlier, f'"{either.text}"', f'"${{@:{int(node.name) + 1}}}"']))
        return value
    value = values.held(writer, value)
    with writer.steps() as before:
        operand = writer.operand(writer.pieces(node.operands[0], quoted))
    name = value.each.replace("[@]", "[*]")
    if any("$(" in line for line in before):
        # A command in the operand runs only if the operand is used.
        sign = "-n" if node.operator[-1] == "+" else "-z"
        before = [f"if [[ {sign} ${{{name}{node.operator[:-1]}+1}} ]]; then", *indented(before), "fi"]
    writer.before += before
    if value.is_list and node.operator[-1] == "-":
        return values.mapped(writer, value, node.operator + operand)
    return expression(name + node.operator + operand)


def _modified(writer: Writer, value: Value, step: Step) -> Value:
    if step.name == "tail" and not (step.operands or value.is_list):
        if (name := values.held(writer, value).name) != "PWD":  # which ends in no slash
            name = writer.hoist(f'${{{name}%"${{{name}##*[!/]}}"}}')
        return expression(f"{name}##*/")
    letter = _MODIFIERS[step.name]
    writer.features.add(f"modifier-{letter if letter.islower() else step.name}")
    return values.through(writer, "_ptrans_modify", value, letter, *map(writer.string, step.operands))


def with_escapes_read(writer: Writer, value: Value) -> Value:
    """Outside the prompt itself, `%?` is the status of the code's own last command."""
    if writer.survey.shows_status and writer.status != "_ptrans_status":
        return values.through(writer, f"_ptrans_status=${{{writer.status}}} _ptrans_percent", value)
    return values.through(writer, "_ptrans_percent", value)


def substituted(writer: Writer, value: Value) -> Value:
    """What PROMPT_SUBST makes of a value. Where it is off, each substitution is the text that it was."""
    config = writer.survey.config
    if "promptsubst" in config.options and writer.scope not in writer.survey.without_subst:
        return values.through(writer, "_ptrans_substitute", value)
    for number, late in enumerate(config.late, start=1):
        value = values.mapped(
            writer, value, f"//{writer.pattern_text(late_token(number))}/{writer.operand([late.span.text])}"
        )
    return value


def _by_helper(helper: str, *arguments: str) -> _Maker:
    return lambda writer, value, _: values.through(writer, helper, value, *arguments)


_MODIFIERS = {
    "head": "h", "tail": "t", "root": "r", "extension": "e", "absolute": "a", "real": "A", "quote": "q", "unquote": "Q",
}  # fmt: skip
_OF_LISTS = {"unique": "_ptrans_unique", "sort": "_ptrans_sort", "reverse": "_ptrans_reverse"}
_STEPS: dict[str, _Maker] = {
    "as prompt": lambda writer, value, _: with_escapes_read(writer, value),
    "as substituted": lambda writer, value, _: substituted(writer, value),
    "as typed": _by_helper("_ptrans_with_tilde", "quoted"),
    "capitalize": _by_helper("_ptrans_capitalize"),
    "columns": _length,
    "cut": _cut,
    "element": subscripts.element,
    "filter": lambda writer, value, step: values.filtered(writer, value, writer.pattern(step.operands[0]), step.manner),
    "join": _joined,
    "keys": lambda writer, value, _: values.keys(writer, value),
    "length": _length,
    "lower": lambda writer, value, _: values.mapped(writer, value, ",,"),
    "pad": _padded,
    "pairs": lambda writer, value, _: values.pairs(writer, value),
    "pointed at": lambda writer, value, _: named(writer.hoist(f'"${{!{values.held(writer, value).name}}}"')),
    "replace": _replaced,
    "search": subscripts.search,
    "slice": _slice,
    "split": _split,
    "substitute": _by_helper("_ptrans_substitute"),
    "type": _type,
    "unstyled": _by_helper("_ptrans_without_styles"),
    "upper": lambda writer, value, _: values.mapped(writer, value, "^^"),
    "values": lambda writer, value, _: value,
    "whole": lambda writer, value, _: value._replace(kind="array") if value.kind == "unknown" else value,
    "without empty": lambda writer, value, _: values.filtered(writer, value, "''", "drop"),
    "words": lambda writer, value, _: values.listed(writer, "_ptrans_words", value),
}
