"""Chooses the prompts of a loaded rc file, and the hooks, functions and statements that they depend on."""

from __future__ import annotations

import re
from dataclasses import replace

import dialects
from dialects.code import nodes as code
from dialects.code.writing.verbatim import verbatim
from dialects.emitting.config import Event, Known, built_variable, substitutions_in
from dialects.prompt import ir
from dialects.reporting.diagnostics import NOWHERE, Diagnostic, Level, Source
from translator.migration.loading.loaded import Loaded
from translator.migration.selecting import folding
from translator.migration.selecting.slicing import Slicer
from translator.migration.simplifying.program import Program
from translator.migration.simplifying.rounds import simplified
from translator.migration.simplifying.slices import Slices
from translator.migration.simplifying.surroundings import surroundings

# Settings that are no part of a prompt's text, but change how it is shown.
_ALWAYS_NEEDED = {"VIRTUAL_ENV_DISABLE_PROMPT", "CONDA_CHANGEPS1", "ZLE_RPROMPT_INDENT", "nameddirs"}


class Selection:
    def __init__(self, loaded: Loaded, target: str, simplifies: bool = True) -> None:
        self.loaded, self.dialect, residue = loaded, loaded.dialect, loaded.residue
        self.candidates = loaded.active_hooks()
        hooks = " ".join(code.command_name(hook.command) or "" for _, hook in self.candidates)
        hook_code = "\n".join(hook.body.source for hook in loaded.reachable(hooks))
        self.options = loaded.rules.options_set_by(hook_code) | loaded.state.options
        self.constants = folding.unchanging(loaded, self._roots())
        self.folder = folding.Folder(self.dialect, self.constants)
        # Code that runs while loading may see an earlier value than the last.
        steady = {name: value for name, value in self.constants.items() if name not in self.loaded.overwritten}
        self._early_folder = folding.Folder(self.dialect, steady)
        called = " ".join(code.command_name(statement.command) or "" for statement in residue)
        early = {function.name for function in loaded.reachable(called)}
        self.functions = {
            name: list(map((self._early_folder if name in early else self.folder).function, found))
            for name, found in loaded.functions.items()
        }
        self.slicer = Slicer(self.functions, self.loaded.canonical, target)
        self._loading = tuple(self._with_entries(statement) for statement in residue if not _defined(statement))
        self.hooks: list[tuple[Event, code.Statement]] = []
        self.load: code.Block = ()
        self.built: set[ir.Role] = set()  # the prompts whose text is only known in the new shell
        self.prompts: dict[ir.Role, ir.Prompt] = {}
        self._choose_prompts()
        self.words = tuple(made.word for prompt in self.prompts.values() for made in substitutions_in(prompt.nodes))
        self.slicer.need(self.words)
        if simplifies:
            self._simplify(target)

    @property
    def has_prompt(self) -> bool:
        return bool(self.loaded.prompt_places or self.built or self.hooks)

    @property
    def settings(self) -> ir.Settings:
        return self.loaded.rules.settings(self.options, self.loaded.values)

    def grow(self) -> None:
        """Takes in all that follows from what is known to be needed."""
        self.hooks, self.load = self.slicer.grown(self.candidates, self._loading)

    def definitions(self) -> code.Block:
        """The needed functions that are defined whatever happens, each in its last version."""
        last = {_defined(statement): statement for statement in self.loaded.residue}
        kept = self.slicer.kept_functions
        return tuple(replace(last[name], command=self.slicer.definition(name)) for name in last if name in kept)

    def withheld(self) -> tuple[Diagnostic, ...]:
        message = "{} is left out, since its arguments may be private: add it by hand if the prompt needs it"
        return tuple(
            Diagnostic("untranslatable-code", Level.DROPPED, message.format(name), span)
            for span, name in (self._withheld | self.slicer.withheld).items()
        )

    def _simplify(self, target: str) -> None:
        """From here on, the simpler code is what is selected from."""
        needs, around = self.slicer.used, surroundings(self.loaded, self.words, target)
        slices = Slices(self.functions, needs, target)
        program = simplified(Program({}, self._loading, tuple(self.candidates), around), slices)
        self.functions, self._withheld = slices.versions(program), slices.withheld
        self._loading, self.candidates = program.load, list(program.hooks)
        self.slicer = Slicer(self.functions, self.loaded.canonical, target, slices.first)
        self.slicer.used.add(needs)

    def _roots(self) -> list[str]:
        places, values = self.loaded.prompt_places, self.loaded.values
        roots = [verbatim(tuple(hook for _, hook in self.candidates), self.dialect)]
        roots += [str(values.get(role.value)) for role in ir.Role]
        return roots + [span.text for name, span in places.items() if name not in values]

    def _with_entries(self, statement: code.Statement) -> code.Statement:
        """The statement with the entries of tables written out."""
        may_have_one = "[" in statement.span.text or not statement.span.end
        return code.rewrite(statement, self._early_folder.looked_up) if may_have_one else statement

    def _choose_prompts(self) -> None:
        by_hooks = {name for _, hook in self.candidates for name in self.slicer.writes_of(hook)}
        trim = self.loaded.rules.trim_variable
        trim_varies = bool(trim) and trim in (self.loaded.assigned | by_hooks) - self.constants.keys()
        fixed = self._fixed_variables()
        for role in dict.fromkeys(self.loaded.profile.variables.values()):
            name, place = role.value, self.loaded.prompt_places.get(role.value, NOWHERE)
            text = self.loaded.values.get(name)
            is_built = name in by_hooks or name not in self.loaded.values or (trim_varies and role is ir.Role.MAIN)
            # A traced command cannot wait for a hook, but a hook that always sets the same text need not run.
            if role is ir.Role.TRACE and name in by_hooks and (only := self._only_text_given(name)) is not None:
                text, is_built = only, False
            if is_built:
                self.built.add(role)
                built = ir.Reread(
                    place, (ir.Substitution(place, code.reference(built_variable(role))),), (), whole=True
                )
                self.prompts[role] = ir.Prompt(self.dialect, place.source, self.settings, (built,), ())
            elif role is ir.Role.MAIN or (text and text != self.loaded.profile.defaults.get(role)):
                source = Source(place.source.name or name, text if isinstance(text, str) else "", place.line)
                self.prompts[role] = dialects.parser(self.dialect).parse(source, self.settings, role, fixed)
        self.slicer.used.reads |= {role.value for role in self.built} | _ALWAYS_NEEDED | self.loaded.needed
        if self.built and trim:
            self.slicer.used.reads.add(trim)

    def _fixed_variables(self) -> Known:
        """A variable that is exported, or that some function sets, is meant to change, unless it holds a colour."""
        live = set(self.loaded.exported)
        for body in (function.body.source for versions in self.functions.values() for function in versions):
            declared = " ".join(re.findall(r"\b(?:local|typeset|integer)\b.*", body))
            live |= set(re.findall(r"\b(\w+)\+?=", body)) - set(re.findall(r"\w+", declared))
        return {
            name: value
            for name, value in self.constants.items()
            if name not in live or isinstance(value, dict) or re.search("[\x1b%]", str(value))
        }

    def _only_text_given(self, name: str) -> str | None:
        bodies = tuple(f.body for versions in self.functions.values() for f in versions if name in f.body.source)
        assigns = (node for node in code.walk(bodies) if isinstance(node, code.Assign) and node.name == name)
        texts = {code.literal(assign.value) for assign in assigns}
        return texts.pop() if len(texts) == 1 else None


def _defined(statement: code.Statement) -> str:
    return statement.command.name if isinstance(statement.command, code.Function) else ""
