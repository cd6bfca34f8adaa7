"""Each pass of a migration, called alone."""

import pytest

from dialects.code.writing.verbatim import verbatim
from dialects.emitting.config import Event
from dialects.prompt.ir import Role
from dialects.reporting.diagnostics import Report, Source
from translator.migration.extracting.extraction import extract
from translator.migration.loading.rc_file import load
from translator.migration.loading.settings import with_settings
from translator.migration.selecting.choosing import choose
from translator.migration.selecting.selection import select
from translator.migration.selecting.standing_in import with_stand_ins
from translator.migration.setups import Setup
from translator.migration.simplifying.rounds import simplify

pytestmark = pytest.mark.quick
RC = """
setopt prompt_subst
mark='>'; [[ -n $SSH_TTY ]] && mark='>>'
editor=vi
idle() { echo idle; }
branch() { git branch --show-current; }
count() { n=$((n + 1)); }
add-zsh-hook precmd count
PROMPT='$(branch) $n$mark '
"""


def loaded(text, dialect="zsh"):
    return load(Setup(Source("rc", text), dialect), Report())


def test_loading_knows_what_is_the_same_on_every_way():
    file = loaded(RC)
    assert file.values["editor"] == "vi" and "mark" in file.assigned - file.values.keys()
    assert [(hook.event, hook.text) for hook in file.hooks] == [(Event.PROMPT, "count")]


@pytest.mark.parametrize(
    ("dialect", "text", "options"),
    [
        ("zsh", "setopt PROMPT_SUBST; unsetopt prompt_percent", {"promptsubst"}),
        ("zsh", "set -o promptbang; set +o promptpercent", {"promptbang"}),
        ("zsh", "f() { setopt local_options prompt_bang; }; f", {"promptpercent"}),
        ("zsh", "shopt -s promptvars", {"promptpercent"}),
        ("bash", "shopt -u promptvars", set()),
        ("bash", "unsetopt promptvars", {"promptvars"}),
    ],
)
def test_a_shell_has_only_its_own_commands_for_options(dialect, text, options):
    assert loaded(text, dialect).state.options == options


@pytest.mark.parametrize(
    ("dialect", "text", "hooks"),
    [
        ("zsh", "PROMPT_COMMAND=b; precmd_functions=(a missing)", ["precmd", "a"]),
        ("zsh", "add-zsh-hook precmd a; add-zsh-hook precmd b; add-zsh-hook -d precmd a", ["precmd", "b"]),
        ("bash", 'PROMPT_COMMAND=b; PROMPT_COMMAND="a; $PROMPT_COMMAND"', ["a", "b"]),
        ("bash", "add-zsh-hook precmd a", []),
    ],
)
def test_and_only_its_own_hooks(dialect, text, hooks):
    file = loaded(f"a() {{ :; }}; b() {{ :; }}; precmd() {{ :; }}; {text}", dialect)
    assert [verbatim((hook,), dialect) for _, hook in file.active_hooks()] == hooks


def test_settings_and_stand_ins_leave_what_they_are_given_as_it_is():
    file = loaded("setopt prompt_vars; PROMPT='$(__git_ps1)'")
    changed = with_stand_ins(with_settings(file)).loaded
    assert "promptsubst" in changed.state.options - file.state.options
    assert "__git_ps1" in changed.functions.keys() - file.functions.keys()


def test_a_prompt_is_built_if_its_text_is_only_known_in_the_new_shell():
    chosen = choose(loaded("PROMPT='%~ '; precmd() { RPROMPT=$PWD; }"))
    assert chosen.prompts[Role.MAIN].source.text == "%~ " and chosen.built == {Role.RIGHT}


def test_selecting_keeps_what_the_prompt_needs_and_can_be_done_again():
    chosen = choose(loaded(RC))
    first, second = (verbatim(select(simplify(chosen)).statements, "zsh") for _ in range(2))
    assert first == second and "SSH_TTY" in first and "editor" not in first
    assert select(chosen).kept_functions == {"branch", "count"} and "n" not in chosen.uses.writes


def test_extracting_sorts_the_code_by_when_it_runs():
    config = extract(select(choose(loaded(RC))), (), Report()).config
    assert [statement.command.name for statement in config.functions] == ["branch", "count"]
    assert verbatim(config.hooks[Event.PROMPT], "zsh") == "count" and "mark" in verbatim(config.load, "zsh")
