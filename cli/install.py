"""`ptrans migrate --install` and `--uninstall`."""

import sys
from collections.abc import Sequence

import dialects
from cli import drawing, output
from dialects.code.writing.quoting import visible
from dialects.reporting.diagnostics import Source
from dialects.reporting.limits import InputError
from translator import Situation, Translation
from translator.engines import looking
from translator.engines.finding import engine_in
from translator.installation import installing
from translator.installation.installing import Change
from translator.installation.obstacles import obstacles
from translator.migration.setups import Setup
from translator.output import stored
from translator.rendering.previewing import preview_of_code
from translator.shells.picture import picture_of_text
from translator.shells.versions import too_old
from translator.verification.verifying import Side, first_prompt


def install(
    translation: Translation,
    setup: Setup,
    *,
    run: bool,
    yes: bool,
    removals: Sequence[Change] = (),
    always: bool = False,
) -> None:
    shell = translation.target
    if isinstance(translation.code, stored.Original) and (file := installing.file_with_own_prompt(shell)):
        output.say(
            f"Nothing to install: this prompt came from {shell}, where {file} still sets one.\n"
            f"To carry what {setup.dialect} had before it, first run `ptrans migrate --uninstall --to {setup.dialect}`."
        )
        return
    engine = dialects.engine(translation.source) if translation.source in dialects.ENGINES else None
    changes = [*installing.plan_install(shell, translation.code, engine, always=always), *removals]
    warnings = [*obstacles(shell, engine.name if engine else ""), *too_old(translation.code, shell)]
    if changes:
        _show(changes)
        _show_preview(translation, setup, run)
    for warning in warnings:
        output.warn(warning)
    if not changes:
        output.say("This prompt is installed already.")
    elif _apply(changes, yes):
        output.say("Installed, but see the warning above." if warnings else f"Done. Start a new {shell} to see it.")


def uninstall(shells: Sequence[str], *, yes: bool) -> None:
    plans = {shell: installing.plan_uninstall(shell) for shell in shells}
    changes = [change for plan in plans.values() for change in plan]
    _show(changes)
    for shell, plan in plans.items():
        if plan and all(change.is_own for change in plan) and not dialects.profile(shell).drop_in:
            folders = " or ".join(dict.fromkeys(str(file.parent) for file in installing.searched_files(shell)))
            output.warn(
                f"found no block of ptrans's in {shell}'s start-up files in {folders}. If it was moved, remove it by "
                "hand: it starts with `# >>> ptrans prompt`, and does nothing without the prompt file."
            )
    if not changes:
        output.say("Nothing is installed.")
    elif _apply(changes, yes):
        output.say("Done. A new shell has its earlier prompt again.")


def _show(changes: list[Change]) -> None:
    for change in changes:
        if change.is_own:
            verb = "Remove" if change.after is None else "Write" if change.before is None else "Replace"
            output.say(visible(f"{verb} {change.path}"))
    for line in (line for change in changes if not change.is_own for line in change.diff().split("\n")):
        output.say(output.painted(visible(line), {"+": "32", "-": "31"}.get(line[:1], "0"), sys.stderr))


def _show_preview(translation: Translation, setup: Setup, run: bool) -> None:
    """Only with --run may the real shell draw it. An exact result looks like its original, which is plainer code."""
    columns = output.columns(sys.stderr) - 2
    try:
        if run:
            picture = first_prompt(Side(translation.target, translation.code))
        elif translation.source in dialects.ENGINES and (found := engine_in(setup)):
            picture = picture_of_text(looking.preview(found).drawn(Situation(columns=columns)), columns)
        else:
            preview = preview_of_code(setup if translation.is_exact else _as_source(translation))
            picture = picture_of_text(preview.drawn(Situation(columns=columns)), columns)
    except InputError as error:
        output.say(visible(f"There is no preview: {error}"))
        return
    output.say("The prompt:" if run else "The prompt, drawn without running its commands:")
    for row in picture.rows:
        output.say("  " + drawing.ansi(row, output.has_colour(sys.stderr)))


def _as_source(translation: Translation) -> Setup:
    return Setup(Source("the result", stored.without_original(translation.code)), translation.target)


def _apply(changes: list[Change], yes: bool) -> bool:
    if not yes:
        print("Make these changes? [y/N] ", end="", file=sys.stderr, flush=True)
        answer = sys.stdin.readline() if sys.stdin else ""
        if not answer:
            raise InputError("no answer came, so nothing was changed: add --yes to go ahead without asking")
        if answer.strip().lower() not in ("y", "yes"):
            output.say("Nothing was changed.")
            return False
    for backup in installing.apply(changes):
        output.say_backup(backup)
    return True
