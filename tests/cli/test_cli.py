"""The translating commands and `render`, as a user meets them."""

import json
import os
import re
import subprocess
import sys
from datetime import datetime
from xml.etree import ElementTree

import pytest

import translator
from cli.main import COMMANDS
from dialects.reporting.diagnostics import ADVICE
from translator import Settings, Situation, parse, render, translate

HERE = Situation(user="ada", uid=1000, host="box.example.org", home="/home/ada", cwd="/home/ada/work/shop", history=7)


@pytest.mark.parametrize(
    ("arguments", "printed"),
    [
        (["zsh-to-bash", "%n@%m:%~> "], r"PS1='\u@\h:\w> '"),
        (["zsh-to-bash", "--idiomatic", "%1~ %# "], r"PS1='\W \$ '"),
        (["zsh-to-bash", "--raw", "%F{red}%T%f"], r"\[\e[31m\]\D{%-H:%M}\[\e[39m\]"),
        (["zsh-to-bash", "--", "-%n"], r"PS1='-\u'"),
        (["bash-to-zsh", r"\[\e[1;32m\]\u\[\e[0m\]\$ "], "PS1='%B%F{green}%n%f%b%(!.#.$) '"),
        (["bash-to-zsh", "--raw", r"\W \l"], "%1~ %y"),
        (["bash-to-zsh", 'export PS1="\\u\\\\$ " # mine'], "PS1='%n%(!.#.$) '"),
        (["zsh-to-bash", "PROMPT=$'%n\\n'\nPROMPT+=\"it's \""], "PS1='\\u\\nit'\\''s '"),
        (["--version"], f"ptrans {translator.__version__}"),
    ],
)
def test_what_is_printed(ptrans, arguments, printed):
    assert ptrans(*arguments, check=True).stdout == printed + "\n"


@pytest.mark.parametrize("stdin", ["%n \n", "\ufeffPROMPT='%n '\r\n"])
def test_standard_input(ptrans, stdin):
    assert ptrans("zsh-to-bash", stdin=stdin).stdout == "PS1='\\u '\n"


def test_the_report_underlines_and_is_plain_in_a_pipe(ptrans):
    done = ptrans("zsh-to-bash", "--strict", "日本\x1b]0;x\a %_")
    assert done.returncode == 1
    assert "\x1b" not in done.stderr
    assert "dropped[parser-state]" in done.stderr
    assert "    日本\\e]0;x\\a %_\n" + " " * 17 + "^^\n" in done.stderr


@pytest.mark.parametrize(("environment", "coloured"), [({}, True), ({"NO_COLOR": "1"}, False)])
def test_the_report_is_coloured_on_a_terminal(environment, coloured):
    reader, writer = os.openpty()
    command = [sys.executable, "-c", "from cli.start import run; run()", "zsh-to-bash", "%_"]
    subprocess.run(command, stderr=writer, stdout=subprocess.DEVNULL, env={"TERM": "xterm", **environment}, check=True)
    assert (b"\x1b[" in os.read(reader, 4096)) == coloured


def test_each_kind_of_emulation_takes_one_line_unless_verbose(ptrans):
    prompt = "%8<..<%/%<< %7>>%M%>> %_"
    lines = ptrans("zsh-to-bash", prompt).stderr.splitlines()
    assert [line.endswith("(2 places)") for line in lines if "[truncation]" in line] == [True]
    assert sum("^" in line for line in lines) == 1  # the loss
    assert ptrans("zsh-to-bash", "--verbose", prompt).stderr.count("emulated[truncation]") == 2


@pytest.mark.quick
def test_no_advice_sends_a_user_of_migrate_to_migrate():
    assert [code for code, advice in ADVICE.items() if "migrate" in advice] == []


@pytest.mark.parametrize("command", COMMANDS)
def test_short_flags(ptrans, command):
    assert "-q, --quiet" in ptrans(command, "-h").stdout


def test_no_summary_is_cut_off(ptrans):
    commands = ptrans("-h", env={**os.environ, "COLUMNS": "80"}).stdout.partition("Commands:")[2]
    assert "compare the screens." in " ".join(commands.split())
    assert "..." not in commands


def test_foreign_modules_of_the_same_names(ptrans, home):
    for name in ("cli.py", "translator.py", "dialects/__init__.py"):
        (home / name).parent.mkdir(exist_ok=True)
        (home / name).write_text("raise SystemExit('not ptrans')\n")
    assert ptrans("zsh-to-bash", "%n", env={**os.environ, "PYTHONPATH": str(home)}).stdout == "PS1='\\u'\n"


def test_only_a_mistake_is_called_wrong(ptrans):
    assert "Wrong" not in ptrans("explain", "truncation").stdout
    assert "Wrong" in ptrans("explain", "unclosed").stdout


def test_json(ptrans):
    done = ptrans("zsh-to-bash", "--json", "a%_")
    result = json.loads(done.stdout)
    assert (done.stderr, result["code"], result["exact"]) == ("", "PS1='a'\n", False)
    assert list(result) == ["from", "to", "code", "exact", "diagnostics"]
    assert result["diagnostics"][0] | {"message": "", "advice": ""} == {
        "code": "parser-state", "level": "dropped", "loss": True, "message": "", "advice": "",
        "source": "PS1", "line": 1, "column": 2, "start": 1, "end": 3, "text": "%_",
    }  # fmt: skip


def test_the_wrong_dialect_gets_a_hint(ptrans):
    assert "is it a bash prompt?" in ptrans("zsh-to-bash", r"\u@\h:\w\$ ").stderr


@pytest.mark.parametrize(
    ("arguments", "stdin", "cause"),
    [
        (["zsh-to-bash"], "x" * (256 * 1024 + 1), "256 KiB"),
        (["zsh-to-bash"], "%(?." * 101, "100 levels"),
        (["bash-to-zsh"], "${a:-" * 101 + "}" * 101, "100 levels"),
        (["zsh-to-bash"], "%99999999999G", "9 digits"),
        (["zsh-to-bash"], "a\0b", "binary"),
        (["zsh-to-bash"], "PROMPT='%n", "not closed"),
        (["zsh-to-bash"], "PROMPT=‘%n’", "curly quote"),
        (["render"], r"%n \u", "--from"),
        (["render", "--time", "noon"], "%n", "ISO 8601"),
        (["render", "--var", "x"], "%n", "NAME=VALUE"),
        (["render", "--from", "zsh"], "${(l:999999999:)x}", "10000 columns"),
    ],
    ids=lambda value: value[:12] if isinstance(value, str) else "",
)
def test_bad_input_gets_one_clear_message(ptrans, arguments, stdin, cause):
    done = ptrans(*arguments, stdin=stdin)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert cause in done.stderr


def test_huge_numbers_and_stray_bytes_get_an_answer(ptrans):
    assert ptrans("zsh-to-bash", "%999999999Ga\udcff").stdout == "PS1='a\\377'\n"


def test_text_cannot_leave_the_comment_or_the_quotes(real, tmp_path):
    real.assert_translates("zsh", f"'\ntouch {tmp_path}/ran\n'%(?.a.b)")
    assert not (tmp_path / "ran").exists()


@pytest.mark.quick
@pytest.mark.parametrize(
    ("version", "prompt", "shown"),
    [
        (3, "%8<..<%/ text %n", "..k/shop text ada"),
        (3, "%5>>%M%<<%M", "box.ebox.example.org"),
        (3, "%j%F{red}", "{red}"),
        (2, "! %#", "7 %"),
        (2, r"%(?.a\.b.c\))%(1?.a.c\))", "a.bc)"),
    ],
)
def test_older_zsh(version, prompt, shown):
    assert render(parse(prompt, "zsh", Settings(zsh_version=version)), HERE) == shown


def test_a_zsh_3_truncation_in_bash(real):
    code = translate("%8<..<%/ text", "zsh", "bash", Settings(zsh_version=3)).code
    assert real.lines("bash", code, "cd /usr/share;") == ["../share text"]


def test_render_takes_its_situation_from_flags(ptrans):
    flags = "--user ada --uid 5 --gid 6 --host a.b --home /h --cwd /h/x --status 3 --jobs 2 --history 9 --shlvl 4"
    flags += " --tty /dev/ttys001 --columns 30 --time 2026-03-05T09:08:03.9996 --var v=%%"
    done = ptrans("render", *flags.split(), "%n %#%(6g.g.) %m %~ %? %j %h %L %l %* %D{%.} $v $COLUMNS")
    assert done.stdout == "ada %g a ~/x 3 2 9 4 s001 9:08:03 999 % 30"


def test_render_takes_a_time_in_utc(ptrans):
    assert ptrans("render", "--time", "1970-01-02T00:00:00,5Z", "%D{%s.%.}").stdout == "86400.500"


@pytest.mark.quick
def test_render_places_the_right_prompt():
    here = Situation(columns=20, time=datetime(2026, 3, 5, 9, 8))
    assert render(parse("> ", "zsh"), here, right=parse("%T", "zsh")) == "> \x1b7\x1b[16G9:08\x1b8"


def test_scenes_need_no_shell_and_svg_text_stays_text(ptrans, home):
    environment = {"PATH": "", "HOME": str(home)}
    assert "# failed command\n1 <work>&\n" in ptrans("render", "--scenes", "%? <%1~>&", env=environment).stdout
    ptrans("render", "--scenes", "--svg", "out.svg", "%F{red}%? <%1~>&", env=environment, check=True)
    texts = {node.text: node.get("fill") for node in ElementTree.parse(home / "out.svg").iter()}
    assert texts["<work>&"] == "#e06c75"


def test_commands_run_in_every_scene(ptrans, home):
    shown = ptrans("render", "--scenes", "--run", "--from", "bash", "$(basename $PWD):$(git branch --show-current)")
    assert "‹" not in shown.stdout
    assert "# dirty repository\ndraft:feature/login\n" in shown.stdout
    assert list(home.iterdir()) == []


def test_svg_has_every_style(ptrans, home):
    ptrans("render", "--svg", "out.svg", r"\[\e[2ma\e[0;9;53mb\e[0;8mc\e[0;38:5:208md\e[0;5me\]", check=True)
    nodes = {node.text: node for node in ElementTree.parse(home / "out.svg").iter()}
    assert nodes["a"].get("fill-opacity")
    assert nodes["b"].get("text-decoration") == "line-through overline"
    assert "c" not in nodes
    assert nodes["d"].get("fill") == "#ff8700"
    assert nodes["e"][0].tag.endswith("animate")


def test_completion(ptrans):
    environment = {**os.environ, "_PTRANS_COMPLETE": "complete_bash", "COMP_WORDS": "ptrans zs", "COMP_CWORD": "1"}
    assert ptrans(env=environment).stdout.split() == ["zsh-to-bash"]


@pytest.mark.quick
def test_the_public_names():
    assert translator.__all__ == [
        "Diagnostic", "InputError", "Level", "Prompt", "Settings", "Situation", "Translation",
        "parse", "render", "translate",
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("source", "target", "prompt"), [("bash", "zsh", r"\W $(echo hi!)> "), ("zsh", "bash", "%c ${x:-hi!}> ")]
)
def test_the_output_can_be_pasted_at_the_prompt_and_migrated_back(real, ptrans, home, source, target, prompt):
    code = translate(prompt, source, target).code
    with real.stage.shell(target, "") as session:
        for line in ("\x15", *code.splitlines()):
            session.process.send(line + "\r")
            session.settle()
        assert not re.search(rb"(?m)^(zsh|bash): ", session.process.output)
        assert session.run(":;").lines() == ["~ hi!> ¦"]
    (home / "rc").write_text(f"alias a=b\n{code}")
    assert ptrans("migrate", "--from", target, "rc").stdout.endswith(f"PS1='{prompt}'\n")
