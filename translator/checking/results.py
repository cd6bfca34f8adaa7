"""The faults in what a substitution yields at each prompt: what a function prints, or a hook assigns."""

from __future__ import annotations

import re

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.editing import find
from dialects.code.analysis.value_flow import PRINTERS
from dialects.code.reading.scripts import read_file
from dialects.reporting.diagnostics import Source, Span
from translator.checking.checked_file import CheckedFile, Placed, command_text, reaching_output
from translator.checking.sites import Piece, Site, edited, word_sites

_ESCAPE = r"(?:\x1b|\\[eE]|\\0?33|\\x1[bB])"
_BODY = r"(?:\[(?:[\d;:?\0]|%[sd])*[A-Za-z]|\(B)"
_MARKS = r"\x01|\x02|\\0?0?0[12](?![0-7])|\\x0[12]|\\[12](?![0-7])|%%?[{}]"
_OPENERS = ("\\001", "\\x01", "\\1", "\x01", "%{", "%%{")
_UNMARKED = "the shell counts this control sequence as text"
_DEAD = "marks like these count only in the prompt itself: here they are shown"


def _are_sequences(texts: list[str], working: str) -> bool:
    """A variable may hold bytes on one path through the file, and their spelling on another."""
    return any(re.fullmatch(working, text) for text in texts) and all(
        re.fullmatch(f"(?:{_ESCAPE}{_BODY})+", text) for text in texts
    )


def _in_its_quotes(word: Site) -> str:
    """Single quotes would have to be escaped in the prompt around it."""
    text = "".join(piece.text for piece in word.mended or ())
    is_plain = word.span.text.startswith('"') and not re.search(r'["$`]|\\\\', text)
    return f'"{text}"' if is_plain else word.repair


class Results:
    def __init__(self, file: CheckedFile) -> None:
        self.file, self.spelling = file, file.spelling
        self.seen: set[Site] = set()
        self.inlined: set[int] = set()
        self.is_in_prompt = False  # whether the words are read as a prompt too, so that its marks count in them
        self.is_decoded = False  # whether the prompt's backslashes are read before the command runs

    def check(self, part: code.Part, function: str) -> None:
        """`part` is a substitution in a prompt, outside the marks."""
        for site in self.file.values(part, function):
            self.word(site, "")
        if isinstance(part, code.Parameter) and part.name.startswith("vcs_info_msg"):
            for placed in self.file.statements:
                if re.match(
                    r"zstyle\s+\S*vcs_info\S*\s+(\w*formats|\w*stagedstr)\s", command_text(placed.statement.command)
                ):
                    for site in self.file.words(placed.statement.span, placed)[3:]:
                        self.word(site, "")
        if isinstance(part, code.Output):
            for placed in self.file.printers(part):
                self.command(placed, self.file.words(placed.statement.span, placed))

    def inline(self, site: Site, part: code.Part) -> None:
        """Checks the commands that stand in a `$(…)` of the prompt itself, as a file of their own."""
        piece = next((piece for piece in site.mended or site.pieces if piece.part is part), None)
        found = piece and isinstance(part, code.Output) and re.fullmatch(r"(\$\(|`)(.*)([)`])", piece.text, re.S)
        if not (piece and found) or id(part) in self.inlined or not re.search(rf"{_ESCAPE}|tput|-\w*P", found[2]):
            return
        self.inlined.add(id(part))
        source, words = Source("", found[2]), list[Site]()
        self.is_in_prompt, self.is_decoded = True, not piece.is_early and bool(self.spelling.root_sign)
        for statement in reaching_output(read_file(source, self.file.dialect)):
            sites = word_sites(statement.span, site.unit, site.function, self.file.dialect)
            self.command(Placed(statement, site.function, site.unit), sites)
            words += sites
        self.is_in_prompt = self.is_decoded = False
        for fault in (fault for word in words for fault in word.faults):
            site.warn(
                fault.code, fault.message, fault.span.text, source.text.count(fault.span.text, 0, fault.span.start)
            )
        if edits := {word: _in_its_quotes(word) for word in words if word.mended is not None}:
            text = found[1] + edited(Span(source, 0, len(source.text)), edits) + found[3]
            site.replace(piece, Piece(text, part, piece.is_early))

    def printed_into_prompts(self) -> None:
        """Checks each `printf -v` that sets a prompt."""
        self.is_in_prompt = True
        for placed in self.file.statements:
            command, prompts = placed.statement.command, self.file.prompts
            if code.command_name(command) == "printf" and any(name in prompts for name in effects.writes(command)):
                self.command(placed, self.file.words(placed.statement.span, placed))
        self.is_in_prompt = False

    def command(self, placed: Placed, sites: list[Site]) -> None:
        command = placed.statement.command
        name = code.command_name(command) or ""
        if not isinstance(command, code.Simple) or not sites or sites[0].span.text != name or sites[0] in self.seen:
            return
        self.seen.add(sites[0])
        options, words = effects.split_options(command.words[1:], "v")
        if self.has_own_marks(placed.function) or ("v" in options and not self.is_in_prompt):
            return
        first = len(command.words) - len(words)
        arguments = sites[first : len(command.words)]
        if name == "tput":
            sites[0].warn("unmarked-sequence", _UNMARKED, name)
        if name not in PRINTERS or not arguments:
            return
        if "P" in options and any(re.search(r"%[FKBUS{]", site.span.text) for site in arguments):
            flags = next(site for site in sites[1:first] if "P" in site.span.text)
            flags.warn("unmarked-sequence", "print -P turns colours into sequences that the shell counts as text", "P")
            flags.mended = [Piece(flags.span.text.replace("P", ""))] if flags.span.text != "-P" else []
        printer = name if self.is_decoded or self.file.reads_escapes(command) else ""
        self.word(arguments[0], printer)
        if name == "printf":
            if re.search(self.mark_pattern, arguments[0].span.text):
                return
            printer = "echo" if self.is_decoded or "%b" in arguments[0].span.text else ""
        for site in arguments[1:]:
            self.word(site, printer)

    @property
    def mark_pattern(self) -> str:
        return rf"\\*\\[][]|{_MARKS}" if self.is_in_prompt and self.spelling.root_sign else _MARKS

    def has_own_marks(self, function: str) -> bool:
        """Whether it prints a mark by itself, to enclose what another command prints."""
        return any(part.text in _OPENERS for part in find(tuple(self.file.functions.get(function, ())), code.Literal))

    def word(self, site: Site, printer: str) -> None:
        """`printer` is the command that reads the backslashes in it, if one does."""
        if site in self.seen:
            return
        self.seen.add(site)
        escape = rf"\\*{_ESCAPE}" if self.is_decoded else _ESCAPE if printer else "\x1b"
        sequences = f"(?:{escape}{_BODY})+"
        opener, closer = self.marks(printer)
        dead = r"|(?P<dead>\\[][])" if re.match(self.spelling.dead_in_results, r"\[") else ""
        tokens = re.compile(f"(?P<mark>{self.mark_pattern})|(?P<sequence>{sequences}){dead}")
        is_marked, mended = False, list[Piece]()
        for piece in self.with_sequences_whole(site.pieces):
            if piece.is_early and piece.part:
                texts = [text for text in self.file.texts(piece.part, site.function) if text]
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
        for site in self.file.values(piece.part, user.function):
            marks = re.findall(r"\\[][]", site.span.text) if site.function != user.function else []
            if marks and re.match(self.spelling.dead_in_results, marks[0]):
                user.warn("unmarked-sequence", _DEAD, piece.text)
            else:
                self.word(site, printer)
        if isinstance(piece.part, code.Output):
            self.check(piece.part, user.function)

    def marks(self, printer: str) -> tuple[str, str]:
        if self.is_decoded:
            return self.spelling.marks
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
