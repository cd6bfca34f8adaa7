"""Prompts of the other shells, in the real fish."""

import re
import subprocess
from pathlib import Path

import pytest
from hypothesis import assume, given, settings

import dialects.fish
from dialects.prompt.ir import Role
from tests.support.real import GIT_SCENES, HOSTILE, PLAIN_SCENES
from tests.support.strategies import BASH_PROMPTS, NOISE, ZSH_PROMPTS
from translator import InputError, Settings, translate
from translator.migration.migrating import migrate
from translator.rendering.scenes import Scene
from translator.shells.process import find_shell
from translator.translation.translating import source_lines

QUOTES = Scene("quotes", """odd/-n "$(touch RAN)" (x) '$ \\""")
SCENES = (*PLAIN_SCENES, Scene("option", "odd/-n"), QUOTES)
RUNS_TEXT = re.compile(r"(?m)^(?!\s*#).*(\beval\b|\bsource\b|\bfish +-\w*c|\balias\b|\| *\. )")
RC_FILES = {
    "statements at load run in fish_prompt": (
        "bash",
        r"""
        if [ -n "$SSH_TTY" ]; then tone=35; else tone=36; fi
        PS1="\[\e[${tone}m\]"'${NONE:-<'$tone'>}\W\[\e[0m\]\n'
        case $TERM in xterm*) PS1="\[\e]2;\w\a\]$PS1\j\\$ " ;; esac
        unset tone
        """,
        "_ptrans_later",
    ),
    "branches print, and a title has its function": (
        "bash",
        r"""
        case $TERM in dumb) PS1='> ' ;; *) if [ -z "$SSH_TTY" ]; then PS1='${SHLVL:+<\j>}\W$?\n'; else PS1=; fi ;; esac
        if [ "$TERM" != linux ]; then PS1="\[\e]0;${HOME:+-}\w\a\]$PS1"; fi
        """,
        "_ptrans_PS1",
    ),
    "text waits as a template": (
        "zsh",
        r"""
        setopt prompt_subst
        add() { PROMPT+="%F{$1}$2%f"; }
        note=$(printf '%s' '"(x)" \ [' | tr x y)
        PROMPT='%1~'; add 208 '[%?]'; add blue '${note}%(?.("ok").$(echo no))'
        [[ $(id -u) -ge 0 ]] && add cyan $'%8<..<%/%<<\n'
        precmd() { [[ $PWD == */api ]] && PROMPT+="${${PWD:t}//\%/%%}" }
        """,
        "--on-event fish_preexec",
    ),
    "values are pasted into what waits": (
        "zsh",
        r"""
        setopt prompt_subst
        wrap() { PROMPT+="%(?.$1.$2)%9<..<$2%/%<<" }
        short='%1~%(?.. %?)' PROMPT=
        wrap "$(echo ok | tr o O)" $short; wrap '' $'a b'; PROMPT+=$(printf '%%(?.%s.%s)%%1~ ' 5 6)
        """,
        "last_status",
    ),
    "a hook builds it, with data": (
        "bash",
        r"""
        here() { printf '%s' "${PWD##*/}"; }
        build() { local code=$?; PS1="\[\e[4m\]$code\[\e[24m\] \$(here) \$? \w> "; }
        PROMPT_COMMAND=build
        """,
        "_ptrans_later",
    ),
    "a hook has set the variable already": (
        "zsh",
        "setopt prompt_subst\nlook() { at=${PWD:t} }\nprecmd() { look; PS1='${at:+in} $? > ' }",
        "_ptrans_later",
    ),
    "a hook sets the variable later, or the prompt only once": (
        "bash",
        r"""look() { at=${#PWD}; }; f() { look; [ "$once" ] || PS1='$at $(pwd -P | wc -c)> '; once=1; at=+$at; }
        PROMPT_COMMAND=f""",
        "--no-scope-shadowing",
    ),
    "hooks count, print and set the title": (
        "zsh",
        r"""
        setopt prompt_subst
        preexec() { (( ++lines )) }
        chpwd() { moved=+ }
        precmd() { print -Pn '\e]0;%1~\a'; print -P '%B%?%b'; PROMPT="$lines$moved %2~> "; moved= }
        RPROMPT='%(?..%K{red}%?%k)' ZLE_RPROMPT_INDENT=3
        """,
        "_ptrans_later",
    ),
    "a hook prints the start of the line": ("bash", r"""PROMPT_COMMAND='printf "%s " $?' PS1='\W> '""", "--on-event"),
    "and counts too": (
        "bash",
        r"""f() { echo "at $?"; echo -n "$((++n)) "; }; PROMPT_COMMAND=f PS1='> '""",
        "_ptrans_later",
    ),
    "the prompt is drawn over it": (
        "zsh",
        "precmd() { print -n 'a long start' }; PS1='> ' PS2='%_> '",
        "_ptrans_later",
    ),
    "computed colours": (
        "zsh",
        """precmd() { PS1=; for c in gr 7 09 15 208 '#a1f' '#010203' no 256; do PS1+=%K{$c}x; done; PS1+=%k }""",
        "_ptrans_later",
    ),
    "a template shows the status": ("bash", """PROMPT_COMMAND='PS1="\\$? \\$n> "; n=${#PWD}'""", "last_status"),
    "text that is replaced does not run": (
        "bash",
        """[ "$NONE" ] || PS1='$(true)a> '; case $TERM in xterm*) PS1='$(echo $?)b> ' ;; esac""",
        "--no-scope-shadowing",
    ),
    "a hook puts another in its place": (
        "bash",
        """PROMPT_COMMAND="PROMPT_COMMAND='echo up'" PS1='> '""",
        "_ptrans_later",
    ),
    "a hook that is not added": ("bash", """[ "$NONE" ] && PROMPT_COMMAND='echo no'; PS1='> '""", "_ptrans_later"),
    "named folders": ("zsh", "hash -d shop=~/work/shop sys=/usr\nPROMPT='%~ %-1~%(3~.+.)> '", "_ptrans_later"),
    "text before a command": ("bash", r"PS0='\e]0;\W\a' PS1='\# \w> '; PROMPT_DIRTRIM=1", "_ptrans_later"),
}


@pytest.fixture(scope="module")
def real(real):
    for scene in SCENES[-2:]:
        real.stage.build(scene)
    return real


def assert_translates(real, dialect, prompt, rprompt=None, scenes=SCENES):
    translation = translate(prompt, dialect, "fish", rprompt=rprompt)
    assert translation.is_exact, translation.diagnostics
    texts = {Role.MAIN: prompt} | ({Role.RIGHT: rprompt} if rprompt else {})
    real.assert_same(dialect, "\n".join(source_lines(texts, dialect, Settings())), translation.code, scenes, "fish")


@pytest.mark.parametrize(
    ("dialect", "prompt", "rprompt"),
    [
        ("zsh", "%1~ %3/\n%-2~ %-1m %(3~.deep.%Bflat%b) %(2?.two.%(1j.%j.)) \\ ' \" 5%% %y %L%#\n", None),
        ("zsh", "%K{blue}%n%E%k\n%K{4}a\nb%k%F{%(?.2.1)}%U%Bd%be%u%F{%j}f%F{#f80}c%f%D{%A %d}> ", "%F{red}%m%f"),
        ("zsh", "%9<…<%~%<<|%7>..>%/%>>|%11<..<%F{red}%n%f%U%~%u%<<\n%~%(9l.+.-)%-60<.<%/%<<\u231a\ufe0f> ", None),
        ("zsh", "%K{blue}%n%E%k\nb\n%K{red}c%E\nd%k\n> ", None),
        ("zsh", "%/ " + "x" * 52, "%K{green}" + "y" * 20),  # in /usr it has just no room, and in / it has
        ("bash", r"\[\e]0;\u: \w\a\]\[\e[0;1;32m\]\W\[\e[0;34m\]\l\[\e[3;38;5;70m\]$((SHLVL + 1))\[\e[m\]\$ ", None),
        ("tcsh", "%c %c2\\n%c0 %C02\\n%B%~%b%# ", None),
    ],
)
def test_prompts(real, dialect, prompt, rprompt):
    assert_translates(real, dialect, prompt, rprompt, SCENES if len(prompt) != 55 else PLAIN_SCENES[:2])


@pytest.mark.parametrize(("dialect", "rc", "unneeded"), RC_FILES.values(), ids=RC_FILES)
def test_rc_files(real, tmp_path, dialect, rc, unneeded):
    written = real.assert_migrates(dialect, rc, tmp_path, scenes=SCENES, target="fish")
    assert unneeded not in written and not RUNS_TEXT.search(written)


@pytest.mark.parametrize("name", ["${PWD##*/}", r"""$(expr "$PWD" : '.*/\(.*\)')"""])
def test_data_that_is_pasted_into_a_template_stays_text(real, tmp_path, name):
    rc = f"""build() {{ PS1="{name}"'$n> '; n=$((n + 1)); }}; PROMPT_COMMAND=build"""
    (file := tmp_path / "bashrc").write_text(rc)
    with real.stage.shell("fish", migrate(file, "bash", "fish").code) as session:
        for number, scene in enumerate((HOSTILE, QUOTES), start=2):
            assert session.enter(scene).lines()[0].startswith(f"{scene.folder.removeprefix('odd/')}{number}> ")


def test_the_typed_line_is_never_run_on_its_way_into_a_title(tmp_path):
    rc = r"""name() { shown=$1; print -Pn "\e]2;$shown\a" }
    preexec() { local line=${1//\%/%%}; name "%(1/.+.-)%90>+>%1~ $line%>>" }; PS1='> '"""
    (file := tmp_path / "zshrc").write_text(rc)
    written = migrate(file, "zsh", "fish").code
    assert "_ptrans_later" in written
    for line in ('echo "old > notes.txt now"', 'git commit -m "fix (touch RAN)"', "$(touch RAN) \\ 1<a1> -n"):
        command = [find_shell("fish"), "--no-config", "-c", f"{written}\nemit fish_preexec $argv", line]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert (done.stdout, done.stderr) == (f"\x1b]2;+{tmp_path.name} {line}\a", "")
    assert list(tmp_path.iterdir()) == [file]


@pytest.mark.quick
def test_no_helper_runs_text():
    files = list(Path(dialects.fish.__file__).parent.glob("helpers/*.fish"))
    assert files and not any(RUNS_TEXT.search(file.read_text(encoding="utf-8")) for file in files)


def test_the_rest_is_translated_around_text_that_cannot_be_followed(real, tmp_path):
    rc = r"""precmd() { local tag='%F{red}x%f'; (( ${#tag} > 99 )) && tag=; PROMPT="$tag %1~> " }"""
    real.assert_migrates("zsh", rc, tmp_path, scenes=GIT_SCENES, losses=("untranslatable-code",), target="fish")


def test_a_hook_that_draws_on_the_line_of_the_prompt_is_reported(tmp_path):
    (file := tmp_path / "bashrc").write_text(r"""PROMPT_COMMAND='printf "%70s\r" far' PS1='> '""")
    assert [found.code for found in migrate(file, "bash", "fish").diagnostics if found.is_loss] == ["hook"]


@settings(max_examples=settings().max_examples // 5)
@given(ZSH_PROMPTS.map(lambda prompt: ("zsh", prompt)) | BASH_PROMPTS.map(lambda prompt: ("bash", prompt)))
def test_generated_prompts_translate(real, case):
    dialect, prompt = case
    assume(translate(prompt, dialect, "fish").is_exact and prompt.count("%") + prompt.count("\\w") < 12)
    assert_translates(real, dialect, prompt, scenes=PLAIN_SCENES[:2])


@settings(max_examples=settings().max_examples * 2)
@given(NOISE)
def test_noise_gives_code_that_fish_can_read(text):
    try:
        codes = [
            translate(text, old, "fish", idiomatic=plain).code for old in ("zsh", "bash") for plain in (False, True)
        ]
    except InputError:
        return
    script = "".join(codes).encode(errors="surrogateescape")
    assert subprocess.run([find_shell("fish"), "--no-config", "-n"], input=script, capture_output=True).stderr == b""


@pytest.mark.quick
def test_escapes_become_what_a_fish_user_writes():
    code = translate(r"\[\e]0;\w\a\]\[\e[1;32m\]\h\[\e[0m\]> ", "bash", "fish").code
    assert code.partition("\n\n")[2].splitlines() == [
        "function fish_prompt",
        "    echo -ns (set_color --bold green) (prompt_hostname) (set_color normal) '> '",
        "end",
        "",
        "function fish_title",
        "    echo -n (prompt_pwd -d 0)",
        "end",
    ]


@pytest.mark.quick
def test_commands_in_a_prompt_stay_where_they_are():
    assert 'echo -n -- "$(git branch) $(mine) > "' in translate("$(git branch) $(mine) > ", "bash", "fish").code


@pytest.mark.quick
def test_a_style_inside_the_name_of_a_colour_is_no_error():
    assert "function fish_prompt" in translate("%K{%B%j}a%k%f> ", "zsh", "fish").code


@pytest.mark.quick
def test_text_that_cannot_be_seen_gets_a_warning_where_its_escapes_would_count():
    assert [found.code for found in translate("$(mine)> ", "zsh", "fish").diagnostics] == ["unseen-text"]
    assert not translate("$(mine)> ", "zsh", "fish", plain_results=True).diagnostics
    assert not translate("$(mine)> ", "bash", "fish").diagnostics


@pytest.mark.quick
def test_idiomatic_output_has_no_helper():
    translation = translate("%9>..>%~%>>%(20l.a.b)%F{%j}%f> ", "zsh", "fish", idiomatic=True)
    assert "_ptrans" not in translation.code
    assert {found.code for found in translation.diagnostics} == {"near-twin"}
    assert translate("%/> ", "zsh", "fish", raw=True).code == 'echo -n "$PWD> "\n'


@pytest.mark.quick
@pytest.mark.parametrize(
    ("prompt", "more"),
    [
        ("%!> ", {}),
        ("%F{red}> ", {}),
        ("\u2601\ufe0f> ", {}),
        ("> %{\x1b[1;29m%}", {}),
        ("> ", {"ps2": "more> "}),
        ("> ", {"ps4": "+ "}),
        ("> ", {"rprompt": "a\nb"}),
        ("%{\x1b[9C%}a\n> ", {}),
        ("%5<<a\n%/%<<> ", {}),
        ("%K{red}%Ea%k\n> ", {}),
        ("%3<<%{ab%2G%}cd%<<> ", {}),
    ],
)
def test_what_fish_cannot_show_is_reported(prompt, more):
    assert not translate(prompt, "zsh", "fish", **more).is_exact
