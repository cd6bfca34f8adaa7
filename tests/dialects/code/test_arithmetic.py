"""The parser, printer and evaluator of arithmetic, against the real shells."""

import random
import subprocess

import pytest

import dialects
from dialects.code import nodes as code
from dialects.code.arithmetic.parser import parse
from dialects.code.arithmetic.printer import as_word
from dialects.code.evaluating.constants import constant_text
from dialects.reporting.diagnostics import NOWHERE

VARIABLES = {"a": "7", "b": "-3", "sum": "a + 1"}
SIGNS = "+ - * & | ^ == != < >= && ||".split()


def expression(chance, depth):
    if not depth:
        return chance.choice(["a", "b", "sum", "$a", "2", "010", "0x1f", "2#101", "36#z"])
    one, two, three = (expression(chance, chance.randrange(depth)) for _ in range(3))
    forms = [f"{one} {sign} {two}" for sign in SIGNS]
    forms += [f"({one})", f"- {one}", f"!{one}", f"~{one}", f"({one}, {two})", f"({one} ? {two} : {three})"]
    return chance.choice([*forms, f"({one} / 3)", f"({one} % 5)", f"({one} + a << 2 + 1)", f"({one} + b ** 2)"])


def values(shell, texts):
    script = "".join(f"{name}='{value}'\n" for name, value in VARIABLES.items())
    script += "".join(f"echo $(( {text} ))\n" for text in texts)
    return subprocess.run([shell], input=script, capture_output=True, text=True, check=True).stdout.split()


def spelled(term):
    return "".join(part.text if isinstance(part, code.Literal) else f"${part.name}" for part in as_word(term))


@pytest.mark.parametrize("source", ["bash", "zsh"])
def test_a_term_has_the_value_that_its_shell_gives_it_in_every_shell(source):
    chance = random.Random(1)
    texts = [expression(chance, 4) for _ in range(400)]
    words = [dialects.reader(source).word_reader(f"$(( {text} ))", NOWHERE).whole() for text in texts]
    expected = values(source, texts)
    assert len(expected) == len(texts)
    assert [constant_text(word, source, VARIABLES) for word in words] == expected
    for target in ("bash", "zsh"):
        assert values(target, [spelled(word[0].term) for word in words]) == expected


@pytest.mark.parametrize("text", ["n <<= 1", "n **= 2", "1 + n++", "-- n", "a ? n = 1 : 0", "n[i + 1] |= 4"])
def test_a_walk_finds_what_a_term_assigns(text):
    operations = [node for node in code.walk(parse((code.Literal(text),))) if isinstance(node, code.Operation)]
    assert [operation.target.name for operation in operations if operation.target] == ["n"]


@pytest.mark.parametrize("text", ["1 +", "(1", "1 2", "3 = 4", "2#3", "[#16] 255", "99999999999999999999"])
def test_what_has_no_tree_keeps_its_text(text):
    term = parse((code.Literal(text),))
    assert isinstance(term, code.Unparsed)
    assert spelled(term) == text
