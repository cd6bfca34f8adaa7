"""ptrans reads its own results: before it hands one out, and when it meets one again."""

import json

import pytest

import dialects
from translator import InputError, translate
from translator.migration.migrating import migrate

OLD_FISH = """\
# ptrans prompt file, format 1
function _ptrans_show
    eval "printf %s \\"$argv\\""
end
function fish_prompt
    _ptrans_show '> '
end
"""


def migrated(tmp_path, dialect, text, target=None):
    (file := tmp_path / "rc").write_text(text)
    return migrate(file, dialect, target)


@pytest.mark.parametrize("middle", ["bash", "fish", "tcsh"])
@pytest.mark.parametrize("prompt", ["%F{green}%n%f before> ", "%(?..[%?] )%1~ before> "])
def test_an_edited_result_is_translated_as_it_stands(real, tmp_path, middle, prompt):
    first = migrated(tmp_path, "zsh", f"PROMPT='{prompt}'\n", middle).code
    assert migrated(tmp_path, middle, first, "zsh").code == f"PS1='{prompt}'\n"
    back = migrated(tmp_path, middle, first.replace("before", "after", 1), "zsh").code
    edited = f"PROMPT='{prompt.replace('before', 'after')}'"
    assert real.lines("zsh", back, "cd /usr;", 1) == real.lines("zsh", edited, "cd /usr;", 1)


@pytest.mark.quick
def test_an_edit_of_a_pasted_translation_counts(tmp_path):
    pasted = translate("%n %# before", "zsh", "bash").code
    assert migrated(tmp_path, "bash", f"alias l=ls\n{pasted}").code == "PS1='%n %# before'\n"
    head, _, tail = pasted.rpartition("before")
    assert "after" in migrated(tmp_path, "bash", f"{head}after{tail}").code


def test_an_edit_of_the_installed_file_for_fish_counts(ptrans, home):
    (home / ".zshrc").write_text("PROMPT='before> '\n")
    ptrans("migrate", ".zshrc", "--to", "fish", "--install", "--yes")
    file = home / ".config/fish/conf.d/ptrans_prompt.fish"
    file.write_text(file.read_text().replace("before", "after", 1))
    assert "\nPS1='after> '\n" in ptrans("migrate", ".config/fish", "--to", "zsh").stdout


@pytest.mark.parametrize("target", ["bash", "zsh", "tcsh"])
def test_a_result_without_its_prompt_is_refused(tmp_path, target):
    with pytest.raises(InputError, match=r"prompt itself would be lost in \w+:\n.*rc:\d: "):
        migrated(tmp_path, "fish", "function fish_prompt\n  set -l draw (cat ~/.plan)\n  eval $draw\nend\n", target)


def test_a_whole_program_is_refused_only_if_it_has_many_losses(tmp_path, monkeypatch):
    monkeypatch.setattr("translator.migration.reading_back._MOST_LINES", 50)

    def program(losses):
        lines = "".join(f"  printf 'part {number} '\n" for number in range(50))
        unknown = "".join(f"  zparseopts {number}\n" for number in range(losses))
        return f"precmd() {{\n{lines}{unknown}}}\nPROMPT='> '\n"

    assert "part 49" in migrated(tmp_path, "zsh", program(1), "bash").code
    with pytest.raises(InputError, match=r"is a whole program: it would take \d+ lines of bash, .* in 11 places$"):
        migrated(tmp_path, "zsh", program(11), "bash")


@pytest.mark.parametrize("target", ["zsh", "fish", "tcsh"])
def test_a_loss_is_no_refusal_while_the_prompt_is_there(tmp_path, target):
    text = 'a=(x y); if [[ $TERM ]]; then PS1="${a[0]} \\w> "; fi\nPROMPT_COMMAND=$(cat ~/.hook)\n'
    assert not migrated(tmp_path, "bash", text, target).is_exact


@pytest.mark.quick
def test_a_prompt_may_be_empty_on_purpose(tmp_path):
    assert "\nPS1=''\n" in migrated(tmp_path, "zsh", "PROMPT=''\n").code


@pytest.mark.parametrize("target", dialects.NAMES)
def test_a_result_that_does_not_parse_is_refused(tmp_path, monkeypatch, target):
    source = "bash" if target == "zsh" else "zsh"
    emitter = dialects.emitter(target)
    monkeypatch.setattr(emitter, "emit", lambda *given, emit=emitter.emit: emit(*given) + 'echo "open\n')
    with pytest.raises(InputError, match=f"the code for {target} would not parse"):
        migrated(tmp_path, source, "if [[ $TERM ]]; then PS1=a; else PS1=b; fi\n", target)


def test_the_preview_shows_what_is_lost(ptrans, home):
    (home / ".zshrc").write_text("PROMPT='%3>>abcdef%>>!'\n")
    assert "\n  abcdef!" in ptrans("migrate", ".zshrc", "--to", "tcsh", "--install", "--yes").stderr


def test_a_file_that_can_run_the_typed_line_is_warned_of(ptrans, home):
    (folder := home / ".config/fish/conf.d").mkdir(parents=True)
    (folder / "ptrans_prompt.fish").write_text(OLD_FISH)
    (folder.parent / "config.fish").write_text("")
    (home / ".zshrc").write_text("PROMPT='%~> '\n")
    warning = "ptrans_prompt.fish:1:1: warning[unsafe-result]"
    for file in (folder / "ptrans_prompt.fish", folder.parent / "config.fish"):
        checked = ptrans("check", file)
        assert checked.returncode == 1 and warning in checked.stdout
    assert json.loads(ptrans("migrate", "--json", ".zshrc").stdout)["diagnostics"][0]["code"] == "unsafe-result"
    install = ("migrate", ".zshrc", "--to", "fish", "--install", "--yes")
    assert warning in ptrans(*install).stderr
    assert warning not in ptrans(*install).stderr
