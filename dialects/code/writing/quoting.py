"""Quotes text so that both shells read it back unchanged, in any locale."""

import re

CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\udc80-\udcff]")
RESTORE_STATUS = '_ptrans_return "$_ptrans_status"'
_BARE = re.compile(r"[\w@%+:,./-][\w@%+:,./=-]*", re.ASCII)
_NAME_ALONE = re.compile(r"\$\{([A-Za-z_]\w*|[0-9?@*])\}")
_NAMED = {"\x1b": r"\e", "\n": r"\n", "\r": r"\r", "\a": r"\a", "\t": r"\t"}


def octal(char: str) -> str:
    return "".join(f"\\{byte:03o}" for byte in char.encode(errors="surrogateescape"))


def visible(text: str) -> str:
    """`text` with backslash sequences in place of what would act on a terminal or end a comment."""
    return CONTROL.sub(lambda found: _NAMED.get(found[0]) or octal(found[0]), text)


def quote(text: str) -> str:
    if CONTROL.search(text):
        return "$'" + visible(text.replace("\\", "\\\\").replace("'", "\\'")) + "'"
    return "'" + text.replace("'", "'\\''") + "'"


def quote_if_needed(text: str) -> str:
    return text if _BARE.fullmatch(text) else quote(text)


def with_bare_slashes(pattern: str) -> str:
    """Only in the pattern of a replacement does a slash need its backslash."""
    if re.search("['\"]", re.sub(r'"\$\{\w+-?\}"', "", pattern)):
        return pattern
    return re.sub(r"\\(.)", lambda found: found[found[1] == "/"], pattern)


def with_visible_members(characters: str) -> str:
    """For a set in a pattern, where a newline behind a backslash would vanish."""
    return re.sub(rf"\\({CONTROL.pattern})", lambda found: quote(found[1]), characters)


class Expansion(str):
    """Shell code that is valid between double quotes."""


class Bare(str):
    """Shell code that is written as it is."""


def concatenate(pieces: list[str]) -> str:
    """One shell word. Pieces that are neither `Expansion` nor `Bare` are text."""
    runs: list[list[str]] = []
    pieces = list(filter(None, pieces))
    for piece, following in zip(pieces, [*pieces[1:], " "], strict=False):
        if type(piece) is Expansion and _NAME_ALONE.fullmatch(piece) and re.match(r"[^\w[:{'(]", following):
            piece = Expansion("$" + piece[2:-1])
        if runs and type(piece) is type(runs[-1][0]):
            runs[-1].append(piece)
        else:
            runs.append([piece])
    word, is_open = [], False
    for index, run in enumerate(runs):
        text, kind = "".join(run), type(run[0])
        beside = any(isinstance(other[0], Expansion) for other in runs[max(index - 1, 0) : index + 2])
        # At an interactive prompt, ! in double quotes would start a history expansion.
        is_plain = not (re.search(r"[!`]|\$[\w({?]|\\[\\$]", text) or CONTROL.search(text))
        in_quotes = kind is Expansion or (kind is str and beside and is_plain)
        if kind is str:
            text = re.sub(r'[$"]|\\(?="|\Z)', r"\\\g<0>", text) if in_quotes else quote_if_needed(text)
        word.append(text if in_quotes == is_open else f'"{text}')
        is_open = in_quotes
    if is_open:
        word.append('"')
    return "".join(word) or "''"


def double_quoted(pieces: list[str]) -> str:
    return (
        '"' + "".join(re.sub(r'([\\$`"])', r"\\\1", piece) if type(piece) is str else piece for piece in pieces) + '"'
    )


def indented(lines: list[str]) -> list[str]:
    return ["  " + line for line in lines]


def function(name: str, body: list[str]) -> list[str]:
    # An alias of the same name would be expanded in front of (), but not behind `function`.
    head = f"{name}() {{" if name.startswith("_ptrans_") else f"function {name} {{"
    if len(body) == 1 and len(line := f"{head} {body[0]}; }}") <= 100 and not re.search(r"\n|(^| )#|[&;]$", body[0]):
        return [line]
    return [head, *indented(body or [":"]), "}"]


def comment(lines: tuple[str, ...]) -> list[str]:
    return [f"# {visible(line)}".rstrip() for line in lines]


def paragraphs(*blocks: list[str]) -> str:
    return "\n\n".join("\n".join(block) for block in blocks if block) + "\n"
