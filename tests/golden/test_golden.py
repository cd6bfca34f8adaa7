"""Any change to generated code or to a report shows here. `python -m tools.golden` accepts it."""

import pytest

from tools import golden


@pytest.mark.parametrize("case", golden.cases(), ids=lambda case: case.name)
def test_a_migration_gives_the_stored_result(case):
    assert golden.result_of(case) == (golden.EXPECTED / case.name).read_text(encoding="utf-8")


@pytest.mark.quick
def test_each_stored_result_has_an_input():
    assert {file.name for file in golden.EXPECTED.iterdir()} == {case.name for case in golden.cases()}
