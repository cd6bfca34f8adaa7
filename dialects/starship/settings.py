"""Reads starship.toml, checks it as starship does, and fills in the defaults."""

from __future__ import annotations

import difflib
import json
import re
from collections.abc import Iterable, Mapping
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from dialects.engines.tables import table_in, tomllib
from dialects.reporting.diagnostics import Report, Source, Span
from dialects.reporting.limits import InputError

Key = tuple[str, ...]
_PART = r"""(?:[\w-]+|"(?:[^"\\\n]|\\.)*"|'[^'\n]*')"""
_DOTTED = rf"{_PART}(?:[ \t]*\.[ \t]*{_PART})*"
# A table's heading or a key. Strings and comments are matched only so that nothing is found inside them.
_TOKEN = re.compile(
    rf"(?m)^[ \t]*(?:\[\[?[ \t]*(?P<table>{_DOTTED})[ \t]*\]\]?(?=[ \t]*(?:#.*)?$)|(?P<key>{_DOTTED})[ \t]*=)"
    r'''|"""(?:[^\\]|\\[\s\S])*?"""|\'\'\'[\s\S]*?\'\'\'|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#.*'''
)


def table(name: str) -> dict[str, Any]:
    """One of the files of facts beside this one."""
    return table_in(Path(__file__).with_name(f"{name}.toml"))


@cache
def defaults() -> dict[str, dict[str, Any]]:
    """For each module that is translated."""
    languages = dict(table("languages"))
    common = languages.pop("all")
    rows = {name: common | row for name, row in languages.items()}
    return rows | {name: {"disabled": False} | options for name, options in table("defaults")["modules"].items()}


def module_names() -> set[str]:
    others = table("defaults")["others"]
    return {*defaults(), *others["on"], *others["off"]}


class Settings:
    def __init__(self, source: Source, report: Report) -> None:
        self.source, self.report = source, report
        try:
            self.given: dict[str, Any] = tomllib.loads(source.text)
        except tomllib.TOMLDecodeError as error:
            place = re.search(r" \(at (?:line (\d+), column \d+|end of document)\)", str(error))
            line = (place and place[1]) or len(source.text.splitlines())
            reason = str(error)[: place.start() if place else None]
            raise InputError(f"{source.name}:{line}: this is not valid TOML: {reason}") from None
        own = {key: value for key, value in self.given.items() if key not in module_names()}
        self.root = self._checked((), own, "root", table("defaults")["root"], module_names())

    def options(self, key: Key) -> dict[str, Any]:
        """Those of a module such as ("directory",) or ("custom", "tasks")."""
        given = self.given_at(key)
        if key == ("env_var",) and isinstance(given, dict):
            given = {name: value for name, value in given.items() if not isinstance(value, dict)}
        if not isinstance(given, dict):
            self.warn(key, f"{'.'.join(key)} must be a table, so its defaults are used")
            given = {}
        options = self._checked(key, given, key[0], defaults()[key[0]])
        return options | {"disabled": True} if given.get("disabled") is True else options

    def as_toml(self, used: Iterable[Key]) -> str:
        """The settings of the prompt and of these modules, and which modules are off. Others may hold secrets."""
        palettes = {name: colours for name, colours in self.root["palettes"].items() if name == self.root["palette"]}
        tables: dict[Key, Mapping[str, Any]] = {(): self.root | {"palettes": palettes, "profiles": {}}}
        tables |= {(name,): {"disabled": True} for name in self.given if self.given_at((name, "disabled")) is True}
        tables |= {key: self.options(key) for key in used}
        lines = []
        for key, options in tables.items():
            usual = defaults().get(key[0], {}) if key else table("defaults")["root"]
            own = [f"{_toml_key(name)} = {_toml(value)}" for name, value in options.items() if value != usual.get(name)]
            lines += [f"[{_toml_key(*key)}]", *own] if key and (own or len(key) > 1) else own
        return "\n".join(lines)

    def given_at(self, key: Key) -> Any:
        value: Any = self.given
        for part in key:
            value = value.get(part, {}) if isinstance(value, dict) else {}
        return value

    def _checked(
        self, key: Key, given: Mapping[str, Any], kind: str, usual: Mapping[str, Any], others: Iterable[str] = ()
    ) -> dict[str, Any]:
        """An unknown option is passed over. One of the wrong type makes starship drop all the others too."""
        shapes = {name: [value] for name, value in usual.items() if name not in ("asks", "reads", "is_raw")}
        shapes |= table("defaults")["shapes"].get(kind, {})
        renamed, chosen = table("defaults")["renamed"].get(kind, {}), {}
        where = f"[{'.'.join(key)}]" if key else "the prompt"
        for written, value in given.items():
            name = renamed.get(written, written)
            if name not in shapes:
                self.warn((*key, written), f"{where} has no option {written}{suggestion(name, [*shapes, *others])}")
            elif any(_fits(value, sample) for sample in shapes[name]):
                chosen[name] = value
            else:
                self.warn((*key, written), f"{written} has the wrong type, so all options of {where} are ignored")
                chosen = {}
                break
        return dict.fromkeys(shapes) | dict(usual) | chosen

    def warn(self, key: Key, message: str) -> None:
        self.report.warn("bad-setting", message, self.span(key))

    def span(self, key: Key) -> Span:
        """Where the key is written, or else the nearest table around it, or else the whole file."""
        places = (self._places.get(key[:length]) for length in range(len(key), 0, -1))
        return next(filter(None, places), Span(Source(self.source.name, ""), 0, 0))

    @cached_property
    def _places(self) -> dict[Key, Span]:
        """tomllib does not tell where it found a key."""
        places: dict[Key, Span] = {}
        within: Key = ()
        for token in _TOKEN.finditer(self.source.text):
            if kind := token.lastgroup:
                parts = tuple(part.strip("\"'") for part in re.findall(_PART, token[kind]))
                if kind == "table":
                    within, parts = parts, ()
                for length in range(len(within + parts), 0, -1):
                    places.setdefault((within + parts)[:length], Span(self.source, *token.span(kind)))
        return places


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{_toml_key(name)} = {_toml(item)}" for name, item in value.items()) + " }"
    if isinstance(value, list):
        return f"[{', '.join(map(_toml, value))}]"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def _toml_key(*parts: str) -> str:
    return ".".join(part if re.fullmatch(r"[\w-]+", part, re.ASCII) else _toml(part) for part in parts)


def suggestion(name: str, names: Iterable[str]) -> str:
    near = difflib.get_close_matches(name, sorted(names), n=1, cutoff=0.75)
    return f": did you mean {near[0]}?" if near else ""


def _fits(value: Any, sample: Any) -> bool:
    """An empty list or table as a sample stands for one of strings, and the key * for any key."""
    if type(value) is not type(sample):
        return False
    if isinstance(value, list):
        return all(any(_fits(item, each) for each in sample or [""]) for item in value)
    if isinstance(value, dict):
        return all(_fits(item, sample.get(name, sample.get("*", ""))) for name, item in value.items())
    return not (isinstance(value, str) and "\0" in value)
