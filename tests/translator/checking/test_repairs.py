"""What `check` finds in rc files, and that its repairs work in the real shells."""

import pytest

from dialects.reporting.diagnostics import Source
from translator import Settings
from translator.checking.examining import examine_code
from translator.rendering.scenes import Scene

BRANCH = "b() { git branch --show-current 2>/dev/null; }\n"
SUBST = "setopt prompt_subst\n"
FROZEN, UNMARKED = "frozen-substitution", "unmarked-sequence"
# The file, its fault, and what the repaired prompt shows in ~/src/tidy after a command that failed.
REPAIRED = {
    "call": ("bash", BRANCH + 'export PS1="\\W $(b)> "', FROZEN, "tidy main> "),
    "backticks": ("zsh", BRANCH + 'PROMPT="%1~ `b`> "', FROZEN, "tidy main> "),
    "backslashes": ("bash", r'''PS1="$(pwd | sed 's/.*\/\(t\w*\)/\1/')> "''', FROZEN, "tidy> "),
    "in-a-variable": ("bash", BRANCH + 'now=$(b)\nPS1="$now> "', FROZEN, "main> "),
    "in-a-late-variable": ("bash", "now=$(git branch --show-current 2>/dev/null)\nPS1='$now> '", FROZEN, "main> "),
    "set-by-a-hook": ("zsh", 'precmd() { here=${PWD:t} }\nPROMPT="$here> "', FROZEN, "tidy> "),
    "status": ("bash", 'PS1="$?> "', FROZEN, "1> "),
    "colour-variables": ("bash", "R='\\e[31m' N=$(tput sgr0)\nPS1=\"$R\\W${N}x> \"", UNMARKED, "tidyx> "),
    "chosen-colour": (
        "bash",
        "[ $RANDOM ] && c='\\e[31m' || c='\\e[32m'\nPS1=\"$c\\W\\[\\e[m\\]> \"",
        UNMARKED,
        "tidy> ",
    ),
    "piece": ("bash", "dir='\\e[1m\\W\\e[0m'\nPS1=\"$dir> \"", UNMARKED, "tidy> "),
    "late-colour": ("bash", "R=$(tput bold)\nPS1='$R\\W$(tput sgr0)> '", UNMARKED, "tidy> "),
    "late-escapes": ("bash", "R='\\[\\e[1m\\]'\nPS1='$R\\W\\[\\e[0m\\]> '", UNMARKED, "tidy> "),
    "colour-table": ("zsh", 'autoload colors; colors\nPROMPT="$fg[red]%1~$reset_color> "', UNMARKED, "tidy> "),
    "printf": ("bash", "t() { printf '\\e[%sm%s\\e[0m' 32 a; }\nPS1='$(t)> '", UNMARKED, "a> "),
    "echo": ("bash", "n=32\nt() {\n  echo -e \"\\033[${n}m7\\033[0m\"\n}\nPS1='$(t)> '", UNMARKED, "7> "),
    "echo-variable": ("bash", 'G=$(tput bold)\nt() { local s="${G}a"; echo "$s"; }\nPS1=\'$(t)> \'', UNMARKED, "a> "),
    "printed-marks": ("bash", "t() { echo -e '\\[\\e[1m\\]a\\[\\e[0m\\]'; }\nPS1='$(t)> '", UNMARKED, "a> "),
    "zsh-printf": ("zsh", SUBST + "t() { printf '\\e[1m%s\\e[0m' a }\nPROMPT='$(t)> '", UNMARKED, "a> "),
    "print-P": ("zsh", SUBST + "t() { print -P '%F{red}a%f' }\nPROMPT='$(t)> '", UNMARKED, "a> "),
    "hook-variable": ("zsh", SUBST + "precmd() { m=$'\\e[1ma\\e[0m' }\nPROMPT='$m> '", UNMARKED, "a> "),
    "hidden-call": ("bash", BRANCH + "PS1='\\[\\e[1m$(b)\\e[0m\\]> '", "marked-text", "main> "),
    "before-append": ("zsh", "PROMPT='%{%1~%}'\nPROMPT+='> '", "marked-text", "tidy> "),
    "open-before-append": ("zsh", "PROMPT='%(?.a.b'\nPROMPT+='> '", "unclosed", "b> "),
    "on-before-append": ("bash", "PS1='\\[\\e[31m\\]\\W'\nPS1=\"$PS1> \"", "colour-left-on", "tidy> "),
    "behind-a-file": ("zsh", BRANCH + "source ~/absent 2>/dev/null\nPROMPT='$(b)> '", "subst-off", "main> "),
    "option-in-a-comment": ("zsh", BRANCH + "#setopt prompt_subst\nPROMPT='$(b)> '", "subst-off", "main> "),
    "pasted-name": ("bash", 'f() { PS1="${PWD##*/}> "; }\nPROMPT_COMMAND=f', "pasted-name", "tidy> "),
    "bash-in-zsh": ("zsh", "G='\\[\\e[32m\\]'\nPS1=\"$G\\W \\j\\[\\033[0m\\]> \"", "wrong-dialect", "tidy 0> "),
    "zsh-in-bash": ("bash", "PS1='%F{red}%1~%f %j> '", "wrong-dialect", "tidy 0> "),
    "hex-escape": ("bash", "PS1='\\[\\x1b[1m\\]a\\[\\x1b[0m\\]> '", "unknown-escape", "a> "),
}


def examined(dialect, text):
    return examine_code(Source("rc", text), dialect, Settings(), is_file=True)


@pytest.mark.parametrize(("dialect", "text", "code", "shown"), REPAIRED.values(), ids=REPAIRED)
def test_a_repair_works_in_the_shell(real, dialect, text, code, shown):
    found = examined(dialect, text)
    assert code in {fault.code for fault in found.diagnostics}
    assert not [fault for fault in found.diagnostics if "cannot repair" in fault.message]
    with real.stage.shell(dialect, "\n".join([text, *found.repairs])) as session:
        branch = "main" in shown and (real.stage.home / "src/tidy/.git/HEAD").read_text().strip().rpartition("/")[2]
        shown = shown.replace("main", branch or "")
        assert session.enter(Scene("tidy", "src/tidy", status=1, columns=40)).lines() == [shown + "¦"]
        # A shell that miscounts the prompt puts the cursor elsewhere when it goes back across the margin.
        assert session.type("\x15" + "x" * 45 + "\x01¦").lines()[0].startswith(shown + "¦x")


@pytest.mark.quick
def test_a_repair_keeps_variables_and_export():
    found = examined("bash", "R='\\e[31m' N='\\e[0m'\nexport PS1=\"$R\\u${N} \"")
    assert found.repairs == ['export PS1="\\[$R\\]\\u\\[${N}\\] "']


def test_the_sign_for_root_survives(real):
    found = examined("bash", 'PS1="a\\$ "')
    assert [(fault.code, fault.span.text) for fault in found.diagnostics] == [(FROZEN, "\\$")]
    assert real.lines("bash", found.repairs[0] + '\nPS1="${PS1//$/S}"') == real.lines("bash", "PS1='a\\S '")


@pytest.mark.quick
@pytest.mark.parametrize("call", ["$(current_ref)", "$(__git_ps1)", "`kube_ps1`"])
def test_a_call_is_frozen_though_its_function_is_out_of_sight(call):
    assert examined("bash", f'PS1="\\w {call}> "').repairs == [f"PS1='\\w {call}> '"]


@pytest.mark.quick
@pytest.mark.parametrize(
    ("dialect", "text"),
    [
        ("bash", 'build() { echo "\\u $(git branch)"; }\nPS1="$(build)"'),
        ("bash", 'f() { local b=$(git branch); PS1="$b"; }\nPROMPT_COMMAND=f'),
        ("bash", "R='\\[\\e[1m\\]'\nt() { echo -e \"${R}a\"; }\nPS1='$(t)'"),
        ("bash", "PS1='%n %(?.a.b)'"),
        ("zsh", "PROMPT='%F{rouge}a%f'"),
    ],
)
def test_a_fault_without_a_repair_is_said_to_be_so(dialect, text):
    assert any("--fix cannot repair this" in fault.message for fault in examined(dialect, text).diagnostics)


@pytest.mark.quick
@pytest.mark.parametrize(
    ("dialect", "text"),
    [
        ("bash", "make() { local b='$(git branch)'; printf '%s' \"\\w $b\"; }\nPS1=$(make)"),
        ("bash", 'PS1="$(from_elsewhere)"'),
        ("bash", 'PS1="$(whoami)@$(hostname -s | cut -c1-3) \\\\$ \\\\\\$ \\$PWD \\$? "'),
        ("bash", "t() { printf '\\001\\e[1m\\002a\\001%s\\002' \"$(tput sgr0)\"; }\nPS1='$(t)'"),
        ("bash", "c() { echo -e '\\e[31m'; }\nPS1='\\[$(c)\\]a\\[\\e[0m\\]'"),
        ("bash", "PS1='\\[\\e]0;$(pwd)\\a\\]> '"),
        ("bash", "PS1=\n[ $A ] && PS1+='\\[\\e[1m\\]'\nPS1+=a\n[ $A ] && PS1+='\\[\\e[0m\\]'"),
        ("bash", "end() { PS1+='\\[\\e[0m\\]'; }\nPS1='\\[\\e[1m\\]a'\nend"),
        ("zsh", "PROMPT='%(?.a'\nPROMPT+='.b)'"),
        ("zsh", "source $ZSH/oh-my-zsh.sh\nPROMPT='$(git_prompt_info)'"),
        ("zsh", SUBST + "t() { echo \"%{$fg[red]%}a%{$reset_color%}\" }\nPROMPT='$(t) \\$ '"),
    ],
)
def test_a_prompt_that_works_has_no_fault(dialect, text):
    assert examined(dialect, text).diagnostics == []


def test_a_sourced_file_is_checked_too(ptrans, home):
    (home / ".bashrc").write_text(". ~/absent\n. ~/looks")
    (home / "looks").write_text("\nPS1='\\e[1m>\\[\\e[0m\\]'")
    assert "looks:2:6: warning[unmarked-sequence]" in ptrans("check", ".bashrc").stdout


def test_without_a_finding_one_line_says_what_was_checked(ptrans, home):
    (home / ".bashrc").write_text(". ~/absent\nPS1='> ' PS2=+")
    done = ptrans("check", "--file", ".bashrc")
    assert (done.returncode, done.stdout) == (0, "")
    assert done.stderr == "Checked PS1, PS2 in .bashrc, as bash: no fault found. Not followed: .bashrc:1.\n"
    assert ptrans("check", "--quiet", "%n> ").stderr == ""
