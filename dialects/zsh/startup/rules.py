"""What zsh's start-up commands mean: `setopt`, `add-zsh-hook`, modules, widgets and plugin managers."""

from __future__ import annotations

import os
import re
from collections.abc import Collection, Iterator
from types import MappingProxyType

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.sensitivity import Sensitive
from dialects.code.variables import table_statements
from dialects.code.writing.quoting import function, quote
from dialects.code.writing.verbatim import verbatim
from dialects.emitting.config import FOLLOWS_LINKS, HISTORY_OPTIONS, TYPED, VI_KEYS, Event
from dialects.plan.bourne import HOOK_LISTS, BourneStartup, is_undefined, known_texts
from dialects.plan.editing import Editing
from dialects.plan.loading import EARLIER_HOOKS, Functions, Hook, Loading, Residue, Words
from dialects.plan.startup import Framework, Kept, PromptUse, Startup, Values
from dialects.prompt import ir
from dialects.reporting.diagnostics import NOWHERE, Diagnostic, Level, Span
from dialects.zsh import stand_ins
from dialects.zsh.code import tables
from dialects.zsh.startup import editing, late_segments, oh_my_zsh, widgets

_AT_START: Values = {"-": "569XZims", "ZSH_VERSION": "5.9", "ZSH_NAME": "zsh", "BASH_VERSION": None, "BASH": None}
_NOT_FOLLOWED = ("ksharrays", "shwordsplit", "rcexpandparam")  # options that change what code means
# Functions that ptrans has its own version of, wherever they come from.
_PROVIDED = ("add-zsh-hook", "colors", "is-at-least", "vcs_info")


class _Rules(BourneStartup):
    dialect = "zsh"
    variables = _AT_START
    options = frozenset({"promptpercent"})
    known_options = (
        "promptsubst", "promptbang", "promptpercent", "promptvars", "extendedglob", VI_KEYS,
        *_NOT_FOLLOWED, *HISTORY_OPTIONS,
    )  # fmt: skip
    meaning_options = MappingProxyType({
        **dict.fromkeys((("globdots", True), ("dotglob", True), ("caseglob", False)), (Sensitive.FILE_PATTERN,)),
        **dict.fromkeys((("casematch", False), ("bashrematch", True)), (Sensitive.REGEX,)),
        ("pipefail", True): (Sensitive.PIPELINE,),
        ("bsdecho", True): (Sensitive.ECHO,),
    })  # fmt: skip
    prompt_commands = ("add-zsh-hook", "setopt", "zstyle")
    history_escape = "%[h!]"
    hook_variables = HOOK_LISTS
    hook_commands = ("trap", "add-zsh-hook")
    schedulers = "zle +-F|async_register_callback|add-zsh-hook +periodic|sched|trap"
    callback_names = "TRAP[A-Z12]+|periodic"
    frameworks = (oh_my_zsh.FRAMEWORK, Framework("a framework", "init.zsh"))
    plugin_managers = ("antidote", "antigen", "zcomet", "zgen", "zgenom", "zi", "zinit", "zplug", "znap")
    theme_suffixes = (oh_my_zsh.THEME_SUFFIX,)
    before_theme = staticmethod(oh_my_zsh.before_theme)
    theme_prelude = staticmethod(oh_my_zsh.theme_prelude)

    def settings(self, options: Collection[str], values: Values) -> ir.Settings:
        return ir.Settings(
            prompt_subst="promptsubst" in options,
            prompt_bang="promptbang" in options,
            prompt_percent="promptpercent" in options,
            promptvars="promptvars" in options,
        )

    def command(self, loading: Loading, name: str, arguments: Words, span: Span) -> Residue | None:
        if (done := super().command(loading, name, arguments, span)) is not None:
            return done
        texts, modules = [code.sketch(word) for word in arguments], loading.state.modules
        match name:
            case "setopt" | "unsetopt":
                self.switch(loading, known_texts(loading, arguments), name == "setopt", span)
            case "add-zsh-hook":
                return self.add_hook(loading, arguments, span)
            case "colors" if not loading.defines(name):
                return loading.follow(table_statements(tables.COLORS))
            case "prompt" if not loading.defines(name) and texts[:1] not in ([], ["off"]):
                loading.report.add("needs-run", Level.DROPPED, "a promptinit theme is set up by running it", span)
            case "emulate" if "-c" in texts:
                loading.needs_run("what this runs under other options is not known", span)
            case "zmodload":
                (modules.difference_update if "-u" in texts else modules.update)(texts)
            case _ if name in late_segments.MANAGING:
                loading.state.callbacks.append(" ".join((name, *texts)))
            case "autoload" | "promptinit" | "compinit":
                pass
            case _:
                return widgets.command(loading, name, texts, span)
        return []

    def edit(self, work: Editing) -> None:
        late_segments.called_at_once(work)
        oh_my_zsh.settle_vi_mode(work)
        editing.with_widgets(work)

    def add_hook(self, loading: Loading, arguments: Words, span: Span) -> Residue:
        options, words = effects.split_options(arguments)
        name, *functions = loading.fields(words) or [""]
        loading.state.events_named.add(name)
        if name not in self.hook_functions or not functions:
            return []
        if "d" in options or "D" in options:
            return loading.remove_hook(self.hook_functions[name], functions[0])
        return loading.set_hooks(self.hook_functions[name], f"{name}_functions", [EARLIER_HOOKS, functions[0]], span)

    def is_local(self, loading: Loading, texts: list[str]) -> bool:
        names = [text.lower().replace("_", "") for text in texts]
        return "localoptions" in names or any(
            " ".join(words).startswith("emulate -L") for words in loading.running_commands()
        )

    def entered(self, loading: Loading, path: str, span: Span) -> Residue | None:
        return oh_my_zsh.entered(loading, path, span) if os.path.basename(path) == oh_my_zsh.FRAMEWORK.entry else None

    def running(self, hooks: list[Hook], functions: Functions) -> list[Hook]:
        in_time, defined = widgets.redrawing(hooks, functions), {*functions, "vcs_info"}
        others = [hook for hook in hooks if hook.holder not in widgets.EVENTS and not is_undefined(hook, defined)]
        return others + [hook for hook in hooks if hook.holder == widgets.LINE_START and hook.text in in_time]

    def options_set_by(self, hook_code: str) -> frozenset[str]:
        return frozenset({"promptsubst"} if re.search(r"(?i)\bsetopt +prompt_?subst", hook_code) else ())

    def losses(self, use: PromptUse) -> Iterator[Diagnostic]:
        yield from widgets.losses(use)
        if re.search(r"default:(?!none)", str(use.values.get("zle_highlight"))):
            message = "zle_highlight's colour for typed text is left out"
            yield Diagnostic("no-counterpart", Level.DROPPED, message, NOWHERE)
        loads_clock = "zsh/datetime" in use.state.modules or "zmodload" in use.calls
        if "EPOCHSECONDS" in use.reads and not loads_clock:
            message = "zsh/datetime is not loaded, so EPOCHSECONDS is empty in the original, and the time here"
            yield Diagnostic("untranslatable-code", Level.APPROXIMATED, message, NOWHERE)
        for option in _NOT_FOLLOWED:
            if option in use.state.options and use.has_functions:
                message = f"the code is read as if {option} were off"
                yield Diagnostic("untranslatable-code", Level.APPROXIMATED, message, NOWHERE)

    def function_from_run(self, name: str, text: str, file: str) -> str | None:
        if name in _PROVIDED or (name in stand_ins.NAMES and file.endswith(oh_my_zsh.STOOD_IN_FILES)):
            return None
        return oh_my_zsh.TITLE_WHILE_RUNNING if name == "omz_termsupport_preexec" else text

    def written(self, kept: Kept) -> str:
        return super().written(kept).replace(TYPED, "BUFFER")

    def option_lines(self, kept: Kept) -> list[str]:
        turned_on = [f"setopt {option}" for option in sorted(kept.options - self.options - {FOLLOWS_LINKS, VI_KEYS})]
        turned_on += ["bindkey -v"] if VI_KEYS in kept.options else []
        loading = ["autoload -Uz vcs_info"] if "vcs_info" in kept.calls else []
        return loading + turned_on + super().option_lines(kept)

    def hook_lines(self, kept: Kept) -> Iterator[str]:
        at_start = widgets.redrawing(kept.registered, kept.functions)
        at_start |= {function for holder, function in kept.motion.carried if holder == widgets.LINE_START}
        bodies: dict[str, list[str]] = {widgets.LINE_FINISH: []} if kept.motion.redraws_finished else {}
        for number, hook in enumerate(kept.hooks, start=1):
            if not at_start.isdisjoint(hook.calls) and hook.event is Event.PROMPT:
                widget = widgets.LINE_START
            else:
                widget = {Event.MODE: widgets.KEYMAP_SELECT, Event.FINISH: widgets.LINE_FINISH}.get(hook.event, "")
            if any(
                isinstance(node, code.Assign) and node.name in ("KEYMAP", "WIDGET")
                for node in code.walk(hook.statement)
            ):
                bodies |= {widget: bodies.get(widget, [])} if widget else {}  # zsh sets these by itself
            elif widget:
                bodies.setdefault(widget, []).append(verbatim((hook.statement,), self.dialect))
            else:
                yield from self.registration(number, hook)
        for widget, lines in bodies.items():
            yield from self.widget_lines(kept, widget, lines)

    def widget_lines(self, kept: Kept, widget: str, lines: list[str]) -> list[str]:
        finished = {
            role: kept.prompts[short].prompt.source.text
            for role, short in ir.WHEN_FINISHED.items()
            if short in kept.prompts
        }
        if widget != widgets.LINE_FINISH:
            finished = {}
        elif not lines and finished == {ir.Role.RIGHT: ""}:
            return ["setopt transient_rprompt"]
        redraw = " ".join([*(f"{role.value}={quote(text)}" for role, text in finished.items()), "zle reset-prompt"])
        name = f"_ptrans_{widget.removeprefix('zle-').replace('-', '_')}"
        return [
            *function(name, [*lines, redraw, "zle -R"] if finished else [*lines, redraw]),
            f"zle -N {widget} {name}",
        ]


STARTUP: Startup = _Rules()
