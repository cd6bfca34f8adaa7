"""Every escape, translated and rendered, against the real shells."""

import pytest

from tests.support.real import PLAIN_SCENES
from translator import Settings, translate
from translator.rendering.scenes import Scene

ZSH = {
    "identity": "%n@%m %M %2m %-1m %l %y %# ",
    "state": "%? %j %L %h %! %% %) ",
    "paths": "%~|%1~|%-2~|%2/|%-1d ",
    "path-tails": "%c %. %3C %0c ",
    "clocks": "%T %t %@ %w %W %D ",
    "clock-format": r"%D{%f %K %L %-m %a \} %q %%} ",
    "clock-unknown-directives": "%D{%5<|%06q|%^q|%-4é|%_3.|%E} ",
    "styles": "%Bb%Uu%Ss%bn%sn%un ",
    "colours": "%F{cy}a%F{12}b%K{200}c%F{#f80}d%K{#010203}e%3Ff%f%k ",
    "bad-colours": "%F{red}a%F{pink}b%F{red}c%F{256}d%F{}e%F{#12}f%f ",
    "computed-colours": "%F{%?}a%K{%(?.green.blue)}b%f%k ",
    "bold-off-keeps-branch-colour": "%(?.%F{green}.%K{red})%Ba%bb%f%k ",
    "bold-on-restores-colour": "%F{red}%{\x1b[34m%}a%Bb%b%f ",
    "number-after-hex": "%F{#abc}a%F{green}b%Bc%K{#010203}d%K{12}e%K{200}f%ug%f%F{red}%bh%f%k ",
    "number-after-hex-in-branch": "%(1?.%F{#abc}.%F{red})a%F{green}b%Bc%b%f ",
    "clear-line": "%K{red}a%E%k\n> ",
    "clear-input-line": "%F{red}%n%E" + "." * 30 + "%f%k%b%u%s> ",
    "clear-line-that-may-be-last": "%K{red}%n%E%k%(1?.\n.)" + "." * 30 + "%f%k%b%u%s> ",
    "glitch-before-newline": "%K{red}%{»%G%}\n%k> ",
    "glitch-at-margin": "." * 79 + "%2{ab%}> ",
    "position-after-wide-wrap": "." * 79 + "語%-72<..<%/%<<> ",
    "glitches": "%{»%G%}%2{ab%} ",
    "title": "%{\x1b]2;%n %(?.ok.%?) %12<..<%~%<<\a%}> ",
    "tests-of-state": "%(?.a.b)%(2?.c.d)%130(?.e.f)%(1j.g.h)%(2L.i.j)%(!.k.l)%(#.m.n)%(g.o.p) ",
    "tests-of-depth": "%(1/.a.b)%(2~.c.d)%(4c.e.f)%(5C.g.h) ",
    "tests-of-time": "%(1w.a.b)%(0D.c.d)%(9d.e.f)%(3T.g.h)%(61t.i.j)%(0S.k.l) ",
    "tests-of-position": "%~%(10l.+.-)%-45(l.+.-) ",
    "separators": "%(?%a%b)%(?!c!d)%(?)e)f) ",
    "unknown-test": "%(k.a.b)> ",
    "truncate-left": "%9<…<%~%<< ",
    "truncate-right": "%8>..>%~%>> ",
    "truncate-brackets": "%[7]%~%[<] %6[<*]%/",
    "truncate-styles": "%10<.<%F{red}%n%U%~%u%f%<< ",
    "truncate-to-marker": "%2<...<%F{red}%/%<<x%f ",
    "truncate-margin": "%n %-48<..<%/%<< ",
    "truncate-in-branch": "%9>>%~%(?.%3<<%n.long text)%>> ",
    "truncate-glitches": "%4>~>%{a%G%}%{b%G%}%{c%G%}%{d%G%}%{e%G%}%>> ",
    "unclosed-conditional": "%n %(?.yes",
    "unclosed-marker": "%n %5<..",
    "unknown-escape": "a%qb%-3Zc %",
    "unmarked-sequence": "\x1b[31m%n\x1b[0m ",
    "carriage-return": "%/ and more%{\r%}> ",
    "tabs": "%n\t%K{red}\t%k> ",
    "quotes": 'it\'s "%n" \\u ',
}
BASH = {
    "identity": r"\u@\h \H \l \$ ",
    "state": r"\j \! \# $? ",
    "paths": r"\w \W ",
    "clocks": r"\d \A \@ \D{%y %f %.} ",
    "clock-unknown-directives": r"\D{%5<|%06q|%^q|%6.|%E} ",
    "colours": r"\[\e[1;31m\]a\[\e[0;44m\]b\[\e[38;5;99;4m\]c\[\e[24;92m\]d\[\e[m\] ",
    "colours-without-escapes": r"\[\e[31m\]a\[\e[3m\]b\[\e[1m\]c\[\e[22m\]d\[\e[38;5;1m\]e\[\e[0m\] ",
    "number-after-rgb": r"\[\e[38;2;9;9;9m\]a\[\e[32;1m\]b\[\e[48;2;9;9;9m\]c\[\e[0;44m\]d\[\e[1m\]e\[\e[m\] ",
    "raw-colour-then-bold": r"\[\e[31m\]a\[\e[2;32m\]b\[\e[1m\]c\[\e[0m\] ",
    "title": r"\[\e]0;\u: \w\a\e[32m\]>\[\e[0m\] ",
    "octal": r"\342\235\257 \101 \7x \045~ ",
    "backslashes": r"\\ \\\\ \\$x \\\$ \q ",
    "zsh-specials": "%n ! !! `:` ) ",
    "lines": r"\u\n\w\n> ",
    "unmarked-sequence": r"\e[32m\u\e[0m ",
    "marked-text": r"\[\e[32m\u\e[0m\] ",
}
CASES = [
    *(pytest.param("zsh", prompt, None, id=f"zsh-{name}") for name, prompt in ZSH.items()),
    *(pytest.param("bash", prompt, None, id=f"bash-{name}") for name, prompt in BASH.items()),
    pytest.param("zsh", "! !! %(?.!.) ", Settings(prompt_bang=True), id="zsh-bang"),
    pytest.param("bash", r"\w ", Settings(dirtrim=2), id="bash-dirtrim-counts-bytes"),
    pytest.param("bash", r"$HOME \\$ \$ ", Settings(promptvars=False), id="bash-no-promptvars"),
    pytest.param("zsh", "%n %# ", Settings(prompt_percent=False), id="zsh-no-percent"),
]


@pytest.mark.parametrize(("dialect", "prompt", "settings"), CASES)
def test_translation_looks_the_same(real, dialect, prompt, settings):
    real.assert_translates(dialect, prompt, settings)


@pytest.mark.parametrize(("dialect", "prompt", "settings"), [case for case in CASES if "`" not in case.values[1]])
def test_rendering_looks_the_same(real, dialect, prompt, settings):
    real.assert_renders(dialect, prompt, settings)


@pytest.mark.parametrize("prompt", ["%* ", "%D{%S.%.|%N} "])
def test_fast_clocks_differ_only_by_the_time_between(real, prompt):
    real.assert_translates("zsh", prompt)


@pytest.mark.parametrize(
    "name",
    ["clock-unknown-directives", "number-after-hex", "clear-input-line", "glitch-before-newline", "glitch-at-margin"],
)
def test_text_that_appears_at_prompt_time_looks_the_same(real, name):
    real.assert_translates("zsh", "$text", setup=f"text='{ZSH[name]}'")


@pytest.mark.parametrize("columns", [73, 74])
def test_a_wide_character_at_the_margin_goes_to_the_next_row(real, columns):
    real.assert_translates("zsh", "." * 60 + "%2~> ", scenes=[Scene("wide", PLAIN_SCENES[2].folder, columns=columns)])


@pytest.mark.quick
@pytest.mark.parametrize(
    ("prompt", "is_exact"), [(r"\u\e[", False), (r"\[\e]0;\w\]> ", False), (r"\e[${colour}", True)]
)
def test_a_control_sequence_that_never_ends_is_reported(prompt, is_exact):
    assert translate(prompt, "bash", "zsh").is_exact == is_exact


@pytest.mark.parametrize(
    "prompt",
    ["%n %F{red}> ", "%n %{\x1b[3m%}> ", "%n %(1?..%K{red})> ", "%n $colour> ", "%n\n" + "." * 30 + "%F{red}> "],
)
def test_a_style_left_on_does_not_reach_the_next_prompt(real, prompt):
    setup = "colour=%F{red}\n"
    original = f"{setup}setopt prompt_subst no_prompt_sp\nPS1='{prompt}'"
    pictures = []
    for dialect, rc in [("zsh", original), ("bash", setup + translate(prompt, "zsh", "bash").code)]:
        with real.stage.shell(dialect, rc) as session:
            pictures.append(session.run("cd /usr;").rows[0])
            session.process.send("\x15\r")
            pictures.append(session.prompt().rows[-1 - prompt.count("\n")])
    assert pictures[1:] == pictures[:1] * 3
    real.assert_translates("zsh", prompt, setup=setup)


@pytest.mark.parametrize("prompt", ["%2~> ", "%/> ", "%9<<%~%<<> ", "$text"])
def test_a_control_character_in_a_folder_name_does_not_reach_the_terminal(real, prompt):
    command = r"mkdir -p $'a\eb\nc'; cd $'a\eb\nc';"
    (line,) = real.lines("bash", "text='%1~> '\n" + translate(prompt, "zsh", "bash").code, command)
    assert line.endswith("a?b?c> ")


@pytest.mark.parametrize("columns", [0, 1])
def test_a_window_without_room_does_not_hang_the_prompt(real, columns):
    code = translate("日本語" * 15 + "%(5l.a.b)> ", "zsh", "bash").code
    draw = f'COLUMNS={columns or ""} _ptrans_prompt; echo "${{#_ptrans_ps1}}"'
    assert real.lines("bash", f"{code}\ndrawn=$(_ptrans_enter; {draw})\nPS1='$drawn'") == ["48"]


def test_a_branch_that_zsh_ends_early_is_reported(real):
    prompt = "%(1?..%9<<%(?.a.b)%5<<c)> "
    assert real.lines("zsh", f"PS1='{prompt}'") == ["ac)> "]
    losses = [found for found in translate(prompt, "zsh", "bash").diagnostics if found.is_loss]
    assert [(found.code, found.span.text) for found in losses] == [("ambiguous-separator", ")%5<<")]


@pytest.mark.quick
@pytest.mark.parametrize(
    ("prompt", "helpers"),
    [
        ("%8<..<%~", ["_ptrans_keep_end"]),
        ("%8>..>%~", ["_ptrans_keep_start"]),
        ("%8>..>%B%~", ["_ptrans_truncate", "_ptrans_overwrite"]),
        ("a%-8<..<%~", ["_ptrans_truncate", "_ptrans_column"]),
    ],
)
def test_a_truncation_brings_only_the_helpers_that_it_uses(prompt, helpers):
    code = translate(prompt, "zsh", "bash").code
    names = ("_ptrans_keep_end", "_ptrans_keep_start", "_ptrans_truncate", "_ptrans_column", "_ptrans_overwrite")
    assert [name for name in names if name in code] == helpers
