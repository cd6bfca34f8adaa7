"""The report of a migration quotes nothing that the prompt does not need."""

import json

import pytest

from tests.translator.migration.selecting.test_slicing import SECRET
from translator.migration.migrating import migrate


@pytest.mark.quick
@pytest.mark.parametrize("command", ["report --as @", 'eval "$(keychain --pass @)"'])
def test_a_program_that_is_held_back_is_named(tmp_path, command):
    (tmp_path / "zshrc").write_text(f"precmd() {{\n  {command}\n  PROMPT=$PWD\n}}".replace("@", SECRET))
    translation = migrate(tmp_path / "zshrc")
    assert [(found.span.line, found.is_loss) for found in translation.diagnostics if "private" in found.message] == [
        (2, True)
    ]
    assert SECRET not in repr(translation)


@pytest.mark.parametrize(
    "line",
    ['eval "$(login @)"', "source <(fetch @)", "DB=@; f() { DB=@; PS1='\\v'; }; PROMPT_COMMAND=f # @", "zinit @"],
)
def test_the_report_quotes_nothing_unrelated(ptrans, home, line):
    name = ".zshrc" if line.startswith("zinit") else ".bashrc"
    (home / name).write_text(f"PS1=x\n{line}\n".replace("@", SECRET))
    report, data = ptrans("migrate", name).stderr, ptrans("migrate", "--json", name).stdout
    assert f"{name}:2:" in report
    assert 2 in [found["line"] for found in json.loads(data)["diagnostics"]]
    assert SECRET not in report + data
