"""What frameworks' hooks do with prompt text, in small."""

from tests.support.real import PLAIN_SCENES


def test_text_that_waits_is_not_worked_out_before_its_hook(real, tmp_path):
    text = r"""PROMPT_DIRTRIM=2
    title='\[\e]0;\w\a\]' tone='\[\e[36m\]'
    here() { echo "${PWD##*/}"; }
    draw() { PS1=$title; PS1=$PS1$(here)$tone'\W'; PS1=$PS1'\[\e[0m\]> '; }
    PROMPT_COMMAND=draw"""
    assert "(e)" not in real.assert_migrates("bash", text, tmp_path, scenes=PLAIN_SCENES[:2])


def test_a_field_that_is_a_dash_is_kept(real, tmp_path):
    text = """pair() { echo "$1/$2"; }
    draw() { local old=$IFS a=- list; IFS='|'; list=($1); IFS=$old; PS1="$(pair $a ${list[1]})> "; }
    PROMPT_COMMAND='draw "x|y"'"""
    real.assert_migrates("bash", text, tmp_path, scenes=PLAIN_SCENES[:1])


def test_the_last_argument_may_be_put_back_but_not_shown(real, tmp_path):
    text = 'back() { return "$1"; }\nf() { local s=$? last=$_; back "$s" "$last"; PS1="$?@> "; }\nPROMPT_COMMAND=f'
    real.assert_migrates("bash", text.replace("@", ""), tmp_path, scenes=PLAIN_SCENES[:1])
    shown = text.replace("@", "${last:0:0}")
    real.assert_migrates("bash", shown, tmp_path, scenes=PLAIN_SCENES[:1], losses=("untranslatable-code",))
