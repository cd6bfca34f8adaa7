"""What fish reads beside the file that was given: conf.d, its universal variables, and autoloaded functions."""

from __future__ import annotations

import os
import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

from dialects.fish.code import grammar, syntax
from dialects.fish.emitting.words import quote
from dialects.fish.profile import INSTALLED
from dialects.fish.startup.demand import Demand
from dialects.fish.startup.listing import HEADING
from dialects.plan.sealing import CHECKSUM, is_untouched
from dialects.reporting import limits
from dialects.reporting.diagnostics import Source, Span, own_source
from dialects.reporting.limits import InputError

_STANDARD = Path(__file__).parent.parent / "stand_ins"
OWN_PLACE = Span(own_source("code", " "), 0, 1)
_LONG = {
    "argument-names": "a", "description": "d", "wraps": "w", "on-event": "e", "on-variable": "v", "on-job-exit": "j",
    "on-process-exit": "p", "on-signal": "s", "inherit-variable": "V", "no-scope-shadowing": "S",
}  # fmt: skip


@dataclass(frozen=True, eq=False)
class Definition:
    name: str
    node: syntax.Function

    @property
    def is_standard(self) -> bool:
        return self.node.span.source.is_own

    @cached_property
    def options(self) -> dict[str, list[str]]:
        """By their letters. Words that belong to no other option are names of arguments."""
        found: dict[str, list[str]] = {}
        letter = "a"
        for text in (word.text or "" for word in self.node.words[1:]):
            if letter == "a" and (option := re.fullmatch(r"--([\w-]+)(?:=(.*))?|-(\w)(.+)?", text, re.S)):
                letter = option[3] or next((short for long, short in _LONG.items() if long.startswith(option[1])), "S")
                text = option[2] or option[4] or ""
                if not text and letter != "S":
                    continue
            found.setdefault(letter, []).append(text)
            letter = "a"
        return found


def parsed(source: Source) -> syntax.Block:
    return grammar.parse(source.text, lambda start, end: Span(source, start, end))


@cache
def parsed_at(text: str, span: Span) -> syntax.Block:
    """Code in a string. Facts go by the identity of nodes, so each round gets the same ones."""
    return grammar.parse(text, lambda *_: span)


@cache
def standard_file(name: str) -> syntax.Block:
    file = _STANDARD / f"{name}.fish"
    exists = re.fullmatch(r"\w+", name) and file.is_file()
    return parsed(own_source(file.name, file.read_text(encoding="utf-8"))) if exists else ()


class Folder:
    """`root` is fish's own folder, if the file is a part of one. A theme's files lie side by side instead."""

    def __init__(self, source: Source) -> None:
        self.source, path = source, Path(source.name).absolute()
        self.is_on_disk = path.is_file() or (path.name == "config.fish" and path.parent.is_dir())
        is_file = path.suffix == ".fish" and self.is_on_disk and not source.text.startswith(HEADING)
        is_inside = is_file and path.parent.name in ("functions", "conf.d")
        self.root = path.parent.parent if is_inside else None
        if is_file and path.name == "config.fish":
            self.root = path.parent
        self.function_path = [self.root / "functions"] if self.root else []
        if is_file and not self.root and re.fullmatch(r"fish_\w+", path.stem):
            self.function_path = [path.parent, path.parent / "functions"]
        self.path = path.resolve() if is_file else None
        self.reading: list[Path] = []  # the files that are being sourced
        self.autoloaded: dict[str, Definition] = {}
        self.loose: list[syntax.Block] = []  # what autoloaded files do, besides defining functions
        self.unread: dict[Path, str] = {}  # why
        self._files: dict[Path, syntax.Block | None] = {self.path: parsed(source)} if self.path else {}
        self._definitions: dict[tuple[str, int], Definition] = {}
        self._versions: dict[str, list[Definition]] = defaultdict(list)
        self.demand = Demand()
        self._made_up: dict[tuple[str, Span], Definition] = {}
        self._sought: set[str] = set()
        self.own_output: Path | None = None

    @cached_property
    def start_up(self) -> list[syntax.Block]:
        """In fish's order, but with the given file last."""
        given = self._files[self.path] if self.path else parsed(self.source)
        if not self.root:
            return [given or ()]
        files = [*sorted(self.root.glob("conf.d/*.fish")), self.root / "config.fish"]
        installed = self.root / INSTALLED  # it sees to it that it is loaded last
        others = {file: self.file(file) for file in files if _resolved(file) != self.path}
        last = others.pop(installed, None)
        return [self._universal(self.root / "fish_variables"), *filter(None, (*others.values(), given, last))]

    @property
    def configuration(self) -> Path:
        return self.root or Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config") / "fish"

    def definition(self, name: str, node: syntax.Function) -> Definition:
        if (name, id(node)) not in self._definitions:
            self._definitions[name, id(node)] = made = Definition(name, node)
            self._versions[name].append(made)
        return self._definitions[name, id(node)]

    def numbered(self, name: str) -> list[Definition]:
        return self._versions[name]

    def written(self, text: str, span: Span) -> Definition:
        """A function that ptrans has made up. No code calls it."""
        (node,) = parsed_at(text, span)
        assert isinstance(node, syntax.Function)
        return self._made_up.setdefault((text, span), Definition(node.words[0].text or "", node))

    def made_once(self, span: Span, make: Callable[[], syntax.Function]) -> Definition:
        """The same for a tree, which each round must get again."""
        if ("", span) not in self._made_up:
            self._made_up["", span] = Definition((node := make()).words[0].text or "", node)
        return self._made_up["", span]

    def add_to_path(self, folders: tuple[str, ...]) -> None:
        self.function_path += [Path(folder) for folder in folders if folder and Path(folder) not in self.function_path]

    def standard(self, name: str) -> Definition:
        """ptrans's own version, whatever the user has defined."""
        nodes = (node for node in standard_file(name.removeprefix("_ptrans_")) if isinstance(node, syntax.Function))
        return self.definition(name, next(node for node in nodes if node.words[0].text == name))

    def autoload(self, name: str) -> Definition | None:
        if name not in self._sought and name not in self.autoloaded and "/" not in name:
            self._sought.add(name)
            files = (self.file(folder / f"{name}.fish") for folder in self.function_path)
            block = next(filter(None, files), None) or standard_file(name.removeprefix("_ptrans_"))
            defined = [each for each in block if isinstance(each, syntax.Function) and each.words[0].text]
            for node in defined:
                self.autoloaded[node.words[0].text or ""] = self.definition(node.words[0].text or "", node)
            self.loose.append(tuple(each for each in block if not any(each is node for node in defined)))
        return self.autoloaded.get(name)

    def file(self, path: Path) -> syntax.Block | None:
        """None if it cannot be read. What ptrans has written is not read again."""
        if (path := _resolved(path)) not in self._files:
            self._files[path] = None
            if (text := self._text(path)) is None:
                return None
            if _is_own_output(text):
                self.own_output, self._files[path] = path, ()
                return ()
            try:
                self._files[path] = parsed(Source(str(path), text))
            except InputError as error:
                self.unread[path] = str(error)
        return self._files[path]

    def _text(self, path: Path) -> str | None:
        try:
            if not path.is_file():
                return None
            if path.stat().st_size <= limits.FILE_BYTES:
                return path.read_text(encoding="utf-8", errors="surrogateescape")
            self.unread[path] = f"{path} is larger than the limit of {limits.FILE_BYTES // 2**20} MiB"
        except OSError as error:
            self.unread[path] = f"cannot read {path}: {error.strerror}"
        return None

    def _universal(self, path: Path) -> syntax.Block:
        """Each line becomes the command that sets its variable."""

        def command(line: str) -> str:
            if not (found := re.fullmatch(r"SETUVAR ((?:--\w+ )*)(\w+):(.*)", line)):
                return ""
            text = re.sub(r"\\(?:x(\w\w)|u(\w{4})|U(\w{8})|(.))", _character, found[3])
            values = [] if text == "\x1d" else text.split("\x1e")
            return " ".join(["set", "-Ux" if "--export" in found[1] else "-U", found[2], *map(quote, values)])

        return parsed(Source(str(path), "\n".join(map(command, (self._text(path) or "").split("\n")))))


def _is_own_output(text: str) -> bool:
    """One that has been edited is code like any other."""
    header = re.search(r"(?m)^# ptrans prompt file, format", text)
    data = text[header.start() :].encode(errors="surrogateescape") if header else b""
    sealed = re.match(rb"(?s).*" + CHECKSUM.pattern + rb"[^\n]*", data)
    return bool(header) and (not sealed or is_untouched(sealed[0]))


def _resolved(path: Path) -> Path:
    try:
        return path.resolve()
    except (OSError, RuntimeError):  # links in a circle
        return path


def _character(found: re.Match[str]) -> str:
    try:
        return {"n": "\n", "t": "\t"}.get(found[4], found[4]) if found[4] else chr(int(found[found.lastindex or 0], 16))
    except (ValueError, OverflowError):
        return found[0]
