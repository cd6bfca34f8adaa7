"""What fish's start-up files mean to the loader. The reader has followed them, and tells of it in three commands."""

from __future__ import annotations

from collections.abc import Collection

from dialects.code import nodes as code
from dialects.emitting.config import VI_KEYS, Event
from dialects.fish.startup.listing import LISTING
from dialects.plan.editing import Editing, by_mode, printed_by_mode
from dialects.plan.loading import EARLIER_HOOKS, Loading, Residue, Words
from dialects.plan.startup import Kept, Startup, Values
from dialects.prompt import ir
from dialects.reporting.diagnostics import LOST_PROMPT, Level, Span

HOOK = "_ptrans_hook"  # takes the name of an `Event`, or nothing for one that other shells lack, and a function's
AGAIN = "_ptrans_again"  # takes the name of an `Event` that draws the prompt again, and the words of a call for that
VI = "_ptrans_vi"  # says that vi's keys are in use
LOSS = "_ptrans_loss"  # takes a message
LOST = "_ptrans_lost"  # takes the reason why the prompt itself cannot be carried
ORIGINAL = "_ptrans_original"  # the function whose text is the user's own code, for the way back

MODE_TEXT = "_ptrans_mode_text"  # the variable with what fish_mode_prompt prints
CURSOR = "fish_cursor_"  # with a mode behind it, the variable that names the cursor's shape
_SHAPES = {"block": 2, "underscore": 4, "line": 6}  # the number of each for the terminal; one less blinks
_BIND_MODE = "fish_bind_mode"
_MODES = {"command": "default", **{mode: mode for mode in ("visual", "replace", "replace_one")}, "*": "insert"}


class _Rules(Startup):
    options = frozenset({"promptvars"})  # a prompt may refer to a variable
    schedulers = HOOK
    listing = LISTING

    def settings(self, options: Collection[str], values: Values) -> ir.Settings:
        return ir.Settings()

    def command(self, loading: Loading, name: str, arguments: Words, span: Span) -> Residue | None:
        texts = [code.sketch(word) for word in arguments]
        if name == LOSS:
            loading.report.add("no-counterpart", Level.APPROXIMATED, texts[0], span)
        elif name == LOST:
            loading.report.add(LOST_PROMPT, Level.DROPPED, texts[0], span)
        elif name == HOOK and texts[0]:
            return loading.set_hooks(Event[texts[0]], texts[0], [EARLIER_HOOKS, texts[1]], span)
        elif name == HOOK:
            loading.state.callbacks.append(f"{HOOK} {texts[1]}")
        elif name == AGAIN:
            loading.state.callbacks.append(" ".join((AGAIN, *texts)))
        elif name == VI:
            loading.state.options.add(VI_KEYS)
        return [] if name in (LOSS, LOST, HOOK, AGAIN, VI) else None

    def edit(self, work: Editing) -> None:
        if VI_KEYS in work.state.options:
            work.add_hook(Event.PROMPT, code.assignment(_BIND_MODE, "insert"), first=True)
            work.add_hook(Event.MODE, by_mode(_BIND_MODE, _MODES), first=True)
            work.needed.add(MODE_TEXT)
            _with_cursor_shapes(work)
        for _, event, *words in (text.split() for text in work.state.callbacks if text.startswith(AGAIN)):
            work.motion.redraws_finished |= Event[event] is Event.FINISH
            if words:
                work.add_hook(Event[event], code.call(words[0], *((code.Literal(word),) for word in words[1:])))

    def written(self, kept: Kept) -> str:
        from dialects.fish.startup.stored_original import discreet  # the other commands start faster without it

        text = "".join(function.body.source for function in kept.functions.get(ORIGINAL, ()))
        assigned = {node.name for node in code.walk(kept.code) if isinstance(node, code.Assign)}
        return discreet(text, assigned, kept.withheld)


def _with_cursor_shapes(work: Editing) -> None:
    """Only where the user has chosen one: fish's own choice depends on its version and on the terminal."""
    values = work.program.values

    def shape(*modes: str) -> str:
        value = next(filter(None, (values.get(CURSOR + mode) for mode in (*modes, "unknown"))), "block")
        words = value.split() if isinstance(value, str) else list(value)
        number = _SHAPES.get("".join(words[:1]), 2)
        return f"\x1b[{number - 1 if 'blink' in words else number} q"

    if not any(values.get(CURSOR + mode) for mode in _MODES.values()):
        return
    choice = printed_by_mode({modes: shape(mode) for modes, mode in _MODES.items()})
    resetting = code.call("printf", (code.Literal(shape("external", "default")),))
    work.define("_ptrans_shape_cursor", (code.Statement(choice),))
    work.define("_ptrans_usual_cursor", (code.Statement(resetting),))
    for event in (Event.PROMPT, Event.MODE):
        work.add_hook(event, code.call("_ptrans_shape_cursor"))
    work.add_hook(Event.COMMAND, code.call("_ptrans_usual_cursor"))


STARTUP: Startup = _Rules()
