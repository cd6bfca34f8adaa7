"""Translations against the screens of the real powerlevel10k, which `python -m tools.p10k_screens` has recorded."""

import pytest

import dialects
from dialects.reporting.diagnostics import Source
from tests.support import powerlevel10k as p10k
from translator.migration.migrating import migrate_setup
from translator.migration.setups import Setup
from translator.rendering.scenes import Scene


def translation(name, target):
    return migrate_setup(Setup(Source(".p10k.zsh", p10k.settings_file(name).read_text()), "powerlevel10k"), target)


@pytest.fixture(scope="module")
def stage():
    with p10k.world() as stage:
        yield stage


@pytest.mark.parametrize(
    ("name", "target"), [(name, word) for name in p10k.NAMES for word in p10k.heading(name) if word in dialects.NAMES]
)
def test_the_screens_are_those_of_the_real_theme(stage, name, target):
    result = translation(name, target)
    assert p10k.screens(stage, name, target, result.code) == p10k.screens_file(name).read_text()
    assert [each.message for each in result.diagnostics if each.is_loss] == []


def test_git_runs_once_in_a_repository_and_never_outside(stage):
    with stage.shell("bash", translation("framed", "bash").code) as session:
        for folder, count in (("work", 0), ("origin", 1), ("apart", 1)):
            (stage.root / "calls").write_text("")
            session.enter(Scene("", folder))
            assert len((stage.root / "calls").read_text().splitlines()) == count
