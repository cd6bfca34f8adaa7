"""The segments about the shell itself: the last command, vi's mode, the user, the machine and the time."""

from __future__ import annotations

from dialects.code.writing.quoting import quote, quote_if_needed
from dialects.powerlevel10k.blocks import Element, do, first_of, require, when
from dialects.powerlevel10k.options import Scope
from dialects.prompt import ir
from dialects.reporting.diagnostics import NOWHERE, Level
from dialects.segments.conditions import (
    ALWAYS,
    IS_ROOT,
    NEVER,
    SUCCEEDED,
    Condition,
    Filled,
    Test,
    all_of,
    any_of,
    known,
    negated,
)
from dialects.segments.escapes import FilledDatum
from dialects.segments.nodes import Fixed

_OVER_SSH, _BY_SUDO = Filled("$SSH_CONNECTION$SSH_CLIENT$SSH_TTY"), Filled("$SUDO_COMMAND")
_COMMAND, _VISUAL, _REPLACE = (Test(f"$_ptrans_mode == {mode}") for mode in ("command", "visual", "replace"))
_SPELLED = (FilledDatum(NOWHERE, "$_ptrans_spelled"),)
# The name by which a system knows itself, where its icon's name is not LINUX_ and that name.
_SYSTEMS = {
    "Darwin": "APPLE", "FreeBSD": "FREEBSD", "OpenBSD": "FREEBSD", "DragonFly": "FREEBSD", "SunOS": "SUNOS",
    "archarm": "LINUX_ARCH", "linuxmint": "LINUX_MINT",
}  # fmt: skip


def _can_tell(element: Element, mode: Condition) -> bool:
    """readline knows only insert mode and command mode, and changes only the start of the last line for them."""
    if element.theme.target != "bash" or mode not in (_COMMAND, _VISUAL, _REPLACE):
        return True
    if not element.is_at_cursor:
        message = f"bash changes only the left side of the last line with vi's mode, so {element.name} stays as it is"
        element.options.report.add(
            "no-counterpart", Level.APPROXIMATED, message, element.options.place(f"{element.side}_PROMPT_ELEMENTS")
        )
    return mode == _COMMAND and element.is_at_cursor


def prompt_char(element: Element) -> ir.Nodes:
    options = element.options
    marks = {"VICMD": (_COMMAND, "❮"), "VIVIS": (_VISUAL, "Ⅴ"), "VIOWR": (_REPLACE, "▶"), "VIINS": (ALWAYS, "❯")}
    if not options.is_on("PROMPT_CHAR_OVERWRITE_STATE"):
        del marks["VIOWR"]
    marks = {mode: row for mode, row in marks.items() if _can_tell(element, row[0])}
    ok, failed = (
        first_of(
            (test, element.block((options.dark, ink), (), (Fixed(NOWHERE, mark),), f"{state}_{mode}"))
            for mode, (test, mark) in marks.items()
        )
        for state, ink in (("OK", "76"), ("ERROR", "196"))
    )
    return when(SUCCEEDED, ok, failed)


def vi_mode(element: Element) -> ir.Nodes:
    options = element.options

    def block(state: str, ink: str, name: str, default: str = "") -> ir.Nodes:
        return element.block((options.dark, ink), (), options.drawn(f"VI_{name}_MODE_STRING", default), state)

    normal = block("NORMAL", "white", "COMMAND", "NORMAL")
    cases = (
        (_COMMAND, normal),
        (_VISUAL, block("VISUAL", "white", "VISUAL") if options.has("VI_VISUAL_MODE_STRING") else normal),
        (_REPLACE if options.has("VI_OVERWRITE_MODE_STRING") else NEVER, block("OVERWRITE", "blue", "OVERWRITE")),
        (known(bool(options.text("VI_INSERT_MODE_STRING", "INSERT"))), block("INSERT", "blue", "INSERT", "INSERT")),
    )
    return first_of(case for case in cases if _can_tell(element, case[0]))


def status(element: Element) -> ir.Nodes:
    options = element.options
    is_extended, is_verbose = known(options.is_on("STATUS_EXTENDED_STATES")), options.is_on("STATUS_VERBOSE", True)
    shows_success = options.is_on("STATUS_OK_IN_NON_VERBOSE") or is_verbose
    shows_code = not options.is_on("STATUS_CROSS") and is_verbose
    has_names = not options.is_on("STATUS_HIDE_SIGNAME")
    features = {
        "signal_names": has_names,
        "signal_numbers": options.is_on("STATUS_VERBOSE_SIGNAME", True) and has_names,
        "last_status": not options.is_on("STATUS_SHOW_PIPESTATUS", True),
    }
    element.theme.features |= {name for name, is_on in features.items() if is_on}
    text = (FilledDatum(NOWHERE, "$_ptrans_spelled_status", native=ir.Value(NOWHERE, ir.Fact.STATUS)),)

    def block(state: str) -> ir.Nodes:
        if not options.is_on(f"STATUS_{state}", True) or (state.startswith("OK") and not shows_success):
            return ()
        if state.startswith("OK"):
            return element.block((options.dark, "green"), "OK_ICON", text if state != "OK" else (), state)
        if shows_code:
            return element.block(("red", "226"), "CARRIAGE_RETURN_ICON", text, state)
        return element.block((options.dark, "red"), "FAIL_ICON", (), state)

    ok = when(all_of(is_extended, Test("$_ptrans_statuses == *[1-9]*")), block("OK_PIPE"), block("OK"))
    failures = {"ERROR_PIPE": Test("$_ptrans_statuses == *' '*"), "ERROR_SIGNAL": Test("$_ptrans_status -gt 128")}
    failed = first_of(
        [*((all_of(is_extended, test), block(state)) for state, test in failures.items()), (ALWAYS, block("ERROR"))]
    )
    return (*do("_ptrans_read_statuses"), *when(SUCCEEDED, ok, failed))


def command_execution_time(element: Element) -> ir.Nodes:
    options, prefix = element.options, element.prefix
    least, digits = round(options.number(f"{prefix}_THRESHOLD", 3) * 1000), options.integer(f"{prefix}_PRECISION", 2)
    if digits > 3:
        options.lose(f"{prefix}_PRECISION", "is more than 3, and the clock counts milliseconds")
    element.theme.features |= {"fraction"} if digits > 0 else set()
    element.theme.features |= {"colons"} if options.text(f"{prefix}_FORMAT", "H:M:S") == "H:M:S" else set()
    return (
        *require(all_of(Filled("$_ptrans_duration"), Test(f"$_ptrans_duration -ge {least}"))),
        *do(f"_ptrans_spell_duration {10 ** min(digits, 9)}" if digits > 0 else "_ptrans_spell_duration"),
        *element.block(("red", "226"), "EXECUTION_TIME_ICON", _SPELLED),
    )


def background_jobs(element: Element) -> ir.Nodes:
    options = element.options
    is_counted = known(options.is_on("BACKGROUND_JOBS_VERBOSE_ALWAYS"))
    is_counted = any_of(is_counted, Test("$_ptrans_jobs -gt 1", (ir.Test.JOBS, 2)))
    count = when(is_counted, options.nodes("%j", "")) if options.is_on("BACKGROUND_JOBS_VERBOSE", True) else ()
    block = element.block((options.dark, "cyan"), "BACKGROUND_JOBS_ICON", count)
    return (*require(Test("$_ptrans_jobs -gt 0", (ir.Test.JOBS, 1))), *block)


def _is_default_user(element: Element) -> Condition:
    name = element.options.settings.values.get("DEFAULT_USER")
    return Test(f"$_ptrans_user == {quote_if_needed(name)}") if name and isinstance(name, str) else NEVER


def context(element: Element) -> ir.Nodes:
    options = element.options
    is_at_home = (
        NEVER if options.is_on("ALWAYS_SHOW_CONTEXT") else all_of(_is_default_user(element), negated(_OVER_SSH))
    )
    is_hidden = NEVER if options.is_on("ALWAYS_SHOW_USER") else is_at_home

    def block(state: str) -> ir.Nodes:
        own = f"CONTEXT_{state}_TEMPLATE"
        text = options.drawn(own if options.has(own) else "CONTEXT_TEMPLATE", "%n@%m")
        text = text if is_hidden != NEVER else when(is_at_home, options.nodes("%n", ""), text)
        return element.block((options.dark, "yellow"), (), text, state)

    remote, local = (
        when(_BY_SUDO, block("REMOTE_SUDO"), block("REMOTE")),
        when(_BY_SUDO, block("SUDO"), block("DEFAULT")),
    )
    return (*require(negated(is_hidden)), *when(IS_ROOT, block("ROOT"), when(_OVER_SSH, remote, local)))


def user(element: Element) -> ir.Nodes:
    options = element.options
    colours, text = (options.dark, "yellow"), options.drawn("USER_TEMPLATE", "%n")
    cases = (
        (IS_ROOT, element.block(colours, "ROOT_ICON", text, "ROOT")),
        (_BY_SUDO, element.block(colours, "SUDO_ICON", text, "SUDO")),
        (ALWAYS, element.block(colours, "USER_ICON", options.nodes("%n", ""), "DEFAULT")),
    )
    return (
        *require(ALWAYS if options.is_on("ALWAYS_SHOW_USER") else negated(_is_default_user(element))),
        *first_of(cases),
    )


def host(element: Element) -> ir.Nodes:
    colours, text = (element.options.dark, "yellow"), element.options.drawn("HOST_TEMPLATE", "%m")
    return when(
        _OVER_SSH,
        element.block(colours, "SSH_ICON", text, "REMOTE"),
        element.block(colours, "HOST_ICON", text, "LOCAL"),
    )


def ssh(element: Element) -> ir.Nodes:
    return (*require(_OVER_SSH), *element.block((element.options.dark, "yellow"), "SSH_ICON"))


def root_indicator(element: Element) -> ir.Nodes:
    return (*require(IS_ROOT), *element.block((element.options.dark, "yellow"), "ROOT_ICON"))


def dir_writable(element: Element) -> ir.Nodes:
    return (*require(negated(Test("-w ."))), *element.block(("red", "226"), "LOCK_ICON", state="FORBIDDEN"))


def history(element: Element) -> ir.Nodes:
    return element.block(("244", element.options.dark), (), element.options.nodes("%h", ""))


def clock(element: Element) -> ir.Nodes:
    options, usual = element.options, "%D{%H:%M:%S}" if element.name == "time" else "%D{%d.%m.%y}"
    return element.block(
        (options.light, options.dark), f"{element.prefix}_ICON", options.drawn(f"{element.prefix}_FORMAT", usual)
    )


def os_icon(element: Element) -> ir.Nodes:
    options, scope = element.options, Scope("os_icon")
    linuxes = {
        name[6:-5].lower(): name[:-5] for name in options.icons if name.startswith("LINUX_") and name != "LINUX_ICON"
    }
    icons = {
        system: options.icon(scope, f"{name}_ICON") for system, name in (_SYSTEMS | linuxes).items() if system != "mint"
    }
    usual = options.icon(scope, "LINUX_ICON")
    if any("%" in icon or not icon for icon in (usual, *icons.values())):
        tests = (
            (Test(f"$_ptrans_system == {system}"), options.nodes(icon, "OS_ICON"))
            for system, icon in icons.items()
            if icon != usual
        )
        content = first_of([*tests, (ALWAYS, options.nodes(usual, "LINUX_ICON"))])
        return (*do("_ptrans_read_system"), *element.block(("black", "white"), (), content))
    pairs = " ".join(f"{system} {quote(icon)}" for system, icon in icons.items() if icon != usual)
    choosing = do("_ptrans_read_system", f'_ptrans_alias "$_ptrans_system" {pairs} || _ptrans_name={quote(usual)}')
    return element.block(("black", "white"), (), (*choosing, FilledDatum(NOWHERE, "$_ptrans_name")))


SEGMENTS = {
    **{each.__name__: each for each in (prompt_char, vi_mode, status, command_execution_time, background_jobs)},
    **{each.__name__: each for each in (context, user, host, ssh, root_indicator, dir_writable, history, os_icon)},
    "time": clock,
    "date": clock,
}
