"""Every escape, translated and rendered, against the real shells."""

import pytest

from translator import Settings

ZSH = {
    "identity": "%n@%m %M %2m %-1m %l %y %# ",
    "state": "%? %j %L %h %! %% %) ",
    "paths": "%~|%1~|%-2~|%2/|%-1d ",
    "path-tails": "%c %. %3C %0c ",
    "clocks": "%T %t %@ %w %W %D ",
    "clock-format": r"%D{%f %K %L %-m %a \} %q %%} ",
    "styles": "%Bb%Uu%Ss%bn%sn%un ",
    "colours": "%F{cy}a%F{12}b%K{200}c%F{#f80}d%K{#010203}e%3Ff%f%k ",
    "bad-colours": "%F{red}a%F{pink}b%F{red}c%F{256}d%F{}e%F{#12}f%f ",
    "computed-colours": "%F{%?}a%K{%(?.green.blue)}b%f%k ",
    "bold-off-keeps-branch-colour": "%(?.%F{green}.%K{red})%Ba%bb%f%k ",
    "bold-on-restores-colour": "%F{red}%{\x1b[34m%}a%Bb%b%f ",
    "clear-line": "%K{red}a%E%k\n> ",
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
    "colours": r"\[\e[1;31m\]a\[\e[0;44m\]b\[\e[38;5;99;4m\]c\[\e[24;92m\]d\[\e[m\] ",
    "colours-without-escapes": r"\[\e[31m\]a\[\e[3m\]b\[\e[1m\]c\[\e[22m\]d\[\e[38;5;1m\]e\[\e[0m\] ",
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
