"""The faults in what a substitution yields at each prompt: what a function prints, or a hook assigns."""

from __future__ import annotations

import re

from dialects.code import nodes as code
from dialects.code.analysis import effects
from translator.checking.program import Placed, Program
from translator.checking.sites import Piece, Site

_ESCAPE = r"(?:\x1b|\\[eE]|\\0?33|\\x1[bB])"
_BODY = r"(?:\[(?:[\d;:?\0]|%[sd])*[A-Za-z]|\(B)"
_MARKS = r"\x01|\x02|\\0?0?0[12](?![0-7])|\\x0[12]|\\[12](?![0-7])|%%?[{}]"
_UNMARKED = "the shell counts this control sequence as text"
_DEAD = "marks like these count only in the prompt itself: here they are shown"


def _are_sequences(texts: list[str], working: str) -> bool:
    """A variable may hold bytes on one way through the file, and their spelling on another."""
    return any(re.fullmatch(working, text) for text in texts) and all(
        re.fullmatch(f"(?:{_ESCAPE}{_BODY})+", text) for text in texts
    )


class Results:
    def __init__(self, program: Program) -> None:
        self.program, self.spelling = program, program.spelling
        self.seen: set[Site] = set()

    def check(self, part: code.Part, function: str) -> None:
        """`part` is a substitution in a prompt, outside the marks."""
        for site in self.program.values(part, function):
            self.word(site, "")
        if isinstance(part, code.Parameter) and part.name.startswith("vcs_info_msg"):
            for placed in self.program.statements:
                if re.match(r"zstyle\s+\S*vcs_info\S*\s+(\w*formats|\w*stagedstr)\s", placed.statement.span.text):
                    for site in self.program.words(placed.statement.span, placed)[3:]:
                        self.word(site, "")
        if isinstance(part, code.Output):
            for placed in self.program.printers(part):
                self.command(placed)

    def command(self, placed: Placed) -> None:
        command = placed.statement.command
        name = code.command_name(command) or ""
        sites = self.program.words(placed.statement.span, placed)
        if not isinstance(command, code.Simple) or not sites or sites[0].span.text != name or sites[0] in self.seen:
            return
        self.seen.add(sites[0])
        options, words = effects.split_options(command.words[1:], "v")
        first = len(command.words) - len(words)
        arguments = sites[first : len(command.words)]
        if name == "tput" and not self.has_own_marks(placed.function):
            sites[0].warn("unmarked-sequence", _UNMARKED, name)
        if name not in ("echo", "print", "printf") or "v" in options or self.has_own_marks(placed.function):
            return
        if "P" in options and any(re.search(r"%[FKBUS{]", site.span.text) for site in arguments):
            flags = next(site for site in sites[1:first] if "P" in site.span.text)
            flags.warn("unmarked-sequence", "print -P turns colours into sequences that the shell counts as text", "P")
            flags.mended = [Piece(flags.span.text.replace("P", ""))] if flags.span.text != "-P" else []
        printer = name if self.program.reads_escapes(name, set(options)) else ""
        is_marked = name == "printf" and any(re.search(_MARKS, site.span.text) for site in arguments[:1])
        for index, site in enumerate(arguments[:1] if is_marked else arguments):
            is_argument = name == "printf" and index
            self.word(site, ("echo" * ("%b" in arguments[0].span.text)) if is_argument else printer)

    def has_own_marks(self, function: str) -> bool:
        """Whether it prints a mark by itself, to enclose what another command prints."""
        opener = r"""["'](?:\\001|\\x01|\\1|%%?\{)["']"""
        return any(re.search(opener, version.body.source) for version in self.program.functions.get(function, ()))

    def word(self, site: Site, printer: str) -> None:
        """`printer` is the command that reads the backslashes in it, if one does."""
        if site in self.seen:
            return
        self.seen.add(site)
        escape = _ESCAPE if printer else "\x1b"
        sequences = f"(?:{escape}{_BODY})+"
        opener, closer = self.marks(printer)
        dead = r"|(?P<dead>\\[][])" * bool(re.match(self.spelling.dead_in_results, r"\["))
        tokens = re.compile(f"(?P<mark>{_MARKS})|(?P<sequence>{sequences}){dead}")
        is_marked, mended = False, list[Piece]()
        for piece in self.with_sequences_whole(site.pieces):
            if piece.is_early and piece.part:
                texts = [text for text in self.program.texts(piece.part, site.function) if text]
                if texts and all(re.fullmatch(_MARKS, text) for text in texts):
                    is_marked = not is_marked
                elif not is_marked and _are_sequences(texts, sequences):
                    site.warn("unmarked-sequence", _UNMARKED, piece.text)
                    mended += [Piece(opener), piece, Piece(closer)]
                    continue
                elif not is_marked:
                    self.follow(site, piece, printer)
                mended.append(piece)
                continue
            text, at = piece.text, 0
            for found in tokens.finditer(text):
                mended.append(Piece(text[at : found.start()]))
                new, at = found[0], found.end()
                if found.lastgroup == "dead":
                    site.warn("unmarked-sequence", _DEAD, new)
                    new = opener if new == r"\[" else closer
                if found.lastgroup != "sequence":
                    is_marked = not is_marked
                elif not is_marked:
                    site.warn("unmarked-sequence", _UNMARKED, new.partition("\0")[0])
                    new = opener + new + closer
                mended.append(Piece(new))
            mended.append(Piece(text[at:]))
        # Sequences that nothing turns into bytes would still be shown.
        is_spelled_out = not printer and any(re.search(r"\\(e|033)\[", p.text) for p in mended if not p.is_early)
        is_changed = "".join(p.text for p in mended) != "".join(p.text for p in self.with_sequences_whole(site.pieces))
        if is_changed and not is_spelled_out:
            site.mended = self.with_holes_filled(mended, site.pieces)

    def follow(self, user: Site, piece: Piece, printer: str) -> None:
        """A variable with the marks of a prompt is not changed for a function's sake, since a prompt may use it too."""
        for site in self.program.values(piece.part, user.function):
            marks = re.findall(r"\\[][]", site.span.text) if site.function != user.function else []
            if marks and re.match(self.spelling.dead_in_results, marks[0]):
                user.warn("unmarked-sequence", _DEAD, piece.text)
            else:
                self.word(site, printer)
        if isinstance(piece.part, code.Output):
            self.check(piece.part, user.function)

    def marks(self, printer: str) -> tuple[str, str]:
        opener, closer = self.spelling.result_marks
        if printer and not opener.isprintable():
            # echo would take a digit behind \001 for part of it.
            return (r"\x01", r"\x02") if printer == "echo" else (r"\001", r"\002")
        return (f"%{opener}", f"%{closer}") if printer == "printf" else (opener, closer)

    @staticmethod
    def with_sequences_whole(pieces: list[Piece]) -> list[Piece]:
        """An expansion inside a sequence, such as a colour's number, becomes a NUL in the text around it."""
        joined: list[Piece] = []
        for piece in pieces:
            last = joined[-1] if joined and not joined[-1].is_early else None
            if last and (not piece.is_early or re.search(rf"{_ESCAPE}\[[\d;\0]*$", last.text)):
                joined[-1] = Piece(last.text + ("\0" if piece.is_early else piece.text))
            else:
                joined.append(piece)
        return joined

    @staticmethod
    def with_holes_filled(mended: list[Piece], pieces: list[Piece]) -> list[Piece]:
        taken = iter([piece for piece in pieces if piece.is_early and piece not in mended])
        filled = []
        for piece in mended:
            first, *rest = piece.text.split("\0")
            filled += [piece] if not rest else [Piece(first), *(p for t in rest for p in (next(taken), Piece(t)))]
        return filled
