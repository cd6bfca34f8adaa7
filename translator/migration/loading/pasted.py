"""Tells whether a translation that was pasted into an rc file has been edited there."""

from __future__ import annotations

from dialects.prompt import ir
from translator.migration.loading.loaded import Loaded
from translator.translation.translating import translate_prompts


def is_translation_of(original: Loaded, text: str, dialect: str) -> bool:
    """Pasted code has no checksum, so `original` is translated once more, and the result is looked for in `text`."""
    values = {role: original.values.get(role.value) for role in ir.Role if role.value in original.assigned}
    prompts = {role: value for role, value in values.items() if isinstance(value, str)}
    settings = original.rules.settings(original.state.options, original.values)
    # The comment names the option for substitutions only where the prompt has one.
    usual = settings._replace(prompt_subst=True, prompt_percent=True, promptvars=True)
    return bool(prompts) and any(
        translate_prompts(
            prompts, original.dialect, dialect, each, idiomatic=False, raw=False, plain_results=plain
        ).code.strip()
        in text
        for each in (usual, settings)
        for plain in (False, True)
    )
