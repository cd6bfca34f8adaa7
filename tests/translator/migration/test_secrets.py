"""A value that the prompt does not show stays out of the result, its stored original and the report."""

import pytest

import dialects
from translator.migration.migrating import migrate

SECRET = "hunter2"
EXPORTED = [
    ("zsh", "export PASS=@\nsetopt prompt_subst\nPROMPT='${PASS:+[in] }> '"),
    ("zsh", "PASS=@; export PASS\nprecmd() { PROMPT='> '; [[ -n $PASS ]] && PROMPT='[in] > ' }"),
    ("zsh", "typeset -gx PASS=@\nsetopt prompt_subst\nprecmd() { PROMPT='${PASS:+[in] }> ' }"),
    ("bash", 'export PASS=@\ncopy=$PASS\nf() { [ -z "$copy" ] || echo "[in] "; }\nPS1=\'$(f)> \''),
    ("bash", 'export PASS=@\nhas() { test -n "$1"; }\nf() { has "$PASS" && echo "[in] "; }\nPS1=\'$(f)> \''),
    ("bash", "keys() { export PASS=@; }\nkeys\nf() { [[ $PASS ]] && echo \"[in] \"; }\nPS1='$(f)> '"),
    ("bash", "export PASS=@\nf() { case $PASS in h*) echo '[in] ';; esac; }\nPS1='$(f)> '"),
    ("bash", 'export PASS=@\nf() { git -c "x.y=$PASS" config x.y | sed "s/..*/[in] /"; }\nPS1=\'$(f)> \''),
    ("tcsh", 'setenv PASS @\nalias precmd \'set prompt="> "; if ($?PASS) set prompt="[in] > "\''),
    ("bash", 'export PASS=@\nf() { echo "$PASS" | grep -q . && echo "[in] "; }\nPS1=\'$(f)> \''),
    ("bash", 'export PASS=@\nf() { [ "$USER" = - -o -n "$PASS" ] && echo "[in] "; }\nPS1=\'$(f)> \''),
    ("bash", "export PASS=@\nf() { for v in PASS; do [[ ${!v} ]] && echo \"[in] \"; done; }\nPS1='$(f)> '"),
    ("fish", "set -gx PASS @\nfunction fish_prompt; set -q PASS; and echo -n '[in] '; echo -n '> '; end"),
]


def migrated(tmp_path, dialect, text, target=None, run=False):
    (file := tmp_path / "rc").write_text(text.replace("@", SECRET) + "\n")
    return migrate(file, dialect, target, run=run)


@pytest.mark.parametrize(("dialect", "text"), EXPORTED)
def test_an_exported_value_is_taken_from_the_environment(real, tmp_path, dialect, text):
    for target in (name for name in dialects.NAMES if name != dialect):
        assert SECRET not in repr(migrated(tmp_path, dialect, text, target))
    result = migrated(tmp_path, dialect, text)
    assert [found.code for found in result.diagnostics if found.is_loss and "PASS" in found.message] == [
        "private-value"
    ]
    assert real.lines(result.target, result.code, environment={"PASS": SECRET}) == ["[in] > "]
    assert real.lines(result.target, result.code) == ["> "]


@pytest.mark.parametrize(("dialect", "text"), [EXPORTED[0], EXPORTED[3]])
def test_a_run_leaks_nothing_either(home, tmp_path, dialect, text):
    assert SECRET not in repr(migrated(tmp_path, dialect, text, run=True))


@pytest.mark.parametrize(
    ("dialect", "text"),
    [
        ("zsh", "PASS=@\nsetopt prompt_subst\nPROMPT='${PASS:+[in] }> '"),
        ("bash", "PASS=@\nif [[ -n $PASS && $TERM ]]; then PS1='[in] > '; fi"),
    ],
)
def test_a_variable_of_the_shell_that_is_only_tested_gets_another_value(real, tmp_path, dialect, text):
    result = migrated(tmp_path, dialect, text)
    assert result.is_exact and SECRET not in repr(result)
    assert real.lines(result.target, result.code) == ["[in] > "]


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("export STAGE=preview\nPS1='$STAGE> '", "preview> "),
        ('export STAGE=preview\nsay() { echo "$1"; }\nf() { local x=$STAGE; say "$x"; }\nPS1=\'$(f)> \'', "preview> "),
        ("export STAGE=preview\nf() { PS1=$STAGE; [[ $PS1 == *' ' ]] || PS1+='> '; }\nPROMPT_COMMAND=f", "preview> "),
        ("export STAGE=preview\nf() { for v in STAGE; do echo ${!v}; done; }\nPS1='$(f)> '", "preview> "),
        ("export FANCY=true\nf() { [[ $FANCY ]] && echo on; }\nPS1='$(f)> '", "on> "),
        ("export MODE=fancy\nf() { [[ $MODE == fancy ]] && echo on; }\nPS1='$(f)> '", "on> "),
        ("export TOP=/usr/lib\nf() { [[ -d $TOP ]] && echo on; }\nPS1='$(f)> '", "on> "),
        ("export USUAL=somebody\nf() { [[ $USER != $USUAL && $USUAL ]] && echo on; }\nPS1='$(f)> '", "on> "),
    ],
)
def test_settings_and_what_is_shown_come_along(real, tmp_path, text, shown):
    result = migrated(tmp_path, "bash", text)
    assert result.is_exact
    assert real.lines("zsh", result.code) == [shown]
