"""From a loaded rc file to the config that an emitter is given."""

from __future__ import annotations

import re
import shutil
from dataclasses import replace

import dialects
from dialects import ir, library
from dialects.code import effects
from dialects.code import nodes as code
from dialects.code.verbatim import verbatim_writer
from dialects.config import HISTORY_OPTIONS, Config, Event, substitutions_in
from dialects.diagnostics import NOWHERE, Level, Report, Source
from dialects.quoting import function, quote
from translator.migration import folding
from translator.migration.loading import Loader
from translator.migration.slicing import Slicer
from translator.migration.templates import Flow, Templates
from translator.migration.usage import usage_of

# Settings that are no part of a prompt's text, but change how it is shown.
_ALWAYS_NEEDED = {"VIRTUAL_ENV_DISABLE_PROMPT", "CONDA_CHANGEPS1", "ZLE_RPROMPT_INDENT"}


class Extraction:
    def __init__(self, loader: Loader, residue: code.Block, target: str, report: Report) -> None:
        self.loader, self.memory, self.target, self.report = loader, loader.memory, target, report
        self.dialect, self.options = loader.dialect, loader.commands.options
        hooks = loader.hooks.active(loader.functions)
        roots = [
            self.verbatim(tuple(hook for _, hook in hooks)),
            *(str(self.memory.values.get(role.value)) for role in ir.Role),
        ]
        roots += [span.text for name, span in loader.prompt_places.items() if name not in self.memory.values]
        self.constants = folding.unchanging(self.memory, loader.functions, roots)
        self.folder = folding.Folder(self.dialect, self.constants)
        self.functions = {
            name: list(map(self.folder.function, versions)) for name, versions in loader.functions.items()
        }
        self.slicer = Slicer(self.functions, self.memory.canonical, target)
        self.candidates, self.residue = hooks, residue
        self.hooks: list[tuple[Event, code.Statement]] = []
        self.load: code.Block = ()
        self.prompts: dict[ir.Role, ir.Prompt] = {}
        self.built: set[ir.Role] = set()  # the prompts whose text is only known in the new shell

    def verbatim(self, statements: code.Block) -> str:
        return "\n".join(verbatim_writer(self.dialect).block(statements, True))

    def settings(self) -> ir.Settings:
        trim = self.memory.values.get("PROMPT_DIRTRIM")
        return ir.Settings(
            prompt_subst="promptsubst" in self.options,
            prompt_bang="promptbang" in self.options,
            prompt_percent="promptpercent" in self.options,
            promptvars="promptvars" in self.options,
            dirtrim=int(trim) if isinstance(trim, str) and re.fullmatch("[0-9]{1,9}", trim) else 0,
        )

    def has_prompt(self) -> bool:
        return bool(self.loader.prompt_places or self.built or self.hooks)

    def choose_prompts(self) -> None:
        by_hooks = {name for _, hook in self.candidates for name in self.slicer.writes_of(hook)}
        trim_varies = "PROMPT_DIRTRIM" in (self.memory.assigned | by_hooks) - self.constants.keys()
        if any(
            re.search(r"setopt +prompt_?subst", f.body.source, re.I)
            for _, hook in self.candidates
            for f in self.functions.get(code.command_name(hook.command) or "", ())
        ):
            self.options.add("promptsubst")
        # A variable that is exported, or that some function sets, is meant to change while the shell runs.
        mentioned = " ".join(function.body.source for versions in self.functions.values() for function in versions)
        live = self.memory.exported | set(re.findall(r"\b(\w+)\+?=", mentioned))
        fixed = {
            name: value
            for name, value in self.constants.items()
            if name not in live or re.search("[\x1b%]", str(value))
        }
        for role in dict.fromkeys(self.memory.profile.variables.values()):
            name, text = role.value, self.memory.values.get(role.value)
            if (
                role is ir.Role.TRACE
                and name in by_hooks
                and len(texts := self.texts_given(name)) == 1
                and None not in texts
            ):
                # A traced command cannot wait for a hook, but this one always sets the same text.
                text, by_hooks = texts.pop(), by_hooks - {name}
                self.loader.prompt_places.setdefault(name, NOWHERE)
            if name in by_hooks or name not in self.memory.values or (trim_varies and role is ir.Role.MAIN):
                self.built.add(role)
                self.prompts[role] = self.built_prompt(role)
            elif role is ir.Role.MAIN or (
                name in self.loader.prompt_places and text and text != self.memory.profile.defaults.get(role)
            ):
                place = self.loader.prompt_places.get(name, NOWHERE)
                source = Source(place.source.name or name, text if isinstance(text, str) else "", place.line)
                self.prompts[role] = dialects.parser(self.dialect).parse(source, self.settings(), role, fixed)
        self.slicer.used.reads |= {role.value for role in self.built} | _ALWAYS_NEEDED | {"nameddirs"}
        self.slicer.used.reads |= {"PROMPT_DIRTRIM"} if self.built and self.dialect == "bash" else set()

    def texts_given(self, name: str) -> set[str | None]:
        bodies = tuple(f.body for versions in self.functions.values() for f in versions if name in f.body.source)
        return {
            code.literal(node.value)
            for node in code.walk(bodies)
            if isinstance(node, code.Assign) and node.name == name
        }

    def built_prompt(self, role: ir.Role) -> ir.Prompt:
        span = self.loader.prompt_places.get(role.value, NOWHERE)
        text = ir.Substitution(span, code.reference(f"_ptrans_{role.value}"))
        return ir.Prompt(self.dialect, span.source, self.settings(), (ir.Reread(span, (text,), (), whole=True),), ())

    def substitutions(self) -> list[ir.Substitution]:
        return [made for prompt in self.prompts.values() for made in substitutions_in(prompt.nodes)]

    def config(self, heading: tuple[str, ...]) -> Config:
        self.choose_prompts()
        slicer, flow = self.slicer, Flow({role.value for role in self.built}, self.memory.canonical)
        words = tuple(made.word for made in self.substitutions())
        slicer.need(words)
        progress = None
        while progress != (progress := (slicer.size(), flow.size(), len(self.hooks))):
            self.slice()
            program = (*self.definitions(), *self.load, *(hook for _, hook in self.hooks))
            flow.trace((program, words))
            flow.outputs |= slicer.computed_calls() if "\0" in flow.outputs else set()
            templates = Templates(self.dialect, flow, report := Report())
            if self.options & {"promptsubst", "promptvars"}:
                program = templates.block(program)
            late = tuple(replace(made, word=self.folder.folded(made.word)) for made in templates.late.values())
            flow.trace(tuple(made.word for made in late))
            slicer.used.add(usage_of(tuple(made.word for made in late)))
            if any(re.search(r"%-?\d*(v|\(\d*[vV])", text) for text in self.texts(program)):
                slicer.used.reads.add("psvar")
        self.report.extend(report.diagnostics)
        self.choose_history_options(program)
        count, events = len(self.definitions()), [event for event, _ in self.hooks]
        program = code.rewrite(program, self.renamed)
        end = len(program) - len(events)
        hooks = {
            event: tuple(hook for kind, hook in zip(events, program[end:], strict=True) if kind is event)
            for event in events
        }
        defaults = tuple(
            code.Statement(code.assignment(f"_ptrans_{role.value}", self.memory.profile.defaults.get(role, "")))
            for role in sorted(self.built)
        )
        load = _without_overwritten(defaults + folding.tidied(program[count:end]))
        late = tuple(replace(made, word=code.rewrite(made.word, self.renamed)) for made in late)
        return Config(
            self.dialect, self.prompts, heading, True, program[:count], load, hooks, late, frozenset(self.options)
        )

    def choose_history_options(self, program: code.Block) -> None:
        control = str(self.memory.values.get("HISTCONTROL")).replace("ignoreboth", "ignoredups ignorespace")
        self.options |= {f"hist{word}" for word in HISTORY_OPTIONS.values() if word in control and self.dialect == "bash"}
        escape = r"%[h!]" if self.dialect == "zsh" else r"\\!"
        if "HISTCMD" not in self.slicer.used.reads and not any(re.search(escape, text) for text in self.texts(program)):
            self.options -= HISTORY_OPTIONS.keys()

    def texts(self, program: code.Block) -> list[str]:
        literals = [node.text for node in code.walk(program) if isinstance(node, code.Literal)]
        return (
            literals
            + [prompt.source.text for role, prompt in self.prompts.items() if role not in self.built]
            + [
                "%v"
                for prompt in self.prompts.values()
                for node in ir.walk(prompt.nodes)
                if isinstance(node, ir.Value) and node.fact is ir.Fact.SLOT
            ]
        )

    def slice(self) -> None:
        slicer, size = self.slicer, -1
        while size != (size := slicer.size()):
            self.hooks = [(event, hook) for event, hook in self.candidates if slicer.hook_matters(event, hook)]
            for _, hook in self.hooks:
                slicer.need(hook)
            slicer.follow_calls()
            self.load = slicer.pruned(self.loading)

    @property
    def loading(self) -> code.Block:
        """The residue, with entries of tables written out and without the definitions that stand at the top."""
        if not hasattr(self, "_loading"):
            self._loading = tuple(
                self.prepared(statement) for statement in self.residue if not _is_definition(statement)
            )
        return self._loading

    def prepared(self, statement: code.Statement) -> code.Statement:
        has_table = any(
            f"{name}[" in statement.span.text for name, value in self.constants.items() if isinstance(value, dict)
        )
        is_large = isinstance(statement.command, code.Function)
        return code.rewrite(statement, self.folder.looked_up) if has_table or is_large else statement

    def definitions(self) -> code.Block:
        """The needed functions that are defined whatever happens, each in its last version."""
        last = {s.command.name: s for s in self.residue if isinstance(s.command, code.Function) and _is_definition(s)}
        kept = [
            (statement, self.functions[name][0])
            for name, statement in last.items()
            if name in self.slicer.kept_functions
        ]
        return tuple(replace(statement, command=function) for statement, function in kept)

    def renamed(self, node: code.Code) -> code.Code:
        """Code that builds a prompt works on a variable of its own, in the old shell's escapes."""
        variables = self.memory.profile.variables
        if isinstance(node, (code.Assign, code.Parameter, code.ForEach)) and node.name in variables:
            return replace(node, name=f"_ptrans_{variables[node.name].value}")
        if isinstance(node, code.Simple) and code.command_name(node) in ("printf", "print", "unset"):
            names = [variables.get(code.literal(word) or "") for word in node.words]
            is_name = [code.command_name(node) == "unset" or code.literal(word) == "-v" for word in ((), *node.words)]
            words = (
                (code.Literal(f"_ptrans_{role.value}"),) if role and named else word
                for word, role, named in zip(node.words, names, is_name, strict=False)
            )
            return replace(node, words=tuple(words))
        return node

    def original(self) -> str:
        """The kept part of the config, in its own dialect."""
        lines = [f"setopt {option}" for option in sorted(self.options - {"promptpercent", "promptvars"}) if self.dialect == "zsh"]
        lines += [self.verbatim((*self.definitions(), *self.load))]
        for number, (event, hook) in enumerate(self.hooks, start=1):
            name = code.command_name(hook.command)
            if not name or name not in self.functions or (event is not Event.COMMAND and " " in self.verbatim((hook,))):
                lines += function(name := f"_ptrans_original_{number}", [self.verbatim((hook,))])
            if self.dialect != "zsh" or name not in ("precmd", "preexec", "chpwd"):
                lines.append(self.memory.profile.register[event.name].format(name=name))
        for role, prompt in self.prompts.items():
            if role not in self.built:
                fixed = [made for made in dialects.parser(self.dialect).substitutions(prompt.source)]
                lines += [self.known_values(fixed), f"{role.value}={quote(prompt.source.text)}"]
        lines += [f"PROMPT_DIRTRIM={self.settings().dirtrim}"] * bool(self.settings().dirtrim)
        autoloads = ["autoload -Uz vcs_info"] * ("vcs_info" in self.slicer.used.calls)
        return "\n".join(filter(None, autoloads + lines))

    def known_values(self, substitutions: list[ir.Substitution]) -> str:
        """Assignments for the variables whose values were written into a prompt."""
        from translator.migration.frameworks import variable_statement

        words = tuple(made.word for made in substitutions)
        usage, statements = usage_of(words), []
        keys = {
            code.sketch(s.start)
            for node in code.walk(words)
            if isinstance(node, code.Parameter)
            for s in node.subscripts
        }
        for name in sorted(usage.reads - self.slicer.used.reads - {"terminfo"}):
            if (value := self.constants.get(name)) is not None:
                entries = (
                    {key: value[key] for key in sorted(keys) if key in value} if isinstance(value, dict) else value
                )
                statements.append(variable_statement(name, entries))
        return self.verbatim(tuple(statements))

    def kept_bodies(self) -> list[code.Function]:
        return [function for name in sorted(self.slicer.kept_functions) for function in self.functions[name]]

    def locals(self) -> set[str]:
        return {name for function in self.kept_bodies() for name in effects.local_names(function)}

    def required_variables(self) -> list[tuple[code.Statement, str]]:
        """Each `${name?}` that a function comes to whatever happens."""
        return [
            (statement, node.name)
            for function in self.kept_bodies()
            for statement in function.body.statements
            for node in code.walk(statement.command, lambda node: not isinstance(node, code.Statement))
            if isinstance(node, code.Parameter) and node.operator.endswith("?")
        ]

    def report_gaps(self) -> None:
        """Says what could not be followed: as a loss if the prompt needs something that was not found."""
        commands, used = self.loader.commands, self.slicer.used
        known = self.functions.keys() | library.stand_ins(self.target).keys()
        missing = sorted(
            name for name in used.calls - known if re.fullmatch(r"\w*_[\w-]*", name) and not shutil.which(name)
        )
        unset = sorted(
            name
            for name in used.reads - self.memory.assigned - used.writes
            if re.fullmatch(r"(?i)\w*(colou?r|fg|bg|red|green|blue|reset)\w*", name)
        )
        for index, (message, span) in enumerate(commands.unknown):
            if (missing or unset) and not index:
                self.report.add(
                    "needs-run", Level.DROPPED, f"{message}, and the prompt needs {', '.join(missing + unset)}", span
                )
            else:
                self.report.warn("needs-run", f"{message}; it is taken not to touch the prompt", span)
        for text, statement in commands.unread:
            matters = any(
                re.search(rf"(?<![\w$]){re.escape(name)}\s*(\+?=|\(\)|\{{)", text)
                for name in used.reads | used.calls
                if name
            )
            reason = statement.command.reason if isinstance(statement.command, code.Unreadable) else ""
            self.report.add(
                "unreadable-statement",
                Level.DROPPED if matters else Level.WARNING,
                f"this cannot be read: {reason}",
                statement.span,
            )
        for statement, name in self.required_variables():
            if name not in self.memory.assigned | self.locals() | used.writes and name.islower():
                self.report.add("untranslatable-code", Level.APPROXIMATED, f"nothing sets {name}, so the original stops here with an error", statement.span)
        for name, span in commands.widgets:
            if name.startswith("zle-") and any(
                self.slicer.is_needed(n) or n in self.prompts for n in self.slicer.function_writes(name)
            ):
                self.report.add(
                    "no-counterpart",
                    Level.DROPPED,
                    f"the widget {name} changes the prompt while a line is edited",
                    span,
                )
        for option in sorted(self.options & {"shwordsplit", "ksharrays"}) if self.slicer.kept_functions else ():
            self.report.add(
                "untranslatable-code", Level.APPROXIMATED, f"the code is read as if {option} were off", NOWHERE
            )


def _is_definition(statement: code.Statement) -> bool:
    return isinstance(statement.command, code.Function) and bool(statement.command.name)


def _without_overwritten(statements: code.Block) -> code.Block:
    """Drops each assignment of plain text that a later one replaces before anything can read it."""
    kept: list[code.Statement] = []
    replaced: set[str] = set()
    for statement in reversed(statements):
        command = statement.command
        assigns = command.assigns if isinstance(command, (code.Simple, code.Declare)) else ()
        is_plain = bool(assigns) and all(
            code.literal(a.value) is not None and not (a.append or a.subscript) for a in assigns
        )
        if not is_plain:
            replaced.clear()
        elif all(assign.name in replaced for assign in assigns):
            continue
        replaced.update(assign.name for assign in assigns if is_plain)
        kept.append(statement)
    return tuple(reversed(kept))
