"""`check` on commands inside a prompt, and on fish and tcsh."""

import subprocess

import pytest

from dialects.reporting.diagnostics import Source
from translator import Settings
from translator.checking.examining import examine_code


def examined(shell, text):
    return examine_code(Source("rc", text), shell, Settings(), is_file=True)


def codes(found):
    return [fault.code for fault in found.diagnostics]


@pytest.mark.parametrize(
    ("shell", "wrong", "right"),
    [
        (
            "bash",
            r"""PS1='$(printf "\e[31m%s\e[0m" "$PWD")> '""",
            r"""PS1='$(printf "\[\e[31m\]%s\[\e[0m\]" "$PWD")> '""",
        ),
        ("bash", r"""PS1='`false || echo "\e[1mx\e[m"`> '""", r"""PS1='`false || echo "\[\e[1m\]x\[\e[m\]"`> '"""),
        ("bash", r'''PS1="$(printf '\e[1m%s\e[m' x)> "''', r'''PS1="$(printf '\001\e[1m\002%s\001\e[m\002' x)> "'''),
        ("bash", r"printf -v PS1 '\e[1m%s\e[m> ' x", r"printf -v PS1 '\001\e[1m\002%s\001\e[m\002> ' x"),
        ("zsh", r'''PROMPT="$(printf '\e[1m%s\e[m' x)> "''', r'''PROMPT="$(printf '%%{\e[1m%%}%s%%{\e[m%%}' x)> "'''),
    ],
)
def test_colours_that_a_command_in_the_prompt_prints(shell, wrong, right):
    found = examined(shell, wrong)
    assert (codes(found), found.repairs) == (["unmarked-sequence"] * 2, [right])
    assert not codes(examined(shell, right))


@pytest.mark.parametrize(
    ("body", "shown"),
    [
        ('echo -n x; echo -n "[$status]"', "x[3]"),
        ('if test $status -ne 0; echo -n "[$status]"; end', "[3]"),
        ("test $status -ne 0; and echo -n $status", "3"),
        ("set -l x (echo a)\n  set -l code $status\n  echo -n $x$code", "a3"),
        ("echo -n (echo a) $pipestatus", "a 3"),
        ("echo -n a; switch $status; case 3; echo -n three; end", "athree"),
    ],
)
def test_a_status_that_fish_reads_too_late(body, shown):
    found = examined("fish", f"function fish_prompt\n  {body}\nend\n")
    assert codes(found) == ["late-status"]
    (repair,) = found.repairs
    script = f"{repair}\nfunction failing; return 3; end; failing; fish_prompt"
    assert subprocess.run(["fish", "--no-config", "-c", script], capture_output=True, text=True).stdout == shown
    assert not codes(examined("fish", repair))


@pytest.mark.quick
@pytest.mark.parametrize(
    "body",
    [
        "set -l colour red; set -l last $status; echo $last",
        "git diff --quiet; if test $status -eq 1; echo dirty; end",
        "switch $status; case 0; echo ok; case '*'; echo $status; end",
        "if git diff --quiet; echo clean; else; echo $status; end",
        "git branch | grep ^/x | string match -r ^a; echo '^/dev/null' ^",
    ],
)
def test_sound_fish_code_is_left_alone(body):
    found = examined("fish", f"function fish_prompt\n  {body}\nend\n")
    assert (codes(found), found.checked) == ([], ("fish_prompt",))


@pytest.mark.quick
def test_a_caret_that_was_a_redirection():
    found = examined("fish", "function b; echo (git branch ^/dev/null); ls >/dev/null ^&1; end\nls ^^ ~/log\n")
    assert codes(found) == ["old-syntax"] * 3
    assert found.repairs == ["function b; echo (git branch 2>/dev/null); ls >/dev/null 2>&1; end", "ls 2>> ~/log"]


@pytest.mark.quick
def test_tcsh_gets_repairs_and_advice_of_its_own():
    found = examined("tcsh", r'set rprompt = "%{\033[36m%}%m%{\033[0m%}"' + '\nset prompt = "`pwd`> "')
    assert found.repairs == [r"set rprompt = '%{\033[36m%}%m%{\033[0m%} '"]
    assert "alias precmd" in found.diagnostics[-1].advice
