"""Sends what was given to the step that can translate it."""

from __future__ import annotations

from collections.abc import Mapping

from dialects.prompt import ir
from translator.input.given import Given
from translator.translation.translating import Translation, translate_prompts


def translate_given(
    given: Given,
    dialect: str,
    target: str,
    settings: ir.Settings,
    more: Mapping[ir.Role, str],
    *,
    idiomatic: bool = False,
    raw: bool = False,
    plain_results: bool = False,
    run: bool = False,
) -> Translation:
    """Prompts alone are translated, and any other code is migrated. `more` are prompts given beside it."""
    if not (bare := given.bare_prompts(dialect, run)):
        from translator.migration.migrating import migrate_setup
        from translator.migration.setups import setup_of

        return migrate_setup(
            setup_of(given, dialect, settings, more)._replace(is_snippet=not given.path),
            target,
            run=run,
            idiomatic=idiomatic,
            raw=raw,
            plain_results=plain_results,
        )
    texts = {**bare.texts, **more}
    translation = translate_prompts(
        texts, dialect, target, settings, idiomatic=idiomatic, raw=raw, plain_results=plain_results
    )
    return translation._replace(diagnostics=given.diagnostics + bare.diagnostics + translation.diagnostics)
