"""Files as people save them, and files that misbehave under --run."""

import codecs
import time

import psutil
import pytest

from translator import InputError
from translator.migration.migrating import migrate

RC = "# Mine\nsetopt prompt_subst\nPROMPT='é %1~> '\n"


@pytest.mark.parametrize("run", [False, True])
@pytest.mark.parametrize(
    "saved",
    [
        codecs.BOM_UTF8 + RC.encode(),
        RC.replace("\n", "\r\n").encode(),
        RC.replace("\n", "\r").encode(),
        RC.encode("utf-16"),
        RC.encode("utf-16-be"),
        RC.encode("latin-1"),
        RC.rstrip("\n").encode(),
    ],
    ids=["bom", "crlf", "cr", "utf-16", "utf-16-unmarked", "latin-1", "no-last-newline"],
)
def test_each_way_of_saving_gives_the_clean_result(home, saved, run):
    (home / ".zshrc").write_text(RC)
    clean = migrate(home / ".zshrc", run=run).code
    (home / ".zshrc").write_bytes(saved)
    assert migrate(home / ".zshrc", run=run).code == clean


@pytest.mark.quick
@pytest.mark.parametrize(
    ("contents", "cause"),
    [
        (b"alias ll=ls\n", "no prompt is set"),
        (b"\x7fELF\x02\x01\0\0\xff" * 9, "binary"),
        (b"#" * (4 * 2**20 + 1), "4 MiB"),
        ("PROMPT=“%n ”\n".encode(), ":1: “ is a curly quote"),
        ("export\xa0PS1=x\n".encode(), "no-break space"),
        (b"source ~/.zshrc\nPROMPT=x\n", "source each other"),
        (b'eval "$(oh-my-posh init zsh)"\n', "copy its `oh-my-posh init` line"),
        (b'eval "$(oh-my-posh init zsh)"\n', "oh-my-posh"),
        (b"source ~/spaceship/spaceship.zsh\n", "spaceship"),
        (b"autoload promptinit; promptinit; prompt fade\n", "Add --run"),
        (None, "No such file"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_clear_error(home, contents, cause):
    if contents:
        (home / ".zshrc").write_bytes(contents)
    with pytest.raises(InputError, match=cause):
        migrate(home / ".zshrc")


@pytest.mark.parametrize("name", [".zshrc", ".bashrc"])
def test_run_copes_with_output_input_and_daemons(home, name):
    nap = f"600.{time.time_ns() % 10**6}"
    daemon = f"perl -MPOSIX -e 'setsid; exec qw(sleep {nap})' >/dev/null &"
    (home / name).write_text(f"echo hello; read answer\nsleep {nap} &\n({daemon})\nPS1='ok> '\n")
    assert "PS1='ok> '" in migrate(home / name, run=True).code
    running = [p for p in psutil.process_iter(["cmdline"]) if nap in " ".join(p.info["cmdline"] or ())]
    assert psutil.wait_procs(running, timeout=5)[1] == []
    assert sorted(path.name for path in home.iterdir()) == [name]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("sleep 600", "did not finish"),
        ("read x </dev/tty", "did not finish"),
        ("exec sh", "`exec`"),
        ("exit", "`exit`"),
    ],
)
def test_run_names_why_loading_did_not_end(home, text, cause):
    (home / ".zshrc").write_text(f"PROMPT=x\n{text}\n")
    with pytest.raises(InputError, match=cause):
        migrate(home / ".zshrc", run=True, seconds=2 if "finish" in cause else 20)


def test_run_names_the_values_that_it_fixes(home):
    (home / ".bashrc").write_text("kernel=$(echo Linux)\nother=1\nf() { echo $kernel; }\nPS1='$(f)'\n")
    (note,) = (found for found in migrate(home / ".bashrc", run=True).diagnostics if found.code == "fixed-value")
    assert note.message.endswith(": PS1, kernel")
