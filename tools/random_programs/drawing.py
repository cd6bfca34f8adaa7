"""Has a real shell print two prompts in a row, without a terminal: after a success, and after the status 3."""

from __future__ import annotations

import os
import re
import shutil
import signal
import socket
import subprocess
from pathlib import Path
from typing import NamedTuple

# The programs read these, which no translation can know in advance.
_ENVIRONMENT = {"STAGE": "pre prod", "PLACE": "/srv/app.v2/x.y", "LEVEL": "7", "BLANK": ""}
_SECONDS = 10
_PROMPT = re.compile("<<(.*?)>>", re.S)
_STYLE = re.compile(r"\x1b\[[\d;]*m|\x1b\(B|[\x01\x02\r]")
_BASH = """ulimit -t 2; source "$0"; _end() { return "$1"; }
for _status in 0 3; do
  for _hook in "${PROMPT_COMMAND[@]}"; do _end $_status; eval "$_hook"; done
  _end $_status; printf %s "${PS1@P}"
done"""
_ZSH = """ulimit -t 2; source "$0"; _end() { return $1 }
for _status in 0 3; do
  for _hook in ${functions[precmd]+precmd} $precmd_functions; do _end $_status; $_hook; done
  _end $_status; print -rnP -- "$PS1"
done"""
_FISH = """ulimit -t 2; source $argv[1]; function _end; return $argv; end
for _status in 0 3; _end $_status; emit fish_prompt; _end $_status; fish_prompt; end"""
_ARGUMENTS = {"bash": ("--norc", "-c", _BASH), "zsh": ("-fc", _ZSH), "fish": ("--no-config", "-c", _FISH)}
_TCSH_NOTICE = re.compile(r"Warning: no access to tty.*\n.*no job control.*\n")


class Drawn(NamedTuple):
    prompts: tuple[str, ...]
    errors: str


def prepare(home: Path) -> None:
    """The files are there for wildcards to find."""
    (home / "work").mkdir()
    for name in ("a.txt", "b.txt"):
        (home / "work" / name).touch()


def drawn(shell: str, code: str, home: Path) -> Drawn:
    (file := home / "rc").write_text(code, encoding="utf-8", errors="surrogateescape")
    environment = {"HOME": str(home), "PATH": os.defpath, "LANG": "C.UTF-8", "TERM": "xterm-256color", **_ENVIRONMENT}
    arguments = (*_ARGUMENTS[shell], str(file)) if shell in _ARGUMENTS else ("-f", "-i")
    # tcsh shows a prompt only when it has read all that has come, so each line is a message of its own.
    keyboard, keys = socket.socketpair(type=socket.SOCK_DGRAM)
    program = shutil.which(os.environ.get(f"PTRANS_{shell.upper()}", shell)) or shell
    with keyboard, keys:
        for line in (f"source {file}; true\n", "set status = 3\n", "exec true\n"):
            keyboard.send(line.encode())
        process = subprocess.Popen(
            [program, *arguments],
            cwd=home / "work",
            env=environment,
            stdin=subprocess.DEVNULL if shell in _ARGUMENTS else keys.fileno(),
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            start_new_session=True,
        )
    with process:
        try:
            output, errors = process.communicate(timeout=_SECONDS)
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            return Drawn((), "it does not end")
    text, complaints = (_STYLE.sub("", each.decode(errors="replace")) for each in (output, errors))
    return Drawn(tuple(_PROMPT.findall(text)), _TCSH_NOTICE.sub("", complaints))
