"""zsh's options, modules and variables that change what an escape shows."""

from __future__ import annotations

import re

from dialects.code import nodes as code
from dialects.plan.adjusting import Adjusting
from dialects.zsh.startup import widgets
from dialects.zsh.startup.settings import host, named_folders, near_colours

_FOLDER = r"%-?\d*(?:[~/dcC.]|\(\d*[~/cC.])"
_RIGHT = r"\bRPS[12]\b"


def adjust(work: Adjusting) -> None:
    if work.switch("promptvars"):
        work.options.add("promptsubst")
    work.follow_links(_FOLDER, "chaselinks", "physical", "-w")
    work.keep_clock(r"%[DTt@*wW]|%\d*\(\d*[tTdDw]", r"%[wt@]|%D\{[^}]*%[aAbBcprxX]")
    for adjustment in (host, named_folders, near_colours):
        adjustment.adjust(work)
    # The line editor sets KEYMAP only after the prompt is expanded, unless a widget has that done again.
    if work.shows(r"\bKEYMAP\b") and not widgets.redrawing(work.hooks, work.program.functions):
        work.append(code.assignment("KEYMAP", ""))
    _announce_the_rest(work)


def _announce_the_rest(work: Adjusting) -> None:
    if not work.switch("chaselinks", "physical", "-w"):
        message = "with CHASE_DOTS, `cd ..` out of a linked folder ends elsewhere than in the new shell"
        work.announce(_FOLDER, message, work.switch("chasedots"))
    message = "SINGLE_LINE_ZLE hides the right prompt; here it is shown"
    work.announce(_RIGHT, message, work.switch("singlelinezle", "-M"))
    for option, sign, effect in (
        ("zle", _RIGHT, "there is no right prompt"),
        ("multibyte", r"%-?\d+[<>(]", "bytes count"),
    ):
        if option in work.switches and not work.switch(option):
            work.announce(sign, f"with {option.upper()} off {effect}, unlike here", work.switches[option].span)
    for variable, sign, shown in (
        ("HOME", named_folders.SIGN, "where ~ is shown"),
        ("USERNAME", "%n", "what %n shows"),
        ("SHLVL", r"%L|%\d*\(\d*L", "what %L shows"),
    ):
        work.announce(sign, f"{variable} decides {shown}, and does not come along", work.place_of(variable))
    terminal = work.program.values.get("TERM")
    if isinstance(terminal, str) and not re.search("256|direct|kitty|alacritty", terminal):
        message = f"with TERM={terminal} zsh may know fewer colours; the translation takes it to have 256"
        work.announce(r"%[FK]\{(#|0*([89]|[1-9]\d))", message, work.place_of("TERM"))
    if "g_" in str(work.program.values.get("zle_highlight")):  # as in fg_start_code
        message = "zle_highlight changes the sequences that %F and %K send"
        work.announce("%[FKfk]", message, work.place_of("zle_highlight"))
