"""Reports what a migration could not follow or carry."""

from __future__ import annotations

import re
import shutil
from collections.abc import Iterator

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.reporting import limits
from dialects.reporting.diagnostics import NOWHERE, Diagnostic, Level, Span
from translator.migration.loading.environment import PROVIDED, SESSION, SET_BY_PROGRAMS
from translator.migration.loading.hooks import LINE_START
from translator.migration.selecting.selection import Selection

_REGISTERS = re.compile(r"\b(?:zle +-F|async_register_callback|add-zsh-hook +periodic|sched|trap) (.*)")
_COLOUR_NAME = re.compile(r"(?i)(\w*_)?(colou?r|fg|bg|red|green|blue|reset)(_\w*)?")


def gaps(selection: Selection, target: str) -> Iterator[Diagnostic]:
    yield from _not_followed(selection, target)
    yield from _not_read(selection)
    yield from _past_budget(selection)
    yield from _frozen(selection)
    yield from _settings(selection)
    yield from _errors_shown(selection)
    yield from _line_editor(selection)
    yield from _callbacks(selection)
    slicer = selection.slicer
    loads_clock = "zsh/datetime" in selection.loader.commands.modules or "zmodload" in slicer.used.calls
    if selection.dialect == "zsh" and "EPOCHSECONDS" in slicer.used.reads and not loads_clock:
        message = "zsh/datetime is not loaded, so EPOCHSECONDS is empty in the original, and the time here"
        yield Diagnostic("untranslatable-code", Level.APPROXIMATED, message, NOWHERE)
    for option in sorted(selection.options & {"shwordsplit", "ksharrays"}) if slicer.kept_functions else ():
        yield Diagnostic(
            "untranslatable-code", Level.APPROXIMATED, f"the code is read as if {option} were off", NOWHERE
        )


def _line_editor(selection: Selection) -> Iterator[Diagnostic]:
    slicer = selection.slicer
    carried = selection.loader.hooks.redrawing_widgets(selection.loader.functions)
    for name, function, span in selection.loader.commands.widgets:
        is_carried = name == LINE_START and function in carried
        changes = slicer.function_writes(function) if name.startswith("zle-") and not is_carried else ()
        if any(slicer.is_needed(changed) or changed in selection.prompts for changed in changes):
            message = f"the widget {name} changes the prompt while a line is edited"
            yield Diagnostic("no-counterpart", Level.DROPPED, message, span)
    if selection.dialect == "zsh" and re.search(r"default:(?!none)", str(selection.memory.values.get("zle_highlight"))):
        yield Diagnostic("no-counterpart", Level.DROPPED, "zle_highlight's colour for typed text is left out", NOWHERE)


def _callbacks(selection: Selection) -> Iterator[Diagnostic]:
    """Functions that the shell calls between prompts: on a signal, on a timer, or when a background job is done."""
    slicer = selection.slicer
    texts = [
        *(function.body.source for name in slicer.kept_functions for function in selection.functions[name]),
        *(statement.span.text for statement in selection.residue if not isinstance(statement.command, code.Function)),
        *selection.loader.commands.callbacks,
    ]
    named = {word for text in texts for line in _REGISTERS.findall(text) for word in re.findall(r"[\w:.+-]+", line)}
    for name in sorted(selection.functions.keys() - slicer.kept_functions):
        is_callback = name in named or (selection.dialect == "zsh" and re.fullmatch("TRAP[A-Z12]+|periodic", name))
        if is_callback and any(map(slicer.is_needed, slicer.function_writes(name) - {"\0"})):
            message = f"{name} changes the prompt from the background, and is left out"
            yield Diagnostic("no-counterpart", Level.DROPPED, message, NOWHERE)


def _not_followed(selection: Selection, target: str) -> Iterator[Diagnostic]:
    """It is a loss only if the prompt needs a function or a variable that was not found."""
    used = selection.slicer.used
    undefined = used.calls - selection.functions.keys()
    missing = sorted(name for name in undefined if re.fullmatch(r"\w*_[\w-]*", name) and not shutil.which(name))
    missing += sorted(filter(_COLOUR_NAME.fullmatch, used.reads - selection.memory.assigned - used.writes))
    unknown = selection.loader.commands.unknown
    open_names = _never_set(selection) - set(missing) if unknown else set()
    read_late = {name for node in code.walk(_at_each_prompt(selection)) for name in effects.reads(node)}
    for message, span in unknown:
        settable = next((sets for sign, sets in SET_BY_PROGRAMS.items() if re.search(sign, span.text)), None)
        reachable = (name for name in open_names if name in read_late or not _is_done_with(name, span))
        needed = [*missing * (settable is None), *sorted(n for n in reachable if re.fullmatch(settable or ".*", n))]
        if needed:
            yield Diagnostic("needs-run", Level.DROPPED, f"{message}, and the prompt needs {', '.join(needed)}", span)
            missing, open_names = [name for name in missing if name not in needed], open_names - set(needed)
        else:
            yield Diagnostic("needs-run", Level.WARNING, f"{message}; it is taken not to touch the prompt", span)


def _at_each_prompt(selection: Selection) -> tuple[object, ...]:
    bodies = tuple(function.body for name in selection.slicer.kept_functions for function in selection.functions[name])
    return selection.words, bodies, tuple(hook for _, hook in selection.hooks)


def _is_done_with(name: str, span: Span) -> bool:
    """Whether the file names a variable only in front of this place."""
    return name in span.source.text[: span.start] and name not in span.source.text[span.end :]


def _never_set(selection: Selection) -> set[str]:
    """The variables that the prompt's code reads, and that neither it nor a shell, a login or a usual tool sets."""
    slicer = selection.slicer
    nodes = list(code.walk((selection.load, _at_each_prompt(selection))))
    read = {node.name for node in nodes if isinstance(node, code.Parameter) and node.name.isidentifier()}
    read -= selection.memory.assigned | selection.memory.values.keys() | selection.memory.profile.variables.keys()
    read -= {name for node in nodes for name in effects.writes(node)}
    return {name for name in read & slicer.used.reads if not SESSION.fullmatch(name) and not PROVIDED.fullmatch(name)}


def _not_read(selection: Selection) -> Iterator[Diagnostic]:
    used = selection.slicer.used
    for text, reason, span in selection.loader.commands.unread:
        defined = set(re.findall(r"([\w:.+-]+)\s*(?:\+?=|\(\)|\{)", text))
        level = Level.DROPPED if defined & (used.reads | used.calls) else Level.WARNING
        yield Diagnostic("unreadable-statement", level, f"this cannot be read: {reason}", span)


def _past_budget(selection: Selection) -> Iterator[Diagnostic]:
    kinds = (
        (selection.loader.too_large, Level.DROPPED, f"grows past {limits.PROMPT_BYTES // 1024} KiB, and is left empty"),
        (
            selection.loader.too_slow,
            Level.WARNING,
            "takes long to work out, at each start of the new shell",
        ),
    )
    for places, level, fate in kinds:
        reported: set[str] = set()
        for names, span in places:
            if needed := sorted(filter(selection.slicer.is_needed, names - reported)):
                reported.update(needed)
                message = f"the prompt needs {', '.join(needed)}, which {fate}"
                yield Diagnostic("untranslatable-code", level, message, span)


def _names_in_use(selection: Selection) -> set[str]:
    """The prompts, and the functions and variables that they need, with those whose value is written in."""
    kept = selection.slicer.kept_functions
    texts = [prompt.source.text for role, prompt in selection.prompts.items() if role not in selection.built]
    texts += [function.body.source for name in kept for function in selection.functions[name]]
    written_in = set(re.findall(r"\$\{?(\w+)", "\n".join(texts))) & selection.constants.keys()
    return {role.value for role in selection.prompts} | kept | selection.slicer.used.reads | written_in


def _frozen(selection: Selection) -> Iterator[Diagnostic]:
    loader = selection.loader
    shown = _names_in_use(selection) if loader.frozen else set()
    for frozen in loader.frozen:
        names = set(map(selection.memory.canonical, frozen.names or ())) & shown
        names -= loader.live if frozen.unless_live else set()
        if names or frozen.names is None:
            what = f"{frozen.what} ({', '.join(sorted(names))})" if names else frozen.what
            message = f"{what} depends on {', '.join(sorted(frozen.causes))}, but stays as it was here"
            yield Diagnostic("fixed-value", Level.APPROXIMATED, message, frozen.span)


def _settings(selection: Selection) -> Iterator[Diagnostic]:
    if not selection.loader.caveats:
        return
    texts = [role.value for role in selection.prompts]
    texts += [prompt.source.text for role, prompt in selection.prompts.items() if role not in selection.built]
    texts += [str(selection.constants[name]) for name in _names_in_use(selection) & selection.constants.keys()]
    nodes = code.walk((selection.definitions(), selection.load, tuple(hook for _, hook in selection.hooks)))
    text = "\n".join(texts + [node.text for node in nodes if isinstance(node, code.Literal)])
    for caveat in selection.loader.caveats:
        if re.search(caveat.sign, text):
            yield Diagnostic("no-counterpart", Level.APPROXIMATED, caveat.message, caveat.span)


def _errors_shown(selection: Selection) -> Iterator[Diagnostic]:
    """Where the original shows an error of its shell's, which the new shell words and handles differently."""
    functions = [version for name in sorted(selection.slicer.kept_functions) for version in selection.functions[name]]
    assigned = selection.memory.assigned | selection.slicer.used.writes
    assigned |= {name for function in functions for name in effects.local_names(function)}
    for function in functions:
        for statement in function.body.statements:
            if isinstance(statement.command, code.Chain) and code.command_name(statement.command.right.command):
                is_guard = not any(isinstance(node, code.Output) for node in code.walk(statement.command.left))
                if is_guard:
                    break
            for node in code.walk(statement, _runs_for_certain):
                if message := _error_at(node, assigned, selection):
                    yield Diagnostic("untranslatable-code", Level.APPROXIMATED, message, statement.span)


def _runs_for_certain(node: code.Code) -> bool:
    return not isinstance(node, (code.If, code.Case, code.ForEach, code.While, code.Group, code.Function))


def _error_at(node: code.Code, assigned: set[str], selection: Selection) -> str | None:
    if isinstance(node, code.Parameter) and node.operator.endswith("?"):
        is_unset = node.name.islower() and node.name not in assigned
        return f"nothing sets {node.name}, so the original stops here with an error" if is_unset else None
    if not isinstance(node, code.Statement) or [(r.operator, code.sketch(r.target)) for r in node.redirects] != [
        ("2>&", "1")
    ]:
        return None
    name = code.command_name(node.command)
    if (
        name
        and name.isalnum()
        and name not in (*selection.functions, *effects.COMMON_BUILTINS)
        and not shutil.which(name)
    ):
        return f"{name} is not installed here, so the prompt shows the shell's own words for that"
    return None
