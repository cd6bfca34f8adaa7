"""Prompts of zsh and bash, in the real tcsh."""

import pytest

from dialects.prompt.ir import Role
from tests.support.real import GIT_SCENES, HOSTILE, PLAIN_SCENES
from translator import Settings, translate
from translator.rendering.scenes import Scene
from translator.translation.translating import source_lines

SCENES = (*PLAIN_SCENES[:4], Scene("below home", "work", variables={"STAGE": "/srv/a b"}), HOSTILE)
HOOKED = r"""
tint='\[\e[35m\]'
case $TERM in xterm*|screen*) title='\[\e]0;\w\a\]' ;; *) title= ;; esac
head_name() {
  local name
  name=$(git symbolic-ref --short HEAD 2>/dev/null) || return
  printf '(%s) ' "$name"
}
build() {
  local code=$? mark=ok
  if [ $code -ne 0 ]; then mark="\[\e[31m\]$code"; fi
  PS1="$title$tint\W\[\e[0m\] \$(head_name)$mark\[\e[0m\]\n\\$ "
}
PROMPT_COMMAND=build
"""


@pytest.mark.parametrize(
    ("dialect", "prompt", "rprompt"),
    [
        ("zsh", "%1~ %2~ %2/ %-1~ %(3~.deep.%Bflat%b) %(2?.two.) ^x \\ ' \" ! 5%% %# ", None),
        ("zsh", "%n> ", "%F{red}%m%f"),
        ("zsh", "%K{blue}%n%k\n%(?.%F{2}.%F{1}%? )%D{%A %d}>%f", None),
        ("bash", r"\[\e[4m\]\W\[\e[0m\] \l ${STAGE:+<${STAGE##*/}>}${NONE:-no} $((SHLVL + 1))\$ \[\e]0;\w\a\]", None),
    ],
)
def test_prompts(real, dialect, prompt, rprompt):
    translation = translate(prompt, dialect, "tcsh", rprompt=rprompt)
    assert translation.is_exact, translation.diagnostics
    texts = {Role.MAIN: prompt} | ({Role.RIGHT: rprompt} if rprompt else {})
    real.assert_same(dialect, "\n".join(source_lines(texts, dialect, Settings())), translation.code, SCENES, "tcsh")


def test_a_hook_and_its_functions_become_an_alias(real, tmp_path):
    real.assert_migrates("bash", HOOKED, tmp_path, scenes=(*GIT_SCENES, HOSTILE), target="tcsh")


def test_pieces_that_code_puts_together(real, tmp_path):
    rc = r"""
    face='^_^!'
    place() { [[ $PWD == /usr ]] || print -rn -- "%F{green}${${PWD:t}//\%/%%}%f"; }
    if [[ -n $SSH_TTY ]]; then PROMPT='%m> '; else precmd() { PROMPT="$face $(place) %F{red}> %f"; }; fi
    """
    real.assert_migrates("zsh", rc, tmp_path, scenes=SCENES, target="tcsh")


def test_escapes_stay_escapes():
    assert translate(r"\u@\h:\w> ", "bash", "tcsh").code == 'set prompt = "%N@%m:%~> "\n'
    assert translate("%B%/%b! ", "zsh", "tcsh", raw=True).code == "%B%/%b\\041 \n"


@pytest.mark.parametrize(
    ("prompt", "rprompt"),
    [
        ("%9<..<%~%<< ", None),
        ("%(1j.busy.)> ", None),
        ("$(my_function)> ", None),
        ("$(make 2>/dev/null)> ", None),
        ("${PWD//a/b}> ", None),
        ("%F{red}%~%f", None),
        ("%~\n> ", "%n"),
    ],
)
def test_what_tcsh_cannot_show_is_reported(prompt, rprompt):
    assert not translate(prompt, "zsh", "tcsh", rprompt=rprompt).is_exact
