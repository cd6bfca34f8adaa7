"""Of the code that a prompt needs, only the part that it needs is carried."""

import pytest

from dialects.code.reading.comments import prose
from tests.support.real import GIT_SCENES, PLAIN_SCENES
from translator.migration.migrating import migrate

SECRET = "tr0ub4dor"
SUBST = "setopt prompt_subst\n"
LEAKS = {
    "export-in-hook": ("zsh", 'precmd() { export DB=@; PROMPT="%1~ $((1 + 1))> " }'),
    "one-of-several": ("bash", "set_up() { export DB=@ mark=+; }\nPROMPT_COMMAND=set_up\nPS1='$mark> '"),
    "unused-local": ("bash", "tag() { local db=@ text=a; other=$db; echo $text; }\nPS1='$(tag)> '"),
    "silenced-command": ("zsh", SUBST + "tag() { print a; true --login @ >/dev/null 2>&1 }\nPROMPT='$(tag)> '"),
    "log-file": ("zsh", 'precmd() { print -r "@ $PWD" >>~/.visits; PROMPT="%1~> " }'),
    "emptied-branch": ("bash", "f() { if [[ $PWD == /@ ]]; then db=1; fi; PS1='\\W> '; }\nPROMPT_COMMAND=f"),
    "emptied-arm": ("bash", 'f() { case $PWD in */tidy) m=t;; @) db=1;; esac; PS1="$m> "; }\nPROMPT_COMMAND=f'),
    "called-function": ("zsh", "log_in() { export DB=@; }\nprecmd() { log_in; PROMPT='%1~> ' }"),
    "left-of-and": ("bash", '[[ -d $HOME ]] && { export DB=@ && mark=+; }\nPS1="$mark> "'),
    "inline-hook": ("bash", "PROMPT_COMMAND='export DB=@ mark=+'\nPS1='$mark> '"),
    "tested-function": ("bash", "ok() { [[ $PWD == */tidy ]] || return; DB=@; }\nPS1='$(ok && echo y)> '"),
    "status-after": ("bash", 'f() { false; DB=@; PS1="$?> "; }\nPROMPT_COMMAND=f'),
    "through-a-variable": ("zsh", 'db=@\nprecmd() { url=x:$db; PROMPT="%1~> " }'),
    "comment-in-function": ("zsh", 'precmd() {\n  # mysql -u me -p@\n  PROMPT="%1~> " # DB=@\n}'),
}
EXACT = {
    "local-set-by-callee": 'fill() { text=in; }\nf() { local text=out; fill; PS1="$text> "; }',
    "local-read-by-callee": 'show() { PS1="$text> "; }\nf() { local text=in; show; }',
    "unread-local-stays-local": 'a=global\ng() { local a b; read a b <<<"1 2"; c=$b; }\nf() { g; PS1="$a$c> "; }',
    "status-of-a-dropped-value": 'f() { unused=$(git rev-parse HEAD 2>/dev/null); PS1="$?> "; }',
    "settings-of-a-program": 'f() { local -x GIT_DIR=/none; PS1="$(git branch --show-current 2>/dev/null)> "; }',
    "file-in-between": 'f() { echo "${PWD##*/}" >~/.here; PS1="$(cat ~/.here)> "; rm ~/.here; }',
    "match": 'f() { [[ $PWD =~ (t.d|dr) ]]; PS1="${BASH_REMATCH[1]}> "; }',
    "printed-by-hook": "line() { echo --; }\nf() { unused=1; line; PS1='> '; }",
    "only-else": 'f() { m=; if [[ $PWD == */tidy ]]; then unused=1; else m=x; fi; PS1="$m> "; }',
    "arm-that-shields": 'f() { m=; case $PWD in */tidy) unused=1;; *) m=x;; esac; PS1="$m> "; }',
    "separator": 'f() { local IFS=-; set -- a b; PS1="$*> "; }',
}


@pytest.mark.parametrize(("dialect", "text"), LEAKS.values(), ids=LEAKS)
def test_what_is_unrelated_stays_behind(real, home, tmp_path, dialect, text):
    code = real.assert_migrates(dialect, text.replace("@", SECRET), tmp_path, scenes=GIT_SCENES[:2])
    assert SECRET not in code
    assert SECRET not in migrate(tmp_path / f"old.{dialect}rc", dialect, run=True).code


@pytest.mark.parametrize("text", EXACT.values(), ids=EXACT)
def test_what_bears_on_the_prompt_comes_along(real, tmp_path, text):
    real.assert_migrates("bash", text + "\nPROMPT_COMMAND=f", tmp_path, scenes=GIT_SCENES[:2])


@pytest.mark.quick
@pytest.mark.parametrize(
    "comment",
    [
        "export DB=abc",
        " PS1='old> '",
        " curl -u me:abc example.org",
        " vault login abc123",
        " source ~/.work",
        " [ -f x ] && y",
        " hosts=(\n   abc\n )",
        " login \\\n   abc",
        " The token: abc",
        " see https://me:abc@example.org",
    ],
)
def test_code_in_a_comment_is_not_prose(comment):
    assert prose([" Shows the host.", *comment.split("\n"), " Red over ssh."]) == (" Shows the host.", " Red over ssh.")


@pytest.mark.quick
@pytest.mark.parametrize(
    "comment",
    [" set a fancy prompt (non-color, unless we know we want color)", " git branch", " if this is an xterm, set it"],
)
def test_prose_stays(comment):
    assert prose([comment]) == (comment,)


def test_a_function_that_a_here_string_names_comes_along(real, tmp_path):
    text = """part_top() { echo up; }
build() { read -r name <<<top; PS1="$(part_$name)> "; }
PROMPT_COMMAND=build
"""
    real.assert_migrates("bash", text, tmp_path, scenes=GIT_SCENES[-1:])


def test_a_refresh_of_the_index_through_a_wrapper_comes_along(tmp_path):
    (tmp_path / "bashrc").write_text("""run() { command git "$@"; }
mark() { run update-index --really-refresh -q &>/dev/null; run diff-files --quiet || echo '*'; }
PS1='$(mark)> '
""")
    assert "update-index" in migrate(tmp_path / "bashrc").code.partition("#|")[0]


@pytest.mark.parametrize("run", [False, True])
@pytest.mark.parametrize(
    "choice",
    [
        'type absent_tool >/dev/null 2>&1\nlacks=$?\nPS1="$lacks> "',
        "ls /absent 2>/dev/null\nif [ $? -eq 0 ]; then PS1='yes> '; else PS1='no> '; fi",
    ],
)
def test_a_command_is_kept_for_its_status(real, tmp_path, choice, run):
    real.assert_migrates("bash", choice, tmp_path, run=run, scenes=PLAIN_SCENES[:1])


def test_no_keymap_is_known_when_a_prompt_is_first_drawn(real, tmp_path):
    text = "setopt prompt_subst\nmode() { echo ${KEYMAP/main/I} }\nPROMPT='[$(mode)${KEYMAP:-none}] '\n"
    real.assert_migrates("zsh", text, tmp_path, scenes=PLAIN_SCENES[:1])


@pytest.mark.parametrize(
    ("dialect", "text"),
    [
        ("bash", "pick() { REPLY=3$1; }\npick 4\n" r'PS1="\[\e[${REPLY}m\]\u\[\e[m\] "'),
        ("bash", r"""for n in 1 2; do printf -v "hue$n" '\\[\\e[3%sm\\]' $n; done; PS1="$hue1\u$hue2\h\[\e[m\] " """),
        ("bash", r"""for n in $(seq 2); do printf -v "hue$n" '\\[\\e[3%sm\\]' $n; done; PS1="$hue1\u\[\e[m\] " """),
        ("zsh", 'for hue in red blue; do typeset -g IN_${(U)hue}="%F{$hue}"; done; PS1="$IN_RED%n$IN_BLUE%m%f "'),
    ],
)
def test_a_variable_that_is_set_by_a_detour(real, tmp_path, dialect, text):
    real.assert_migrates(dialect, text, tmp_path, scenes=PLAIN_SCENES[:1])


def test_a_right_prompt_that_a_hook_unsets(real, tmp_path):
    text = "precmd() { (( $? )) && RPROMPT=failed || unset RPROMPT }\nPROMPT='> '\n"
    real.assert_migrates("zsh", text, tmp_path, scenes=(PLAIN_SCENES[0], GIT_SCENES[0]))


def test_a_hook_for_the_title_that_is_called_once_by_hand(real, tmp_path):
    real.assert_migrates("zsh", "chpwd() { print -Pn '\\e]2;in %1~\\a' }\nchpwd\nPROMPT='> '\n", tmp_path)


def test_a_variable_in_text_that_a_substitution_prints_into_the_prompt(real, tmp_path):
    text = (
        "tone=$(tput setaf 5)\n"
        r"""p() { PS1="$([ $? = 1 ] && echo '\[${tone}\]')>\[\e[m\] "; }"""
        "\nPROMPT_COMMAND=p"
    )
    real.assert_migrates("bash", text, tmp_path, scenes=PLAIN_SCENES[:1])
