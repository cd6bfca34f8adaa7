"""The commands, on an rc file that loads powerlevel10k. A few lines stand in for the theme itself."""

import json
import subprocess

import pytest

SETTINGS = "POWERLEVEL9K_MODE=ascii\nPOWERLEVEL9K_LEFT_PROMPT_ELEMENTS=(dir)\nPOWERLEVEL9K_RIGHT_PROMPT_ELEMENTS=()\n"
RC = "source ~/powerlevel10k/powerlevel10k.zsh-theme\n[[ ! -f ~/.p10k.zsh ]] || source ~/.p10k.zsh\n"
THEME = """typeset -g __p9k_root_dir=here
: >~/ran
p10k() { :; }
prompt_powerlevel9k_teardown() { precmd_functions=(); }
precmd_functions=(_p9k_precmd)
"""


@pytest.fixture
def rc(home):
    (home / "powerlevel10k").mkdir()
    (home / ".p10k.zsh").write_text(SETTINGS)
    (home / ".zshrc").write_text(RC)
    return home / ".zshrc"


@pytest.mark.parametrize("arguments", [(".zshrc", "--run"), (".p10k.zsh",), ("--from", "powerlevel10k"), (SETTINGS,)])
def test_only_the_settings_are_translated(ptrans, home, rc, arguments):
    (home / "powerlevel10k/powerlevel10k.zsh-theme").write_text(THEME)
    result = json.loads(ptrans("migrate", *arguments, "--to", "zsh", "--json").stdout)
    assert "_ptrans_draw_dir" in result["code"] and "_p9k_" not in result["code"]
    assert not (home / "ran").exists()


@pytest.mark.parametrize(("flags", "with_theme"), [((), "_p9k_precmd"), (("--always",), "_ptrans_precmd")])
def test_an_installed_prompt_shares_the_rc_file(ptrans, home, rc, flags, with_theme):
    assert "Done." in ptrans("migrate", ".zshrc", "--to", "zsh", "--install", "--yes", *flags).stderr

    def hooks():
        done = subprocess.run(["zsh", "-ic", "echo $precmd_functions"], capture_output=True, text=True)
        assert done.stderr == ""
        return done.stdout.split()

    assert hooks() == ["_ptrans_precmd"]
    (home / "powerlevel10k/powerlevel10k.zsh-theme").write_text(THEME)
    assert hooks() == [with_theme]
    again = ptrans("migrate", ".zshrc", "--to", "zsh", "--install", "--yes", *flags)
    assert "installed already" in again.stderr
    ptrans("migrate", "--uninstall", "--to", "zsh", "--yes")
    assert rc.read_text() == RC


def test_verify_needs_the_real_theme(ptrans, rc):
    done = ptrans("verify", ".zshrc")
    assert done.returncode == 2 and "compares with the real powerlevel10k" in done.stderr


def test_explain_gives_each_segment_its_own_text(ptrans, home, rc):
    with (home / ".p10k.zsh").open("a") as file:
        file.write("POWERLEVEL9K_RIGHT_PROMPT_ELEMENTS=(host)\nPOWERLEVEL9K_PROMPT_ON_NEWLINE=true\n")
    pieces = json.loads(ptrans("explain", ".zshrc", "--json").stdout)["pieces"]
    assert [each["source"] for each in pieces if "~" in each["shows"]] == ["$dir"]


@pytest.mark.parametrize(("theme", "is_lost"), [("powerlevel10k/powerlevel10k", True), ("pure", False)])
def test_oh_my_zshs_title_is_reported_unless_the_theme_has_its_own(ptrans, rc, theme, is_lost):
    rc.write_text(f"ZSH_THEME={theme}\nsource ~/.oh-my-zsh/oh-my-zsh.sh\n{SETTINGS}")
    assert ("oh-my-zsh's window title is left out" in ptrans("migrate", ".zshrc").stderr) == is_lost
