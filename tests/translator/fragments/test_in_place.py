"""Prompt text is translated where it stands, and all other text is data."""

import re
from pathlib import Path

import pytest

from tests.support.real import GIT_SCENES, HOSTILE, PLAIN_SCENES
from tools.lengths import lines_of_code
from translator import Settings, translate
from translator.migration.migrating import migrate

SCENES = PLAIN_SCENES[:2]
FORMAT_1 = Path(__file__).parents[1] / "installation/stored/format-1/prompt.bash"
OLD_ESCAPES = {"zsh": r"%[FfBbnm~(]", "bash": r"\\[uhwW\[\]]"}

# Each with the pieces that its translation must hold, in the new shell's own words.
CONFIGS = {
    "a choice at load": (
        "zsh",
        "if [[ -n $SSH_TTY ]]; then where='%F{red}%m%f'; else where='%F{green}here%f'; fi\nPROMPT=\"$where %~> \"",
        [r"where='\[\e[31m\]\h\[\e[39m\]'", "if [[ -n"],
    ),
    "a hook that appends": (
        "zsh",
        "precmd() {\n  local last=$?\n  PROMPT='%n '\n  # Red for a failure\n"
        "  (( last )) && PROMPT+='%F{red}'\n  PROMPT+='%~%f> '\n}",
        ["# Red for a failure", r"PS1+='\[\e[31m\]'"],
    ),
    "a function that prints a piece": (
        "zsh",
        "setopt prompt_subst\nmark() { [[ $PWD == / ]] && echo '%F{red}top%f' || echo low }\nPROMPT='$(mark)> '",
        [r"\e[31m\002top", "$(mark)"],
    ),
    "colours in variables": (
        "bash",
        "green='\\[\\e[32m\\]' plain='\\[\\e[0m\\]'\ncase $TERM in\n  xterm*) PS1=\"$green\\u$plain \\w> \" ;;\n"
        "  *) PS1='\\u \\w> ' ;;\nesac",
        ["%F{green}", "PS1='%n %~> '"],
    ),
    "an argument of a function": (
        "bash",
        "paint() { PS1+=\"\\[\\e[$1m\\]$2\\[\\e[0m\\] \"; }\nbuild() { PS1=; paint 33 '\\u'; paint 34 '\\w'; }\n"
        "PROMPT_COMMAND=build",
        ["paint 33 %n", "paint 34 '%~'"],
    ),
}


def own_code(text):
    return re.sub(r"(?m)^ *#.*\n", "", text)


@pytest.mark.parametrize("name", CONFIGS)
def test_the_result_has_the_new_shells_escapes(real, tmp_path, name):
    dialect, text, pieces = CONFIGS[name]
    code = real.assert_migrates(dialect, text + "\n", tmp_path, scenes=SCENES)
    assert [piece for piece in pieces if piece not in code] == []
    assert not re.search(OLD_ESCAPES[dialect], own_code(code))
    assert lines_of_code(code) < 40


@pytest.mark.parametrize(
    ("prompt", "most_lines"),
    [("%~ %(?.%F{cyan}.%F{red})λ%f ", 3), ("%(2j.jobs .)%(!.root.%n)> ", 3), ("%(?..%? )%m> ", 3)],
)
def test_numeric_conditionals_need_no_hook(real, prompt, most_lines):
    code = translate(prompt, "zsh", "bash").code
    assert "PROMPT_COMMAND" not in code
    assert lines_of_code(code) <= most_lines
    real.assert_translates("zsh", prompt)


@pytest.mark.quick
def test_one_awkward_piece_leaves_the_rest_in_ps1():
    assert re.search(r"(?m)^PS1='\\u@\\h \$\{\w+-\}> '$", translate("%n@%m %9<..<%~%<<> ", "zsh", "bash").code)


@pytest.mark.parametrize(
    ("dialect", "text"),
    [
        ("zsh", 'precmd() { PROMPT="%F{blue}${PWD:t}%f> " }'),
        ("zsh", "setopt prompt_subst\nhere() { echo -E \"%B${PWD##*/}%b\" }\nPROMPT='$(here)> '"),
        ("bash", 'build() { PS1="\\u ${PWD##*/}> "; }\nPROMPT_COMMAND=build'),
        ("bash", "PS1='$(basename \"$PWD\")> '"),
    ],
)
def test_the_name_of_a_folder_is_shown_and_not_read(real, tmp_path, dialect, text):
    (tmp_path / "rc").write_text(text + "\n")
    translation = migrate(tmp_path / "rc", dialect)
    with real.stage.shell(translation.target, translation.code) as session:
        assert HOSTILE.folder.rpartition("/")[2] in session.enter(HOSTILE).lines()[0]
    assert not (real.stage.home / HOSTILE.folder / "RAN").exists()


def test_text_that_cannot_be_seen_is_read_at_each_prompt_unless_it_is_plain(real):
    translation = translate("$(piece)> ", "zsh", "bash", Settings(prompt_subst=True))
    assert [found.code for found in translation.diagnostics if "piece" in found.message] == ["unseen-text"]
    plain = translate("$(piece)> ", "zsh", "bash", Settings(prompt_subst=True), plain_results=True)
    assert lines_of_code(plain.code) == 2
    piece = "piece() { echo '%Ba%%'; }\n"
    assert real.lines("bash", piece + translation.code) == ["a%> "]
    assert real.lines("bash", piece + plain.code) == ["%Ba%%> "]


def test_text_that_code_measures_keeps_its_old_length(real, tmp_path):
    text = "precmd() { local part='%F{red}%n%f'; PROMPT=\"$part ${#part}> \" }\n"
    assert "_ptrans_expand" in real.assert_migrates("zsh", text, tmp_path, scenes=SCENES)


def test_an_idiomatic_migration_keeps_the_function_and_reports_each_difference(real, ptrans, tmp_path):
    text = "setopt prompt_subst\nbranch() { git branch --show-current 2>/dev/null }\n"
    (tmp_path / "zshrc").write_text(text + "PROMPT='%9<..<%~%<< $(branch)> '\nRPROMPT=%T\n")
    done = ptrans("migrate", "--idiomatic", "--strict", tmp_path / "zshrc")
    assert "PROMPT_COMMAND" not in done.stdout
    assert (done.returncode, len(re.findall(r"(approximated|dropped)\[", done.stderr))) == (1, 2)
    with real.stage.shell("bash", done.stdout) as session:
        assert session.enter(GIT_SCENES[0]).lines() == ["~/src/tidy main> ¦"]


@pytest.mark.parametrize(
    ("prompt", "shown"), [("%~ new> ", "/usr new> "), ("%3<<%~%<< %?> ", "usr 3> "), ("%3<<%~%<<> ", "usr> ")]
)
def test_a_new_file_takes_over_from_one_of_format_1_in_a_running_shell(real, tmp_path, prompt, shown):
    (tmp_path / "zshrc").write_text(f"PROMPT='{prompt}'\n")
    (tmp_path / "new").write_text(migrate(tmp_path / "zshrc").code)
    with real.stage.shell("bash", f". {FORMAT_1}") as session:
        assert session.run("cd /usr;", 3).lines() == ["3 /usr> ¦"]
        session.run(f". {tmp_path}/new;")
        assert session.run(":;", 3).lines() == [f"{shown}¦"]
        session.run(f". {FORMAT_1};")
        assert session.run(":;", 3).lines() == ["3 /usr> ¦"]


@pytest.mark.parametrize(
    "text",
    [
        """mark() { local s=; if ! $(test -d nowhere); then s=+; fi; echo -e "$1$s"; }
PS1='$(mark "\\[\\e[35m\\]")\\[\\e[0m\\]> '""",
        """mark() { printf %s "$1x"; }
set_up() {
  local tone
  if [ -d /usr ]; then tone='\\e[36m'; else tone='\\e[31m'; fi
  PS1="\\$(mark \\"\\[$tone\\]\\")\\[\\e[0m\\]> "
}
set_up""",
        """mark() { printf %s "$1x"; }
if [ -d /usr ]; then tag=a; else tag=b; fi
PS1="\\$(mark \\"$tag\\")> "
unset tag""",
    ],
    ids=["output as a command", "a local pasted into code", "unset after it was pasted"],
)
def test_what_is_pasted_into_a_substitution(real, tmp_path, text):
    code = real.assert_migrates("bash", text + "\n", tmp_path, scenes=SCENES[:1])
    assert "unset" in text or "_ptrans_expand" not in code


def test_the_number_of_a_conditional_may_come_from_a_substitution(real, tmp_path):
    text = """setopt prompt_subst
if [[ -d /usr ]]; then tone=red; else tone=blue; fi
PS1="%F{$tone}%/%"'$((COLUMNS - 77))'"(l.+.-)%f> "
"""
    real.assert_migrates("zsh", text, tmp_path, scenes=SCENES)


def test_arguments_that_are_handed_on_as_a_list(real, tmp_path):
    text = 'show() { printf -v tag -- "$2" x; PS1=$1$tag; }\nhand() { show "$@"; }\nPROMPT_COMMAND="hand [ %s"\n'
    real.assert_migrates("bash", text, tmp_path, scenes=SCENES[:1])


@pytest.mark.parametrize(
    ("dialect", "text"),
    [
        ("bash", "top() { printf %s '\\u\\n'; }\nbuild() { PS1=\"$(top)> \"; }\nPROMPT_COMMAND=build"),
        ("bash", 'end=\'\\n\'\ntop() { echo "up$end"; }\nbuild() { PS1="$(top)> "; }\nPROMPT_COMMAND=build'),
        ("zsh", 'top() { echo "%F{red}%n%f\\n" }\nprecmd() { PROMPT="$(top)> " }'),
    ],
)
def test_a_substitution_drops_a_last_newline_but_not_its_escape(real, tmp_path, dialect, text):
    real.assert_migrates(dialect, text + "\n", tmp_path, scenes=SCENES[:1])


@pytest.mark.parametrize(
    "text",
    [
        "PROMPT='%! %n> ' RPROMPT='%!'",
        "setopt prompt_subst\nnumber() { echo '%B%!%b' }\nPROMPT='$(number)> '",
        "setopt prompt_subst\n[[ -d /usr ]] && number='%!' || number='%n'\nPROMPT='$number> '",
        'precmd() { PROMPT="%! $?> " }',
    ],
)
def test_the_history_number_is_right_wherever_it_is_expanded(real, tmp_path, text):
    real.assert_migrates("zsh", text + "\n", tmp_path, scenes=SCENES)


def test_a_table_of_colours_in_a_prompt_that_code_chooses(real, tmp_path):
    text = """autoload -U colors; colors; setopt prompt_subst
typeset -A marks; marks=(ok '%Bok%b'); shown=yes
if [[ -d /usr ]]; then
  PROMPT='%{$fg[red]%}%n${shown:+%{$fg[blue]%\\}} $marks[ok]$(if [[ $shown ]]; then echo !; fi)%{$reset_color%}> '
fi
"""
    real.assert_migrates("zsh", text, tmp_path, scenes=SCENES[:1])


def test_a_prompt_that_is_chosen_at_load_shows_the_status_without_a_hook(real, tmp_path):
    text = """setopt prompt_subst
if [[ -d /usr ]]; then who=%n; else who=%m; fi
PROMPT="$who "'$(echo a) %(?..[%?] )> '
"""
    assert "PROMPT_COMMAND" not in real.assert_migrates("zsh", text, tmp_path, scenes=SCENES)


def test_text_that_echo_has_read_is_no_longer_equal_to_its_source(real, tmp_path):
    text = """mark='\\[\\e[1m\\]x\\[\\e[0m\\]'
show() { echo -e "$mark"; }
build() { local now=$(show); if [[ $now == "$mark" ]]; then PS1="$mark same> "; else PS1="$now other> "; fi; }
PROMPT_COMMAND=build
"""
    real.assert_migrates("bash", text, tmp_path, scenes=SCENES[:1])


def test_the_reader_shows_a_folder_from_a_pasted_escape_as_it_is(real, tmp_path):
    text = """if [[ -d /usr ]]; then where='\\w'; else where='\\W'; fi
build() { PS1="${where} ${#where} $ "; }
PROMPT_COMMAND=build
"""
    real.assert_migrates("bash", text, tmp_path, scenes=(HOSTILE,))


def test_prompt_text_that_is_kept_in_a_file(real, tmp_path):
    text = f"""build() {{ printf '%s\\n' '\\u \\W' >{tmp_path}/kept; read -r line <{tmp_path}/kept; PS1="$line> "; }}
PROMPT_COMMAND=build
"""
    real.assert_migrates("bash", text, tmp_path, scenes=SCENES[:1])


def test_a_variable_completes_the_number_of_a_character(real, tmp_path):
    text = 'sign=00BB\nmark() { printf %b "\\u$sign"; }\nPS1="\\u `mark` "\n'
    real.assert_migrates("bash", text, tmp_path, scenes=SCENES[:1])


@pytest.mark.parametrize(
    ("dialect", "text"),
    [
        ("zsh", "precmd() { local parts=(${(s:/:)PWD}); PS1=\"$(printf '%%B%s%%b|' $parts)> \" }"),
        ("zsh", "precmd() { PS1=; for part in %n $(echo $PWD | tr / ' '); PS1+=\"<$part>\" }"),
        ("bash", r"""f() { local all=(a "$PWD" '\u'); PS1=$(printf '\\[\\e[1m\\]%s|' "${all[@]}"); }"""),
        ("bash", r"""f() { PS1=; for part in '\u' ${PWD//\// }; do PS1+="<$part>"; done; }"""),
    ],
)
def test_the_items_of_a_list_stay_apart(real, tmp_path, dialect, text):
    text += "\nPROMPT_COMMAND=f" * (dialect == "bash")
    real.assert_migrates(dialect, text, tmp_path, scenes=PLAIN_SCENES[3:4])


def test_the_status_may_choose_the_name_of_a_colour(real, tmp_path):
    text = "f() { local tone='%(?.green.red)'; PS1=\"%K{$tone}x%k\"; [[ -n $SSH_TTY ]] && PS1+=@; }\nf"
    real.assert_migrates("zsh", text, tmp_path, scenes=SCENES)


@pytest.mark.parametrize(
    ("dialect", "text"),
    [
        (
            "zsh",
            """precmd() { local a=$(print '%Ba%b') b=$(print '%Ub%u'); [ -n "$a" -a ! -z "$b" ] && PS1="$a$b> " }""",
        ),
        (
            "bash",
            r"""pair() { printf '%b|%s' '\[\e[1m\]\w' 2; }
f() { IFS='|' read -r text size <<<"$(pair)"; [[ $size -eq ${last:=$size} ]] && PS1="$text$last> "; }
PROMPT_COMMAND=f""",
        ),
        (
            "zsh",
            """left='%B%n%b %F{red}%~%f'
precmd() {
  local zero='%([BSUbfksu]|([FK]|){*})'
  PS1="$left ${#${(S%%)left//$~zero/}}> "
}""",
        ),
    ],
    ids=["tests that are joined", "a number beside the text", "the width without the styles"],
)
def test_code_that_does_not_depend_on_the_spelling_needs_no_reader(real, tmp_path, dialect, text):
    code = real.assert_migrates(dialect, text + "\n", tmp_path, scenes=PLAIN_SCENES[:3])
    assert lines_of_code(code) < 50
