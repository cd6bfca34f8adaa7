"""What bash's start-up commands mean: `shopt`, PROMPT_COMMAND, the DEBUG trap and bash-preexec."""

from __future__ import annotations

import os
import re
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path
from types import MappingProxyType

from dialects.bash.startup import readline
from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.call_graph import CallGraph
from dialects.code.analysis.flow import jump_of
from dialects.code.analysis.liveness import Statuses
from dialects.code.analysis.sensitivity import Sensitive
from dialects.emitting.config import HISTORY_OPTIONS, VI_KEYS, Event
from dialects.plan.bourne import HOOK_LISTS, BourneStartup, is_undefined, known_texts, letters_in
from dialects.plan.editing import Editing
from dialects.plan.loading import Functions, Hook, Loading, Residue, ShellState, Words
from dialects.plan.startup import Framework, HookVariable, Kept, Startup, Values
from dialects.prompt import ir
from dialects.reporting.diagnostics import Level, Span

_PROMPT_COMMAND = "PROMPT_COMMAND"
_PREEXEC = "__bp_"  # the names of bash-preexec start so. It gives bash zsh's hooks, which run ahead of PROMPT_COMMAND.
_AT_START: Values = {
    "-": "himBHs", "BASH_VERSION": "5.2.0(1)-release", "BASH_VERSINFO": ["5", "2", "0", "1", "release"],
    "BASH": "/bin/bash", "ZSH_VERSION": None, "ZSH_NAME": None,
}  # fmt: skip


class _Rules(BourneStartup):
    dialect = "bash"
    variables = _AT_START
    options = frozenset({"promptvars"})
    known_options = ("promptvars", VI_KEYS)
    meaning_options = MappingProxyType({
        **{(f"{name}glob", name != "case"): (Sensitive.FILE_PATTERN,) for name in ("null", "dot", "fail", "case")},
        ("casematch", False): (Sensitive.MATCH, Sensitive.REGEX),
        ("pipefail", True): (Sensitive.PIPELINE,),
        ("xpgecho", True): (Sensitive.ECHO,),
    })  # fmt: skip
    file_variables = ("0", "BASH_SOURCE")
    trim_variable = "PROMPT_DIRTRIM"
    history_escape = r"\\!"
    hook_variables = MappingProxyType({_PROMPT_COMMAND: HookVariable(Event.PROMPT, holds_code=True), **HOOK_LISTS})
    hook_commands = ("trap",)
    schedulers = "trap"
    system_folders = ("/etc/bash_completion",)
    frameworks = (
        Framework("oh-my-bash", "oh-my-bash.sh", "OSH_THEME"),
        Framework("bash-it", "bash_it.sh", "BASH_IT_THEME"),
    )

    def settings(self, options: Collection[str], values: Values) -> ir.Settings:
        trim = values.get(self.trim_variable)
        return ir.Settings(
            prompt_subst=False,
            prompt_percent=False,
            promptvars="promptvars" in options,
            dirtrim=int(trim) if isinstance(trim, str) and re.fullmatch("[0-9]{1,9}", trim) else 0,
        )

    def command(self, loading: Loading, name: str, arguments: Words, span: Span) -> Residue | None:
        words = arguments[1:] if arguments and code.literal(arguments[0]) == "--" else arguments
        match name:
            case "shopt":
                letters = letters_in(texts := known_texts(loading, arguments))
                if not set(letters) & set("su"):
                    return None
                self.switch(loading, texts, "u" not in letters, span)
            case "trap" if "DEBUG" in map(code.literal, words[1:]):
                text = loading.text(words[0])
                return loading.set_hooks(Event.STEP, "DEBUG", [] if text in ("-", "-p") else [text], span)
            case "bind":
                self.bind(loading, arguments, span)
            case _:
                return super().command(loading, name, arguments, span)
        return []

    def bind(self, loading: Loading, arguments: Words, span: Span) -> None:
        options, lines = effects.split_options(arguments, "fmqrux")
        if "f" in options and (path := loading.path(options["f"])):
            readline.read(loading.state, Path(path))
        for line in known_texts(loading, lines):
            if "\0" in line and "mode" in line:
                loading.report.add("needs-run", Level.DROPPED, "what this tells readline is not known", span)
            else:
                readline.note(loading.state, line, span)

    def finished(self, loading: Loading, path: Path) -> None:
        """readline has read the inputrc first, so `bind` has the last word."""
        given = loading.path(code.reference("INPUTRC"))
        usual = [path.parent / ".inputrc", Path.home() / ".inputrc"] if re.search("bashrc|profile", path.name) else []
        earlier, state = ShellState(), loading.state
        for file in [Path(given)] if given else [each for each in usual if os.path.isfile(each)][:1]:
            readline.read(earlier, file)
        state.editor.update({**earlier.editor, **state.editor})
        if "emacs" not in state.switches:
            state.options.update(earlier.options)

    def edit(self, work: Editing) -> None:
        readline.with_mode_strings(work)

    def written(self, kept: Kept) -> str:
        hooks = tuple(hook for hook in kept.hooks if readline.SHOW_MODE not in hook.calls)
        own = tuple(each for each in kept.code if getattr(each.command, "name", "") != readline.SHOW_MODE)
        lines = ["set -o vi"] if VI_KEYS in kept.options else []
        lines += readline.bind_lines(kept.state)
        return "\n".join(
            [*lines, super().written(kept._replace(code=own, hooks=hooks)).replace(readline.REFERENCE, "")]
        )

    def calls_hook_functions(self, functions: Functions) -> bool:
        return f"{_PREEXEC}install" in functions

    def running(self, hooks: list[Hook], functions: Functions) -> list[Hook]:
        def bodies(name: str) -> code.Block:
            return tuple(each for function in functions.get(name, ()) for each in function.body.statements)

        statuses = Statuses(CallGraph(functions), self.dialect)
        hooks = [hook for hook in hooks if not _is_preexecs_own(hook) and not is_undefined(hook, functions)]
        found = [hook for hook in hooks if hook.holder != _PROMPT_COMMAND]
        previous = f"{_PREEXEC}precmd_invoke_cmd" if self.calls_hook_functions(functions) else ""
        for hook in (hook for hook in hooks if hook.holder == _PROMPT_COMMAND):
            follows, statement = hook.follows or previous.startswith(_PREEXEC), hook.statement
            if follows and statuses.is_read_first(bodies(hook.text), False) and not _returns_value(bodies(previous)):
                # It sees the status of the hook before it, not that of the user's command.
                statement = replace(statement, command=code.Chain("&&", code.Statement(code.call("true")), statement))
            found.append(hook._replace(statement=statement))
            previous = hook.text
        return found

    def history_options(self, values: Values) -> tuple[frozenset[str], str]:
        control = str(values.get("HISTCONTROL")).replace("ignoreboth", "ignoredups ignorespace")
        loss = "with HISTCONTROL=erasedups the history number stands still when an older line is repeated; not in zsh"
        options = frozenset(f"hist{word}" for word in HISTORY_OPTIONS.values() if word in control)
        return options, loss if "erasedups" in control else ""


def _returns_value(statements: code.Block) -> bool:
    """Whether a hook may hand on a status that it has saved."""
    returns = (node for node in code.walk(statements) if isinstance(node, code.Simple) and jump_of(node) == "return")
    return any(code.literal(word) is None for node in returns for word in node.words[1:])


def _is_preexecs_own(hook: Hook) -> bool:
    return any(_PREEXEC in node.text for node in code.walk(hook.statement) if isinstance(node, code.Literal))


STARTUP: Startup = _Rules()
