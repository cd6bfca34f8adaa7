"""The prompt grammars, without a shell."""

import re
from html import unescape
from unittest.mock import patch

import pyparsing as pp
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import dialects
from dialects.prompt import ir
from dialects.prompt.grammars import Choice, elements
from dialects.reporting.limits import NESTING
from dialects.zsh.prompt import grammar as zsh
from tests.support.strategies import NOISE
from tools import diagrams
from translator import InputError, Settings, parse, translate
from translator.migration.migrating import migrate

SETTINGS = st.builds(
    Settings,
    prompt_subst=st.just(False),
    promptvars=st.just(False),
    prompt_bang=st.booleans(),
    prompt_percent=st.sampled_from([True, True, False]),
    zsh_version=st.sampled_from([5, 5, 3, 2]),
)
# A tree is a list of texts and of conditionals: a separator and two trees.
TREES = st.recursive(
    st.lists(st.sampled_from(["a", "日本", "%%", "%)"]), max_size=2),
    lambda tree: st.lists(st.tuples(st.sampled_from(".:| \t\n\\^]-(<}!"), tree, tree), max_size=3),
    max_leaves=8,
)


def spelled(tree):
    return "".join(
        part if isinstance(part, str) else f"%(?{part[0]}{spelled(part[1])}{part[0]}{spelled(part[2])})"
        for part in tree
    )


def assert_built(nodes, tree):
    if all(isinstance(part, str) for part in tree):
        assert "".join(node.text for node in nodes) == re.sub("%(.)", r"\1", spelled(tree))
        return
    for node, part in zip(nodes, tree, strict=True):
        assert node.span.text == spelled([part])
        assert_built(node.yes, part[1])
        assert_built(node.no, part[2])


@settings(max_examples=100)
@given(TREES)
def test_conditionals_nest_with_any_separator(tree):
    prompt = parse(spelled(tree), "zsh", Settings(prompt_subst=False))
    assert_built(prompt.nodes, tree)
    assert not prompt.diagnostics


@pytest.mark.parametrize("dialect", dialects.NAMES)
@settings(max_examples=150)
@given(NOISE, SETTINGS)
def test_skipping_alternatives_changes_nothing(dialect, text, options):
    text = re.sub("[$`]", "", text)
    quick = parse(text, dialect, options)
    with patch.object(Choice, "parseImpl", pp.MatchFirst.parseImpl):
        assert parse(text, dialect, options) == quick


@pytest.mark.parametrize("dialect", dialects.NAMES)
@settings(max_examples=150)
@given(NOISE, SETTINGS)
def test_any_text_is_read_to_its_end(dialect, text, options):
    parse_string = pp.ParserElement.parse_string
    with patch.object(pp.ParserElement, "parse_string", lambda self, text: parse_string(self, text, parse_all=True)):
        prompt = parse(text, dialect, options)
    assert all(0 <= node.span.start <= node.span.end <= len(text) for node in ir.walk(prompt.nodes))


@pytest.mark.quick
@pytest.mark.parametrize("dialect", dialects.NAMES)
def test_blanks_and_tabs_are_kept(dialect):
    assert [node.text for node in parse(" \t a\t ", dialect).nodes] == [" \t a\t "]


@pytest.mark.quick
@pytest.mark.parametrize(
    "letter", sorted({*zsh.FACTS, *zsh.DIRECTORIES, *zsh.CLOCKS, *"".join(zsh.SIMPLE_ESCAPES.values())})
)
def test_the_grammar_and_the_tables_know_the_same_letters(letter):
    prompt = parse(f"%{letter}", "zsh")
    assert (len(prompt.nodes), prompt.diagnostics) == (1, ())


@pytest.mark.quick
@pytest.mark.parametrize("level", ["%(?.", "%(?.%9<<", "%(?).)%9>>"])
def test_nesting_goes_up_to_the_limit(level):
    nodes = parse(level * NESTING, "zsh").nodes
    assert sum(isinstance(node, ir.Conditional) for node in ir.walk(nodes)) == NESTING
    with pytest.raises(InputError, match="nests deeper"):
        parse(level * (NESTING + 1), "zsh")


@pytest.mark.quick
def test_a_highlight_group_is_a_loss():
    translation = translate("%H{path}%~%(?..%H{a.b}!)> ", "zsh", "bash")
    assert [found.span.text for found in translation.diagnostics if found.is_loss] == ["%H{path}", "%H{a.b}"]


@pytest.mark.quick
def test_a_highlight_group_in_a_hook_is_a_loss(tmp_path):
    (tmp_path / ".zshrc").write_text(
        "setopt prompt_subst\nprecmd() { [[ -w . ]] && lock= || lock='%H{locked}ro%f' }\nPROMPT='$lock> '\n"
    )
    assert any("%H" in found.message for found in migrate(tmp_path / ".zshrc").diagnostics if found.is_loss)


@pytest.mark.parametrize(("opener", "closer"), [("$(basename ", ")"), ("${place:-", "}")])
def test_a_value_pasted_into_an_open_substitution_is_a_loss(tmp_path, opener, closer):
    (tmp_path / ".zshrc").write_text(
        f"setopt prompt_subst\nprecmd() {{ PROMPT='%m {opener}'$OLDPWD; PROMPT+='{closer}> ' }}\n"
    )
    losses = [found.message for found in migrate(tmp_path / ".zshrc").diagnostics if found.is_loss]
    assert any("several pieces" in message for message in losses)


@pytest.mark.quick
@pytest.mark.parametrize("dialect", dialects.NAMES)
def test_the_diagrams_are_current(dialect):
    """By their words: the drawing differs between versions of pyparsing."""
    picture = (diagrams.DOCS / "grammars" / f"{dialect}.svg").read_text(encoding="utf-8")
    drawn = {unescape(words) for words in re.findall("<text[^>]*>([^<]*)", picture)}
    grammar = elements(diagrams.grammar_of(dialect))
    assert {element.customName for element in grammar if element.customName} <= drawn, "run python -m tools.diagrams"
    assert {element.pattern for element in grammar if isinstance(element, pp.Regex)} <= drawn
    assert (diagrams.DOCS / "grammars.md").read_text(encoding="utf-8") == diagrams.page()
