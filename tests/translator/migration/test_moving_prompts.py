"""Prompts that change while a line is edited: vi's mode, the finished line, and segments that arrive late."""

import pytest

from dialects.emitting.config import Event
from translator.migration.migrating import migrate
from translator.rendering.scenes import EDITING_SCENES, Scene
from translator.verification.session import MARK

MODE, FINISH = EDITING_SCENES[Event.MODE], EDITING_SCENES[Event.FINISH]
EMPTY = Scene("empty line", then_empty_line=True)
VI_MARK = """
KEYTIMEOUT=1
setopt prompt_subst
PROMPT=$'%B%~\\n%F{green}$mark%f > %b'
show() { [[ $KEYMAP == vicmd ]] && mark=normal || mark=i; zle reset-prompt; }
shape() { if [[ $KEYMAP == vicmd ]]; then print -n '\\e[2 q'; else print -n '\\e[6 q'; fi; show; }
zle -N zle-line-init shape
zle -N zle-keymap-select shape
"""
INNER_EDIT = """
PROMPT=$'%n in %~\\n%# ' RPROMPT=right
zle-line-init() {
  [[ $CONTEXT == start ]] || return 0
  zle .recursive-edit
  local -i ret=$?
  local saved=$PROMPT
  PROMPT='%F{red}>%f '
  zle .reset-prompt
  PROMPT=$saved
  if (( ret )); then zle .send-break; else zle .accept-line; fi
  return ret
}
zle -N zle-line-init
"""
BY_FLAG = """
setopt prompt_subst transient_rprompt
PROMPT='${long:+%~ }> ' RPROMPT=right long=1
enter() { [[ -n $BUFFER ]] && long=; zle reset-prompt; long=1; zle .accept-line; }
zle -N enter
bindkey '^M' enter
"""
TOO_SOON = """
PROMPT='long > '
zle-line-finish() { PROMPT='> ' zle reset-prompt; }
zle -N zle-line-finish
"""
MODE_STRINGS = r"""
set -o vi
bind 'set keyseq-timeout 10' 'set show-mode-in-prompt on'
bind 'set vi-ins-mode-string "\1\e[6 q\e[32m\2+\1\e[0m\2 "' 'set vi-cmd-mode-string \1\e[31m\e[2 q\2:\1\e[0m\2'
PS1='\w\n> '
"""
MODE_STRINGS_AND_HOOK = MODE_STRINGS + r"""draw() { PS1="$(echo x)\n> "; }; PROMPT_COMMAND=draw"""
ON_ENTER = r"""
fish_vi_key_bindings
function fish_prompt
    set -q short; or echo -n (prompt_pwd)
    set -e short
    echo -n ' : '
end
function finish
    commandline --is-valid; and set -g short
    commandline -f repaint execute
end
bind -M insert \r finish
"""
IN_A_BINDING = r"""
function fish_prompt; set -q short; or echo -n long; set -e short; echo -n '> '; end
for mode in default insert; bind -M $mode \r 'set short 1; commandline -f repaint execute'; end
"""
LATE = {
    "signal": """
job() { print -n "%F{red}${PWD:t}%f" >| ~/.late; kill -USR1 $$; }
precmd() { (( pid )) && kill -HUP $pid 2>/dev/null; job &!; pid=$!; PROMPT='> '; }
TRAPUSR1() { PROMPT="$(<~/.late)> "; pid=0; zle && zle reset-prompt; }
""",
    "descriptor": """
got() { read -r -u $1 name; zle -F $1; PROMPT="%F{red}$name%f> "; zle reset-prompt; }
precmd() { exec {fd}< <(print ${PWD:t}); zle -F $fd got; PROMPT='> '; }
""",
    "worker": """
job() { print "%F{red}${1:t}%f"; }
got() { PROMPT="$3> "; zle reset-prompt; }
async_start_worker w; async_register_callback w got
precmd() { async_flush_jobs w; async_job w job $PWD; PROMPT='> '; }
""",
}


def migrated(folder, dialect, text, target):
    (file := folder / f".{dialect}rc").write_text(text)
    return migrate(file, dialect, target)


def losses(translation):
    return [found.code for found in translation.diagnostics if found.is_loss]


@pytest.mark.parametrize(
    ("dialect", "text", "target", "scenes"),
    [
        ("zsh", VI_MARK, "bash", (MODE, FINISH)),
        ("zsh", VI_MARK, "fish", (MODE,)),
        ("zsh", INNER_EDIT, "bash", (FINISH,)),
        ("zsh", INNER_EDIT, "fish", (FINISH,)),
        ("zsh", BY_FLAG, "bash", (FINISH, EMPTY)),
        ("zsh", BY_FLAG, "fish", (FINISH, EMPTY)),
        ("zsh", TOO_SOON, "fish", (FINISH,)),
        ("bash", MODE_STRINGS, "zsh", (MODE,)),
        ("bash", MODE_STRINGS_AND_HOOK, "zsh", (MODE,)),
        ("fish", ON_ENTER, "zsh", (MODE, FINISH, EMPTY)),
        ("fish", IN_A_BINDING, "bash", (FINISH,)),
    ],
    ids=lambda value: value if value in ("zsh", "bash", "fish") else "",
)
def test_the_screens_agree(real, tmp_path, dialect, text, target, scenes):
    real.assert_migrates(dialect, text, tmp_path, scenes=scenes, target=target)


@pytest.mark.parametrize("kind", LATE)
def test_a_late_segment_is_there_at_once(real, tmp_path, kind):
    translation = migrated(tmp_path, "zsh", LATE[kind], "bash")
    assert losses(translation) == ["late-segment"]
    assert "kill" not in translation.code
    real.assert_same("zsh", "PROMPT='%F{red}usr%f> '", translation.code, (Scene("/usr", "/usr"),))


def test_bash_keeps_its_scrollback_and_its_further_lines(real, tmp_path):
    code = migrated(tmp_path, "zsh", INNER_EDIT.replace(" RPROMPT=right", ""), "bash").code
    with real.stage.shell("bash", code) as session:
        session.run(":;")
        for line in ("\x15printf kept", "for i in '$(echo ran)'", "do echo $i; done", "false last", "echo $? $_"):
            session.type(line)
            session.accept()
        shown = session.type(MARK).lines()[:-2]
    assert shown == [
        "> printf kept", "kept", "> for i in '$(echo ran)'", "> do echo $i; done", "$(echo ran)",
        "> false last", "> echo $? $_", "1 last",
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("target", "theirs"),
    [
        ("zsh", "theirs() { print -n x >>~/seen; }; zle -N zle-line-finish theirs"),
        ("fish", r"function theirs; echo -n x >>~/seen; commandline -f execute; end; bind \r theirs"),
    ],
)
def test_what_others_have_bound_goes_on(real, tmp_path, target, theirs):
    source = ON_ENTER.replace("fish_vi_key_bindings", "").replace("-M insert ", "")
    code = migrated(tmp_path, *(("fish", source) if target == "zsh" else ("zsh", BY_FLAG)), target).code
    (seen := real.stage.home / "seen").unlink(missing_ok=True)
    with real.stage.shell(target, f"{theirs}\n{code}") as session:
        assert session.enter(FINISH).lines()[0].strip() in (f": {MARK}", f"> {MARK}")
    assert seen.read_text() == "xxx"


@pytest.mark.quick
@pytest.mark.parametrize(
    ("dialect", "text", "target", "code"),
    [
        ("zsh", VI_MARK, "tcsh", "editing-mode"),
        ("zsh", "PROMPT=x RPROMPT=r\nsetopt transient_rprompt", "tcsh", "finished-line"),
        ("zsh", VI_MARK + "RPROMPT='$mark'", "bash", "editing-mode"),
        ("zsh", VI_MARK + "PROMPT=$'$mark\\n> '", "bash", "editing-mode"),
        ("zsh", VI_MARK.replace("zle -N zle-line-init shape", ""), "bash", "editing-mode"),
        ("zsh", "PROMPT=x\nf() { PROMPT=y; zle reset-prompt; }\nzle -N f; bindkey '^T' f", "fish", "no-counterpart"),
        ("zsh", VI_MARK + "RPROMPT=right", "bash", "editing-mode"),
        ("zsh", "PROMPT=x\nf() { RPS1=%T; zle reset-prompt; }\nzle -N zle-line-finish f", "fish", "no-counterpart"),
        ("zsh", BY_FLAG.replace("-n $BUFFER", "$BUFFER == ls*"), "fish", "untranslatable-code"),
        ("zsh", "PROMPT=x\nf() { zle -K vicmd; }\nzle -N zle-line-init f", "fish", "no-counterpart"),
        ("zsh", "PROMPT=x\nf() { print -n '\\e[1A\\e[J> '; }\nzle -N zle-line-finish f", "fish", "no-counterpart"),
        ("zsh", "PROMPT=%* TMOUT=1\nTRAPALRM() { zle reset-prompt; }", "fish", "no-counterpart"),
        ("zsh", "PROMPT=x RPROMPT=\nTRAPUSR1() { RPROMPT=late; zle reset-prompt; }", "fish", "no-counterpart"),
        ("bash", MODE_STRINGS + "f() { printf -v PS1 %s x; }; PROMPT_COMMAND=f", "zsh", "no-counterpart"),
        ("fish", ON_ENTER.replace(r"\r finish", r"\ct finish"), "zsh", "no-counterpart"),
    ],
    ids=lambda value: value[:14],
)
def test_what_cannot_move_is_a_loss(tmp_path, dialect, text, target, code):
    assert code in losses(migrated(tmp_path, dialect, text, target))


@pytest.mark.parametrize(
    ("dialect", "text", "target"),
    [("zsh", VI_MARK, "bash"), ("zsh", INNER_EDIT, "fish"), ("bash", MODE_STRINGS, "zsh"), ("fish", ON_ENTER, "zsh")],
    ids=lambda value: value[:8],
)
def test_the_way_back_moves_too(real, tmp_path, dialect, text, target):
    (result := tmp_path / f"result.{target}").write_text(migrated(tmp_path, dialect, text, target).code)
    back = migrate(result, target, dialect).code
    real.assert_same(dialect, text, back, (FINISH,) if text is INNER_EDIT else (MODE, FINISH), dialect)


def test_an_inputrc_beside_the_rc_file_is_read(ptrans, tmp_path):
    (tmp_path / ".bashrc").write_text("PS1='> '")
    (tmp_path / ".inputrc").write_text(
        "set editing-mode vi\nset show-mode-in-prompt on\n$if term=linux\nset vi-cmd-mode-string L\n"
        "$else\nset vi-cmd-mode-string N\n$endif\n"
    )
    modes = ("insert", "command")
    assert [ptrans("render", "--mode", mode, tmp_path / ".bashrc").stdout for mode in modes] == ["(ins)> ", "N> "]


def test_an_erased_mode_prompt_shows_no_mark(ptrans):
    text = "fish_vi_key_bindings; functions -e fish_mode_prompt; function fish_prompt; echo -n '> '; end"
    assert ptrans("render", "--from", "fish", "--mode", "command", text).stdout.startswith("> ")


def test_render_shows_a_finished_line(ptrans):
    assert ptrans("render", "--from", "zsh", "--finished", BY_FLAG).stdout == "> "


def test_verify_has_the_scenes_of_a_prompt_that_moves(ptrans):
    shown = ptrans("verify", "--from", "zsh", "--to", "fish", VI_MARK + "setopt transient_rprompt; RPS1=right")
    assert f"{MODE.name}: same" in shown.stdout
    assert f"{FINISH.name}: same" in shown.stdout
