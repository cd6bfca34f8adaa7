"""A few random programs for each direction. `python -m tools.random_programs` tries as many as you like."""

import itertools
from random import Random

import pytest

from tools.random_programs import drawing, generating, judging
from tools.random_programs.generating import SHELLS
from tools.random_programs.judging import FAULTS, Verdict
from tools.random_programs.shrinking import shrunk

EACH = 5  # programs for each direction
DIRECTIONS = list(itertools.permutations(SHELLS, 2))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    drawing.prepare(home := tmp_path_factory.mktemp("random"))
    return home


@pytest.mark.parametrize(("source", "target"), DIRECTIONS)
def test_a_translation_shows_the_same_or_says_that_it_does_not(folder, source, target):
    first = EACH * DIRECTIONS.index((source, target))
    for seed in range(first, first + EACH):
        trial = judging.trial(seed, folder, (source,), (target,))._replace(is_varied=seed == first)
        verdict, detail = judging.judged(trial, folder)
        assert verdict not in (*FAULTS, Verdict.UNFIT), f"{detail}\n{trial.program.text}"


@pytest.mark.parametrize("source", SHELLS)
def test_a_damaged_program_gets_an_answer_or_a_clear_error(source):
    for seed in range(20):
        _, text, (verdict, detail) = judging.fuzzed(seed, (source,))
        assert verdict is not Verdict.CRASH, f"{detail}\n{text}"


def test_a_wrong_translation_is_noticed(folder, monkeypatch):
    translated = judging.migrate_setup

    def spoilt(setup, target):
        translation = translated(setup, target)
        return translation._replace(code=translation.code.replace("<<", "<<x", 1), diagnostics=())

    monkeypatch.setattr(judging, "migrate_setup", spoilt)
    program = generating.Program("bash", generating.simplest("substitution", generating.grammar_of("bash")))
    assert judging.judged(judging.Trial(program, "zsh", is_varied=False), folder).verdict is Verdict.UNANNOUNCED


@pytest.mark.quick
def test_shrinking_keeps_the_fault_and_little_else():
    programs = (generating.program("bash", Random(seed)) for seed in itertools.count())
    long = next(program for program in programs if "esac" in program.text and len(program.text) > 600)
    short = shrunk(long, lambda program: "esac" in program.text)
    assert "esac" in short.text
    assert len(short.text) < 300
