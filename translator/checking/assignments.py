"""The faults in how an rc file sets its prompts."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from dialects import ir, library, limits
from dialects.code import nodes as code
from dialects.code.scripts import read_file
from dialects.code.verbatim import verbatim, verbatim_writer
from dialects.diagnostics import Diagnostic, Level, Report, Source, Span
from dialects.quoting import Expansion, concatenate
from dialects.repair import WRITTEN_SEQUENCE
from translator.checking.prompts import check_prompt, fixed
from translator.migration.opening import load
from translator.parsing import other_dialect

_NAMES = re.compile(
    r"\$\{?PWD\b|(?<![$\w{])pwd\b(?![=}])|\bgit\b[^|;\n]*\b(branch|symbolic-ref|describe|--abbrev-ref)\b|__git_ps1|vcs_info_msg"
)
_CHANGING = re.compile(rf"{_NAMES.pattern}|\$\{{?\?|\b(git|hg|svn|date|jobs|uptime)\b(?![-_])")
_MADE_SAFE = re.compile(r"//[^}]*\\?[$`][^}]*/|%q|\(q+\)|@Q|\btr\b|\bwc\b")
_UNKNOWN = re.compile(r"\$\{_ptrans_(\d+)\}")


class Finding(NamedTuple):
    """The faults of one assignment, and the statement that repairs them."""

    diagnostics: list[Diagnostic]
    repair: str


def check_file(source: Source, dialect: str, settings: ir.Settings | None = None) -> list[Finding]:
    """`settings` are the shell's options, if the text is too short to set them itself."""
    with limits.room_to_nest():
        checker = _Checker(source, dialect, settings)
        return [
            finding
            for assign, function in checker.assignments
            if (finding := checker.finding(assign, function)).diagnostics
        ]


def _assignments(tree: object, function: str = "") -> Iterator[tuple[code.Assign, str]]:
    for node in code.walk(tree, lambda node: not isinstance(node, (code.Function, code.Part))):
        if isinstance(node, code.Function):
            yield from _assignments(node.body, function or node.name)
        elif isinstance(node, code.Assign):
            yield node, function


class _Checker:
    def __init__(self, source: Source, dialect: str, settings: ir.Settings | None) -> None:
        self.source, self.dialect = source, dialect
        self.loader, _ = load(source, dialect, other_dialect(dialect), Report(), None)
        self.memory, self.writer = self.loader.memory, verbatim_writer(dialect)
        self.everything = list(_assignments(read_file(source, dialect)))
        hooks = verbatim(tuple(hook for _, hook in self.loader.hooks.active(self.loader.functions)), dialect)
        # Frameworks register hooks through functions of their own.
        registered = " ".join(re.findall(r"(?im)^\s*\w*prompt_command +(\w+)", source.text))
        self.each_prompt = {function.name for function in self.loader.reachable(f"{hooks} {registered}")}
        is_prompt = [name for name, role in self.memory.profile.variables.items() if role is not ir.Role.CORRECTION]
        self.assignments = [
            (a, function) for a, function in self.everything if a.name in is_prompt and a.value and a.name.isupper()
        ]
        # Something that could not be followed may have set the option.
        subst = "promptsubst" in self.loader.commands.options or bool(
            self.loader.commands.unknown or re.search(r"(?i)prompt_?subst|prompt_opts", source.text)
        )
        self.settings = settings or ir.Settings(
            prompt_subst=subst, promptvars="promptvars" in self.loader.commands.options
        )

    def finding(self, assign: code.Assign, function: str) -> Finding:
        text, unknown, diagnostics = "", list[str](), list[Diagnostic]()
        origins: list[tuple[range, str]] = []  # the expansion, if any, that each stretch of `text` came from
        for part in code.flattened(assign.value or ()):
            written = (
                "" if isinstance(part, code.Literal) else self.writer.expansion(part, quoted=True).replace("${?}", "$?")
            )
            fault = written and self.expansion_fault(part, written, function)
            if fault:
                diagnostics.append(
                    Diagnostic(
                        fault[0],
                        Level.WARNING,
                        fault[1],
                        self.place(assign, re.sub("[{}]", "", written)[:40], 0, exactly=False),
                    )
                )
            if (known := written if fault else self.known(part, function)) is not None:
                origins.append((range(len(text), len(text) + len(known)), re.sub("[{}]", "", written)))
                text += known
            else:
                text += f"${{_ptrans_{len(unknown)}}}"
                unknown.append(written)
        siblings = [
            other
            for other, _ in self.assignments
            if self.memory.canonical(other.name) == self.memory.canonical(assign.name)
        ]
        is_whole = not any(other.append or re.search(rf"\$\{{?{other.name}\b", other.span.text) for other in siblings)
        settings = self.settings._replace(prompt_subst=self.settings.prompt_subst or bool(diagnostics))
        for found in check_prompt(text, self.dialect, settings, is_whole):
            if self.is_fault(found, assign, bool(unknown)):
                before = [name for stretch, name in origins if stretch.start <= found.span.start] or [""]
                if before[-1] and before[-1] not in found.span.text:
                    place = self.place(assign, before[-1], before.count(before[-1]) - 1, exactly=False)
                else:
                    place = self.place(assign, found.span.text, text.count(found.span.text, 0, found.span.start))
                diagnostics.append(found._replace(span=place))
        pieces = _UNKNOWN.split(fixed(text, self.dialect, settings, is_whole))
        value = concatenate(
            [Expansion(unknown[int(piece)]) if index % 2 else piece for index, piece in enumerate(pieces)]
        )
        needs_subst = (
            self.dialect == "zsh"
            and not self.settings.prompt_subst
            and any("subst" in found.code for found in diagnostics)
        )
        repair = "setopt prompt_subst; " * needs_subst + f"{assign.name}{'+' * assign.append}={value}"
        return Finding(sorted(diagnostics, key=lambda found: found.span.start), repair)

    def is_fault(self, found: Diagnostic, assign: code.Assign, has_unknown: bool) -> bool:
        if found.code == "colour-left-on":
            # People colour what they type on purpose, and end it before the command runs.
            is_main = self.memory.canonical(assign.name) == ir.Role.MAIN.value
            return is_main and not re.search(r"\bDEBUG\b|PS0=|POSTEDIT|preexec|RPS1=|RPROMPT=", self.source.text)
        if found.code in ("unclosed", "stray-close", "unknown-escape") and has_unknown:
            return False  # the unknown part may hold the rest
        return "_ptrans_" not in found.span.text

    def known(self, part: code.Part, function: str) -> str | None:
        """The text of a part, unless it may differ from one run of the assignment to the next."""
        names = {node.name for node in code.walk(part) if isinstance(node, code.Parameter)}
        if any(
            sum(assign.name == name for assign, _ in self.everything) > 1 or name in self.memory.profile.variables
            for name in names
        ):
            return None
        if any(assign.name in names and inside for assign, inside in self.everything):
            return None
        return self.memory.text((part,))

    def expansion_fault(self, part: code.Part, written: str, function: str) -> tuple[str, str] | None:
        texts = self.sources(part, written, function)
        if function in self.each_prompt:
            substitutes = self.settings.prompt_subst if self.dialect == "zsh" else self.settings.promptvars
            if substitutes and any(map(_NAMES.search, texts)) and not any(map(_MADE_SAFE.search, texts)):
                return "pasted-name", "a folder or branch name is pasted into the prompt, where $(…) in it would be run"
        elif self.runs_once(function):
            calls_helper = any(name in written for name in library.stand_ins("bash") if "git" in name)
            if calls_helper or any(map(_CHANGING.search, texts)):
                return "frozen-substitution", "double quotes expand this once, when the line is read"
        return None

    def runs_once(self, function: str) -> bool:
        """Whether it is the top of the file, or a function that is only called there."""
        uses = re.findall(rf"(?m)^.*(?<![\w-]){re.escape(function)}(?![\w-]).*", self.source.text)
        return not function or [line.rstrip() for line in uses[1:]] == [function]

    def sources(self, part: code.Part, written: str, function: str) -> list[str]:
        """The code behind a part: its own, its functions', and its variable's if that is set beside it."""
        texts = [written]
        if isinstance(part, code.Parameter):
            if "#" in part.prefix or part.operator.endswith("+"):
                return []
            values = [
                assign.value or ()
                for assign, inside in self.everything
                if assign.name == part.name and inside == function
            ]
            values *= part.name not in self.memory.profile.variables
            texts += [
                self.writer.expansion(p, True)
                for word in values
                for p in code.flattened(word)
                if not isinstance(p, code.Literal)
            ]
        calls = " ".join(text for text in texts if "$(" in text)
        return texts + [defined.body.source for defined in self.loader.reachable(calls)]

    def place(self, assign: code.Assign, text: str, earlier: int, exactly: bool = True) -> Span:
        """Where `text` stands in the assignment, after that many like it. Failing that, the whole value."""
        loose = r"[\\{}]*".join(
            r"(?:\x1b|\\e|\\033|\\x1b)" if char == "\x1b" else re.escape(char) for char in text[:40]
        )
        patterns = [*[re.escape(text)] * exactly, loose, *[WRITTEN_SEQUENCE.pattern] * ("\x1b" in text)]
        found = next(filter(None, (list(re.finditer(pattern, assign.span.text)) for pattern in patterns)), [])
        if not found or not text:
            return assign.span
        start, end = found[min(earlier, len(found) - 1)].span()
        return Span(assign.span.source, assign.span.start + start, assign.span.start + end)
