"""Rewrites zsh's short and alternate forms as the long ones, which shfmt reads. Lines keep their numbers.

It follows zsh's own grammar. What has no long form is put in braces, with a last command of `MARK` and its kind.
"""

from __future__ import annotations

import re

from dialects.code.reading.brackets import Unclosed, end_of
from dialects.code.reading.edited import Edit, Edited
from dialects.code.reading.statements import DECLARING
from dialects.reporting import limits
from dialects.zsh.code.tokens import Stuck, Tokens

MARK = "\ufdd3"
_CLOSERS = frozenset(("", ")", "}", ";;", ";&", ";|", "then", "elif", "else", "fi", "do", "done", "esac", "end"))
_SEPARATORS = (";", "\n", "&", "&|", "&!")
_TEST_OPERATOR = re.compile(r"!|==?|!=|=~|-[a-zA-Z][\w-]*")
_COMPARED = re.compile(r"-\S* +(?:==?|!=|=~) +(?!\]\]|&&|\|\|)")
_RC_QUOTES = re.compile(r"(?i)(un)?setopt\b.*\s(no_?)?rc_?quotes\b")
_MOST_ERRORS = 200


def lengthened(text: str) -> Edited:
    grammar = _Grammar(text)
    for _ in range(_MOST_ERRORS):
        try:
            grammar.statements()
        except Stuck:
            grammar.depth = grammar.functions = 0
        if grammar.at >= len(text):
            break
        # shfmt reports what is wrong here. What follows is read as usual.
        grammar.advance(text.find("\n", grammar.at) + 1 or len(text))
    return Edited(text, grammar.edits)


class _Grammar(Tokens):
    depth = 0
    functions = 0  # how many definitions enclose this point

    def statements(self) -> None:
        """A list ends at a closing word, or behind a command that no separator follows."""
        self.separators()
        while not self.is_closed():
            self.sublist()
            if (separator := self.operator()) not in _SEPARATORS:
                if self.at < len(self.text) and separator[:1] not in (";", ")"):
                    self.insert("; ")
                return
            self.take(separator)
            self.separators()

    def is_closed(self) -> bool:
        token = self.peek()
        return token in _CLOSERS and (bool(token) or self.at >= len(self.text))

    def separators(self) -> None:
        while (operator := self.operator()) in (";", "\n"):
            self.take(operator, " " if operator == ";" else None)

    def sublist(self) -> None:
        self.pipeline()
        while (operator := self.operator()) in ("&&", "||"):
            self.take(operator)
            self.separators()
            self.pipeline()

    def pipeline(self) -> None:
        start, prefix = self.at, self.peek()
        if prefix in ("!", "time", "coproc"):
            self.take(prefix, "" if prefix == "coproc" else None)
            if self.operator() or self.is_closed():
                return
        self.command()
        while (operator := self.operator()) in ("|", "|&"):
            self.take(operator)
            self.separators()
            self.command()
        if prefix == "coproc":
            self.mark(start, "coproc")

    def mark(self, start: int, kind: str) -> None:
        self.insert("{ ", start)
        self.insert(f"; {MARK} {kind}", skeleton=f"; x {kind}")
        while kind == "arguments" and self.next_word() not in ("", "}"):
            self.word()
        self.insert("; }")

    def command(self) -> None:
        limits.check_nesting(self.depth // 4)
        self.depth += 1
        start = self.at
        self.redirections()
        match token := self.peek():
            case "{":
                self.block()
            case "(":
                self.parenthesis()
            case "[[":
                self.test()
            case "if":
                self.branch()
            case "while" | "until":
                self.take(token)
                self.statements()
                self.loop_body()
            case "for" | "foreach" | "select" | "repeat":
                self.loop(token)
            case "case":
                self.case()
            case "function" | "()":
                self.function(token)
            case _:
                self.simple()
        self.redirections()
        if self.at == start:
            raise Stuck
        self.depth -= 1

    def braces(self, opener: str = "{ ", closer: str = " }") -> None:
        self.take("{", opener)
        self.statements()
        self.take("}", closer)

    def block(self) -> None:
        start = self.at
        self.braces()
        if self.next_word() == "always":
            self.take("always", ";")
            self.separators()
            self.braces()
            self.mark(start, "always")

    def parenthesis(self) -> None:
        if not self.arithmetic("1"):
            self.take("(", "( ")
            self.statements()
            self.take(")")

    def arithmetic(self, skeleton: str) -> bool:
        try:
            end = end_of("(", self.text, self.at + 2) if self.text.startswith("((", self.at) else 0
        except Unclosed:
            return False
        if not (end and self.text.startswith(")", end)):
            return False
        if end - 1 > self.at + 2:
            self.blank(self.at + 2, end - 1, skeleton)
        else:
            self.insert("0", end - 1)
        self.advance(end + 1)
        return True

    def test(self) -> None:
        self.take("[[")
        is_operand = False
        while True:
            char, operator = self.text[self.at : self.at + 1], self.operator()
            if operator == "\n":
                self.next_line()
            elif operator in ("&&", "||", ")"):
                self.take(operator)
                is_operand = False
            elif not is_operand and char in ("(", "<", ">"):
                self.take(char, f" {char} ")
                is_operand = char != "("
            elif (word := self.next_word()) == "]]":
                return self.take(word)
            elif not is_operand and _TEST_OPERATOR.fullmatch(word) and not _COMPARED.match(self.text, self.at):
                self.take(word)
                is_operand = word != "!"
            else:
                if re.fullmatch(r"-[\w-]*", word):  # an operand, though it looks like an operator
                    self.edits.append(Edit(self.at, self.at + 1, "-", "x"))
                self.word()
                is_operand = False

    def branch(self) -> None:
        keyword = "if"
        while keyword in ("if", "elif"):
            self.take(keyword)
            self.statements()
            form = self.peek()
            if form == "then":
                self.take(form)
                self.statements()
            elif form == "{":
                self.braces("then ", " ")
            else:
                return self.short_body("then", "fi")
            keyword = self.peek()
        if keyword == "else":
            self.take(keyword)
            self.separators()
            if form == self.peek() == "{":
                return self.braces(" ", " fi")
            self.statements()
        if form == "{" and keyword not in ("else", "fi"):
            return self.insert("fi")
        return self.take("fi")

    def short_body(self, opener: str, closer: str) -> None:
        self.insert(f"{opener} ", self.at)
        self.sublist()
        self.insert(f"; {closer}")

    def loop(self, keyword: str) -> None:
        if keyword == "repeat":
            self.edits.append(Edit(self.at, self.at + len(keyword), f"for {MARK} in", "for x in"))
            self.take(keyword)
            self.word()
        else:
            self.take(keyword, "for" if keyword == "foreach" else None)
            if not self.arithmetic(";;"):
                self.loop_words()
        self.insert("; ")
        self.separators()
        self.loop_body(ends_with_end=keyword == "foreach")

    def loop_words(self) -> None:
        names = re.compile(r"\w+(?:[ \t]+(?!(?:in|do)\b)\w+)*").match(self.text, self.at)
        if not names:
            raise Stuck
        self.edits.append(Edit(*names.span(), names[0], "x" * len(names[0])))
        self.advance(names.end())
        if re.compile(r"\s*in\s").match(self.text, self.at):
            self.separators()
        if self.peek() == "in":
            self.take("in")
            while not self.operator() and self.at < len(self.text):
                self.word()
        elif self.peek() == "()":
            self.take("()", " in")
        elif self.peek() == "(":
            self.take("(", " in ")
            while (operator := self.operator()) != ")":
                self.next_line() if operator == "\n" else self.word()
            self.take(")", "")

    def next_line(self) -> None:
        """Goes on in the next line, where the long form allows no line end and no comment."""
        self.edits.append(Edit(self.end, self.at, " \\", " \\"))
        self.take("\n")

    def loop_body(self, ends_with_end: bool = False) -> None:
        if self.peek() == "do":
            self.take("do", "do ")
            self.statements()
            self.take("done")
        elif self.peek() == "{":
            self.braces("do ", " done")
        elif ends_with_end:
            self.insert("do ", self.at)
            self.statements()
            self.take("end", "done")
        else:
            self.short_body("do", "done")

    def case(self) -> None:
        self.take("case")
        self.word()
        self.separators()
        opener, closer = ("{", "}") if self.text.startswith("{", self.at) else ("in", "esac")
        self.take(opener, "in ")
        self.separators()
        while (word := self.next_word()) not in (closer, "esac"):
            self.patterns()
            self.statements()
            if (ending := self.operator()) in (";;", ";&", ";|"):
                self.take(ending)
                self.separators()
        self.take(word, " esac")

    def patterns(self) -> None:
        behind = re.compile(r"[ \t]*[|)]").match(self.text, self.word_end(self.at))
        if self.text.startswith("(", self.at) and not behind:
            self.take("(")
        while True:
            start = end = self.at
            while not self.text.startswith(("|", ")"), self.at):
                if (end := self.word_end(self.at, splits_brace=False)) == self.at:
                    raise Stuck
                self.advance(end)
            self.hide(start, end) if end > start else self.insert("''", start)
            if self.text.startswith(")", self.at):
                return self.take(")")
            self.take("|")

    def function(self, keyword: str) -> None:
        start, is_named = self.at, False
        self.take(keyword)
        while keyword == "function" and not self.operator() and self.next_word() != "{":
            is_named = bool(self.word())
        if keyword == "function" and self.operator() == "()":
            self.take("()", "")
        self.function_body(is_list=keyword == "function")
        if (
            not is_named
            and self.next_word() not in ("", "}")
            and not re.match(r"\d[<>]", self.text[self.at : self.at + 2])
        ):
            self.mark(start, "arguments")

    def function_body(self, is_list: bool) -> None:
        self.separators()
        self.functions += 1
        if self.peek() == "{":
            self.braces(" { ")
        else:
            self.insert(" { ", self.at)
            self.sublist() if is_list else self.command()
            self.insert("; }")
        self.functions -= 1

    def simple(self) -> None:
        start, words = self.at, list[str]()
        while True:
            self.redirections()
            if (not words or words[0] in DECLARING) and self.assignment():
                continue
            word = self.next_word()
            if word in ("", "}"):
                break
            if word == "nocorrect" and not words:
                self.take(word, "")
            else:
                words.append(self.word(self.at + len(word)))
        if words and self.operator() == "()":
            self.insert("function ", start)
            self.take("()", "")
            self.function_body(is_list=False)
        elif not self.functions and (option := _RC_QUOTES.match(self.text, start, self.end)):
            self.doubles_quotes = bool(option[1]) == bool(option[2])
