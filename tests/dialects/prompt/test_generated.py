"""Seeded property tests: generated prompts against the real shells, and noise against the parsers."""

import os
import subprocess

import pytest
from hypothesis import example, given, settings

import dialects
from dialects.code.writing.quoting import quote
from tests.support.strategies import BASH_PROMPTS, NOISE, ZSH_PROMPTS
from translator import InputError, Settings, parse, render, translate
from translator.checking.prompts import fixed
from translator.explanation.explaining import explain
from translator.shells.process import find_shell


@given(ZSH_PROMPTS)
@example(prompt="%~%~%~%K{red}%~%k> ")
def test_zsh_prompts_translate(real, prompt):
    real.assert_translates("zsh", prompt)


@given(ZSH_PROMPTS)
def test_zsh_prompts_translate_when_they_only_appear_at_prompt_time(real, prompt):
    real.assert_translates("zsh", "$text", setup=f"text={quote(prompt)}")


@given(BASH_PROMPTS)
def test_bash_prompts_translate(real, prompt):
    real.assert_translates("bash", prompt)


@given(ZSH_PROMPTS)
def test_zsh_prompts_render(real, prompt):
    real.assert_renders("zsh", prompt)


@given(BASH_PROMPTS)
def test_bash_prompts_render(real, prompt):
    real.assert_renders("bash", prompt)


@pytest.mark.parametrize("dialect", ["zsh", "bash"])
@settings(max_examples=settings().max_examples * 10)
@given(NOISE)
@example(text="${~:'%}")
def test_noise_gives_code_that_the_shell_can_read(dialect, text):
    target = dialects.usual_target(dialect)
    try:
        codes = [translate(text, dialect, target, ps4=text, idiomatic=idiomatic).code for idiomatic in (False, True)]
        render(parse(text, dialect))
        explain(parse(text, dialect))
        fixed(text, dialect, Settings())
    except InputError:
        return
    options = ["-O", "extglob"] if target == "bash" else ["-f"]
    checked = subprocess.run(
        [find_shell(target), *options, "-n"], input=os.fsencode("".join(codes)), capture_output=True
    )
    assert checked.stderr == b""
