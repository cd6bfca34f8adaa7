"""Writes `echo`, `print`, `printf` and their kin."""

from __future__ import annotations

import re
from itertools import cycle

from dialects.code import builtins
from dialects.code import nodes as code
from dialects.code.analysis.effects import split_options
from dialects.code.arithmetic.parser import parse
from dialects.code.builtins import Call, Manner, Print
from dialects.code.evaluating.backslashes import unescape
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.prompt_text import PromptText
from dialects.code.writing.lines import Lines
from dialects.fish.code.writing import arithmetic, assignments, fields
from dialects.fish.code.writing.context import Context
from dialects.fish.code.writing.lines import command, substitution
from dialects.fish.code.writing.traits import May
from dialects.fish.code.writing.values import Value, Worked, printed
from dialects.fish.emitting.words import quote
from dialects.fish.emitting.words import word as joined_word
from dialects.prompt.timeformat import for_any_library

_UNFINISHED = re.compile(r"(?<!\\)(\\\\)*\\([0xuU][\da-fA-F]*)?\0")
_PRINTS_A_LINE = re.compile(r'"?\$?\(((?:string (?:replace|sub|upper|lower|length)|math|path) .*(?:"|\w))\)"?')
_DIRECTIVE = re.compile(r"%[-+ #'\d.*$\0]*.?")
# Those that fish's printf reads as the other shells do. A NUL stands for an expansion.
_KNOWN_DIRECTIVE = re.compile(
    r"%(%|b|-?([1-9]\d*|[*\0])?(c|(\.(\d*|[*\0]))?s)|[-+ #0]*(\d*|[*\0])(\.(\d*|[*\0]))?[diouxXeEfFgG])"
)


def echo(writer: Context, call: Call) -> Lines:
    """For `print` too."""
    meaning = call.as_print()
    if meaning.expands_prompt:
        raise Unsupported("print -P")
    if meaning.shortens_home:
        shortened = (printed(f"_ptrans_with_tilde {writer.string(word)}", May.NOTHING) for word in meaning.words)
        meaning = meaning._replace(words=tuple((Worked(value),) for value in shortened))
    if meaning.format is None:
        with writer.changed(prints_arguments=meaning.separator == " "):
            line = _line(writer, meaning)
    else:
        line = _formatted(writer, meaning.format, meaning.words, call.manners)
    if meaning.variable:
        return _kept(writer, meaning.variable, line, meaning.words)
    if meaning.descriptor and code.literal(meaning.descriptor) != "1":
        line += f" >&{writer.string(meaning.descriptor)}"
    return [line]


def _line(writer: Context, meaning: Print) -> str:
    words, ends_line = meaning.words, meaning.ends_line
    if meaning.backslashes and _has_late_backslashes(writer, words):
        ending = r"\n" if ends_line else "''"
        return command("_ptrans_echo", quote(meaning.separator), ending, _listed(writer, words).arguments)
    if meaning.backslashes:
        words = tuple(_unescaped(word, meaning.backslashes) for word in words)
    value = _listed(writer, words)
    if meaning.separator != " ":
        arguments = value.arguments
        return rf"printf '%s\n' {arguments}" if ends_line else f'echo -n -- "$(string join -- \\n {arguments})"'
    parts = [type(part) for word in words for part in code.flattened(word)]
    is_whole_line = ends_line and not value.is_list and parts in ([code.Parameter], [code.Arithmetic])
    if is_whole_line and not writer.is_tested and (found := _PRINTS_A_LINE.fullmatch(value.arguments)):
        return found[1]
    head = echo_for(writer, words[0] if words else (), ends_line)
    return head if value.arguments == "''" else command(head, value.arguments)


def echo_for(writer: Context, first: code.Word, ends_line: bool = True) -> str:
    """`echo` with its options, and with their end if the first argument could be taken for more."""
    head = "echo" if ends_line else "echo -n"
    is_one = all(isinstance(part, (code.Quoted, code.Literal)) for part in first)
    has_other_letter = is_one and re.search(r"[^-nseE\0]", code.sketch(first))
    may_be_option = May.START_WITH_DASH in writer.traits.of(first) and not has_other_letter
    return f"{head} --" if may_be_option else head


def _has_late_backslashes(writer: Context, words: code.Words) -> bool:
    """Whether they can only be read once the words are expanded."""
    expansions = (part for word in words for part in code.flattened(word) if not isinstance(part, code.Literal))
    return any(May.HAVE_BACKSLASHES in writer.traits.of((part,)) for part in expansions) or any(
        _UNFINISHED.search(text) or "\\c" in text for text in map(code.sketch, words)
    )


def _listed(writer: Context, words: code.Words) -> Value:
    if writer.prints_arguments and len(words) == 1 and not re.search(r"[*?[{(]", code.unquoted_text(words[0])):
        return fields.field(writer, words[0], is_printed=True)
    return Value(items=writer.arguments(words))


def _unescaped(word: code.Word, manner: str) -> code.Word:
    def part(old: code.Part) -> code.Part:
        if isinstance(old, code.Quoted):
            return code.Quoted(_unescaped(old.parts, manner))
        if isinstance(old, code.Literal) and "\\" in old.text:
            return code.Literal(unescape(old.text, echo=manner == "echo", keep_unknown=manner != "print"))
        return old

    runs: list[code.Part] = []
    for each in word:  # a backslash and its letter may be quoted apart
        if runs and isinstance(last := runs[-1], code.Literal) and "\\" in last.text and isinstance(each, code.Literal):
            runs[-1] = code.Literal(last.text + each.text)
        else:
            runs.append(each)
    return tuple(map(part, runs))


def _kept(writer: Context, name: code.Word, line: str, words: code.Words) -> Lines:
    """What `line` prints goes into a variable, with any newlines at its end."""
    value = joined_word([substitution([line])])
    if any(code.sketch(word).endswith("\\n") or May.END_IN_NEWLINE in writer.traits.of(word) for word in words):
        value = printed(f"begin; {line}; echo; end", May.END_IN_NEWLINE).word
    return assignments.to_computed(writer, name, value)


def printf(writer: Context, call: Call) -> Lines:
    options, words = split_options(call.words, "v")
    if not words or options.keys() - {"v"}:
        raise Unsupported("this form of printf")
    if "v" in options and code.literal(words[0]) == "%s" and len(words) == 2 and _is_one(writer, words[1]):
        return assignments.to_computed(writer, options["v"], writer.string(words[1]))
    if "v" in options and re.fullmatch(r"%\([^)]*\)T", code.sketch(words[0])):
        return _kept(writer, options["v"], _date(writer, _inside_time(words[0]), words[1:]), ())
    line = _formatted(writer, words[0], words[1:], call.manners)
    return _kept(writer, options["v"], line, words) if "v" in options else [line]


def _is_one(writer: Context, word: code.Word) -> bool:
    return writer.is_one_argument(word) and not re.search(r"[*{]", code.unquoted_text(word))


def _formatted(writer: Context, format: code.Word, words: code.Words, manners: Manner) -> str:
    text = code.sketch(format)
    if found := re.fullmatch(r"([^%\0]*)%\(([^)]*)\)T([^%\0]*)", text):
        whole = unescape(found[1]) + found[2] + unescape(found[3])
        line = _date(
            writer, _inside_time(format) if "\0" in whole else (code.Literal(whole.removesuffix("\n")),), words
        )
        return line if whole.endswith("\n") else f"echo -n {joined_word([substitution([line])])}"
    directives = [each for each in _DIRECTIVE.findall(text) if each != "%%"]
    _check_format(writer, format, directives)
    has_width = any(re.fullmatch(r"%-?[\d.*\0]+s", each) for each in directives)
    if Manner.COUNTS_BYTES in manners and has_width and not all(code.sketch(word).isascii() for word in words):
        writer.differs("a width that counts bytes")
    kinds = builtins.directives(text).replace("*", "d")
    with writer.changed(hides_fraction=bool(set(kinds) & set("dif")) and "s" not in kinds):
        words = tuple(_argument(writer, word, kind, manners) for word, kind in zip(words, cycle(kinds or "s")))
        format, words = _with_width_as_argument(format, words)
        written = writer.string(tuple(map(_with_known_escapes, code.flattened(format))))
        return command("printf", written, writer.arguments(words))


def _check_format(writer: Context, format: code.Word, directives: list[str]) -> None:
    for directive in directives:
        if not _KNOWN_DIRECTIVE.fullmatch(directive):
            raise Unsupported(f"{directive.replace(chr(0), '…')} in a format")
    for part in code.flattened(format):
        if isinstance(part, code.Parameter) and not isinstance(part.inner, PromptText):
            texts = (code.sketch(each.value or ()) for each in writer.survey.assignments[part.name])
            if not all(_KNOWN_DIRECTIVE.fullmatch(each) for text in texts for each in _DIRECTIVE.findall(text)):
                writer.differs("the format that this variable holds")


def _argument(writer: Context, word: code.Word, kind: str, manners: Manner) -> code.Word:
    """`kind` is the letter of its directive. With some shells, a number may be arithmetic."""
    known, is_whole = code.literal(word), kind in "diouxX"
    if kind in "sbc" or code.sketch(word)[:1] in ("'", '"'):
        return word
    if Manner.CALCULATES in manners and (is_whole or known in writer.survey.written):
        parts = list(code.flattened(word))
        if len(parts) == 1 and not (isinstance(parts[0], code.Parameter) and writer.is_list(parts[0])):
            return (Worked(arithmetic.calculated(writer, parse(word), whole=is_whole)),)
    return word


def _with_width_as_argument(format: code.Word, words: code.Words) -> tuple[code.Word, code.Words]:
    """fish refuses `%0s`, which a width from a variable may come to."""
    text, values = code.sketch(format), [part for part in code.flattened(format) if not isinstance(part, code.Literal)]
    if len(values) != 1 or len(words) > 1 or not re.fullmatch(r"[^%]*%-?\0s[^%]*", text):
        return format, words
    return (code.Literal(text.replace("\0", "*")),), ((code.Quoted((values[0],)),), *words)


def _with_known_escapes(part: code.Part) -> code.Part:
    if not isinstance(part, code.Literal):
        return part
    others = {"\\E": "\\e", "\\'": "'", "\\?": "?"}
    return code.Literal(re.sub(r"\\.", lambda found: others.get(found[0], found[0]), part.text))


def _inside_time(format: code.Word) -> code.Word:
    return tuple(
        code.Literal(re.sub(r"%\(|\)T(\\n)?", "", part.text)) if isinstance(part, code.Literal) else part
        for part in code.flattened(format)
    )


def _date(writer: Context, format: code.Word, times: code.Words) -> str:
    known = code.literal(format)
    shown = writer.string((code.Literal("+"), *(format if known is None else (code.Literal(for_any_library(known)),))))
    match [list(code.flattened(time)) for time in times]:
        case [] | [[code.Literal(text="-1")]] | [[code.Parameter(name="EPOCHSECONDS", operator="")]]:
            return f"date {shown}"
        case [[code.Literal(text="-2")]] | [_, _, *_]:
            raise Unsupported("this time for a format")
    return f"_ptrans_date {writer.string(times[0])} {shown}"
