"""Files that the user names for a result."""

import pytest

PROMPT = "PROMPT='%n> '"


@pytest.mark.parametrize("name", [".bash_profile", ".profile", ".zshenv", "bashrc", "link", "dotfiles/main"])
def test_a_start_up_file_is_not_replaced(ptrans, home, name):
    (home / "dotfiles").mkdir()
    (home / "link").symlink_to(".zlogin")
    (home / ".bashrc").symlink_to("dotfiles/main")
    (home / name).write_text("umask 077\n")
    done = ptrans("migrate", PROMPT, "-o", name)
    assert (done.returncode, "--install" in done.stderr) == (2, True)
    assert (home / name).read_text() == "umask 077\n"


def test_a_start_up_file_is_replaced_until_it_holds_something_of_the_users(ptrans, home):
    (home / ".bashrc").write_text("\n")
    for prompt in (PROMPT, "PROMPT='%m> '"):
        ptrans("migrate", prompt, "-o", ".bashrc", check=True)
    assert [path.name for path in home.iterdir()] == [".bashrc"]
    with (home / ".bashrc").open("a") as file:
        file.write("umask 077\n")
    assert ptrans("migrate", PROMPT, "-o", ".bashrc").returncode == 2


@pytest.mark.parametrize("command", [("migrate", "-o"), ("render", "--svg")])
def test_any_other_file_gets_one_backup(ptrans, home, command):
    (home / "notes").write_text("mine\n")
    assert "Kept a backup in notes.ptrans-backup" in ptrans(*command, "notes", PROMPT).stderr
    assert "backup" not in ptrans(*command, "notes", "PROMPT='%m> '").stderr
    assert [path.read_text() for path in home.glob("*backup*")] == ["mine\n"]


def test_an_edited_result_gets_a_backup(ptrans, home):
    ptrans("migrate", PROMPT, "-o", "out", check=True)
    (home / "out").write_text(edited := (home / "out").read_text().replace("> ", "$ "))
    ptrans("migrate", PROMPT, "-o", "out", check=True)
    assert (home / "out.ptrans-backup").read_text() == edited
