"""--install and --uninstall."""

import resource
import shutil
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
