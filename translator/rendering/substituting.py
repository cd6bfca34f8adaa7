"""Makes a prompt's substitutions for the renderer."""

from __future__ import annotations

import shutil
import subprocess
import sys
from collections.abc import Callable

import dialects
from dialects.code import nodes as code
from dialects.code.analysis.editing import find
from dialects.code.evaluating import terminfo
from dialects.code.evaluating.evaluator import Evaluator, Unknown, Variable
from dialects.code.reading.word_reader import filled
from dialects.code.writing.quoting import visible
from dialects.prompt import ir
from dialects.reporting.limits import InputError
from translator.rendering import escape_values
from translator.rendering.situation import Situation

_SECONDS = 10


class Substituting:
    """`expand` draws text as a prompt. Commands are shown as placeholders unless `run` is set.

    `definitions` is code for the functions that they may call.
    """

    def __init__(
        self, dialect: str, situation: Situation, run: bool, expand: Callable[[str], str], definitions: str = ""
    ) -> None:
        self.dialect, self.situation, self.run, self.prompt = dialect, situation, run, expand
        self.definitions = definitions
        self.source = ""
        self.profile, self.semantics = dialects.profile(dialect), dialects.semantics(dialect)
        self.variables = {
            "OSTYPE": "linux-gnu" if sys.platform == "linux" else sys.platform,
            **situation.variables,
            **dict.fromkeys(self.semantics.user_variables, situation.user),
            **dict.fromkeys(("UID", "EUID"), str(situation.uid)),
            **dict.fromkeys(self.semantics.status_variables, str(situation.status)),
            self.semantics.host_variable: situation.host,
            "HOME": situation.home,
            "PWD": situation.cwd,
            "COLUMNS": str(situation.columns),
            "SHLVL": str(situation.shlvl),
            "HISTCMD": str(situation.history),
        }

    def text(self, substitution: ir.Substitution) -> str:
        for name, node in substitution.escapes:
            if isinstance(node, ir.Conditional):
                node = (node.yes if escape_values.holds(node, self.situation, 0) else node.no)[0]
            self.variables[name] = (
                node.text if isinstance(node, ir.Text) else escape_values.shown(node, self.situation, self.dialect)
            )
        self.source = substitution.span.text
        try:
            return Evaluator(self.dialect, self).text(substitution.word)
        except Unknown:
            return self.placeholder(self.source)

    def placeholder(self, source: str) -> str:
        text, sign = visible(source.strip()), self.profile.sign_in_results
        return f"‹{text.replace(sign, sign * 2)}›"

    @staticmethod
    def has_placeholder(text: str) -> bool:
        return "‹" in text

    def variable(self, name: str) -> Variable:
        return self.variables.get(name, self.semantics.usual_tables.get(name))

    def output(self, script: code.Script) -> str:
        if not self.run:
            # A stand-in's file has the name of the function that the user called.
            if own := [each.span.source.name for each in script.statements if each.span.source.is_own]:
                return self.placeholder(own[0].split()[-1].partition(".")[0])
            words = [list(map(code.sketch, command.words)) for command in find(script, code.Simple)]
            known = terminfo.tput(words[0][1:]) if len(words) == 1 and words[0][:1] == ["tput"] else None
            return known or self.placeholder(filled(script.source, self.variables.__getitem__))
        # The reader has rewritten the commands of a shell whose prompts are functions.
        shell = None if self.profile.as_function else shutil.which(self.dialect)
        start = [shell, *self.profile.script_arguments] if shell else ["/bin/sh"]
        definitions = "" if self.profile.as_function else self.definitions
        command = f"(exit {self.variables['?']}); {filled(script.source, lambda name: f'${{{name}}}')}"
        environment = {
            name: value for name, value in self.variables.items() if name.isidentifier() and "UID" not in name
        }
        environment.pop("USERNAME", None)
        try:
            done = subprocess.run(
                [*start, "-c", f"{definitions}\n{command}"],
                cwd=self.situation.cwd,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                timeout=_SECONDS,
            )
        except subprocess.TimeoutExpired:
            raise InputError(f"{visible(self.source)} did not end within {_SECONDS} seconds") from None
        except OSError as error:
            raise InputError(f"cannot run {visible(self.source)} in {self.situation.cwd}: {error.strerror}") from None
        self.variables["?"] = str(done.returncode)
        return done.stdout.decode(errors="surrogateescape").replace("\0", "")
