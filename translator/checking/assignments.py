"""The faults in how an rc file sets its prompts."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.editing import find
from dialects.emitting.repair import MOVES_CURSOR
from dialects.prompt import ir
from dialects.reporting.diagnostics import Diagnostic, Level
from translator.checking import changing
from translator.checking.checked_file import ANY_SEQUENCE, CheckedFile
from translator.checking.paths import Path
from translator.checking.prompts import WHOLE_ONLY, check_prompt, fixed
from translator.checking.results import Results
from translator.checking.sites import Piece, Site, deferred

_MARK = re.compile(r"\\\\|%%|\\\[|\\\]|%\{|%\}|\\00[12]|[\x01\x02]")
_UNKNOWN = "${{_ptrans_{}}}"
# Digits are text in a prompt, and do no harm inside a control sequence or the name of a colour.
_TEXT = "9870{}0789"
_SEQUENCE = f"\x1b[{_TEXT}m"
_STAND_IN = re.compile(r"\$\{_ptrans_(\d+)\}|\x1b\[9870(\d+)0789m|9870(\d+?)0789")
_DEEPEST = 4
_ENDING_COLOURS = frozenset(("DEBUG", "PS0", "POSTEDIT", "preexec", "preexec_functions", "RPS1", "RPROMPT"))


class Stretch(NamedTuple):
    """A piece of a prompt's text, and where it comes from."""

    text: str
    site: Site
    piece: Piece


class Checker:
    def __init__(self, file: CheckedFile, settings: ir.Settings, may_be_on: bool = False) -> None:
        """`may_be_on` says that code which was not read may turn substitution on."""
        self.file, self.spelling, self.dialect = file, file.spelling, file.dialect
        self.substitutes = settings.prompt_subst if self.spelling.option else settings.promptvars
        self.settings, self.may_be_on = settings._replace(prompt_subst=True), may_be_on
        self.results = Results(file)
        self.visited: set[Site] = set()
        self.users: dict[Site, Site] = {}  # the word into which each variable's value is pasted
        self.variables: dict[Site, str] = {}  # and the name of that variable
        self.to_mend: dict[Site, bool] = {}  # and whether its open marks and conditionals are to be closed
        self.to_reset: set[Site] = set()

    def check(self, paths: list[Path], is_main: bool) -> None:
        found = [(sites, list(self.faults(sites, is_whole, is_main))) for sites, is_whole in paths]
        for sites, faults in found:
            for root, site, fault in faults:
                # Not every path can be taken, so a fault that spans several words counts only if all paths have it.
                others = (faults for sites, faults in found if root in sites)
                if fault.code in WHOLE_ONLY and not all((root, site, fault) in other for other in others):
                    continue
                site.add(fault)
                if fault.code == "colour-left-on":
                    self.to_reset.add(sites[-1])
                else:
                    self.to_mend[site] = self.to_mend.get(site, False) or fault.code in WHOLE_ONLY

    def faults(self, sites: tuple[Site, ...], is_whole: bool, is_main: bool) -> Iterator[tuple[Site, Site, Diagnostic]]:
        stretches: list[Stretch] = []
        roots: list[Site] = []
        for site in sites:
            self.lay_out(site, stretches, site is sites[0], 0)
            roots += [site] * (len(stretches) - len(roots))
        text = "".join(stretch.text for stretch in stretches)
        owners = [index for index, stretch in enumerate(stretches) for _ in stretch.text]
        for found in check_prompt(text, self.dialect, self.settings_for(text), is_whole) if text else ():
            if found.code == "subst-off" or not self.is_fault(found, text, is_main):
                continue
            index = owners[min(found.span.start, len(owners) - 1)]
            _, site, piece = stretches[index]
            if piece.part:
                earlier = [other.text for other in site.pieces[: site.pieces.index(piece)]]
                place = site.place(piece.text, earlier.count(piece.text))
            else:
                own = "".join(s.text for s in stretches[:index] if s.site is site and not s.piece.part)
                written = text[found.span.start : min(found.span.end, owners.index(index) + len(piece.text))]
                place = site.place(written, (own + text[owners.index(index) : found.span.start]).count(written))
            yield roots[index], site, found._replace(span=place)

    def settings_for(self, text: str) -> ir.Settings:
        is_off = self.spelling.option and not self.substitutes and not re.search(r"\$[\w({]|`", text)
        return self.settings._replace(prompt_subst=not is_off)

    def is_fault(self, found: Diagnostic, text: str, is_main: bool) -> bool:
        if found.code == "colour-left-on":
            # People colour what they type on purpose, and end it before the command runs.
            return is_main and _ENDING_COLOURS.isdisjoint(self.file.mentions)
        if found.code == "unclosed" and found.span.text.startswith(("$", "`")) and not self.substitutes:
            return False
        if found.code in ("unclosed", "stray-close"):  # a part that is not known may hold the other half
            return "_ptrans_" not in (text[found.span.start :] if found.code == "unclosed" else text[: found.span.end])
        if found.code == "unknown-escape":
            return not text.startswith("${_ptrans_", found.span.end - 1) and "_ptrans_" not in found.span.text
        return "_ptrans_" not in found.span.text and not (found.code == "unknown-colour" and "9870" in found.span.text)

    def lay_out(self, site: Site, stretches: list[Stretch], is_first: bool, depth: int) -> None:
        """Adds the text of `site`, with that of the variables in it."""
        is_new = site not in self.visited
        self.visited.add(site)
        if is_new:
            self.check_root_sign(site)
        for piece in site.pieces:
            if not piece.part:
                stretches.append(Stretch(piece.text, site, piece))
                continue
            if not is_first and piece is site.pieces[0] and self.is_prompt(piece):
                continue
            is_marked = self.ends_marked("".join(stretch.text for stretch in stretches))
            if is_new:
                (self.check_early if piece.is_early else self.check_late)(site, piece, is_marked)
                if piece.is_early and not is_marked and not self.sequence(site, piece):
                    self.results.inline(site, piece.part)
            fragments = self.fragments(site, piece, is_marked) if depth < _DEEPEST else []
            for fragment in fragments:
                self.note_use(fragment, site, piece)
            if len(fragments) == 1 and len(self.file.givers(piece.part, site.function)) == 1:
                self.lay_out(fragments[0], stretches, True, depth + 1)
                continue
            stretches.append(Stretch(self.image(site, piece, is_marked), site, piece))
            for fragment in fragments:
                if fragment not in self.visited:
                    self.check([Path((fragment,), is_whole=False)], False)

    def note_use(self, value: Site, user: Site, piece: Piece) -> None:
        self.users.setdefault(value, user)
        self.variables[value] = getattr(piece.part, "name", "")

    def is_prompt(self, piece: Piece) -> bool:
        return isinstance(piece.part, code.Parameter) and piece.part.name in self.file.prompts

    def ends_marked(self, text: str) -> bool:
        marks = [mark for mark in _MARK.findall(text[-2000:]) if mark not in ("\\\\", "%%")]
        return bool(marks) and marks[-1] in (r"\[", "%{", r"\001", "\x01")

    def fragments(self, site: Site, piece: Piece, is_marked: bool) -> list[Site]:
        """The values of a variable that is pasted in, if they are more than control sequences."""
        if not piece.is_early or self.sequence(site, piece):
            return []
        sites = self.file.values(piece.part, site.function)
        is_foreign = any(re.search(self.spelling.foreign, other.span.text) for other in sites)
        return [other for other in sites if other is not site] if is_foreign or not is_marked else []

    def sequence(self, site: Site, piece: Piece, start: str = "") -> str:
        """The control sequences that an expansion gives, if it gives nothing else."""
        start = start or (self.spelling.sequence_start if piece.is_early else "\x1b")
        texts = self.file.texts(piece.part, site.function) if piece.part else []
        only = rf"(?:{start}(?:\[[\d;:?\0]*[A-Za-z]|\(B|[78]))*"
        if not any(texts) or not all(re.fullmatch(only, text) for text in texts):
            return ""
        is_certain = (len(texts) == 1 and "\0" not in texts[0]) or MOVES_CURSOR.search(texts[0].replace("\\e", "\x1b"))
        return texts[0].replace("\0", "1") if is_certain else ANY_SEQUENCE

    def image(self, site: Site, piece: Piece, is_marked: bool) -> str:
        """What the check of the text sees in the place of an expansion."""
        assert piece.part
        if sequence := self.sequence(site, piece):
            return sequence
        if is_marked and changing.draws(piece.part, self.file):
            return _TEXT.format(0)
        if not piece.is_early:
            return piece.text
        texts = self.file.texts(piece.part, site.function)
        is_known = len(texts) == 1 and "\0" not in texts[0] and not isinstance(piece.part, code.Output)
        return texts[0] if is_known else _UNKNOWN.format(0)

    def check_root_sign(self, site: Site) -> None:
        if not (sign := self.spelling.root_sign) or self.file.has_own_root_sign:
            return
        for piece, index, place in list(site.unescaped_dollars())[-1:]:
            message = f"double quotes turn {sign} into a plain $, so root does not get a #"
            site.add(Diagnostic("frozen-substitution", Level.WARNING, message, place))
            site.replace(piece, Piece(piece.text[:index] + sign + piece.text[index + 1 :]))

    def check_early(self, site: Site, piece: Piece, is_marked: bool) -> None:
        assert piece.part
        file = self.file
        if self.is_prompt(piece):
            return
        if site.function in file.each_prompt:
            is_pasted = self.substitutes and site not in self.users
            if not (is_pasted and changing.holds_name(piece.part, site.function, file)):
                return
            message = "a folder or branch name is pasted into the prompt, where $(…) in it would be run"
            site.warn("pasted-name", message, piece.text)
        else:
            may_build = len(site.pieces) == 1 or is_marked
            if not (file.runs_once(site.function) and changing.changes(piece.part, file, may_build)):
                return
            site.warn("frozen-substitution", "this is expanded only once, when the line is read", piece.text)
        if self.can_wait(site, piece):
            site.replace(piece, deferred(piece, escapes_first=bool(self.spelling.root_sign)))
            self.check_result(site, piece, is_marked)

    def can_wait(self, site: Site, piece: Piece) -> bool:
        """Whether an expansion gives the same when the prompt makes it."""
        assert piece.part
        file, own = self.file, self.file.locals_of(site.function)
        if any(node.name in own or effects.is_positional(node.name) for node in find(piece.part, code.Parameter)):
            return False
        if site in self.users:  # other code may need the variable's value
            name = self.variables[site]
            if file.uses[name] > sum(p.part == code.Parameter(name) for other in self.visited for p in other.pieces):
                return False
        texts = list(file.texts(piece.part, site.function))
        for placed in file.printers(piece.part):
            command = placed.statement.command
            words = command.words[1:] if isinstance(command, code.Simple) else ()
            printed = file.printed((placed.statement,), placed.function, 0)
            given = (text for word in words for text in file.word_texts(word, placed.function))
            texts += [printed, *(text for text in given if "$" in text)]
        return not any(re.search(rf"{self.spelling.dead_in_results}|\$[({{]", text) for text in texts)

    def check_late(self, site: Site, piece: Piece, is_marked: bool) -> None:
        assert piece.part
        file = self.file
        if self.spelling.option and not self.substitutes and not re.fullmatch(r"\$[^\w({?]", piece.text):
            unless = ", unless a file that could not be read turns it on" if self.may_be_on else ""
            message = f"PROMPT_SUBST is off, so {self.dialect} shows this code as it is{unless}"
            site.warn("subst-off", message, piece.text)
        given = file.values(piece.part, site.function)
        is_set_once = bool(given) and all(not other.function for other in given)
        is_set_once &= isinstance(piece.part, code.Parameter) and piece.part.name not in file.set_by_hooks
        texts = file.texts(piece.part, site.function)
        if is_set_once and any(re.search(self.spelling.dead_in_results, text) for text in texts):
            message = "escapes in a variable are shown as they are, unless double quotes paste it into the prompt"
            site.warn("unmarked-sequence", message, piece.text)
            self.paste(site, piece)
        elif is_set_once and len(given) == 1 and self.is_frozen(given[0]):
            self.note_use(given[0], site, piece)
            self.lay_out(given[0], [], True, 1)
            if given[0].mended:
                self.paste(site, piece)
        else:
            self.check_result(site, piece, is_marked)

    def is_frozen(self, site: Site) -> bool:
        """Whether it asks for a branch just once. A time or a folder may be saved like that on purpose."""
        parts = (piece.part for piece in site.pieces if piece.is_early and re.search("(?i)git|branch", piece.text))
        return any(part and changing.changes(part, self.file, may_build=True) for part in parts)

    def paste(self, site: Site, piece: Piece) -> None:
        site.replace(piece, Piece(piece.text, piece.part, is_early=True))
        self.to_mend.setdefault(site, False)

    def check_result(self, site: Site, piece: Piece, is_marked: bool) -> None:
        assert piece.part
        is_sequence = self.sequence(site, piece, "\x1b")
        if not is_sequence and (not is_marked or changing.draws(piece.part, self.file)):
            self.results.check(piece.part, site.function)
            self.results.inline(site, piece.part)

    def mend(self) -> None:
        for site, is_whole in self.to_mend.items():
            pieces, text = site.mended or site.pieces, ""
            for index, piece in enumerate(pieces):
                text += self.stand_in(site, piece, self.ends_marked(text)).format(index) if piece.part else piece.text
            mended = fixed(text, self.dialect, self.settings_for(text), is_whole, resets=False)
            if mended != text:
                site.mended = list(_restored(mended, pieces))
        for site in self.to_reset:
            site.mended = [*(site.mended or site.pieces), Piece(self.spelling.reset)]

    def stand_in(self, site: Site, piece: Piece, is_marked: bool) -> str:
        """What keeps an expansion's place while the text around it is mended, and is treated as it would be."""
        if self.sequence(site, piece):
            return _SEQUENCE
        is_text = re.fullmatch(r"[^\\%$`\x00-\x1f]+", self.image(site, piece, is_marked))
        return _TEXT if is_text else _UNKNOWN


def _restored(text: str, pieces: list[Piece]) -> Iterator[Piece]:
    at = 0
    for found in _STAND_IN.finditer(text):
        yield Piece(text[at : found.start()])
        yield pieces[int(found[found.lastindex or 0])]
        at = found.end()
    yield Piece(text[at:])
