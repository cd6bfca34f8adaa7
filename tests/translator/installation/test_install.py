"""--install and --uninstall."""

import resource
import shutil
import subprocess
from pathlib import Path

import pytest

FORMAT_1 = Path(__file__).with_name("stored") / "format-1"


@pytest.fixture
def zshrc(home):
    (home / ".zshrc").write_text("PROMPT='%1~> '\n")
    return home / ".zshrc"


def files(home):
    return {str(path.relative_to(home)): path.read_bytes() for path in home.rglob("*") if path.is_file()}


@pytest.mark.parametrize("before", [b"alias a=b\n", b"alias a=b", b"# caf\xe9\r\n", None])
def test_install_twice_and_uninstall(ptrans, home, zshrc, real, before):
    bashrc = home / ".bashrc"
    if before:
        bashrc.write_bytes(before)
    assert "+if [[ $- == *i*" in ptrans("migrate", zshrc, "--install", "--yes").stderr
    assert real.lines("bash", f"HOME={home}; . {bashrc}", "cd /usr;") == ["/usr> "]
    installed = files(home)
    assert installed.get(".bashrc.ptrans-backup") == before
    assert "installed already" in ptrans("migrate", zshrc, "--install", "--yes").stderr
    assert files(home) == installed
    ptrans("migrate", "--uninstall", "--yes", check=True)
    assert files(home).get(".bashrc") == before
    assert not (home / ".config/ptrans/prompt.bash").exists()


@pytest.mark.parametrize(("answer", "status", "installs"), [("y\n", 0, True), ("n\n", 0, False), ("", 2, False)])
def test_it_asks(ptrans, home, zshrc, answer, status, installs):
    assert ptrans("migrate", "--install", stdin=answer).returncode == status
    assert (home / ".bashrc").exists() == installs


def test_links_modes_and_folders(ptrans, home, tmp_path, monkeypatch):
    (tmp_path / "dotfiles").mkdir()
    target = tmp_path / "dotfiles/zshrc"
    target.write_text("# mine\n")
    target.chmod(0o600)
    (tmp_path / ".zshrc").symlink_to(target)
    (home / ".bashrc").write_text("PS1='\\W> '\n")
    monkeypatch.setenv("ZDOTDIR", str(tmp_path))
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "my config"))
    ptrans("migrate", "--from", "bash", "--install", "--yes", check=True)
    assert (tmp_path / ".zshrc").is_symlink()
    assert f"source '{tmp_path}/my config/ptrans/prompt.zsh'" in target.read_text()
    assert {path.stat().st_mode & 0o777 for path in (target, tmp_path / ".zshrc.ptrans-backup")} == {0o600}


def test_a_full_disk_loses_nothing(ptrans, home, zshrc):
    contents = b"# a long line\n" * 2000
    (home / ".bashrc").write_bytes(contents)
    done = ptrans(
        "migrate", zshrc, "--install", "--yes",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (len(contents) + 9, len(contents) + 9)),
    )  # fmt: skip
    assert (done.returncode, "It is unchanged" in done.stderr) == (2, True)
    assert {data for name, data in files(home).items() if "bashrc" in name} == {contents}


def test_a_damaged_block_is_left_alone(ptrans, home, zshrc):
    (home / ".bashrc").write_text("# >>> ptrans prompt, format 1 >>>\nalias mine=kept\n")
    assert "damaged" in ptrans("migrate", zshrc, "--install", "--yes").stderr


def test_strict_installs_nothing_that_loses(ptrans, home, zshrc):
    zshrc.write_text("PROMPT='%_> '\n")
    assert ptrans("migrate", "--install", "--yes", "--strict").returncode == 1
    assert not (home / ".bashrc").exists()


def test_what_was_stored_in_format_1_still_works(ptrans, home, real):
    (home / ".config/ptrans").mkdir(parents=True)
    shutil.copy(FORMAT_1 / "prompt.bash", home / ".config/ptrans")
    shutil.copy(FORMAT_1 / "bashrc", home / ".bashrc")
    assert real.lines("bash", f"HOME={home}; . ~/.bashrc", "cd /usr;", status=3) == ["3 /usr> "]
    assert ptrans("migrate").stdout == "PS1='%(?..%? )%1~> '\n"
    ptrans("migrate", "--uninstall", "--yes", check=True)
    assert (home / ".bashrc").read_text() == "alias ll='ls -l'"


INSTALL, UNINSTALL = ("migrate", "--install", "--yes"), ("migrate", "--uninstall", "--yes")
LOADS_BASHRC = 'if [ -n "$BASH_VERSION" ]; then\n  if [ -f "$HOME/.bashrc" ]; then\n\t. "$HOME/.bashrc"\n  fi\nfi\n'


def shown(*shell):
    """All that the shell prints, its prompts too, when it starts in /usr and reads one line."""
    return subprocess.run(
        shell, input="echo $kept\n", cwd="/usr", stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
        start_new_session=True,
    ).stdout  # fmt: skip


@pytest.mark.parametrize(
    ("name", "text", "is_changed"),
    [
        (".bash_profile", "kept=yes\n", True),
        (".bash_login", "kept=yes", True),
        (".profile", "kept=yes\nPS1='old> '\n", True),
        (".profile", f"{LOADS_BASHRC}kept=yes\n", False),
        (".bash_profile", "[[ -f ~/.bashrc ]] && . ~/.bashrc\nkept=yes\n", False),
        (".bash_profile", f"{LOADS_BASHRC}kept=yes PS1='old> '\n", True),
        (".bash_profile", 'if [ -n "$TMUX_ONLY" ]; then\nsource ~/.bashrc\nfi\nkept=yes\n', True),
        (".bash_profile", "# . ~/.bashrc\nkept=yes\n", True),
    ],
)
def test_a_login_bash_gets_the_prompt(ptrans, home, zshrc, name, text, is_changed):
    (home / name).write_text(text)
    before = files(home)
    ptrans(*INSTALL, zshrc, check=True)
    assert ((home / name).read_text() != text) == is_changed
    assert "yes\n" in (screen := shown("bash", "-li"))
    assert "/usr> " in screen
    ptrans(*UNINSTALL, check=True)
    assert {name: data for name, data in files(home).items() if "history" not in name} == before


def test_a_login_bash_with_no_file_gets_the_prompt(ptrans, home, zshrc):
    ptrans(*INSTALL, check=True)
    assert "/usr> " in shown("bash", "-li")


@pytest.mark.parametrize("shell", [("sh", "-li"), ("bash", "--posix", "-c", ". ~/.profile; echo $PS1$kept")])
def test_the_profile_still_suits_sh(ptrans, home, zshrc, shell):
    (home / ".profile").write_text("kept=yes\n")
    before = shown(*shell)
    ptrans(*INSTALL, zshrc, check=True)
    assert shown(*shell) == before


def test_a_prompt_in_zlogin_does_not_win(ptrans, home):
    (home / ".zlogin").write_text("PROMPT='old> '\n")
    ptrans(*INSTALL, r"PS1='\u new> '", check=True)
    assert "new> " in shown("zsh", "-lic", "print -r -- $PS1")


@pytest.mark.parametrize("name", [".bash_login", ".profile", ".zprofile"])
def test_the_file_with_the_prompt_is_found(ptrans, home, name):
    for other in (".bashrc", ".zshrc"):
        (home / other).write_text("alias l=ls\n")
    (home / name).write_text("PS1='found> '\n")
    done = ptrans("migrate", check=True)
    assert "PS1='found> '" in done.stdout
    assert name in done.stderr


@pytest.mark.parametrize(
    "zshenv",
    [
        'export ZDOTDIR="${XDG_CONFIG_HOME:-$HOME/conf}/zsh"',
        ": ${ZDOTDIR:=~/conf/zsh}",
        "base=~/conf\n[[ -d $base/zsh ]] && ZDOTDIR=$base/zsh\n[[ -d ~/none ]] && ZDOTDIR=~/none",
        "source ~/conf/env",
    ],
)
def test_zdotdir_from_zshenv(ptrans, home, zshenv):
    (home / "conf/zsh").mkdir(parents=True)
    (home / "conf/env").write_text("ZDOTDIR=$HOME/conf/zsh\n")
    (home / ".zshenv").write_text(zshenv + "\n")
    before = files(home)
    ptrans(*INSTALL, r"PS1='\u new> '", check=True)
    assert "new> " in shown("zsh", "-ic", "print -r -- $PS1")
    ptrans(*UNINSTALL, check=True)
    assert not any(b"ptrans" in data or "ptrans" in name for name, data in files(home).items() if name not in before)


def test_a_zdotdir_that_only_running_tells_is_asked_for(ptrans, home):
    (home / ".zshenv").write_text("ZDOTDIR=$(touch ran; pwd)/z\n")
    assert "put ZDOTDIR=FOLDER" in ptrans(*INSTALL, r"PS1='\u> '").stderr
    assert list(files(home)) == [".zshenv"]


@pytest.mark.parametrize("variable", ["ZDOTDIR", "XDG_CONFIG_HOME"])
def test_uninstall_in_another_environment(ptrans, home, monkeypatch, variable):
    monkeypatch.setenv(variable, str(home / "elsewhere"))
    ptrans(*INSTALL, r"PS1='\u> '", check=True)
    monkeypatch.delenv(variable)
    ptrans(*UNINSTALL, check=True)
    assert files(home) == {}


def test_uninstall_says_that_it_found_no_block(ptrans, home):
    ptrans(*INSTALL, r"PS1='\u> '", check=True)
    (home / ".zshrc").rename(home / "moved")
    assert "found no block" in ptrans(*UNINSTALL).stderr


@pytest.mark.parametrize(
    ("name", "text", "place"),
    [
        (".bashrc", 'set_it() { PS1="old> "; }\nPROMPT_COMMAND="history -a; set_it"', ".bashrc:2:"),
        (".bash_profile", "\n\nPROMPT_COMMAND='__git_ps1 a b'", ".bash_profile:3:"),
        (".bashrc", '\neval "$(starship init bash)"', ".bashrc:2: starship"),
        (".bashrc", "source ~/hooks", "hooks:1:"),
        (".bashrc", "\nexec zsh", ".bashrc:2:"),
        (".zshrc", "\nprecmd() { PROMPT='old> ' }", ".zshrc:2:"),
        (".zshrc", "old() { RPROMPT=$? }\nadd-zsh-hook precmd old", ".zshrc:2:"),
        (".bashrc", "PS1='old> '\nPROMPT_COMMAND='history -a'", None),
    ],
)
def test_what_would_hide_the_prompt_is_named(ptrans, home, name, text, place):
    (home / name).write_text(text + "\n")
    (home / "hooks").write_text("PROMPT_COMMAND='PS1=old'\n")
    said = ptrans(*INSTALL, r"PS1='\u> '" if "zsh" in name else "PROMPT='%n> '", check=True).stderr
    assert ("Done." in said) == (place is None)
    assert (place or "") in said


def test_the_block_moves_behind_a_newer_prompt(ptrans, home, zshrc):
    ptrans(*INSTALL, zshrc, check=True)
    with (home / ".bashrc").open("a") as file:
        file.write("PS1='later> '\n")
    ptrans(*INSTALL, zshrc, check=True)
    assert "/usr> " in shown("bash", "-i")


def test_an_edit_arrives_after_installing_both_ways(ptrans, home):
    bashrc = home / ".bashrc"
    bashrc.write_text("PS1='one> '\n")
    ptrans(*INSTALL, ".bashrc", check=True)
    assert "came from bash" in ptrans(*INSTALL, ".zshrc").stderr
    bashrc.write_text(bashrc.read_text().replace("one", "two"))
    ptrans(*INSTALL, ".bashrc", check=True)
    assert "two> " in shown("zsh", "-ic", "print -r -- $PS1")
    assert "two> " in shown("bash", "-i")


def test_an_edit_arrives_after_format_1_was_installed_both_ways(ptrans, home):
    (home / ".config/ptrans").mkdir(parents=True)
    shutil.copy(FORMAT_1 / "prompt.bash", home / ".config/ptrans")
    shutil.copy(FORMAT_1 / "bashrc", home / ".bashrc")
    (home / ".config/ptrans/prompt.zsh").write_text(ptrans("migrate").stdout)
    block = (FORMAT_1 / "bashrc").read_text().partition("\n")[2].replace("prompt.bash", "prompt.zsh")
    (home / ".zshrc").write_text(f"PROMPT='edited> '\n{block}")
    ptrans(*INSTALL, ".zshrc", check=True)
    assert "edited> " in shown("bash", "-i")
    assert "edited> " in shown("zsh", "-ic", "print -r -- $PS1")


@pytest.mark.parametrize(("flags", "preview"), [((), "  [‹echo hi›] ~>"), (("--run",), "  [hi] ~>")])
def test_the_diff_is_short_and_has_a_preview(ptrans, home, zshrc, flags, preview):
    zshrc.write_text('precmd() { PROMPT="[$(echo hi)] "; PROMPT+="%9<<%~%<<>" }\n')
    (home / ".bashrc").write_text("export TOKEN=hidden\n")
    said = ptrans(*INSTALL, zshrc, *flags).stderr
    assert preview in said
    assert len(said.splitlines()) < 25
    assert "hidden" not in said


def test_only_an_edited_prompt_file_gets_a_backup(ptrans, home, zshrc):
    for number in range(3):
        zshrc.write_text(f"PROMPT='{number}> '\n")
        ptrans(*INSTALL, zshrc, check=True)
    assert [name for name in files(home) if "backup" in name] == []
    prompt_file = home / ".config/ptrans/prompt.bash"
    prompt_file.write_text(edited := prompt_file.read_text().replace("2> ", "mine> "))
    ptrans(*UNINSTALL, check=True)
    assert set(files(home).values()) == {zshrc.read_bytes(), edited.encode()}


def test_too_old_a_bash_is_named(ptrans, zshrc, old_bash):
    zshrc.write_text("precmd() { n=$RANDOM }\nsetopt prompt_subst\nPROMPT='%9<<$n%~%<<' RPROMPT='%2~'\n")
    assert "is bash 3.1, but this prompt needs" in ptrans(*INSTALL).stderr
