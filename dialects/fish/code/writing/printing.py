"""Writes `echo`, `print`, `printf` and their kin."""

from __future__ import annotations

import re

from dialects.code import nodes as code
from dialects.code.analysis.effects import split_options
from dialects.code.evaluating import terminfo
from dialects.code.evaluating.backslashes import unescape
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.writing.lines import Lines
from dialects.fish.code.writing import arithmetic, assignments, fields
from dialects.fish.code.writing.context import Context, Words
from dialects.fish.code.writing.lines import substitution
from dialects.fish.code.writing.traits import May
from dialects.fish.code.writing.values import Worked, printed
from dialects.fish.emitting.words import quote
from dialects.fish.emitting.words import word as joined_word
from dialects.prompt.timeformat import for_any_library

_UNFINISHED = re.compile(r"(?<!\\)(\\\\)*\\([0xuU][\da-fA-F]*)?\0")
_PRINTS_A_LINE = re.compile(r'"?\$?\(((?:string (?:replace|sub|upper|lower|length)|math|path) .*(?:"|\w))\)"?')
_TERMCAP = {
    "UP": "cuu",
    "DO": "cud",
    "RI": "cuf",
    "LE": "cub",
    "up": "cuu1",
    "Co": "colors",
    "co": "cols",
    "li": "lines",
}


def _listed(writer: Context, words: Words) -> str:
    """For a command to which an empty argument alone is as good as none."""
    if len(words) == 1 and not re.search(r"[*?[{(]", fields.unquoted_text(words[0])):
        return fields.field(writer, words[0], is_printed=True).arguments
    return writer.arguments(words)


def _unescaped(word: code.Word, command: str) -> code.Word:
    def part(old: code.Part) -> code.Part:
        if isinstance(old, code.Quoted):
            return code.Quoted(_unescaped(old.parts, command))
        if isinstance(old, code.Literal) and "\\" in old.text:
            return code.Literal(unescape(old.text, echo=command == "echo", keep_unknown=command != "print"))
        return old

    runs: list[code.Part] = []
    for each in word:  # a backslash and its letter may be quoted apart
        is_open = (
            runs and isinstance(runs[-1], code.Literal) and "\\" in runs[-1].text and isinstance(each, code.Literal)
        )
        runs[-1:] = [code.Literal(code.sketch((runs[-1], each)))] if is_open else [*runs[-1:], each]
    return tuple(map(part, runs))


def _line(writer: Context, words: Words, backslashes: str, ends_line: bool, separator: str = " ") -> str:
    """`backslashes` is the command in whose way they are read, if they are."""
    expansions = (part for word in words for part in code.flattened(word) if not isinstance(part, code.Literal))
    is_late = any(May.HAVE_BACKSLASHES in writer.traits.of((part,)) for part in expansions)
    if backslashes and (
        is_late or any(_UNFINISHED.search(code.sketch(word)) or "\\c" in code.sketch(word) for word in words)
    ):
        return f"_ptrans_echo {quote(separator)} {quote(chr(10) * ends_line)} {_listed(writer, words)}".rstrip()
    words = tuple(_unescaped(word, backslashes) for word in words) if backslashes else words
    arguments = _listed(writer, words)
    if separator != " ":
        return rf"printf '%s\n' {arguments}" if ends_line else f'echo -n -- "$(string join -- \\n {arguments})"'
    parts = [type(part) for word in words for part in code.flattened(word)]
    is_whole_line = ends_line and not writer.is_tested and parts in ([code.Parameter], [code.Arithmetic])
    if is_whole_line and (found := _PRINTS_A_LINE.fullmatch(arguments)):
        return found[1]
    arguments = "" if arguments == "''" else arguments
    return f"{echo_for(writer, words[0] if words else (), ends_line)} {arguments}".rstrip()


def echo_for(writer: Context, first: code.Word, ends_line: bool = True) -> str:
    """`echo` with its options, and with their end if the first argument could be taken for more."""
    command = "echo" if ends_line else "echo -n"
    is_one = all(isinstance(part, (code.Quoted, code.Literal)) for part in first)
    has_other_letter = is_one and re.search(r"[^-nseE\0]", code.sketch(first))
    return f"{command} --" if May.START_WITH_DASH in writer.traits.of(first) and not has_other_letter else command


def echo(writer: Context, words: Words) -> Lines:
    options = ""
    while words and re.fullmatch("-[neE]+", text := code.sketch(words[0])):
        options, words = options + text, words[1:]
    by_default = writer.traits.echo_reads_backslashes
    words = words[1:] if by_default and words and code.literal(words[0]) == "-" else words
    if words and code.literal(words[0]) is None and May.BE_OPTION in writer.traits.of(words[0]):
        writer.differs("an option of `echo` that is computed")
    reads = options.rfind("e") > options.rfind("E") or (by_default and "E" not in options)
    return [_line(writer, words, "echo" * reads, "n" not in options)]


def print_(writer: Context, arguments: Words) -> Lines:
    options, words = split_options(arguments, "fuv")
    if unknown := set(options) - set("nrRlfuvDb"):
        raise Unsupported(f"print -{unknown.pop()}")
    if "D" in options:
        words = tuple((Worked(printed(f"_ptrans_with_tilde {writer.string(word)}", May.NOTHING)),) for word in words)
    if "f" in options:
        line = _formatted(writer, options["f"], words)
    else:
        backslashes = "" if options.keys() & {"r", "R"} else "print"
        line = _line(writer, words, backslashes, not options.keys() & {"n", "v"}, "\n" if "l" in options else " ")
    if "v" in options:
        return _kept(writer, options["v"], line, words)
    return [line + (f" >&{writer.string(options['u'])}" if code.sketch(options.get("u", ())) not in ("", "1") else "")]


def _kept(writer: Context, name: code.Word, line: str, words: Words) -> Lines:
    """What `line` prints goes into a variable, with any newlines at its end."""
    may_end = any(code.sketch(word).endswith("\\n") or May.END_IN_NEWLINE in writer.traits.of(word) for word in words)
    value = (
        printed(f"begin; {line}; echo; end", May.END_IN_NEWLINE).word
        if may_end
        else joined_word([substitution([line])])
    )
    return assignments.to_computed(writer, name, value)


def printf(writer: Context, arguments: Words) -> Lines:
    options, words = split_options(arguments, "v")
    if not words:
        raise Unsupported("printf without a format")
    if "v" in options and code.literal(words[0]) == "%s" and len(words) == 2:
        return assignments.to_computed(writer, options["v"], writer.string(words[1]))
    line = _formatted(writer, words[0], words[1:])
    return _kept(writer, options["v"], line, words) if "v" in options else [line]


def _formatted(writer: Context, format: code.Word, words: Words) -> str:
    text = code.sketch(format).replace("%%", "")
    if found := re.fullmatch(r"([^%\0]*)%\(([^)]*)\)T([^%\0]*)", code.sketch(format)):
        whole = unescape(found[1]) + found[2] + unescape(found[3])
        line = _date(
            writer, (code.Literal(whole.removesuffix("\n")),) if "\0" not in whole else _inside_time(format), words
        )
        return line if whole.endswith("\n") else f"echo -n {joined_word([substitution([line])])}"
    if unknown := re.search(r"%[-+ #\d.*]*[(qQn$]", text):
        raise Unsupported(f"{unknown[0]} in a format")
    if (
        not writer.semantics.has_whole_arrays
        and re.search(r"%-?[\d.*\0]+s", text)
        and not all(code.sketch(word).isascii() for word in words)
    ):
        writer.differs("a width that counts bytes")
    format, words = _with_width_as_argument(format, words)
    with writer.changed(rounds=bool(re.search(r"%[\d.]*[dif]", text)) and "%s" not in text):
        words = _with_whole_numbers(writer, text, words) if writer.semantics.has_whole_arrays else words
        written = writer.string(tuple(map(_with_known_escapes, code.flattened(format))))
        return f"printf {written} {writer.arguments(words)}".rstrip()


def _with_width_as_argument(format: code.Word, words: Words) -> tuple[code.Word, Words]:
    """fish refuses `%0s`, which a width from a variable may come to."""
    text, values = code.sketch(format), [part for part in code.flattened(format) if not isinstance(part, code.Literal)]
    if len(values) != 1 or len(words) > 1 or not re.fullmatch(r"[^%]*%-?\0s[^%]*", text):
        return format, words
    return (code.Literal(text.replace("\0", "*")),), ((code.Quoted((values[0],)),), *words)


def _with_whole_numbers(writer: Context, format: str, words: Words) -> Words:
    """For a shell whose %d takes arithmetic, and so a fraction or a zero in front."""
    directives = re.findall(r"%[-+ #\d.]*(.)", format)

    def whole(word: code.Word, directive: str) -> code.Word:
        parts = list(code.flattened(word))
        if directive not in "di" or len(parts) != 1 or code.sketch(word).startswith("'") or "*" in directives:
            return word
        term = arithmetic.read(writer, word)
        return (Worked(arithmetic.calculated(writer, term, whole=True)),)

    return tuple(map(whole, words, directives)) if len(words) == len(directives) else words


def _with_known_escapes(part: code.Part) -> code.Part:
    others = {"\\E": "\\e", "\\'": "'", "\\?": "?"}
    is_text = isinstance(part, code.Literal)
    return (
        code.Literal(re.sub(r"\\.", lambda found: others.get(found[0], found[0]), code.sketch((part,))))
        if is_text
        else part
    )


def _inside_time(format: code.Word) -> code.Word:
    return tuple(
        code.Literal(re.sub(r"%\(|\)T(\\n)?", "", part.text)) if isinstance(part, code.Literal) else part
        for part in code.flattened(format)
    )


def _date(writer: Context, format: code.Word, times: Words) -> str:
    known = code.literal(format)
    shown = writer.string((code.Literal("+"), *(format if known is None else (code.Literal(for_any_library(known)),))))
    if (
        not times
        or code.literal(times[0]) == "-1"
        or list(code.flattened(times[0])) == [code.Parameter("EPOCHSECONDS")]
    ):
        return f"date {shown}"
    return f"_ptrans_date {writer.string(times[0])} {shown}"


def strftime(writer: Context, arguments: Words) -> Lines:
    options, words = split_options(arguments, "s")
    if options.keys() - {"s"} or not words:
        raise Unsupported("this form of strftime")
    if re.search(r"%-?([fKLN]|\d*\.)", code.sketch(words[0]).replace("%%", "")):
        writer.differs("a time format with the shell's own directives")
    line = _date(writer, words[0], words[1:])
    return _kept(writer, options["s"], line, ()) if options else [line]


def terminal(writer: Context, words: Words) -> Lines:
    """`tput`, and the builtins that do its work."""
    texts = list(map(code.sketch, words))
    if sequence := terminfo.tput(texts):
        return [f"echo -n {quote(sequence)}"]
    if texts in (["cols"], ["lines"], ["co"], ["li"]):
        return ["echo $COLUMNS" if texts[0].startswith("c") else "echo $LINES"]
    named = (code.Literal(_TERMCAP[texts[0]]),) if texts and texts[0] in _TERMCAP else (*words, ())[0]
    return [f"tput {writer.arguments((named, *words[1:]))}"]
