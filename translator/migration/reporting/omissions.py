"""Reports what a migration could not follow or carry."""

from __future__ import annotations

import re
import shutil
from collections.abc import Iterator

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.usage import usage_in_texts, usage_of
from dialects.plan.startup import PromptUse
from dialects.reporting import limits
from dialects.reporting.diagnostics import NOWHERE, Diagnostic, Level, Span
from translator.migration.loading.environment import PROVIDED, SESSION
from translator.migration.loading.tools import variables_set_by
from translator.migration.reporting.errors import errors_shown
from translator.migration.selecting.folding import defined_by
from translator.migration.selecting.selection import Selection

_COLOUR_NAME = re.compile(r"(?i)(\w*_)?(colou?r|fg|bg|red|green|blue|reset)(_\w*)?")


def omissions(selection: Selection) -> Iterator[Diagnostic]:
    yield from _not_followed(selection)
    yield from _not_read(selection)
    yield from _past_budget(selection)
    yield from _frozen(selection)
    yield from _settings(selection)
    yield from errors_shown(selection)
    yield from selection.loaded.rules.losses(_use(selection))
    yield from _callbacks(selection)
    yield from (
        remark for name, remark in selection.loaded.motion.remarks if not name or name in selection.kept_functions
    )
    for span, name in selection.withheld.items():
        message = f"{name} is left out, since its arguments may be private: add it by hand if the prompt needs it"
        yield Diagnostic("untranslatable-code", Level.DROPPED, message, span)


def fixed_names(selection: Selection) -> list[str]:
    """After a run, the variables that the prompt needs and that keep the value which they had."""
    loaded = selection.loaded
    names = (
        name
        for name in (loaded.assigned & loaded.globals_assigned.keys()) - loaded.live
        if not name.startswith("_ptrans")
    )
    return sorted(name for name in names if selection.needs.is_needed(name) or name in selection.prompts)


def _use(selection: Selection) -> PromptUse:
    loaded, needs = selection.loaded, selection.needs

    used, has_functions = needs.used, bool(selection.kept_functions)
    return PromptUse(
        loaded.state,
        loaded.values,
        loaded.hooks,
        loaded.functions,
        used.reads,
        used.calls,
        has_functions,
        selection.is_changed_by,
        loaded.motion,
    )


def _callbacks(selection: Selection) -> Iterator[Diagnostic]:
    """Functions that the shell calls between prompts: on a signal, on a timer, or when a background job is done."""
    carried = {function for _, function in selection.loaded.motion.carried}
    running = (tuple(selection.definitions), tuple(each for each in selection.loaded.residue if not defined_by(each)))
    commands = (node for node in code.walk(running) if isinstance(node, code.Simple))
    texts = [*(" ".join(map(code.sketch, each.words)) for each in commands), *selection.loaded.state.callbacks]
    rules = selection.loaded.rules
    lines = (line for text in texts for line in re.findall(rf"\b(?:{rules.schedulers}) (.*)", text))
    named = {word for line in lines for word in re.findall(r"[\w:.+-]+", line)}
    for name in sorted(selection.functions.keys() - selection.kept_functions):
        is_callback = name in named or re.fullmatch(rules.callback_names, name)
        if is_callback and name not in carried and selection.is_changed_by(name):
            message = f"{name} changes the prompt from the background, and is left out"
            yield Diagnostic("no-counterpart", Level.DROPPED, message, NOWHERE)


def _not_followed(selection: Selection) -> Iterator[Diagnostic]:
    """It is a loss only if the prompt needs a function or a variable that was not found."""
    used = selection.needs.used
    undefined = used.calls - selection.functions.keys()
    missing = sorted(name for name in undefined if re.fullmatch(r"\w*_[\w-]*", name) and not shutil.which(name))
    missing += sorted(filter(_COLOUR_NAME.fullmatch, used.reads - selection.loaded.assigned - used.writes))
    unknown = selection.loaded.doubts.unknown
    open_names = _never_set(selection) - set(missing) if unknown else set()
    read_late = {name for node in code.walk(_at_each_prompt(selection)) for name in effects.reads(node)}
    for message, span in unknown:
        settable = variables_set_by(span.text)
        reachable = (name for name in open_names if name in read_late or not _is_done_with(name, span))
        if settable is None:
            needed = [*missing, *sorted(reachable)]
        else:
            needed = sorted(name for name in reachable if re.fullmatch(settable, name))
        if needed:
            yield Diagnostic("needs-run", Level.DROPPED, f"{message}, and the prompt needs {', '.join(needed)}", span)
            missing, open_names = [name for name in missing if name not in needed], open_names - set(needed)
        elif settable is None:
            yield Diagnostic("needs-run", Level.WARNING, f"{message}; it is taken not to touch the prompt", span)


def _at_each_prompt(selection: Selection) -> tuple[object, ...]:
    bodies = tuple(function.body for name in selection.kept_functions for function in selection.functions[name])
    return selection.words, bodies, tuple(hook for _, hook in selection.hooks)


def _is_done_with(name: str, span: Span) -> bool:
    """Whether the file names a variable only in front of this place."""
    return name in span.source.text[: span.start] and name not in span.source.text[span.end :]


def _never_set(selection: Selection) -> set[str]:
    """The variables that the prompt's code reads, and that neither it nor a shell, a login or a usual tool sets."""
    needs = selection.needs
    definitions = tuple(each for each in selection.definitions if not each.span.source.is_own)
    nodes = list(code.walk((selection.load, selection.words, definitions, *(hook for _, hook in selection.hooks))))
    read = {node.name for node in nodes if isinstance(node, code.Parameter) and node.name.isidentifier()}
    read -= selection.loaded.assigned | selection.loaded.values.keys() | selection.loaded.profile.variables.keys()
    read -= {name for node in nodes for name in effects.writes(node)}
    return {name for name in read & needs.used.reads if not SESSION.fullmatch(name) and not PROVIDED.fullmatch(name)}


def _not_read(selection: Selection) -> Iterator[Diagnostic]:
    used = selection.needs.used
    for text, reason, span in selection.loaded.doubts.unread:
        defined = set(re.findall(r"([\w:.+-]+)\s*(?:\+?=|\(\)|\{)", text))
        level = Level.DROPPED if defined & (used.reads | used.calls) else Level.WARNING
        yield Diagnostic("unreadable-statement", level, f"this cannot be read: {reason}", span)


def _past_budget(selection: Selection) -> Iterator[Diagnostic]:
    kinds = (
        (
            selection.loaded.doubts.too_large,
            Level.DROPPED,
            f"grows past {limits.PROMPT_BYTES // 1024} KiB, and is left empty",
        ),
        (
            selection.loaded.doubts.too_slow,
            Level.WARNING,
            "takes long to work out, at each start of the new shell",
        ),
    )
    for places, level, fate in kinds:
        reported: set[str] = set()
        for names, span in places:
            if needed := sorted(filter(selection.needs.is_needed, names - reported)):
                reported.update(needed)
                message = f"the prompt needs {', '.join(needed)}, which {fate}"
                yield Diagnostic("untranslatable-code", level, message, span)


def _names_in_use(selection: Selection) -> set[str]:
    """The prompts, and the functions and variables that they need, with those whose value is written in."""
    kept = selection.kept_functions
    texts = [prompt.source.text for role, prompt in selection.prompts.items() if role not in selection.built]
    bodies = tuple(function.body for name in kept for function in selection.loaded.functions.get(name, ()))
    written_in = (usage_in_texts(texts).reads | usage_of(bodies).reads) & selection.constants.keys()
    return {role.value for role in selection.prompts} | kept | selection.needs.used.reads | written_in


def _frozen(selection: Selection) -> Iterator[Diagnostic]:
    loaded = selection.loaded
    shown = _names_in_use(selection) if loaded.frozen else set()
    for frozen in loaded.frozen:
        names = set(map(selection.loaded.canonical, frozen.names or ())) & shown
        names -= loaded.live if frozen.unless_live else set()
        if names or frozen.names is None:
            what = f"{frozen.what} ({', '.join(sorted(names))})" if names else frozen.what
            message = f"{what} depends on {', '.join(sorted(frozen.causes))}, but stays as it was here"
            yield Diagnostic("fixed-value", Level.APPROXIMATED, message, frozen.span)


def _settings(selection: Selection) -> Iterator[Diagnostic]:
    if not selection.loaded.caveats:
        return
    texts = [role.value for role in selection.prompts]
    texts += [prompt.source.text for role, prompt in selection.prompts.items() if role not in selection.built]
    texts += [str(selection.constants[name]) for name in _names_in_use(selection) & selection.constants.keys()]
    nodes = code.walk(selection.statements)
    text = "\n".join(texts + [node.text for node in nodes if isinstance(node, code.Literal)])
    for caveat in selection.loaded.caveats:
        if re.search(caveat.sign, text):
            yield Diagnostic("no-counterpart", Level.APPROXIMATED, caveat.message, caveat.span)
