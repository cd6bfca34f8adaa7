"""Refuses a result that has lost the prompt itself, or that is too long to be mended."""

from __future__ import annotations

from dialects.plan.installed import shell_on_path
from dialects.prompt import ir
from dialects.reporting.diagnostics import LOST_PROMPT, Level, Report, Source
from dialects.reporting.limits import InputError
from translator.migration.loading.rc_file import load
from translator.migration.reporting.blank import is_blank
from translator.migration.selecting.choosing import choose
from translator.migration.selecting.selection import Selection
from translator.migration.setups import Setup
from translator.translation.refusing import lost_prompt
from translator.translation.translating import Translation

_MOST_LINES, _MOST_LOSSES = 2_000, 10  # the longest result of a theme that comes out right has a third of these lines


def check_can_be_mended(result: Translation, name: str) -> None:
    """Nobody can find and repair many losses in a whole program. `name` is that of the original."""
    losses, lines = sum(found.is_loss for found in result.diagnostics), result.code.count("\n")
    if losses > _MOST_LOSSES and lines > _MOST_LINES:
        raise InputError(
            f"there is no result, since the prompt of {name} is a whole program: "
            f"it would take {lines:,} lines of {result.target}, and still differ in {losses} places"
        )


def check_prompt_is_kept(selection: Selection, result: Translation, may_run: bool) -> None:
    """`result` is what `selection` became. A prompt may be blank on purpose, so there must be a cause as well."""
    if causes := [found for found in result.diagnostics if found.code == LOST_PROMPT]:
        raise lost_prompt(result.target, causes)
    causes = [found for found in result.diagnostics if found.level is Level.DROPPED or found.code == "needs-run"]
    if not causes or not (ir.Role.MAIN.value in selection.loaded.prompt_places or ir.Role.MAIN in selection.built):
        return
    is_lost = is_blank(selection, selection.statements) or _reads_blank(result)
    if is_lost or (may_run and not result.is_exact and _draws_blank(result)):
        raise lost_prompt(result.target, causes)


def _reads_blank(result: Translation) -> bool:
    try:
        chosen = choose(load(Setup(Source("the result", result.code), result.target), Report()))
    except InputError:  # it is past the limits for reading, so there is plenty of it
        return False
    return is_blank(chosen, (*chosen.loaded.residue, *(hook for _, hook in chosen.loaded.active_hooks())))


def _draws_blank(result: Translation) -> bool:
    """In the real shell, if it is here. This runs the prompt's commands."""
    from translator.verification.session import MARK  # what drives a shell is slow to import
    from translator.verification.verifying import Side, first_prompt

    if not shell_on_path(result.target):
        return False
    try:
        lines = first_prompt(Side(result.target, result.code)).lines()
    except InputError:  # it hangs, or ends the shell
        return True
    return not "".join(lines).replace(MARK, "").strip()
