"""Turns shfmt's tree of a script into ours."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace
from functools import reduce

from dialects.code import nodes as code
from dialects.code.arithmetic.parser import parse, parse_loop
from dialects.code.reading import shfmt
from dialects.code.reading.brackets import Unclosed
from dialects.code.reading.comments import prose
from dialects.code.reading.edited import Edited
from dialects.code.reading.shfmt import Json
from dialects.code.reading.word_reader import NAME, WordReader
from dialects.reporting.diagnostics import Source, Span

DECLARING = ("declare", "export", "float", "integer", "local", "readonly", "typeset")
_LARGE = 20_000  # characters from which it pays to parse each function only when it is needed
# A lone call with plain arguments is the usual substitution, and needs no parser.
_RESERVED = "|".join(
    """case coproc do done elif else esac fi for foreach function if let nocorrect noglob repeat select then time until
    while""".split()
)
_PLAIN_CALL = re.compile(rf" *(?!(?:{_RESERVED}|{'|'.join(DECLARING)})\b)\w[\w.-]*( +[\w./-]+)* *")


def _joined(operator: str, tests: list[code.Test]) -> code.Test:
    return tests[0] if len(tests) == 1 else code.Test(operator, tests=tuple(tests))


class StatementReader:
    """A dialect names its language and its words, and adds the forms that are its own."""

    language: str  # as shfmt calls it
    words: type[WordReader]

    @classmethod
    def read_script(cls, text: str, span: Span) -> code.Block:
        if _PLAIN_CALL.fullmatch(text):
            return (code.Statement(code.Simple(tuple((code.Literal(word, False),) for word in text.split())), span),)
        return cls(cls.prepared(text), span, own_lines=False).file()

    @classmethod
    def read_file(cls, source: Source) -> code.Block:
        edited, whole = cls.prepared(source.text), Span(source, 0, len(source.text))
        return cls(edited, whole, own_lines=True, hollow=len(source.text) > _LARGE).file()

    @classmethod
    def syntax_error(cls, text: str) -> str | None:
        return shfmt.first_complaint(cls.prepared(text).skeleton, cls.language)

    @staticmethod
    def prepared(text: str) -> Edited:
        """The text in forms that shfmt can read."""
        return Edited(text)

    def __init__(
        self, edited: Edited, span: Span, own_lines: bool, hollow: bool = False, only: str | None = None
    ) -> None:
        """`only` is a part of the skeleton, in its place."""
        self.edited, self.whole, self.own_lines, self.hollow = edited, span, own_lines, hollow
        self.parsed = shfmt.parse(only or edited.skeleton, self.language, hollow)

    def file(self) -> code.Block:
        return self.block(self.parsed.tree.get("Stmts"))

    def block(self, statements: Iterable[Json] | None) -> code.Block:
        return tuple(self.statement(statement) for statement in statements or ())

    def statement(self, node: Json) -> code.Statement:
        try:
            command = self.command(node["Cmd"]) if "Cmd" in node else code.Simple()
            redirects = tuple(map(self.redirect, node.get("Redirs", ())))
        except Unclosed as error:
            command, redirects = code.Unreadable(f"{error} is not closed", self.text(node)), ()
        background = bool(node.get("Background") or node.get("Disown"))
        comments = prose(comment.get("Text", "") for comment in node.get("Comments", ()) if self.is_near(comment, node))
        return code.Statement(command, self.span(node), redirects, "Negated" in node, background, comments)

    def is_near(self, comment: Json, statement: Json) -> bool:
        """Whether no empty line parts a comment from its statement."""
        return all(self.edited.line(row).strip() for row in range(comment["Pos"]["Line"] + 1, statement["Pos"]["Line"]))

    def command(self, node: Json) -> code.Command:
        match node["Type"]:
            case "CallExpr":
                return self.simple(node)
            case "DeclClause":
                return self.declaration(node["Variant"]["Value"], node.get("Args", ()))
            case "BinaryCmd":
                return code.Chain(node["Op"], self.statement(node["X"]), self.statement(node["Y"]))
            case "Block" | "Subshell":
                return code.Group(self.block(node.get("Stmts")), node["Type"] == "Subshell")
            case "IfClause":
                return self.branch(node)
            case "WhileClause":
                keyword = "until" if node.get("Until") else "while"
                return code.While(keyword, self.block(node.get("Cond")), self.block(node.get("Do")))
            case "ForClause" if not node.get("Select"):
                return self.loop(node["Loop"], self.block(node.get("Do")))
            case "CaseClause":
                return code.Case(self.word(node["Word"]), tuple(map(self.arm, node.get("Items", ()))))
            case "TestClause":
                return self.test(node["X"])
            case "ArithmCmd":
                return code.Calculate(self.reader(node, 2).term())
            case "LetClause":
                terms = [parse(self.word(expression), self.words.notation) for expression in node["Exprs"]]
                return code.Calculate(reduce(lambda left, right: code.Operation(",", (left, right)), terms))
            case "FuncDecl":
                return self.function(node)
            case "TimeClause" if "Stmt" in node:
                return code.Group((self.statement(node["Stmt"]),))
        return code.Unreadable("this kind of statement is not translated", self.text(node))

    def simple(self, node: Json) -> code.Command:
        arguments = node.get("Args", ())
        first = self.text(arguments[0]) if arguments else ""
        if self.seen(node) == shfmt.UNREADABLE:
            line = node["Pos"]["Line"]
            complaint = re.sub(r": `x[^`]*`$", "", self.parsed.complaints.get(line, "syntax error"))  # a hidden word
            return code.Unreadable(complaint, self.edited.line(line))
        if first in DECLARING:
            return self.declaration(first, [{"Naked": True, "Value": word} for word in arguments[1:]])
        return code.Simple(tuple(map(self.word, arguments)), tuple(map(self.assign, node.get("Assigns", ()))))

    def declaration(self, verb: str, arguments: Iterable[Json]) -> code.Declare:
        options, assigns, computed = "", [], []
        for argument in arguments:
            # What shfmt takes for a name may be the mask of a word that it cannot read.
            if "Name" in argument and self.text(argument["Name"]) == argument["Name"]["Value"]:
                assigns.append(self.assign(argument))
                continue
            node = argument if "Name" in argument else argument["Value"]
            text = self.text(node)
            name, equals, value = text.partition("=")
            if text.startswith(("-", "+")) or text.isdigit():
                # h and H only hide a variable from listings.
                options += re.sub(r"^\+[hH]+$|(?<=\+).*|^-+", "", text)
            elif NAME.fullmatch(name):
                span = self.span(node)
                word = self.words(value, span, self.read_script).whole() if equals else None
                assigns.append(code.Assign(name, word, span=span))
            else:
                computed.append(self.word(node))
        return code.Declare(verb, options, tuple(assigns), tuple(computed))

    def assign(self, node: Json) -> code.Assign:
        name, subscript = node["Name"]["Value"], None
        if "Index" in node:
            reader = self.reader(node)
            reader.at = len(name)
            subscript = reader.subscripts(limit=1)[0]
        assign = code.Assign(name, None, None, subscript, "Append" in node, self.span(node.get("Value", node)))
        if "Array" in node:
            return replace(assign, items=tuple(map(self.item, node["Array"].get("Elems", ()))))
        if "Value" in node:
            return replace(assign, value=self.word(node["Value"]))
        return assign if node.get("Naked") else replace(assign, value=())

    def item(self, node: Json) -> code.Item:
        value = self.word(node["Value"]) if "Value" in node else ()
        return code.Item(value, self.word(node["Index"]) if "Index" in node else None)

    def branch(self, node: Json) -> code.If:
        other = node.get("Else", {})
        no = (
            (code.Statement(self.branch(other), self.span(other)),)
            if "Cond" in other
            else self.block(other.get("Then"))
        )
        return code.If(self.block(node.get("Cond")), self.block(node.get("Then")), no)

    def loop(self, header: Json, body: code.Block) -> code.Command:
        if header["Type"] == "CStyleLoop":
            return parse_loop(self.reader(header, 2).arithmetic(), body, self.words.notation)
        words = tuple(map(self.word, header.get("Items", ()))) if "InPos" in header else (code.reference("@"),)
        return code.ForEach(self.text(header["Name"]), words, body)

    def arm(self, node: Json) -> code.Arm:
        patterns = tuple(self.word(pattern) for pattern in node["Patterns"])
        return code.Arm(patterns, self.block(node.get("Stmts")), node.get("Op", ";;"))

    def test(self, node: Json) -> code.Test:
        """shfmt nests && || and ! to the right, whatever their precedence, so they are grouped anew."""
        choices: list[list[code.Test]] = [[]]
        negated = False
        for token in self.test_tokens(node):
            if isinstance(token, code.Test):
                choices[-1].append(code.Test("!", tests=(token,)) if negated else token)
                negated = False
            elif token == "||":
                choices.append([])
            negated ^= token == "!"
        return _joined("||", [_joined("&&", tests) for tests in choices])

    def test_tokens(self, node: Json) -> list[code.Test | str]:
        operator, sides = node.get("Op", "("), [node[side] for side in "XY" if side in node]
        if node["Type"] == "Word":
            return [code.Test("-n", (self.word(node),))]
        if operator == "(":
            return [code.Test("(", tests=(self.test(sides[0]),))]
        if operator == "!":
            return ["!", *self.test_tokens(sides[0])]
        if operator in ("&&", "||"):
            return [*self.test_tokens(sides[0]), operator, *self.test_tokens(sides[1])]
        return [code.Test("==" if operator == "=" else operator, tuple(map(self.word, sides)))]

    def function(self, node: Json) -> code.Command:
        def read() -> code.Block:
            if self.hollow:
                place = node["Body"]["Pos"]
                text = "\n" * (place["Line"] - 1) + " " * self.column(place) + self.seen(node["Body"])
                body = type(self)(self.edited, self.whole, own_lines=True, only=text).file()[0]
            else:
                body = self.statement(node["Body"])
            plain = isinstance(body.command, code.Group) and not body.command.subshell and not body.redirects
            return body.command.body if plain and isinstance(body.command, code.Group) else (body,)

        body = code.Script(read, self.text(node["Body"]))
        written = node.get("Names", [node["Name"]] if "Name" in node else ())
        names = [code.literal(self.word(name)) or self.text(name) for name in written] or [""]
        if any("{" in name for name in names):
            return code.Unreadable("braces in the name of a function are not expanded", self.source(node))
        if len(names) == 1:
            return code.Function(names[0], body)
        return code.Group(tuple(code.Statement(code.Function(name, body), self.span(node)) for name in names))

    def redirect(self, node: Json) -> code.Redirect:
        descriptor = node.get("N", {}).get("Value", "")
        if node["Op"] not in ("<<", "<<-"):
            return code.Redirect(descriptor + node["Op"], self.word(node["Word"]))
        delimiter = self.text(node["Word"])
        text = self.text(node["Hdoc"]) if "Hdoc" in node else ""
        if text.lstrip("\t") in ("", code.sketch(self.word(node["Word"]))):  # it has no line at all
            return code.Redirect(descriptor + "<", (code.Literal("/dev/null"),))
        text = re.sub(rf"\n?\t*(?:{re.escape(code.sketch(self.word(node['Word'])))})?\Z", "", text, count=1)
        text = re.sub(r"(?m)^\t+", "", text) if node["Op"] == "<<-" else text
        if re.search(r"""['"\\]""", delimiter):
            return code.Redirect(descriptor + "<<<", (code.Literal(text),))
        parts = self.words(text, self.span(node), self.read_script).quoted(escapable="")
        return code.Redirect(descriptor + "<<<", (code.Quoted(parts),))

    def word(self, node: Json) -> code.Word:
        return self.reader(node).whole()

    def reader(self, node: Json, margin: int = 0) -> WordReader:
        text = self.text(node)
        return self.words(text[margin : len(text) - margin], self.span(node), self.read_script)

    def seen(self, node: Json) -> str:
        """What shfmt saw of a node."""
        return self.parsed.text[node["Pos"]["Offset"] : node["End"]["Offset"]].decode(errors="surrogateescape")

    def text(self, node: Json) -> str:
        return self.edited.text[self.offset(node["Pos"]) : self.offset(node["End"])]

    def source(self, node: Json) -> str:
        return self.edited.source[slice(*self.stretch(node))]

    def span(self, node: Json) -> Span:
        return Span(self.whole.source, *self.stretch(node)) if self.own_lines else self.whole

    def stretch(self, node: Json) -> tuple[int, int]:
        start, end = (self.edited.in_source(self.offset(node[side])) for side in ("Pos", "End"))
        return start, end

    def offset(self, place: Json) -> int:
        """The lines that shfmt could not read have another length in its text, so its offsets do not hold in ours."""
        return self.edited.offset(place.get("Line", 1), self.column(place))

    def column(self, place: Json) -> int:
        text, offset = self.parsed.text, place.get("Offset", 0)
        start = text.rfind(b"\n", 0, offset) + 1
        return offset - start if self.edited.is_ascii else len(text[start:offset].decode(errors="surrogateescape"))
