"""Checks a prompt or an rc file, repairs it, and checks the repair."""

from __future__ import annotations

import dialects
from dialects.code.analysis.call_graph import closure
from dialects.code.writing.quoting import CONTROL, quote
from dialects.plan.checks import BY_HAND, Examination
from dialects.prompt import ir
from dialects.reporting import limits
from dialects.reporting.diagnostics import Diagnostic, Source, Span
from translator.checking import whole_values
from translator.checking.assignments import Checker
from translator.checking.checked_file import CheckedFile
from translator.checking.paths import Path, paths_to
from translator.checking.sites import Site, braced, edited, text_pieces
from translator.input.bare_prompts import is_assignment


def examine_prompt(source: Source, dialect: str, settings: ir.Settings) -> Examination:
    checks = dialects.checks(dialect)
    if checks.examine:
        return examine_code(source, dialect, settings, is_file=False)
    if not checks.mends_words:
        return whole_values.examine_prompt(source, dialect, settings)

    def checked(text: str, settings: ir.Settings) -> tuple[Checker, list[Site]]:
        whole = Span(source._replace(text=text), 0, len(text))
        site = Site(whole, whole, "", text_pieces(text, dialect))
        checker = Checker(CheckedFile(Source(source.name, ""), dialect), settings)
        checker.check([Path((site,), is_whole=True)], is_main=True)
        return checker, [site]

    with limits.room_to_nest():
        checker, (site,) = checked(source.text, settings)
        checker.mend()
        text = "".join(piece.text for piece in braced([p for p in site.mended or site.pieces if p.text]))
        text = text if site.mended else source.text
        left = {fault.code for fault in checked(text, settings._replace(prompt_subst=True))[1][0].faults}
    option = f"{checks.option}; " if any(fault.code == "subst-off" for fault in site.faults) else ""
    repair = f"{option}PS1={quote(text)}" if option or CONTROL.search(text) else text
    return Examination(_faults({site: left}), [repair])


class _Pass:
    """One reading of an rc file."""

    def __init__(self, file: CheckedFile, settings: ir.Settings) -> None:
        self.checker = Checker(file, settings, may_be_on=bool(file.unread))
        roles = dict.fromkeys(file.prompts.values())
        self.paths: dict[ir.Role, list[Path]] = {r: paths_to(r, file) for r in roles if r is not ir.Role.CORRECTION}
        for role, paths in self.paths.items():
            self.checker.check(paths, is_main=role is ir.Role.MAIN)
        self.checker.results.printed_into_prompts()
        self.sites = [site for sites in file.sites.values() for site in sites]


def examine_code(source: Source, dialect: str, settings: ir.Settings, is_file: bool) -> Examination:
    """`settings` are the shell's options for pasted assignments, which cannot set them."""
    checks, profile = dialects.checks(dialect), dialects.profile(dialect)
    with limits.room_to_nest():
        if checks.examine:
            if profile.as_function and not is_file:
                source = source._replace(text=profile.as_function(profile.variable(ir.Role.MAIN) or "", source.text))
            return checks.examine(source)
        file = CheckedFile(source, dialect)
        if not checks.mends_words:
            return whole_values.examine_code(file, settings)
        is_on = file.turns_substitution_on
        if is_file or not is_assignment(source.text):
            is_implied = file.has_framework or source.name.endswith("-theme")
            settings = settings._replace(prompt_subst=is_on or is_implied)
        settings = settings._replace(promptvars=settings.promptvars and "promptvars" in file.loaded.state.options)
        first = _Pass(file, settings)
        first.checker.mend()
        edits = {site: site.repair for site in first.sites if site.mended is not None}
        left = _faults_left(file, edits, settings, [site for site in first.sites if site.faults])
    needs_option = bool(file.spelling.option) and not is_on and any(map(_needs_substitution, first.sites))
    repairs = [edited(unit, edits).rstrip("; ") for unit in _units(first, edits)]
    if needs_option:
        repairs[:1] = ["; ".join([file.spelling.option, *repairs[:1]])]
    checked = tuple(name for name, role in file.prompts.items() if first.paths.get(role))
    return Examination(_faults(left), repairs, tuple(filter(file.assignments.get, checked)), tuple(file.unread))


def _needs_substitution(site: Site) -> bool:
    is_deferred = any(piece.part and not piece.is_early and piece not in site.pieces for piece in site.mended or ())
    return is_deferred or any(fault.code == "subst-off" for fault in site.faults)


def _units(found: _Pass, edits: dict[Site, str]) -> list[Span]:
    """The statements and functions that change, and those that must run again for the change to show."""
    sites = {*edits, *(site for site in found.sites if any(fault.code == "subst-off" for fault in site.faults))}
    users = found.checker.users
    sites.update(closure(sites, lambda site: [users[site]] if site in users else []))
    for paths in found.paths.values():
        for row, _ in paths:
            is_only_path = all(other == row for other, _ in paths if set(other) & set(row))
            sites.update(row if is_only_path and sites & set(row) else ())
    order = list(found.checker.file.files)
    return sorted({site.unit for site in sites}, key=lambda unit: (-order.index(unit.source), unit.start))


def _faults_left(
    file: CheckedFile, edits: dict[Site, str], settings: ir.Settings, faulty: list[Site]
) -> dict[Site, set[str]]:
    """For each faulty word, the codes of the faults that it still has in the repaired file."""
    left: dict[Site, set[str]] = {}
    for source in dict.fromkeys(site.span.source for site in faulty):
        repaired = source._replace(text=edited(Span(source, 0, len(source.text)), edits))
        again = _Pass(CheckedFile(repaired, file.dialect), settings._replace(prompt_subst=True))
        codes = {s.span.start: {f.code for f in s.faults} for s in again.sites if s.span.source == repaired}
        for site in (site for site in faulty if site.span.source == source):
            is_helped = site in edits or any(fault.code == "colour-left-on" for fault in site.faults)
            own = set() if is_helped else {fault.code for fault in site.faults} - {"subst-off"}
            left[site] = own | codes.get(len(edited(Span(source, 0, site.span.start), edits)), set())
    return left


def _faults(left: dict[Site, set[str]]) -> list[Diagnostic]:
    faults = [
        fault._replace(message=fault.message + BY_HAND) if fault.code in codes else fault
        for site, codes in left.items()
        for fault in site.faults
    ]
    return sorted(faults, key=lambda fault: (fault.span.source.name, fault.span.start))
