"""`--run`: lets the real shell load a file, and turns the state that it ends in into flat statements.

The dialect's snapshot function writes records of NUL-ended fields: a kind, a count, and that many fields.
"""

from __future__ import annotations

import getpass
import re
import shlex
import shutil
import socket
import tempfile
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

import dialects
from dialects.code import nodes as code
from dialects.code.reading.scripts import read_file, read_script
from dialects.code.variables import variable_statement
from dialects.code.writing.quoting import visible
from dialects.reporting.diagnostics import Source, Span
from dialects.reporting.limits import InputError
from translator.migration.loading import frameworks
from translator.migration.running.load_log import LoadLog, Step
from translator.shells.process import Pty, ShellProcess, find_shell, outer_environment

Record = tuple[str, list[str]]


class Run(NamedTuple):
    """The state that the shell ended in, as far as the file changed it, and the way there."""

    functions: dict[str, code.Statement]
    variables: dict[str, code.Statement]
    rest: code.Block  # options, styles, aliases and their kin
    inherited: frozenset[str]  # the variables that were there before
    names: dict[str, str]  # of this user and this host, by the variable that holds each
    file: Source
    files: tuple[Source, ...]  # those that the shell was told to load
    log: LoadLog

    def definition(self, name: str) -> list[code.Function]:
        command = self.functions[name].command if name in self.functions else None
        return [command] if isinstance(command, code.Function) else []

    @property
    def shows_own_output(self) -> bool:
        prompt = self.variables["PS1"].command if "PS1" in self.variables else None
        texts = (node.text for node in code.walk(prompt) if isinstance(node, code.Literal))
        return bool(self.functions.keys() & {"_ptrans_precmd", "_ptrans_prompt"}) or "_ptrans_" in "".join(texts)


def take_snapshot(source: Source, dialect: str, seconds: float, prelude: str = "") -> Run:
    profile, path = dialects.profile(dialect), Path(source.name).absolute()
    snapshot = Path(dialects.__file__).with_name(dialect) / "startup" / f"snapshot.{dialect}"
    if not snapshot.is_file():
        raise InputError(f"--run does not work with {dialect}: leave it out, and the file is read instead")
    with tempfile.TemporaryDirectory(prefix="ptrans-") as folder:
        before, after, log, clean = (Path(folder, name) for name in ("before", "after", "log", path.name + ".clean"))
        if not path.is_file() or path.read_bytes() != source.text.encode():
            clean.write_text(source.text, encoding="utf-8")  # the shell could not read it as it was saved
        first = (path.with_name(name) for name in profile.first_files if "/" not in name)
        files = [file for file in first if path.name == profile.rc_name and file.is_file()]
        files.append(clean if clean.exists() else path)
        lines = [
            *(f". {file}" for file in profile.system_files if Path(file).is_file()),
            f". {shlex.quote(str(snapshot))}",
            profile.snapshot_call.format(file=shlex.quote(str(before))),
            f"_ptrans_watch {shlex.quote(str(log))}",
            prelude,
            *(f". {shlex.quote(str(file))}" for file in files),
            "_ptrans_unwatch",
            profile.snapshot_call.format(file=shlex.quote(str(after))),
            "kill -KILL $$",  # no exit hook runs, and no history is written
        ]
        said = _load([find_shell(dialect), *profile.bare_arguments, "\n".join(lines)], source.name, seconds)
        records = list(_records(after))
        if records[-1:] != [("end", [])]:
            last = f" Its last words: {visible(said.strip()[-200:])}" if said.strip() else ""
            raise InputError(
                f"{source.name} ended or replaced the shell (with `exit` or `exec`) before the prompt was set.{last}"
            )
        at_start = list(_records(before))
        steps = [Step(int(f[0]), f[1], int(f[2] or 0), f[3], f[4]) for _, f in _records(log) if len(f) == 5]
        load_log = LoadLog(steps, {str(files[-1]): source})
    unchanged = {repr(record) for record in at_start if record[0] != "code"}
    changed = [r for r in records if repr(r) not in unchanged or (r[0], r[1][:1]) == ("variable", ["PS1"])]
    inherited = frozenset(fields[0] for kind, fields in at_start if kind == "variable")
    names = {"USER": getpass.getuser(), "HOST": socket.gethostname().partition(".")[0]}
    loaded = tuple(load_log.sources[str(file)] for file in files if str(file) in load_log.sources)
    return Run(*_statements(changed, source.name, dialect), inherited, names, source, loaded, load_log)


def _load(arguments: list[str], name: str, seconds: float) -> str:
    with closing(Pty()) as pty:
        pty.resize(shutil.get_terminal_size().columns)
        environment = {"TERM": "xterm-256color", **outer_environment()}
        with ShellProcess(pty, arguments, environment, Path.home(), typed_input=False) as shell:
            if shell.read_until(lambda: not shell.is_running, seconds):
                return shell.output.decode(errors="replace")
    raise InputError(
        f"{name} did not finish loading within {seconds:g} seconds: it may wait for input. --timeout gives it longer"
    )


def _records(file: Path) -> Iterator[Record]:
    fields = file.read_bytes().decode(errors="surrogateescape").split("\0") if file.exists() else []
    at = 0
    while at + 1 < len(fields):
        if not fields[at + 1].isdigit():  # a value held a NUL
            at += 1
            continue
        end = at + 2 + int(fields[at + 1])
        yield fields[at], fields[at + 2 : end]
        at = end


def _statements(
    records: list[Record], name: str, dialect: str
) -> tuple[dict[str, code.Statement], dict[str, code.Statement], code.Block]:
    file = Span(Source(name, ""), 0, 0)
    functions, variables, rest = {}, {}, list[code.Statement]()
    git_functions = (fields[1] for _, fields in records if fields[1:] and fields[0].startswith("__git_ps1"))
    git_script = frameworks.git_prompt_script("\n".join(git_functions))
    for kind, fields in records:
        if kind == "definition":
            fields[2] = fields[2].rstrip("\n").split(" ", 2)[-1]
        if kind == "variable":
            variables[fields[0]] = _variable(fields[0], fields[1], fields[2:], name)
        elif kind == "code":
            rest += read_script(fields[0], dialect, file)
        elif git_script and fields[:1] == ["__git_ps1"]:
            rest += git_script
        elif kind != "end" and (text := dialects.startup(dialect).function_from_run(*fields[:3])) is not None:
            functions[fields[0]] = _function(fields[0], text, fields[2], dialect, is_whole=kind == "definition")
    hooks = " ".join(
        " ".join(fields)
        for kind, fields in records
        if re.search("PROMPT|PS1|precmd_functions", "".join(fields[:1])) and kind == "variable"
    )
    if message := frameworks.prompt_program(hooks, dialect):
        raise InputError(f"{name}: {message}")
    return functions, variables, tuple(rest)


def _variable(name: str, kind: str, values: list[str], file: str) -> code.Statement:
    value: str | list[str] | dict[str, str] = "".join(values)
    if "A" in kind:
        value = dict(zip(values[::2], values[1::2], strict=False))
    elif "a" in kind:
        value = values
    text = value if isinstance(value, str) else ""
    span = Span(Source(f"{file} (${name})", text), 0, len(text))
    return variable_statement(name, value, "".join(letter for letter in "ix" if letter in kind), span)


def _function(name: str, text: str, file: str, dialect: str, is_whole: bool) -> code.Statement:
    source = Source(
        f"function {name}",
        text.replace("\t", "  ") if "\t" not in re.sub(r"(?m)^\t+", "", text) and "<<" not in text else text,
    )

    def read() -> code.Block:
        statements = read_file(source, dialect)
        definition = statements[0].command if is_whole and statements else None
        return definition.body.statements if isinstance(definition, code.Function) else statements

    return code.Statement(code.Function(name, code.Script(read, text)), Span(Source(file or source.name, ""), 0, 0))
