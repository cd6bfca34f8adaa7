"""fish's prompts, translated: with no terminal, bash and zsh must print what fish prints."""

import os
import re
import subprocess
from pathlib import Path

import pytest

from dialects.fish.startup.folder import parsed
from dialects.prompt import styles
from dialects.reporting.diagnostics import Source
from translator.migration.migrating import migrate

DRAW = {
    "fish": ["fish", "-c", "source $argv; fish_prompt"],
    "bash": ["bash", "-c", '. "$0"; eval "$PROMPT_COMMAND"; printf %s "${PS1@P}"'],
    "zsh": ["zsh", "-fc", '. "$0"; for hook in $precmd_functions; do $hook; done; print -rnP -- "$PS1"'],
}
ENVIRONMENT = {
    "TERM": "xterm-256color", "LANG": "C.UTF-8", "W": "a b", "N": "42", "TWO": "2", "F": "1.5", "U": "日本語",
    "P": "/usr/.share/doc/file.txt", "COLOUR": "brgreen", "HEX": "123456", "ODD": r"%m \h $(echo ran) `echo ran` !",
}  # fmt: skip
BODIES = re.findall(r"(?m)^[^#\n].*", (Path(__file__).parent / "snippets/prompts.fish").read_text(encoding="utf-8"))
REPOSITORIES = """
git init -q -b main level; cd level; echo 1 > a; echo 1 > b; git add .; git commit -qm one; cd ..
for name in ahead busy loose merging; do git clone -q level $name; done
cd ahead; git commit -qm two --allow-empty; echo 2 > a; git stash -q
cd ../busy; echo 2 > a; git add a; echo 2 > b; echo 1 > c
cd ../loose; git checkout -q --detach
cd ../merging; git checkout -qb 'side$%'; echo 2 > a; git commit -qam side; git checkout -q main
echo 3 > a; git commit -qam main; git checkout -q -; git merge main
"""


def cells(text):
    """Each character with its style."""
    found, style = [], {}
    for piece in re.finditer(r"\x1b\[([\d;]*)m|\x1b\(B|[\x01\x02\r]|(.)", text, re.S):
        if piece[2]:
            found.append((piece[2], {attribute: code for attribute, code in style.items() if code}))
        for attribute, code in styles.read_sgr(piece[1]) if piece[1] is not None else ():
            style = {**style, attribute: code} if attribute else {}
    return found


def drawn(dialect, file, home, place):
    environment = {**ENVIRONMENT, "PATH": os.environ["PATH"], "HOME": str(home), "USER": "somebody"}
    done = subprocess.run([*DRAW[dialect], file], cwd=home / place, env=environment, capture_output=True, input=b"")
    assert not done.stderr.removeprefix(b"\x1b[0m")  # a hook may start with a reset
    return cells(done.stdout.decode().removesuffix("\n" * (dialect == "fish")))


def assert_same(text, home, places=(".",)):
    (file := home / "given.fish").write_text(text, encoding="utf-8")
    wanted = [drawn("fish", file, home, place) for place in places]
    assert all(wanted)
    for target in ("bash", "zsh"):
        translation = migrate(file, "fish", target)
        assert translation.is_exact, translation.diagnostics
        (made := home / f"made.{target}").write_text(translation.code, encoding="utf-8")
        assert [drawn(target, made, home, place) for place in places] == wanted, target


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    made = tmp_path_factory.mktemp("fish").resolve()
    (made / ".gitconfig").write_text("[user]\nname = A\nemail = a@example.com\n")
    environment = {"PATH": os.environ["PATH"], "HOME": str(made)}
    subprocess.run(["sh", "-c", REPOSITORIES], cwd=made, env=environment, capture_output=True)
    return made


@pytest.mark.parametrize("body", BODIES, ids=lambda body: body[:40])
def test_a_prompt_prints_the_same(folder, body):
    assert_same(f"function fish_prompt\n{body}\nend\n", folder)


@pytest.mark.parametrize(
    "settings",
    [
        "",
        "show_informative_status 1, showcolorhints 1, showstashstate 1, showuntrackedfiles 1",
        "showdirtystate yes, showuntrackedfiles yes, showupstream verbose name, color_branch red, char_dirtystate %",
    ],
)
def test_the_git_prompt(folder, settings):
    lines = "".join(f"set -g __fish_git_prompt_{setting}\n" for setting in settings.split(", ") if setting)
    places = (".", "level", "level/.git", "ahead", "busy", "loose", "merging")
    assert_same(f"{lines}function fish_prompt; fish_git_prompt; echo '>'; end", folder, places)


def test_the_grammar_reads_all_of_fishs_own_functions():
    found = subprocess.run(["fish", "--no-config", "-c", "echo $__fish_data_dir"], capture_output=True, text=True)
    files = list(Path(found.stdout.strip(), "functions").glob("*.fish"))
    assert len(files) > 100
    for file in files:
        assert parsed(Source(file.name, file.read_text(encoding="utf-8"))), file.name


@pytest.mark.parametrize(("declaration", "is_exact"), [("", False), ("set -l s", True)])
def test_a_variable_that_only_a_callee_makes_does_not_outlast_the_prompt(tmp_path, declaration, is_exact):
    text = f"function p -S; echo $s; set s a; end\nfunction fish_prompt; {declaration}; p; echo $s; end\n"
    (file := tmp_path / "prompt.fish").write_text(text)
    assert migrate(file, "fish", "zsh").is_exact == is_exact
