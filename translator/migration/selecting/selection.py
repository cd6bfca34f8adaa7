"""Takes from a file's code the hooks, functions and statements that its prompts depend on."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from dialects.code import nodes as code
from dialects.code.analysis.value_flow import EXPANDED, value_flow
from dialects.emitting.config import Known
from dialects.plan.loading import Functions
from dialects.prompt import ir
from dialects.reporting.diagnostics import Diagnostic, Span
from translator.migration.loading.hooks import Active
from translator.migration.loading.loaded import Loaded
from translator.migration.selecting.choosing import Chosen
from translator.migration.selecting.folding import defined_by, with_entries
from translator.migration.selecting.needs import Needs
from translator.migration.selecting.slicing import Slicer
from translator.migration.selecting.templates import Templates

_SHOWS_SLOT = re.compile(r"%-?\d*(v|\(\d*[vV])")


class Late(NamedTuple):
    """The substitutions in the text that code puts into a prompt, and that code with a token in the place of each."""

    substitutions: tuple[ir.Substitution, ...] = ()
    statements: code.Block = ()
    diagnostics: tuple[Diagnostic, ...] = ()  # they hold only if that text is read at prompt time


@dataclass(frozen=True)
class Selection:
    loaded: Loaded
    options: frozenset[str]
    prompts: Mapping[ir.Role, ir.Prompt]
    built: frozenset[ir.Role]
    words: tuple[code.Word, ...]
    constants: Known
    functions: Functions  # all of them
    kept_functions: frozenset[str]
    definitions: code.Block  # of those that are kept and defined whatever happens, each in its last version
    load: code.Block
    hooks: tuple[Active, ...]
    needs: Needs
    withheld: Mapping[Span, str]
    late: Late = Late()  # noqa: RUF009

    @property
    def dialect(self) -> str:
        return self.loaded.dialect

    @property
    def has_prompt(self) -> bool:
        return bool(self.loaded.prompt_places or self.built or self.hooks)

    @property
    def settings(self) -> ir.Settings:
        return self.loaded.rules.settings(self.options, self.loaded.values)

    @property
    def statements(self) -> code.Block:
        """The functions, the load-time code and the hooks, in that order."""
        return (*self.definitions, *self.load, *(hook for _, hook in self.hooks))

    def is_changed_by(self, function: str) -> bool:
        """A variable that the prompt names may have been written in as a constant, and so is not among the needs."""
        shown = {*self.prompts, ir.Role.RIGHT, *re.findall(r"\$\{?(\w+)", self.prompt_text())}
        return any(self.needs.is_needed(name) or name in shown for name in self.needs.function_writes(function))

    def prompt_text(self) -> str:
        """Every piece of text that may end up in a prompt."""
        texts = [node.text for node in code.walk(self.statements) if isinstance(node, code.Literal)]
        for role, prompt in self.prompts.items():
            if role not in self.built:
                names = re.findall(r"\w+", prompt.source.text)
                texts += [prompt.source.text, *(str(self.constants.get(name)) for name in names)]
        return "\n".join(texts)


def select(chosen: Chosen) -> Selection:
    """A late substitution may call more code, and that code may hold more of them."""
    slicer, loaded = Slicer(needs := chosen.needs()), chosen.loaded
    built = [name for name, role in loaded.profile.variables.items() if role in chosen.built]
    substitutes, size = bool(chosen.options & {"promptsubst", "promptvars"}), (-1, 0)
    late: tuple[ir.Substitution, ...] = ()
    while size != (slicer.size(), len(late)):
        selection = sliced(chosen, slicer)
        size = slicer.size(), len(late)
        flow = value_flow((selection.statements, chosen.words, tuple(made.word for made in late)))
        templates = Templates(loaded.dialect, flow.upstream((*built, EXPANDED)), substitutes)
        with_tokens = templates.tokenised(selection.statements)
        late = tuple(
            replace(made, word=with_entries(made.word, loaded.dialect, chosen.code.constants))
            for made in templates.late.values()
        )
        needs.need(tuple(made.word for made in late))
        if _SHOWS_SLOT.search(selection.prompt_text()):
            needs.used.reads.add("psvar")
    return replace(selection, late=Late(late, with_tokens, templates.report.diagnostics))


def sliced(chosen: Chosen, slicer: Slicer | None = None) -> Selection:
    """All that follows from what is known to be needed, with no look inside the text that code builds."""
    slicer = slicer or Slicer(chosen.needs())
    hooks, load = slicer.grown(chosen.code.hooks, chosen.code.load)
    last = {defined_by(statement): statement for statement in chosen.loaded.residue}
    kept = frozenset(slicer.kept_functions)
    return Selection(
        loaded=chosen.loaded,
        options=chosen.options,
        prompts=chosen.prompts,
        built=chosen.built,
        words=chosen.words,
        constants=chosen.code.constants,
        functions=chosen.code.functions,
        kept_functions=kept,
        definitions=tuple(replace(last[name], command=slicer.definition(name)) for name in last if name in kept),
        load=load,
        hooks=tuple(hooks),
        needs=slicer.needs,
        withheld={**chosen.withheld, **slicer.needs.withheld},
    )
