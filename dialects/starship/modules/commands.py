"""The shell's own state: how the last command ended and how long it took, jobs, nesting, and the time."""

from __future__ import annotations

import re
from dataclasses import replace

from dialects.code.writing.quoting import quote
from dialects.prompt import ir
from dialects.reporting.diagnostics import Level
from dialects.segments.conditions import (
    ALWAYS,
    NEVER,
    SUCCEEDED,
    Condition,
    Filled,
    Succeeds,
    Test,
    all_of,
    any_of,
    known,
    negated,
)
from dialects.segments.nodes import Do, Each, Segment
from dialects.starship.formatting import Module, Scope, Shown, Value, data, either, inset, markup, text, when

_TIME_TWINS = {"%r": "%-I:%M:%S %p", "%X": "%T", "%x": "%Y M%m %-d", "%c": "%Y M%m %-d, %a %T"}
_SAME_IN_C = re.compile(r"%[-_0^]?[AaBbCDdeFGgHhIjklMmnPpRSsTtUuVWwYyZz%]")


def character(module: Module) -> ir.Nodes:
    modes = {"command": "vimcmd_symbol"}
    if module.shells.new == "fish":  # starship tells no others apart in the other shells
        modes |= {mode: f"vimcmd_{mode}_symbol" for mode in ("visual", "replace", "replace_one")}
    cases = [(Test(f"$_ptrans_mode == {mode}"), markup(option)) for mode, option in modes.items()]
    symbol = either(*cases, (SUCCEEDED, markup("success_symbol")), otherwise=markup("error_symbol"))
    return module.segment(nodes=module.formatted(symbol=symbol))


def status(module: Module) -> ir.Nodes:
    is_fine: Condition = SUCCEEDED
    nodes = _exit_code(module, "format", "$_ptrans_status")
    if module["pipestatus"]:
        is_fine = all_of(SUCCEEDED, Test("$_ptrans_pipestatus != *[1-9]*"))
        whole = _exit_code(module, "pipestatus_format", "$_ptrans_status", pipestatus=_each_of_pipeline)
        nodes = when(module.span, Test("$_ptrans_pipestatus == *' '*"), whole, nodes)
    return module.segment(ALWAYS if module["success_symbol"] else negated(is_fine), nodes=nodes)


def _each_of_pipeline(scope: Scope) -> Shown:
    module = replace(scope.module, needs=[], fallback=scope.look)
    option = "format" if module["pipestatus_segment_format"] is None else "pipestatus_segment_format"
    one = _exit_code(module, option, "$1")
    call = Segment(
        module.span, "piped_status", (*(Do(module.span, need) for need in dict.fromkeys(module.needs)), *one)
    )
    between = when(module.span, Filled("$rest"), inset("pipestatus_separator")(scope).nodes)
    step = Do(module.span, "local code=${rest%% *}\nrest=${rest#* }")
    loop = Each(module.span, "while [[ $rest ]]", (step, replace(call, arguments=('"$code"',)), *between))
    return Shown((Do(module.span, 'local rest="$_ptrans_pipestatus "'), loop), ALWAYS)


def _exit_code(module: Module, option: str, code: str, **more: Value) -> ir.Nodes:
    is_zero = Test(f"{code} == 0", SUCCEEDED.native)
    failure, success = (
        module["style"] if module[name] is None else module[name] for name in ("failure_style", "success_style")
    )
    may_be_zero = known(bool(module["success_symbol"] or module["pipestatus"]))
    module.styles = {"style": (failure, [(is_zero, success)] if may_be_zero == ALWAYS else [])}
    maps, knows_signals = known(module["map_symbol"]), known(module["recognize_signal_code"])
    symbol = either(
        (all_of(may_be_zero, is_zero), markup("success_symbol")),
        (all_of(maps, Test(f"{code} == 126")), markup("not_executable_symbol")),
        (all_of(maps, Test(f"{code} == 127")), markup("not_found_symbol")),
        (all_of(maps, knows_signals, Test(f"{code} == 130")), markup("sigint_symbol")),
        (all_of(maps, knows_signals, Test(f"{code} -gt 128")), markup("signal_symbol")),
        otherwise=markup("symbol"),
    )
    number = data(code, is_sure=True, native=ir.Value(module.span, ir.Fact.STATUS))
    meaning = f'_ptrans_status_meaning "{code}"\nlocal meaning=$_ptrans_meaning'
    signal = f'_ptrans_status_signal "{code}"\nlocal signal=$_ptrans_signal signal_name=$_ptrans_signal_name'
    is_named = any_of(is_zero, Filled("$meaning"), all_of(knows_signals, Test(f"{code} -gt 128")))
    return module.formatted(
        option,
        symbol=symbol,
        status=number,
        int=number,
        hex_status=data("$hex", f'local hex\nprintf -v hex 0x%X "{code}"', is_sure=True),
        common_meaning=data("$meaning", meaning),
        signal_number=either((knows_signals, data("$signal", signal))),
        signal_name=either((knows_signals, data("$signal_name", signal))),
        maybe_int=either((negated(is_named), number), needs=[meaning]),
        **more,
    )


def cmd_duration(module: Module) -> ir.Nodes:
    if module["show_notifications"]:
        module.lose("show_notifications", "no desktop notification is sent after a long command")
    steps = ["_ptrans_spell_time $(( _ptrans_duration / 1000 ))"]
    if module["show_milliseconds"]:
        steps += [
            "[[ $_ptrans_duration -lt 1000 ]] && _ptrans_spelled=",
            "_ptrans_spelled+=$(( _ptrans_duration % 1000 ))ms",
        ]
    is_long = all_of(Filled("$_ptrans_duration"), Test(f"$_ptrans_duration -ge {module['min_time']}"))
    nodes = module.formatted(duration=data("$_ptrans_spelled", *steps, is_sure=True))
    return module.segment(known(module["min_time"] >= 0), is_long, nodes=nodes)


def jobs(module: Module) -> ir.Nodes:
    old, for_symbol, for_number = module["threshold"], module["symbol_threshold"], module["number_threshold"]
    least = 1 if min(old, for_symbol, for_number) > 0 else 0
    if min(old, for_symbol, for_number) < 0:
        return ()
    if old != 1:
        for_symbol, for_number = (1, old + 1) if old else (0, 0)

    def at_least(count: int, sure: int = least) -> Condition:
        return ALWAYS if count <= sure else Test(f"$_ptrans_jobs -ge {count}", (ir.Test.JOBS, count))

    number = data("$_ptrans_jobs", is_sure=True, native=ir.Value(module.span, ir.Fact.JOBS))
    nodes = module.formatted(
        symbol=either((at_least(for_symbol), markup("symbol"))), number=either((at_least(for_number), number))
    )
    return module.segment(at_least(least, sure=0), nodes=nodes)


def shlvl(module: Module) -> ir.Nodes:
    offset = max(module["repeat_offset"], 0)
    least = max(module["threshold"], offset + 1 if offset else 0)

    def repeated(scope: Scope) -> Shown:
        header = f"for (( level = {offset}; level < SHLVL; level++ ))"
        return Shown((Do(module.span, "local level"), Each(module.span, header, markup("symbol")(scope).nodes)))

    level = data("$SHLVL", is_sure=True, native=ir.Value(module.span, ir.Fact.SHELL_LEVEL))
    nodes = module.formatted(shlvl=level, symbol=repeated if module["repeat"] else markup("symbol"))
    is_deep = Test(f"$SHLVL -ge {least}", (ir.Test.SHELL_LEVEL, least))
    return module.segment(is_deep if module["repeat"] or not offset else NEVER, nodes=nodes)


def shell(module: Module) -> ir.Nodes:
    old, new = (f"{name or module.shells.new}_indicator" for name in module.shells)
    if module[old] != module[new]:
        message = f"the shell module shows {module[new]!r}, as starship does in {module.shells.new}"
        module.settings.report.add("shell-identity", Level.APPROXIMATED, message, module.span)
    named = {name: text(value or "") for name, value in module.options.items() if name.endswith("_indicator")}
    return module.segment(nodes=module.formatted(indicator=markup(new), **named))


def sudo(module: Module) -> ir.Nodes:
    return module.segment(Succeeds("command -v sudo >/dev/null && sudo -Nnv >/dev/null 2>&1"), nodes=module.formatted())


def time(module: Module) -> ir.Nodes:
    def directive(found: re.Match[str]) -> str:
        if found[0] in _TIME_TWINS or _SAME_IN_C.fullmatch(found[0]):
            return _TIME_TWINS.get(found[0], found[0])
        module.lose("time_format", f"the shells' clocks do not have {found[0]}")
        return ""

    written = module["time_format"] if module["time_format"] is not None else "%r" if module["use_12hr"] else "%T"
    clock = re.sub(r"%[-_0^#]*[0-9.:]*.?", directive, written)
    asking = " ".join(("_ptrans_clock", quote(clock), *_zone(module["utc_time_offset"])))
    nodes = module.formatted(time=data("$_ptrans_time", asking, is_sure=True, native=ir.Clock(module.span, clock)))
    return module.segment(*_time_range(module["time_range"]), nodes=nodes)


def _zone(offset: str) -> list[str]:
    """A value for TZ, which counts westwards."""
    if re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)", offset) and abs(float(offset)) < 24:
        minutes = round(abs(float(offset)) * 60)
        return [f"UTC{'-' if float(offset) > 0 else '+'}{minutes // 60}:{minutes % 60:02}"]
    return [offset] if re.fullmatch(r"UTC|[A-Za-z]+(/[\w+-]+)+", offset, re.ASCII) else []


def _time_range(written: str) -> list[str | Condition]:
    """Times are compared as numbers such as 1093000, whose leading 1 keeps them decimal."""
    found = [re.fullmatch(r"(\d\d):?(\d\d)?:?(\d\d)?", part, re.ASCII) for part in written.split("-")]
    if len(found) != 2 or not any(found):
        return []
    start, end = ("1" + "".join(each.groups("00")) if each else "" for each in found)
    limits = [Test(f"$_ptrans_time {test} {limit}") for test, limit in (("-ge", start), ("-lt", end)) if limit]
    return ["_ptrans_clock 1%H%M%S", all_of(*limits) if start < end else any_of(*limits)]
