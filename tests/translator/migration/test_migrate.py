"""Whole configs, migrated and compared with the originals in the real shells."""

import pytest

import dialects
from tests.support.configs import BASH, ZSH
from tests.support.real import GIT_SCENES, HOSTILE, PLAIN_SCENES
from translator.migration.migrating import migrate

CASES = [
    pytest.param(dialect, text, id=f"{dialect}-{name}")
    for dialect, configs in (("zsh", ZSH), ("bash", BASH))
    for name, text in configs.items()
]


@pytest.mark.parametrize(("dialect", "text"), CASES)
def test_config(real, tmp_path, dialect, text):
    real.assert_migrates(dialect, text, tmp_path)


@pytest.mark.parametrize(("dialect", "text"), [case for case in CASES if "~/" not in case.values[1]])
def test_config_when_run(real, home, tmp_path, dialect, text):
    real.assert_migrates(dialect, text, tmp_path, run=True)


@pytest.mark.parametrize(("dialect", "text"), CASES)
def test_the_way_back_gives_the_original_prompt(real, tmp_path, dialect, text):
    (tmp_path / "old").write_text(text)
    (tmp_path / "new").write_text(migrate(tmp_path / "old", dialect).code)
    back = migrate(tmp_path / "new", dialects.usual_target(dialect)).code
    command = "cd ~/src/draft;"
    assert real.lines(dialect, back, command, status=1) == real.lines(dialect, text, command, status=1)


@pytest.mark.parametrize(("theme", "losses"), [("adam1", ("parser-state",)), ("fade", ()), ("walters", ())])
def test_promptinit_themes(real, home, tmp_path, theme, losses):
    """adam1 has %_ in its PS2."""
    text = f"autoload -Uz promptinit; promptinit; prompt {theme}\n"
    real.assert_migrates("zsh", text, tmp_path, run=True, losses=losses)


@pytest.mark.parametrize(
    "registering",
    [
        "[[ ${precmd_functions[(r)f]} == f ]] || precmd_functions+=(f)",
        "precmd_functions=(f); (( ${precmd_functions[(Ie)f]} )) || precmd_functions=()",
        "mode() { f; zle reset-prompt; }; zle -N zle-keymap-select mode; zle -A zle-keymap-select zle-line-init",
    ],
)
def test_ways_to_register_a_hook(real, tmp_path, registering):
    text = f"setopt prompt_subst\nf() {{ at=${{PWD:t}}; }}\nPROMPT='$at> '\n{registering}"
    code = real.assert_migrates("zsh", text, tmp_path, scenes=PLAIN_SCENES[:1])
    assert "_ptrans_hook" not in code


@pytest.mark.parametrize(
    ("dialect", "text"),
    [
        ("bash", 'f() { PS1="${PIPESTATUS[*]}> "; }'),
        ("bash", 'f() { add() { PS1+="[$1]"; }; PS1=; add \'\\u\'; add "$PWD"; }'),
        ("bash", 'f() { read -r status path <<<"a $PWD"; PS1="$status ${#path}> "; }'),
        ("zsh", "precmd() { printf -v PROMPT '%%B%s%%b> ' ${PWD:t}; }"),
    ],
)
def test_what_a_hook_reads_defines_and_names(real, tmp_path, dialect, text):
    text += "\nPROMPT_COMMAND=f" * (dialect == "bash")
    real.assert_migrates(dialect, text, tmp_path, scenes=PLAIN_SCENES[:1])


def test_a_function_that_calls_itself_in_many_places(real, tmp_path):
    arms = " ".join(f"{number}) part {number + 1};;" for number in range(30))
    text = f"part() {{ case $1 in {arms} *) echo $1;; esac; }}\nPS1='$(part 0) $(part 40)> '"
    real.assert_migrates("bash", text, tmp_path, scenes=PLAIN_SCENES[:1])


def test_jobs_are_counted_in_a_subshell(real, tmp_path):
    (tmp_path / "bashrc").write_text('PS1=\'$(jobs -r | wc -l | tr -d " ") $(jobs -s | wc -l | tr -d " ")> \'')
    assert real.lines("zsh", migrate(tmp_path / "bashrc").code, "sleep 9 &") == ["1 0> "]


def test_jobs_in_a_pipe_are_no_loss(real, tmp_path):
    rc = 'precmd() { jobs | wc -l | read count; PROMPT="$count> " }'
    real.assert_migrates("zsh", rc, tmp_path, scenes=PLAIN_SCENES[-1:])


def test_ps0_and_a_debug_trap_of_the_users_own(real, tmp_path):
    (tmp_path / "bashrc").write_text("PS1='> ' PS0='[\\W]\\n'")
    with real.stage.shell("zsh", migrate(tmp_path / "bashrc").code) as session:
        session.run("cd /usr;")
        assert "[usr]" in session.type("\x15:\r¦").lines()
    (tmp_path / "zshrc").write_text('preexec() { seen=$(echo $1) }\nprecmd() { PROMPT="${seen%%;*} $steps> " }')
    rc = "trap 'steps=counted' DEBUG\n" + migrate(tmp_path / "zshrc").code
    assert real.lines("bash", rc, "steps= && true one | true two;") == ["steps= && true one | true two counted> "]


@pytest.mark.parametrize(
    ("dialect", "text"),
    [
        ("bash", 'build() { PS1="$PWD> "; }\nPROMPT_COMMAND=build'),
        ("zsh", 'setopt prompt_subst\nprecmd() { PROMPT="${PWD//\\%/%%}> " }'),
    ],
)
def test_a_pasted_folder_name_stays_text_though_the_original_runs_it(real, tmp_path, dialect, text):
    (tmp_path / "rc").write_text(text)
    with real.stage.shell(dialects.usual_target(dialect), migrate(tmp_path / "rc", dialect).code) as session:
        assert f"{HOSTILE.folder}> " in "".join(session.enter(HOSTILE).lines())
    assert not (real.stage.home / HOSTILE.folder / "RAN").exists()


@pytest.mark.parametrize("run", [False, True])
def test_only_what_the_prompt_needs_comes_along(home, run):
    (home / "colours.zsh").write_text("tone=blue\nexport API_KEY=hunter2\n")
    (home / ".zshrc").write_text(
        "alias deploy='ssh secret-host'\nexport TOKEN=swordfish PATH=/secret/bin:$PATH\n"
        "for file in ~/{colours,absent}.zsh; do [[ -r $file ]] && source $file; done\n"
        "if [[ -n $HOME ]]; then PASSWORD=letmein; mark=+; fi\nlogin() { echo $PASSWORD }\n"
        "# Shows the mark.\nshow() { print -n $mark }\nsetopt prompt_subst\nPROMPT=\"%F{$tone}\"'$(show)%f '\n"
    )
    code = migrate(home / ".zshrc", run=run).code
    assert [word for word in ("hunter2", "secret", "swordfish", "letmein", "login") if word in code] == []
    assert "function show {" in code
    assert "# Shows the mark." in code


@pytest.mark.quick
def test_a_hook_that_only_keeps_books_is_left_out(tmp_path):
    (tmp_path / "zshrc").write_text(
        "book() { print $PWD; print failed >&2 }\nkeep() { (book &); book >>~/.visits; print no >&2 }\n"
        "tell() { printf '\\e]7;%s\\a' $PWD }\nprecmd_functions=(keep tell)\nPROMPT='> '\n"
    )
    assert "function" not in migrate(tmp_path / "zshrc").code


@pytest.mark.quick
def test_nothing_is_run_without_the_flag(home):
    (home / ".bashrc").write_text('touch ~/ran\nwho=$(touch ~/ran)\neval "$(touch ~/ran)"\nPS1="$who> "\n')
    found = [(d.code, d.span.line) for d in migrate(home / ".bashrc").diagnostics if d.code == "needs-run"]
    assert found == [("needs-run", 3)]
    assert not (home / "ran").exists()


def test_a_choice_stays_a_choice(real, tmp_path):
    (tmp_path / "zshrc").write_text("[[ -n $SSH_TTY ]] && PROMPT='far> ' || PROMPT='near> '\n")
    code = migrate(tmp_path / "zshrc").code
    assert [real.lines("bash", code, environment={"SSH_TTY": tty}) for tty in ("", "x")] == [["near> "], ["far> "]]


def test_a_statement_that_cannot_be_read_costs_only_itself(real, tmp_path):
    rc = "broken() {\n  { a } always { b }\n}\nfor key value in a b; do\n  : $key\ndone\nPROMPT='%1~> '\n"
    real.assert_migrates("zsh", rc, tmp_path, scenes=GIT_SCENES[:1])


@pytest.mark.quick
@pytest.mark.parametrize(
    ("dialect", "text", "code"),
    [
        ("zsh", "setopt prompt_subst\nsource $NOWHERE/x\nPROMPT='$(from_plugin)'", "needs-run"),
        ("zsh", "zle-keymap-select() { PROMPT=$KEYMAP }\nzle -N zle-keymap-select\nPROMPT=x", "no-counterpart"),
        ("zsh", 'precmd() { PROMPT="$(jobs | wc -l)" }', "untranslatable-code"),
        ("zsh", "list() { jobs }\nprecmd() { PROMPT=$(list) }", "untranslatable-code"),
        ("zsh", "got() { PROMPT=$(<&$1) }\nprecmd() { PROMPT=x; zle -F 9 got }", "no-counterpart"),
        ("zsh", "setopt prompt_subst\nTRAPUSR1() { branch=main }\nPROMPT='$branch'", "no-counterpart"),
        ("bash", "got() { branch=main; }\ntrap got USR1\nPS1='$branch'", "no-counterpart"),
        ("zsh", "precmd() { PROMPT=$EPOCHSECONDS }", "untranslatable-code"),
        ("zsh", "precmd() { PS2='%_> ' }", "parser-state"),
        ("bash", "f() { PS1='\\v> '; }\nPROMPT_COMMAND=f", "shell-identity"),
        ("bash", "f() { command -v __git_ps1 >/dev/null && __git_ps1; }\nPS1='$(f)'", "untranslatable-code"),
        ("zsh", "f() { PROMPT=$KEYMAP; zle reset-prompt }\nzle -N zle-keymap-select f\nPROMPT=x", "editing-mode"),
        ("zsh", "zle_highlight=(default:bold)\nPROMPT=x", "no-counterpart"),
        ("bash", "f() { PS1=${never_set?}; }\nPROMPT_COMMAND=f", "untranslatable-code"),
        ("bash", "f() { PS1=$(nosuchtool 2>&1); }\nPROMPT_COMMAND=f", "untranslatable-code"),
    ],
)
def test_losses_are_announced(tmp_path, dialect, text, code):
    (tmp_path / "rc").write_text(text)
    assert [found.code for found in migrate(tmp_path / "rc", dialect).diagnostics if found.is_loss] == [code]


def test_a_large_file_reads_its_functions_when_they_are_needed(real, tmp_path):
    filler = "".join(f"other{number}() {{\n  echo {number}\n}}\n" for number in range(900))
    real.assert_migrates("zsh", filler + "precmd() {\n  PROMPT=$(other7)\n}\n", tmp_path, scenes=GIT_SCENES[:1])


@pytest.mark.parametrize(("control", "is_lost"), [("erasedups", True), ("ignoreboth", False)])
def test_a_history_number_that_zsh_counts_differently_is_reported(real, tmp_path, control, is_lost):
    (tmp_path / "bashrc").write_text(text := f"HISTCONTROL={control}\nPS1='\\!> '\n")
    translation, numbers = migrate(tmp_path / "bashrc"), []
    for dialect, rc in (("bash", text), ("zsh", translation.code)):
        with real.stage.shell(dialect, rc) as session:
            numbers.append([session.run(f": {word};").lines() for word in "aba"])
    assert (numbers[0] != numbers[1]) is is_lost
    assert any(found.is_loss for found in translation.diagnostics) is is_lost


@pytest.mark.quick
@pytest.mark.parametrize(
    ("dialect", "keys", "warns"),
    [("zsh", "${(k)tones}", True), ("zsh", "${(ko)tones}", False), ("bash", "${!tones[*]}", True)],
)
def test_unsorted_keys_get_a_warning(tmp_path, dialect, keys, warns):
    start = "setopt prompt_subst\n" * (dialect == "zsh")
    (tmp_path / "rc").write_text(f"{start}typeset -A tones=([a]=1 [b]=2)\nlist() {{ echo {keys}; }}\nPS1='$(list)> '\n")
    messages = [found.message for found in migrate(tmp_path / "rc", dialect).diagnostics]
    assert any("another order" in message for message in messages) is warns


@pytest.mark.parametrize(("first", "is_loss"), [("[[ $TAG ]] && echo tag", True), ("[[ $TAG ]] || return", False)])
def test_the_error_of_a_missing_program_is_reported_unless_a_guard_comes_first(tmp_path, first, is_loss):
    (tmp_path / "bashrc").write_text(f"show() {{ {first}; echo \"$(nosuchtool -v 2>&1)\"; }}\nPS1='$(show)> '\n")
    messages = [found.message for found in migrate(tmp_path / "bashrc").diagnostics if found.is_loss]
    assert any("nosuchtool is not installed" in message for message in messages) == is_loss


@pytest.mark.parametrize(("line", "is_loss"), [(": $userdirs", True), ("topics='users userdirs'", False)])
def test_other_users_folders_are_named_only_once_their_table_is_read(tmp_path, line, is_loss):
    (tmp_path / "zshrc").write_text(f"{line}\nPS1='%~> '\n")
    assert migrate(tmp_path / "zshrc").is_exact != is_loss


def test_a_widget_on_enter_that_changes_the_prompt_is_reported(tmp_path):
    (tmp_path / "zshrc").write_text("""setopt prompt_subst; mark='%?'; PS1='$mark> '
enter() { [[ -z $BUFFER ]] && mark= || mark='%?'; zle accept-line }
zle -N enter; bindkey '^M' enter
""")
    assert any("widget enter" in found.message for found in migrate(tmp_path / "zshrc").diagnostics if found.is_loss)
