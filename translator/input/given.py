"""Tells what somebody gave a command: a bare prompt, a piece of an rc file, or a file's name."""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import NamedTuple

import dialects
from dialects.prompt import ir
from dialects.reporting import limits
from dialects.reporting.diagnostics import Diagnostic, Level, Report, Source, Span
from dialects.segments.engine import Theme
from translator.input.bare_prompts import BarePrompts, assigned_prompts, assigned_variables, dialect_of, is_assignment
from translator.input.decoding import refuse_typography
from translator.input.files import dialect_by_escapes, dialect_by_name, dialect_by_words, dialect_of_file, read_source
from translator.input.parsing import detect, without_code

# No prompt looks like this, so it is meant as a file even if there is none.
_PATH = re.compile(r"[\w~.-]*(/[\w.@+-]+)+|[\w-]*\.[a-z][\w.-]+")
_COMMAND_START = r"(?:^|[;&|({)]|\b(?:then|else|do) )[ \t]*"
_DECLARATION = r"(?:(?:export|typeset|declare|local|readonly)[ \t]+(?:-\w+[ \t]+)*)?"
_STATEMENT = re.compile(
    r"""(?mx) \A\#!/ | ^[ \t]* (?:
        (?:function[ ]+)? [\w:.+-]+ [ ]*\(\) \s*[{(] | function[ ]+[\w:.+-]+ \s*\{
      | (?:SETUP|printf[ ]-v|typeset|declare) [ ]+[-+\w'":]
      | (?:export|alias) [ ]+[\w.-]+= | (?:source|eval|\.) [ ]+(?:["'~/.]|\$\w) | (?:if[ ]+)? \[\[?[ ]-[a-z][ ]
      | [A-Za-z_]\w*\+?= (?:"[^"\n]*" | \$?'[^'\n]*' | \([^()\n]*\) | [\w/.-]+) $
    )""".replace("SETUP", "|".join(dialects.vocabulary().setup_commands))
)
_FENCED = re.compile(r"\s*```[\w-]*\n(.*?)\n```\s*", re.S)


class Given(NamedTuple):
    """`is_code` is false for a bare prompt. `path` is the file that `source` was read from, if any."""

    source: Source
    is_code: bool
    path: Path | None = None
    diagnostics: tuple[Diagnostic, ...] = ()

    def dialect(self, stated: str | None = None) -> str:
        """The shell that it was written for. Raises `InputError` where a guess could change the result."""
        text = self.source.text
        stated = stated or self.engine() or self.shell_of_theme()
        if stated or not self.is_code:
            return dialect_of(text, stated)
        try:
            return dialect_of_file(self.source)
        except limits.InputError:
            if self.path or not is_assignment(text):
                raise
        return dialect_of(text, None)

    def engine(self) -> str | None:
        """The prompt engine whose settings these are. Reading an engine is slow, so the text is sifted first."""
        if not (self.source.name.lower().endswith(".toml") or " = " in self.source.text or "]\n" in self.source.text):
            return None
        return next((name for name in dialects.ENGINES if dialects.engine(name).recognises(self.source)), None)

    def shell_of_theme(self) -> str | None:
        """Pasted lines that set a theme's variables are for the theme's shell."""
        kinds = [dialects.engine(name).kind for name in dialects.ENGINES] if self.is_code and not self.path else []
        return next((kind.shell for kind in kinds if isinstance(kind, Theme) and kind.prefix in self.source.text), None)

    def bare_prompts(self, dialect: str, run: bool = False) -> BarePrompts | None:
        """None for a file, and for code that does more than set prompts or is to be run."""
        if dialect in dialects.ENGINES or dialects.profile(dialect).as_function:
            return None
        if self.is_code:
            return None if run or self.path else assigned_prompts(self.source.text, dialect)
        limits.check_prompt(self.source.text)
        return BarePrompts({ir.Role.MAIN: self.source.text})

    def dialect_between(self, source: str | None, target: str | None) -> str:
        """The shell to translate from, given --from and --to."""
        if source or not target or self.engine() or self.shell_of_theme():
            return self.dialect(source)
        by_escapes = dialect_by_escapes(self.source) if self.is_code else detect(self.source.text)
        evident = dialect_by_name(self.source) or by_escapes
        if (
            evident == target
            and self.is_code
            and any(engine.is_mentioned_in(self.source.text) for engine in map(dialects.engine, dialects.ENGINES))
        ):
            return target  # an engine's prompt may be wanted in the shell that it runs in
        if evident == target:
            raise self.is_already_for(target)
        likely = evident or (dialect_by_words(self.source) if self.is_code else None)
        if likely and likely != target:
            return likely
        usual = dialects.usual_target(target)
        return usual if dialects.usual_target(usual) == target else self.dialect()

    def is_already_for(self, target: str) -> limits.InputError:
        others = " or ".join(f"`--from {name}`" for name in dialects.NAMES if name != target)
        return limits.InputError(
            f"{self.source.name} is for {target} already. If it is not, use `ptrans translate` with {others}"
        )


def given_file(path: Path) -> Given:
    """An rc file, whatever its name and contents, or the folder that a shell keeps its own in."""
    report = Report()
    if rc := _rc_in_folder(path):
        source = read_source(rc, report) if rc.exists() else Source(str(rc), "")
        return Given(source, True, rc, report.diagnostics)
    return Given(read_source(path, report), True, path, report.diagnostics)


def given_text(text: str) -> Given:
    """What an argument or standard input holds."""
    if path := _file_named(text):
        file = given_file(path)
        contents = file.source.text
        note = Diagnostic("read-as-file", Level.NOTE, "this is a file's name, so the file was read", _whole(file))
        file = file._replace(diagnostics=(note, *file.diagnostics))
        if dialect_by_name(file.source) or _is_code(contents) or not detect(contents):
            return file
        return file._replace(source=Source(str(path), contents.removesuffix("\n")), is_code=False)
    if _is_code(code := _without_page_marks(text)):
        limits.check_prompt("".join(set(code)))  # code may be longer than a prompt, but has the same characters
        refuse_typography(code, "input")
        return Given(Source("input", code), True)
    limits.check_prompt(text)
    return Given(Source("input", text), False)


def _rc_in_folder(path: Path) -> Path | None:
    """For a shell with a folder of its own, the rc file there, although it may be missing."""
    for profile in map(dialects.profile, dialects.NAMES if path.is_dir() else ()):
        files = (path / name for name in (profile.rc_name, *profile.prompt_files))
        if profile.rc_subfolder and (path.resolve().name == profile.rc_subfolder or any(map(Path.is_file, files))):
            return path / profile.rc_name
    return None


def _whole(file: Given) -> Span:
    return Span(Source(file.source.name, ""), 0, 0)


def _file_named(text: str) -> Path | None:
    if len(text) > 4096 or "\0" in text:
        return None
    name = text if os.path.isfile(text) else os.path.expanduser(text)
    is_shells_folder = "/" in text and os.path.isdir(name) and _rc_in_folder(Path(name))
    return Path(name) if os.path.isfile(name) or is_shells_folder or _PATH.fullmatch(text) else None


def _without_page_marks(text: str) -> str:
    """Code copied from a web page may come in a Markdown fence, or with `$ ` before each line."""
    text = fenced[1] if (fenced := _FENCED.fullmatch(text)) else text
    is_transcript = all(line.startswith("$ ") for line in text.split("\n") if line.strip())
    return re.sub(r"(?m)^\$ ", "", text) if is_transcript else text


def _is_code(text: str) -> bool:
    if any(re.search(dialects.profile(name).statements, text) for name in dialects.NAMES):
        return True
    variables = assigned_variables()
    assignment = rf"{_DECLARATION}(?:{'|'.join(variables)}|PROMPT_COMMAND)\+?="
    if re.search(rf"(?m)^[ \t\xa0]*{assignment}", text.replace("\xa0", " ")):
        return True
    # The commands inside a prompt's substitutions do not make it code.
    outside = without_code(text) if len(text) <= limits.PROMPT_BYTES else text
    return bool(re.search(f"(?m){_COMMAND_START}{assignment}", outside) or _STATEMENT.search(outside))
