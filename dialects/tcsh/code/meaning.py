"""What csh's statements mean, in the shared tree. An alias is a function, and `exit` leaves the file."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import takewhile
from pathlib import Path

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.editing import find
from dialects.code.reading.comments import prose
from dialects.reporting import limits
from dialects.reporting.diagnostics import Source, Span
from dialects.tcsh.code import grammar, setting, syntax
from dialects.tcsh.code.aliases import AFTER_CD, as_function
from dialects.tcsh.code.expressions import Expressions, Untranslatable, as_elsewhere
from dialects.tcsh.code.mentions import Mentions
from dialects.tcsh.code.seams import without_seams
from dialects.tcsh.code.variables import shared_name
from dialects.tcsh.code.word_reader import PASTED, Words, edited, quoted
from dialects.tcsh.profile import PROFILE
from dialects.tcsh.prompt.parser import SETTINGS

_Arguments = tuple[syntax.Word | syntax.WordList, ...]
# They set up the interactive shell, and have no bearing on a prompt.
_IDLE = frozenset(
    "bindkey complete uncomplete limit unlimit rehash unhash hashstat umask setty settc onintr notify".split()
)
_HOOKS = ("precmd", "cwdcmd", "postcmd", "periodic")
_COMPUTED = "the commands of this alias are only known once the file runs"
_SPLIT_BY_SET = "`set` may make several words of this value: put it in double quotes"
_MOST_SOURCES = 16  # that the aliases of a file read, with those that these read
_MOST_REPEATED = 20  # statements, in an arm that goes on with those of the next


class Meaning:
    """Reads the code of one file, with that in its aliases and backquotes."""

    def __init__(self, text: str) -> None:
        self.text, self.mentions = text, Mentions(text)
        self.constants: dict[str, str] = {}
        self.pasted: dict[str, code.Part] = {}
        self.aliases: dict[str, str] = {}
        self.words = Words(self.mentions, self.script, self.pasted, self.aliases)
        self.expressions = Expressions(self.words, self.mentions.numbers, self.single)
        self.after_cd: dict[str, None] = {}  # the functions so far that a `cd` runs
        self.alias_depth = 0
        self.sourced_files: list[Path] = []

    def file(self, source: Source) -> code.Block:
        return self.block(grammar.parse(source.text, lambda start, end: Span(source, start, end)))

    def inner(self, text: str, span: Span) -> code.Block:
        return self.block(grammar.parse(text, lambda *_: span))

    def script(self, text: str, span: Span) -> code.Script:
        return code.Script(lambda: self.inner(text, span), text)

    def block(self, statements: syntax.Block) -> code.Block:
        block: list[code.Statement] = []
        comments: list[Span] = []
        for statement in statements:
            is_near = comments and statement.span.source.text.count("\n", comments[-1].end, statement.span.start) == 1
            comments = comments if is_near else []
            if isinstance(statement, syntax.Comment):
                comments.append(statement.span)
                continue
            meant = self.statement(statement)
            block += [replace(first, comments=prose(span.text[1:] for span in comments)) for first in meant[:1]]
            block += meant[1:]
            comments = []
        return tuple(block)

    def single(self, statement: syntax.Statement) -> code.Statement:
        meant = self.statement(statement) or [code.Statement(code.call("true"), statement.span)]
        return meant[0] if len(meant) == 1 else code.Statement(code.Group(tuple(meant)), statement.span)

    def statement(self, statement: syntax.Statement) -> list[code.Statement]:
        span = statement.span
        try:
            if isinstance(statement, syntax.Background):
                return [replace(self.single(statement.statement), background=True)]
            redirects = tuple(map(self.redirect, getattr(statement, "redirections", ())))
            return [code.Statement(command, span, redirects) for command in self.commands(statement)]
        except Untranslatable as error:
            return [code.Statement(command, span) for command in self.untranslated(str(error), span)]

    def untranslated(self, reason: str, span: Span) -> Iterator[code.Command]:
        """What the statement may set is no longer known, which matters if the prompt needs that."""
        yield (unreadable := code.Unreadable(reason, span.text))
        for name in () if self.alias_depth else setting.names_set_in(span.text):
            if name not in PROFILE.variables:
                yield code.Simple(assigns=(code.Assign(shared_name(name), (unreadable,), span=span),))

    def redirect(self, redirection: syntax.Redirection) -> code.Redirect:
        if redirection.operator == "<<":
            raise Untranslatable("a here-document is not translated")
        operator = {">&": "&>", ">>&": "&>>"}.get(redirection.operator, redirection.operator)
        return code.Redirect(operator, self.words.string(redirection.target))

    def commands(self, statement: syntax.Statement) -> list[code.Command]:
        match statement:
            case syntax.Command(words=(syntax.Word() as name, *arguments)):
                return self.command(name, tuple(arguments), statement.span)
            case syntax.Chain():
                left, right = self.single(statement.left), self.single(statement.right)
                if isinstance(right.command, code.Chain) and "|" not in right.command.operator.replace("||", ""):
                    right = code.Statement(code.Group((right,)), right.span)  # in csh, && binds tighter than ||
                return [code.Chain(statement.operator, left, right)]
            case syntax.Subshell():
                return [code.Group(self.block(statement.body), subshell=True)]
            case syntax.If():
                condition = self.expressions.condition(statement.condition, statement.span)
                return [code.If((condition,), self.block(statement.yes), self.block(statement.no))]
            case syntax.While():
                condition = self.expressions.condition(statement.condition, statement.span)
                return [code.While("while", (condition,), self.block(statement.body))]
            case syntax.ForEach():
                items = tuple(map(self.words.item, statement.items.words))
                return [code.ForEach(shared_name(statement.name), items, self.block(statement.body))]
            case syntax.Switch():
                return [self.switch(statement)]
            case syntax.Calculation():
                return [self.calculation(statement)]
        raise Untranslatable("syntax error")

    def calculation(self, statement: syntax.Calculation) -> code.Simple:
        target = shared_name(statement.name)
        term = self.expressions.number(statement.expression) if statement.expression else code.Number(1)
        if statement.operator != "=":
            old = syntax.Word((syntax.Variable("", statement.name, "", (), ""),), statement.span)
            term = code.Operation(statement.operator[0], (self.expressions.number(old), term))
        value = code.Literal(str(term.value)) if isinstance(term, code.Number) else code.Arithmetic(term)
        return code.Simple(assigns=(code.Assign(target, (value,), span=statement.span),))

    def switch(self, switch: syntax.Switch) -> code.Case:
        subject = switch.subject.words[0] if switch.subject.words else None
        arms: list[tuple[list[code.Word], list[syntax.Statement]]] = []
        for statement in switch.body:
            if isinstance(statement, syntax.Label):
                pattern = self.words.pattern(statement.pattern) if statement.pattern else (code.Literal("*", False),)
                if not arms or any(not isinstance(each, syntax.Comment) for each in arms[-1][1]):
                    arms.append(([], []))
                arms[-1][0].append(as_elsewhere(subject, pattern))
            elif arms:
                arms[-1][1].append(statement)
        meant: list[code.Arm] = []
        for patterns, statements in reversed(arms):
            own = tuple(takewhile(_goes_on, statements))
            arm = code.Arm(tuple(patterns), self.block(own))
            if meant and len(own) == len(statements):  # without `breaksw`, it goes on with the arm below it
                if len(meant[-1].body) <= _MOST_REPEATED and meant[-1].ending == ";;":
                    arm = replace(arm, body=arm.body + meant[-1].body)
                else:
                    arm = replace(arm, ending=";&")
            meant.append(arm)
        return code.Case(self.words.string(subject) if subject else (code.Literal(""),), tuple(reversed(meant)))

    def command(self, first: syntax.Word, arguments: _Arguments, span: Span) -> list[code.Command]:
        name, words = first.text or "", [word for each in arguments for word in _words_in(each)]
        if pasted := PASTED.fullmatch(name):  # its value is code, and may be several commands
            constant = self.constants.get(getattr(self.pasted[pasted[1]], "name", ""), "")
            if not re.fullmatch(r"[\w/.-]+", constant):
                raise Untranslatable(_COMPUTED)
        if name == "set":
            return setting.at_once(list(self.assigns(arguments, span)))
        if name in _IDLE or (name.endswith(":") and not words) or (name == "history" and _only_saves(words)):
            return []
        if (meant := self.builtin(name, words, span)) is not None:
            return meant
        argument = self.words.item if name in ("test", "[") else self.words.argument  # to these, a missing word matters
        return [code.Simple(tuple(map(argument, (first, *words))))]

    def builtin(self, name: str, words: list[syntax.Word], span: Span) -> list[code.Command] | None:
        """None for a command that stays as it is."""
        match name:
            case "setenv" if words and (variable := words[0].text):
                value = self.words.string(words[1]) if words[1:] else (code.Literal(""),)
                return [code.Declare("export", "", (code.Assign(shared_name(variable), value, span=span),))]
            case "unset" | "unsetenv":
                names = [shared_name(word.text) for word in words if word.text and self.is_missed(word.text, span)]
                return [code.call("unset", *((code.Literal(name),) for name in names))] if names else []
            case "alias":
                return self.alias(words[0].text or "", words[1:], span) if words[1:] else []
            case "unalias":
                hooks = [word.text for word in words if word.text in _HOOKS]
                return [code.Function(hook, code.script_of(())) for hook in hooks if hook]
            case "source" if self.alias_depth and words:
                return [self.sourced(self.words.string(words[0]))]
            case "cd" | "chdir" if self.after_cd and not self.alias_depth:  # the usual way to run them a first time
                return [code.call(function) for function in self.after_cd]
            case "exit":
                return [code.call("return")]
            case "goto" if words and self.ends_prompts(words[0].text or "", span):
                return [code.call("return")]
            case "goto" | "breaksw" | "repeat" | "shift":
                raise Untranslatable(f"this `{name}` is not translated")
            case "echo":
                return [self.echo(words)]
        return None

    def is_missed(self, name: str, span: Span) -> bool:
        """Whether anything may notice that a variable is unset here. Most files only tidy their colours away."""
        if not name.isidentifier() or name not in self.constants or name in SETTINGS:
            return name.isidentifier()
        return self.mentions.last_use.get(name, -1) >= span.end or name in self.mentions.used_after_loading

    def ends_prompts(self, label: str, span: Span) -> bool:
        """Whether the label is further down, and nothing behind it has to do with a prompt."""
        return self.mentions.labels.get(label, -1) >= max(span.end, self.mentions.last_about_prompts)

    def echo(self, words: list[syntax.Word]) -> code.Simple:
        is_bare = bool(words) and words[0].text == "-n"
        arguments = tuple(map(self.words.argument, words[is_bare:]))
        reads_backslashes = any("\\" in code.sketch(word) for word in arguments)
        letters = ("n" if is_bare else "") + ("e" if reads_backslashes else "")
        if letters:
            arguments = ((code.Literal(f"-{letters}", quoted=False),), *arguments)
        return code.call("echo", *arguments)

    def assigns(self, arguments: _Arguments, span: Span) -> Iterator[code.Assign]:
        for name, value in setting.pairs(arguments):
            place = value.span if value else span
            if element := re.fullmatch(r"(\w+)\[(\d+)\]", name):
                if isinstance(value, syntax.WordList):
                    raise Untranslatable("syntax error")
                word, index = self.value(value), code.Subscript((code.Literal(element[2]),))
                yield code.Assign(shared_name(element[1]), word, subscript=index, span=place)
                continue
            if isinstance(value, syntax.WordList) or name in self.mentions.lists:
                if isinstance(value, syntax.Word) and any(map(self.words.is_split, value.pieces)):
                    raise Untranslatable(_SPLIT_BY_SET)
                items = (code.Item(self.words.item(word)) for word in (_words_in(value) if value else ()))
                yield code.Assign(shared_name(name), items=tuple(items), span=place)
                continue
            word = self.value(value)
            if name in PROFILE.variables:
                word = without_seams(word, self.constants, is_complete=name not in self.mentions.used_in_values)
            elif self.mentions.assignments[name] == 1 and (text := code.literal(word)) is not None:
                self.constants[name] = text
            yield code.Assign(shared_name(name), word, span=place)

    def value(self, word: syntax.Word | None) -> code.Word:
        """Of a value that is not quoted, `set` takes only the first word."""
        if word is None:
            return (code.Literal(""),)
        names = {
            piece.name for piece in word.pieces if isinstance(piece, syntax.Variable) and self.words.is_split(piece)
        }
        if names & self.mentions.several_words:
            raise Untranslatable(_SPLIT_BY_SET)
        text = self.words.string(word)
        behind_blank = (code.Literal(" "), code.Literal("*", quoted=False))
        return (code.Quoted((edited(text, "%%", behind_blank),)),) if names else text

    def alias_text(self, name: str, words: list[syntax.Word], span: Span) -> tuple[str, list[code.Command]]:
        """What is substituted when the alias is defined gets a variable, unless it has one that never changes."""
        frozen: list[code.Command] = []
        text = ""
        for part in (part for word in words for part in (code.Literal(" "), *code.flattened(self.words.string(word)))):
            if isinstance(part, code.Literal):
                text += part.text
                continue
            used = part.name if isinstance(part, code.Parameter) else None
            if used in (None, "PWD", "?") or self.mentions.assignments[used or ""] > 1:
                variable = re.sub(r"\W", "_", f"{name}_{len(frozen) + 1}")
                frozen.append(code.Simple(assigns=(code.Assign(variable, quoted([part]), span=span),)))
                part = code.Parameter(variable)
            self.pasted[number := str(len(self.pasted))] = part
            text += f"\ufdd6{number}\ufdd7"
        return text, frozen

    def alias(self, name: str, words: list[syntax.Word], span: Span) -> list[code.Command]:
        text, frozen = self.alias_text(name, words, span)
        if len(text) > limits.PROMPT_BYTES:
            raise Untranslatable("this alias is too long")
        self.aliases[name] = text.strip()
        if not (function := as_function(name, text, self.mentions)):
            return []
        name, text = function
        self.after_cd |= {name: None} if name in (AFTER_CD, "cwdcmd") else {}

        def body() -> code.Block:
            self.alias_depth += 1
            block = self.inner(text, span)
            self.alias_depth -= 1
            return block

        if name in _HOOKS and PASTED.search(text):
            unread = find(body(), code.Unreadable)
            frozen += [node for node in unread if node.reason == _COMPUTED][:1]  # they may set the prompt
        if "source" in text:  # later passes look for names in a function's text
            block = body()
            texts = (script.source for script in find(block, code.Script, effects.outside_scripts))
            if len(block) == 1 and isinstance(only := block[0].command, code.Function):
                return [*frozen, code.Function(name, only.body)]
            return [*frozen, code.Function(name, code.script_of(block, "\n".join([text, *texts])))]
        source = PASTED.sub(lambda found: f"${{{getattr(self.pasted[found[1]], 'name', '')}}}", text)
        return [*frozen, code.Function(name, code.Script(body, source))]

    def sourced(self, word: code.Word) -> code.Command:
        """An alias has one line, so a longer hook is kept in a file. That file's code comes along."""
        names = {"HOME": str(Path.home()), **self.constants}
        parts = [
            part.text if isinstance(part, code.Literal) else names.get(getattr(part, "name", ""))
            for part in code.flattened(word)
        ]
        if None in parts:
            raise Untranslatable("which file this reads is not known")
        path = Path.home() / "".join(filter(None, parts))
        self.sourced_files.append(path)
        if len(self.sourced_files) > _MOST_SOURCES:
            raise Untranslatable(f"aliases read more than {_MOST_SOURCES} files")
        if not os.path.isfile(path) or path.stat().st_size > limits.FILE_BYTES:
            raise Untranslatable(f"{path} is not there, or too large")
        try:
            source = Source(str(path), path.read_text(errors="surrogateescape"))
        except OSError as error:
            raise Untranslatable(f"cannot read {path}: {error.strerror}") from None
        inner = Meaning(f"{self.text}\n{source.text}")
        inner.constants |= {
            name: text for name, text in self.constants.items() if inner.mentions.assignments[name] == 1
        }
        inner.alias_depth, inner.sourced_files = 1, self.sourced_files
        return code.Function("", code.script_of(inner.file(source), source.text))


def _goes_on(statement: syntax.Statement) -> bool:
    first = statement.words[0] if isinstance(statement, syntax.Command) else None
    return not (isinstance(first, syntax.Word) and first.text == "breaksw")


def _only_saves(words: list[syntax.Word]) -> bool:
    return bool(words) and words[0].text in ("-S", "-L", "-M")


def _words_in(argument: syntax.Word | syntax.WordList) -> tuple[syntax.Word, ...]:
    return argument.words if isinstance(argument, syntax.WordList) else (argument,)
