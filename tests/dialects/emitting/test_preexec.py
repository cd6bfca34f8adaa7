"""zsh's preexec in bash, beside what else has a DEBUG trap there."""

import subprocess

import pytest

from translator.migration.migrating import migrate
from translator.shells.process import find_shell

COUNTING = 'preexec() { (( ++runs )) }\nprecmd() { PROMPT="ran ${runs:-0}> " }\n'
TRAP = "seen() { last=$BASH_COMMAND; }; trap 'seen \"$_\"' DEBUG\n"
# As a terminal's integration does it, after the rc file: the hooks run inside a function, and the trap marks commands.
WRAPPING = """
own=$PROMPT_COMMAND PROMPT_COMMAND=wrapped
wrapped() { eval "$own"; waits=1; }
mark() { [[ $waits && $BASH_COMMAND != wrapped ]] && echo "<$BASH_COMMAND>"; waits=; }
trap 'mark "$_"' DEBUG
"""
# What a library in the manner of bash-preexec offers.
LIBRARY = """
bash_preexec_imported=defined
call() { [[ $ready ]] || return 0; ready=; for f in preexec "${preexec_functions[@]}"; do $f "$BASH_COMMAND"; done; }
preexec() { echo own-preexec; }
PROMPT_COMMAND+=$'\\ntrap \\'call "$_"\\' DEBUG; ready=1'
"""


@pytest.fixture
def typed(tmp_path):
    """All that an interactive bash prints for these lines, with a zshrc's translation between two pieces of rc file."""

    def run(zshrc, *lines, before="", after=""):
        (tmp_path / "zshrc").write_text(zshrc)
        (tmp_path / "prompt").write_text(migrate(tmp_path / "zshrc").code)
        (tmp_path / "rc").write_text(f"HISTFILE=\n{before}. {tmp_path}/prompt\n{after}")
        command = [find_shell("bash"), "--rcfile", tmp_path / "rc", "-i"]
        text = "".join(f"{line}\n" for line in lines)
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "start_new_session": True}
        return subprocess.run(command, input=text, text=True, cwd=tmp_path, **options).stdout

    return run


@pytest.mark.parametrize("before", ["", TRAP, "set -o posix\n", "set -eu\n", "set -T\n", "shopt -s extdebug\n"])
def test_it_runs_once_per_line_and_keeps_the_last_argument(typed, before):
    said = typed(COUNTING, ": one two", 'echo "[$_]"; :', "", "(:)", before=before)
    assert "[two]" in said
    assert "ran 3> " in said
    assert "ran 4> " not in said
    assert "not found" not in said


def test_an_earlier_trap_goes_on_and_sees_the_status(typed):
    said = typed(COUNTING, "false", "echo was-$was", before="trap 'was=$?' DEBUG\n")
    assert "was-1" in said


def test_a_wrapper_of_the_hooks_keeps_its_marks(typed):
    said = typed(COUNTING, ": 1", ": 2", ": 3", after=WRAPPING)
    assert all(f"<: {number}>" in said for number in (1, 2, 3))
    assert "ran 3> " in said


def test_a_library_of_hooks_is_joined(typed):
    said = typed(COUNTING, ": 1", ": 2", after=LIBRARY)
    assert said.count("own-preexec") == 2
    assert "ran 2> " in said


def test_loading_again_adds_nothing(typed):
    said = typed(
        COUNTING, ". ./rc", ". ./rc", 'echo "$PROMPT_COMMAND $PS0 $(trap -p DEBUG)" | grep -o _ptrans_ | wc -l'
    )
    alone = typed(COUNTING, ":", ":", 'echo "$PROMPT_COMMAND $PS0 $(trap -p DEBUG)" | grep -o _ptrans_ | wc -l')
    assert said.splitlines()[-3:] == alone.splitlines()[-3:]


@pytest.mark.parametrize("clock", ["$SECONDS", "$EPOCHSECONDS", "$(date +%s)"])
def test_a_timer_covers_a_subshell(typed, clock):
    zshrc = f"""zmodload zsh/datetime
preexec() {{ began={clock} }}
precmd() {{ now={clock}; (( now > ${{began:-$now}} )) && PROMPT='slow> ' || PROMPT='> ' }}
"""
    assert "slow> " in typed(zshrc, "(sleep 1.1)")


# As bash-preexec does: it sets itself up at the first prompt, and takes the next command after that for the user's.
LATE_LIBRARY = """
__bp_imported=defined
before() { [[ $ready ]] || return 0; ready=; echo "<$BASH_COMMAND>"; }
after() { for f in "${precmd_functions[@]}"; do $f; done; }
PROMPT_COMMAND='after; trap before DEBUG; ready=1'
"""


def test_a_library_that_was_loaded_earlier_sees_the_first_command(typed):
    said = typed('precmd() { PROMPT="$((++count))> " }\n', ": first", before=LATE_LIBRARY)
    assert "<: first>" in said
    assert "2> " in said


def test_an_earlier_trap_keeps_its_quotes(typed):
    said = typed(COUNTING, ":", "echo $said", before="""trap "said='it'\\\\''s here'" DEBUG\n""")
    assert "it's here\n" in said
