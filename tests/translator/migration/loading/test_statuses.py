"""A statement that the loader settles still leaves its status."""

import pytest

from translator.migration.migrating import migrate


@pytest.mark.parametrize(
    ("first", "shown"), [("false", "1> "), ("[[ a == b ]]", "1> "), ("ls /nowhere 2>/dev/null; alias l=ls", "0> ")]
)
def test_the_status_of_a_settled_statement(real, tmp_path, first, shown):
    (tmp_path / "rc").write_text(text := f'{first}\nn=$?\nPS1="$n> "\n')
    assert real.lines("bash", text) == real.lines("zsh", migrate(tmp_path / "rc", "bash").code) == [shown]
