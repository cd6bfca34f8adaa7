"""Writes parameter expansions for zsh."""

from __future__ import annotations

import re

from dialects.code import nodes as code
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.writing.quoting import Expansion, concatenate, with_bare_slashes
from dialects.code.writing.writer import Writer
from dialects.zsh.code.writing import variables

_AS_FLAGS = {"^^": "U", ",,": "L", "@U": "U", "@L": "L", "@Q": "qq", "@E": "g:o:"}


def written_parameter(writer: Writer, node: code.Parameter, quoted: bool) -> str:
    if node in (code.Parameter("#", prefix="!"), code.Parameter("!", operator="#", operands=((),))):
        return "${@: -1}"
    subject = _inner(writer, node.inner, quoted) if node.inner else variables.lookup(writer, node.name)
    if node.flags or node.modifiers or (not node.means_first and (node.prefix or node.subscripts)):
        subject = _flags(writer, node) + node.prefix + subject
        subject += "".join(written_subscript(writer, node.name, each) for each in node.subscripts)
        return _operated(writer, subject + "".join(map(_modifier, node.modifiers)), node)
    if (
        node.splits
        and not quoted
        and node.operator[-1:] in ("-", "+")
        and not (node.prefix or node.subscripts or writer.survey.kind(node.name, writer.scope))
    ):
        return f"${{{subject}{node.operator}{writer.split_operand(node.operands[0])}}}"
    if node.means_first:
        return _as_array(writer, node, subject)
    return _operated(writer, _guarded(writer, node, subject), node)


def _as_array(writer: Writer, node: code.Parameter, subject: str) -> str:
    """For a variable that is an array even if it holds one string, and whose name alone is its first element."""
    kind = writer.survey.kind(node.name, writer.scope)
    is_list = kind in ("array", "table") or node.name in writer.survey.own.special_arrays
    writer.needs_options |= (is_list and not node.subscripts) or node.name == "BASH_REMATCH" or "!" in node.prefix
    writer.needs_options |= node.operator == ":" and (bool(node.subscripts) or node.name in "@*")
    is_string = node.name in variables.BY_PROMPT or (node.name in writer.survey.written and not kind)
    if node.subscripts and not (is_string and code.literal(node.subscripts[0].start) == "0"):
        subject += written_subscript(writer, node.name, node.subscripts[0])
    if "!" in node.prefix:
        if subject.endswith(("[@]", "[*]")):
            return _keys(writer, subject, is_table=kind == "table")
        if node.operator in ("*", "@"):
            return f"${{(k)parameters[(I){node.name}*]}}"
        if not node.subscripts and writer.survey.is_number((code.Parameter(node.name),)):
            return _operated(writer, writer.hoist(f'"${{@:${subject}:1}}"'), node)
        subject = writer.hoist_call("_ptrans_indirect", f'"${{{subject}}}"') + ("" if node.operator else "[@]")
    if "#" in node.prefix:
        return f"${{#{subject}}}"
    if (
        node.operator and node.operator[-1] not in "-+=?" and re.search(r"^\*$|\[\*\]$", subject)
    ):  # zsh would join first
        each = _operated(writer, "@" if subject == "*" else subject[:-3] + "[@]", node)
        return f"${{{writer.hoist(f'({concatenate([Expansion(each)])})')}[*]}}"
    return _operated(writer, _guarded(writer, node, subject), node)


def _guarded(writer: Writer, node: code.Parameter, subject: str) -> str:
    """With a default, where the variable may be unset under `set -u`."""
    is_sure = node.operator or node.subscripts or node.inner or writer.survey.is_set(node.name, writer.scope)
    return subject if is_sure or writer.under_options or not subject.isidentifier() else f"{subject}-"


def nested(writer: Writer, pieces: list[str]) -> str:
    """What stands for the pieces between `${` and an operator."""
    if len(pieces) != 1 or type(pieces[0]) is str or not re.match(r"\$\{|\$\((?!\()", pieces[0]):
        return writer.hoist(concatenate(pieces))
    return re.sub(r"^\$\{(\w+|\w+\[[^]]*\])\}$", r"\1", pieces[0])


def _inner(writer: Writer, inner: code.Part, quoted: bool) -> str:
    text = nested(writer, writer.pieces((inner,), quoted))
    return f'"{text}"' if isinstance(inner, code.Quoted) and not quoted and text.startswith("$") else text


def written_subscript(writer: Writer, name: str, subscript: code.Subscript) -> str:
    if subscript.flags:
        pattern = (code.Quoted(subscript.start),) if "e" in subscript.flags else subscript.start
        text = f"${writer.variable_with(writer.pieces(pattern))}" if "e" in subscript.flags else writer.pattern(pattern)
        return f"[({subscript.flags}){text.replace(chr(34), '')}]"
    if (whole := code.literal(subscript.start)) in ("@", "*"):
        return f"[{whole}]"
    if writer.survey.is_table(name, writer.scope):
        key = writer.string(subscript.key)
        return f"[{key}]" if re.fullmatch(r"\w+", key) else f"[${writer.variable_with(writer.pieces(subscript.key))}]"
    writer.needs_options |= subscript.first == 0
    return f"[{','.join(writer.arithmetic(word) for word in (subscript.start, subscript.end) if word)}]"


def _flags(writer: Writer, node: code.Parameter) -> str:
    letters = "".join(_flag(writer, flag) for flag in node.flags)
    return f"({letters})" if letters else ""


def _flag(writer: Writer, flag: code.Flag) -> str:
    texts = list(map(code.literal, flag.arguments))
    if flag.letter in "js" and texts == ["\n"]:
        return {"j": "F", "s": "f"}[flag.letter]
    head, arguments = flag.letter, []
    for place, (word, text) in enumerate(zip(flag.arguments, texts, strict=True)):
        if text is not None and re.fullmatch(r"[\w ,.:/|@+=-]*", text):
            arguments.append(text)
        elif flag.letter in "lr" and not place:
            arguments.append(f"$(({writer.arithmetic(word)}))")
        else:
            head = f"p{flag.letter}"
            arguments.append(f"${writer.variable_with(writer.pieces(word))}")
    sign = next(sign for sign in ":.;" if sign not in "".join(arguments))
    return head + "".join(f"{sign}{argument}{sign}" for argument in arguments)


def _modifier(modifier: code.Flag) -> str:
    if not modifier.letter.endswith("s"):
        return f":{modifier.letter}{''.join(map(code.sketch, modifier.arguments))}"
    old, new = (code.literal(word) or "" for word in modifier.arguments)
    if not old or re.search(r"[^\w ,.:/@+=-]", old + new):
        raise Unsupported("this text in the modifier :s")
    return f":{modifier.letter}|{old}|{new}|" if "/" in old + new else f":{modifier.letter}/{old}/{new}/"


def _keys(writer: Writer, subject: str, is_table: bool) -> str:
    if is_table:
        writer.warn_of_key_order()
        return f"${{(k){subject}}}"
    keys, index = writer.hoist("()"), writer.temporary()
    writer.before.append(f"for (( {index} = 0; {index} < ${{#{subject}}}; {index}++ )); do {keys}+=(${index}); done")
    return f"${{{keys}{subject[-3:]}}}"


def _operated(writer: Writer, subject: str, node: code.Parameter) -> str:
    operator, operands = node.operator, node.operands
    if operator in _AS_FLAGS and not any(operands):
        return f"${{({_AS_FLAGS[operator]}){subject}}}"
    if operator in ("^", ",", "@u") and not any(operands):
        return f"${{({'L' if operator == ',' else 'U'})${{{subject}:0:1}}}}${{{subject}:1}}"
    if operator == "@P":
        return f"${{{writer.hoist_call('_ptrans_expand', concatenate([Expansion(f'${{{subject}}}')]))}}}"
    if operator == ":":
        return f"${{{subject}{_slice(writer, subject, node)}}}"
    if operator[:1] in ("#", "%") or operator == ":#":
        return f"${{{subject}{operator}{with_bare_slashes(writer.pattern(operands[0]))}}}"
    if operator[:1] == "/":
        replacement = writer.operand(writer.pieces(operands[1])) if operands[1:] else ""
        return f"${{{subject}{operator}{writer.pattern(operands[0])}/{replacement}}}"
    if operator[-1:] in ("-", "+", "=", "?"):
        return f"${{{subject}{operator}{_default(writer, operands[0])}}}"
    if operator:
        raise Unsupported(f"the expansion operator {operator}")
    return f"${{{subject}}}"


def _slice(writer: Writer, subject: str, node: code.Parameter) -> str:
    numbers = list(map(writer.arithmetic, node.operands))
    if not node.clamps_offset and re.match(r"\(?-(?!1\)?$)", numbers[0]):
        size = f"${{#{subject}}} + 1" if subject in ("@", "*") else f"${{#{subject}}}"
        numbers[0] = f"{numbers[0]} + {size} < 0 ? {size} : {numbers[0]}"
    return "".join(f":{number}" if number.isdigit() else f":$(({number}))" for number in numbers)


def _default(writer: Writer, word: code.Word) -> str:
    """A command in it stays inside the braces, where it runs only if it is needed."""
    pieces = writer.pieces(word)
    if not any("$(" in piece for piece in pieces if isinstance(piece, Expansion)):
        return writer.operand(pieces)
    return "".join(writer.operand([piece]) for piece in pieces)
