"""Variables, commands and right prompts, against the real shells."""

import pytest

from tests.support.real import HOSTILE, PLAIN_SCENES
from translator import Situation, parse, render, translate

SCENES = (PLAIN_SCENES[0], PLAIN_SCENES[2])
SETUP = 'word=hello-there file=/opt/app/main.tar.gz n=3; list=(one two three); show() { printf %s "$1"; }'
EXTGLOB = '[ -z "$BASH" ] || shopt -s extglob'
EXPANSIONS = {
    "zsh": [
        "$word ${none:-x} ${word:+y} ${#word} $#word ${+word} ${+none}",
        "${file:t} ${file:h} ${file:r} ${file:e} ${file:t:r} ${file:h:t} $file:t ${file:h2} ${file:t2}",
        "${word:u} ${(U)word} ${(C)word} ${(L)${(U)word}} ${word:gs/e/E/} ${word:s/l/L}",
        "${word[2]} ${word[2,4]} ${word[-3,-1]} ${word[n]} ${word:1:3} ${word: -2}",
        "$list ${list[1]} ${list[-1]} $list[2] ${#list} ${list[2,3]} ${(j:,:)list}",
        "${(l:14::0:)word}|${(r:14::ab::>:)word}|${(l:3:)word}|${(l:n+1::-:)}",
        "${(j:+:)${(s:/:)file}} ${${(s:-:)word}[2]} ${${file#/*/}%%.*} ${word//(l|e)/_} ${word/#h/H}",
        "${word:#hello*}|${(M)word:#hello*}|${(M)word#*l}",
        "$((n * 7 % 4)) $((010 + 1)) $((${#word} > 5 ? 1 : 0)) $[n + 1]",
        "$? $(false)$? %? `show x` $(show ')') $(case a in a) show b;; esac)",
        "$(show '%F{red}%1~%f %(?.a.b)') %(?.$(show x.y).z)",
        "%${n}<.<%/%<< %F{$n}a%f %${n}~ %$((n + 4))>>%~%>>",
        "%{$fg_bold[red]%}a%{$reset_color%}$FG[033]b$FX[reset]%{$terminfo[bold]%}c%b",
        "${(D)${:-$HOME/a b}} ${(D)${:-${HOME}2}} $(print -rD $PWD $HOME)",
        "${(D)PWD} ${${(s:x:):-}[-1]} $(printf '%-12s|%*s|%.2s' ${PWD:t} 4 é ${PWD:t})",
        "$(printf '.%.0s' $list ${PWD:t})$(printf '%3s,' $list é) $(show 50%) a$(show %)~ $(show %)n",
        "$HOST $USERNAME $LOGNAME ${(%):-%n} ${PWD/#$HOME/~} \\$x \\\\",
    ],
    "bash": [
        "$word ${none:-x} ${word:+y} ${#word} ${word^^} ${word^} ${word:n:2} ${word: -2}",
        "${list[0]} ${list[n-1]} ${#list[@]} ${list[*]:1} $list",
        "${file##*/} ${file%%.*} ${file//\\\\//:} ${word/@(he|x)/_} ${word//[el]}",
        "$((n ** 2)) $((010)) $? $(false)$? `show 50%`",
        r"$([ \j -eq 0 ] && show '\W \u') ${word:+\[\e[31m\]\h\[\e[0m\]}",
        r"$(printf '\\001\\033[32m\\002ok\\001\\033[0m\\002') \[$(tput bold)\]b\[$(tput sgr0)\]",
        "$HOSTNAME $PWD ${PIPESTATUS[*]}",
        "$(printf '%-12s|' \"${PWD##*/}\")",
        r"\[\e7\e[$((COLUMNS - 9))G\u\e8\e[32m\]\W\[\e[0m\]",
        r"\[$(tput sc; printf '%*s' 70 right; tput rc)\]\W",
    ],
}


@pytest.mark.parametrize(("dialect", "prompt"), [(name, text) for name, texts in EXPANSIONS.items() for text in texts])
def test_expansions(real, dialect, prompt):
    colours = (
        '[ -z "$ZSH_VERSION" ] || eval \'autoload colors; colors; typeset -A FG FX; FG[033]="%F{33}"; FX[reset]=%f\''
    )
    real.assert_translates(dialect, prompt + "> ", setup=f"{SETUP}\n{colours}\n{EXTGLOB}", scenes=SCENES)


def test_psvar(real):
    real.assert_translates("zsh", "%v %-1v %5v %(2v.a.b)%(3v.c.d)%(2V.e.f)> ", setup="psvar=('%n' '')", scenes=SCENES)


@pytest.mark.parametrize(
    ("prompt", "rprompt"),
    [
        ("%# ", "%F{blue}%~%f"),
        ("%n@%m is in %~ %# ", "%?"),
        ("%~\n%F{red}> ", "%(?..%F{green}%?%f)"),
        ("%/ %/ ", "%~ and more"),
        ("> ", "%10<..<%~"),
        ("%F{red}> %f", "%F{green}$(printf x)"),
        ("> ", "two\nlines"),
        ("%K{cyan}%1~> ", "%?"),
        ("%F{#ff8800}> ", "%F{blue}%?%f"),
        ("%F{#abc}a%F{green}> ", "%F{blue}%?%f"),
        ("%n%E> ", "%?"),
        ("> ", "%B" + "." * 76),
    ],
)
def test_right_prompt(real, prompt, rprompt):
    real.assert_translates("zsh", prompt, rprompt=rprompt)


@pytest.mark.parametrize(
    ("dialect", "prompt"), [("zsh", r"%2~ ${PWD//\%/%%} %(?.%~.)> "), ("bash", r"\W $PWD $(printf %s '\j')> ")]
)
def test_a_folder_name_is_never_run(real, dialect, prompt):
    real.assert_translates(dialect, prompt, scenes=(HOSTILE,))
    assert not (real.stage.home / HOSTILE.folder / "RAN").exists()


@pytest.mark.parametrize(
    ("dialect", "target", "prompt", "runs"),
    [
        ("zsh", "bash", "%(?.$(count).$(count))", 2),
        ("zsh", "bash", "${HOME:-${$(count):t}}", 0),
        ("bash", "zsh", "$(count)${HOME:-$(count)}", 1),
    ],
)
def test_a_command_runs_as_often_as_in_the_original(real, tmp_path, dialect, target, prompt, runs):
    tally = tmp_path / "tally"
    real.lines(target, f"count() {{ echo >>{tally}; }}\n" + translate(prompt, dialect, target).code, f": >{tally};")
    assert len(tally.read_text()) == runs


@pytest.mark.parametrize(("dialect", "target"), [("zsh", "bash"), ("bash", "zsh")])
def test_a_command_in_ps2_does_not_run_for_ps1(real, tmp_path, dialect, target):
    assert real.lines(target, translate("> ", dialect, target, ps2=f"$(touch {tmp_path}/ran)").code) == ["> "]
    assert not (tmp_path / "ran").exists()


def test_what_cannot_be_translated_is_a_loss_and_prints_no_error(real):
    translation = translate("a$((1.5 * 2))b${(k)widgets}c> ", "zsh", "bash")
    assert [found.code for found in translation.diagnostics if found.is_loss] == ["untranslatable-code"] * 2
    assert real.lines("bash", translation.code) == ["abc> "]


@pytest.mark.parametrize(("dialect", "ps2"), [("zsh", "%F{red}%1~%f> "), ("bash", r"\W$(printf %s %)> ")])
def test_continuation_prompt(real, dialect, ps2):
    target = "bash" if dialect == "zsh" else "zsh"
    with real.stage.shell(target, translate("> ", dialect, target, ps2=ps2).code) as session:
        session.run("cd /usr;")
        assert session.type("\x15echo \\\r¦").lines()[-1] == ("/usr> ¦" if dialect == "zsh" else "usr%> ¦")


@pytest.mark.parametrize(
    ("dialect", "target", "ps4"),
    [("zsh", "bash", "+%1x:%N:%I> "), ("bash", "zsh", "+${BASH_SOURCE##*/}:${FUNCNAME[0]}:$LINENO> ")],
)
def test_trace_prompt(real, tmp_path, dialect, target, ps4):
    (tmp_path / "script").write_text(f"work() {{\n  set -x\n  : here\n  set +x\n}}\nwork 2>{tmp_path}/trace\n")
    translation = translate("> ", dialect, target, ps4=ps4)
    real.lines(target, translation.code, f". {tmp_path}/script;")
    assert translation.is_exact
    assert (tmp_path / "trace").read_text().splitlines()[0].lstrip("+") == "script:work:3> : here"


def test_render_runs_commands_only_when_asked(tmp_path):
    prompt, here = (
        parse("$label $(touch ran; echo %n)", "zsh"),
        Situation(cwd=str(tmp_path), user="ada", variables={"label": "%%"}),
    )
    assert render(prompt, here) == "% ‹touch ran; echo %n›"
    assert not (tmp_path / "ran").exists()
    assert render(prompt, here, run=True) == "% ada"


@pytest.mark.parametrize(
    ("first", "losses"), [("$(true)", ()), ('$(for n in "${PWD:1:2}"; do\n[ "$n" ]; done)', ("substitution",))]
)
def test_a_substitution_hands_its_status_to_the_next(real, tmp_path, first, losses):
    text = f"shown() {{ echo $?; }}\nPS1='{first}$(shown)> '\n"
    real.assert_migrates("bash", text, tmp_path, losses=losses, scenes=() if losses else PLAIN_SCENES[:2])


@pytest.mark.parametrize("text", ["precmd() { codes=$pipestatus }\nPS1='$codes> '", "PS1='${(j:|:)pipestatus}> '"])
def test_the_statuses_of_a_pipeline(real, tmp_path, text):
    real.assert_migrates("zsh", f"setopt prompt_subst\n{text}\n", tmp_path, scenes=PLAIN_SCENES[:2])
