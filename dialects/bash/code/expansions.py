"""Writes zsh's parameter expansions for bash, one step at a time, through temporaries where bash cannot nest."""

from __future__ import annotations

import re
from abc import ABC
from dataclasses import replace

from dialects.bash.code.operands import Operands
from dialects.bash.code.values import Value, expression, named
from dialects.code import nodes as code
from dialects.code.evaluating.patterns import Unsupported, posix_regex
from dialects.code.prompt_text import PromptText
from dialects.code.writing.quoting import Expansion, concatenate, indented
from dialects.emitting.config import late_token

_EXISTS = {
    "commands": "type -P",
    "functions": "declare -F",
    "aliases": "alias",
    "builtins": "enable",
    "parameters": "declare -p",
}
_KNOWN_FLAGS = frozenset("%@CDFLMPQSUVefjklopqrstuvzOa")


class Expansions(Operands, ABC):
    def pieces(self, word: code.Word, quoted: bool = True) -> list[str]:
        pieces: list[str] = []
        for outer in word:
            for part in code.flattened((outer,)):
                if isinstance(part, (code.Literal, PromptText)):
                    pieces += [part.text] if isinstance(part, code.Literal) else self.spelled(part)
                else:
                    pieces.append(self.piece(part, quoted or isinstance(outer, code.Quoted)))
        return pieces

    def piece(self, part: code.Part, quoted: bool) -> str:
        return Expansion(self.safely(part, self.part(part, quoted)))

    def safely(self, part: code.Part, value: Value) -> str:
        """The text of a value, which may be unset even under `set -u`."""
        is_plain = isinstance(part, code.Parameter) and value.text == f"${{{value.name}}}" and value.name.isidentifier()
        is_unsure = is_plain and isinstance(part, code.Parameter) and not self.survey.is_set(part.name, self.scope)
        if value.kind == "unknown":
            return f"${{{value.name}[*]-}}"
        return f"${{{value.name}-}}" if is_unsure and not value.name.startswith("_ptrans") else value.text

    def part(self, part: code.Part, quoted: bool) -> Value:
        match part:
            case code.Parameter():
                return self.parameter(part, quoted)
            case code.Output():
                return Value(self.output(part))
            case code.Arithmetic():
                return Value(f"$(({self.arithmetic(part.expression)}))")
            case code.Quoted(parts=(only,)) if not isinstance(only, code.Literal):
                return self.part(only, quoted=True)
            case code.Unreadable():
                raise Unsupported(part.source)
        return named(self.variable_with(self.pieces((part,))))

    def parameter(self, node: code.Parameter, quoted: bool) -> Value:
        if unknown := [flag.letter for flag in node.flags if flag.letter not in _KNOWN_FLAGS]:
            raise Unsupported(f"the expansion flag ({unknown[0]})")
        letters = "".join(flag.letter for flag in node.flags)
        if found := re.search("qq+|[Vz]", letters):
            self.differs(f"the expansion flag ({found[0]})")
        if "+" in node.prefix:
            return self.is_set(node)
        if node.name in ("jobstates", "jobtexts", "jobdirs") and "#" in node.prefix and not node.subscripts:
            return expression(self.hoist(r"'\j'") + "@P")
        value = self.subject(node, quoted)
        spread = node.flag("@") or node.name == "@" or any(code.literal(s.start) == "@" for s in node.subscripts)
        if value.is_list and quoted and not spread and "#" not in node.prefix:
            value = self.joined(node, value)
        if node.operator:
            value = self.operate(node, value, quoted)
        for modifier in node.modifiers:
            value = self.modify(modifier, value)
        if "#" in node.prefix:
            if value.kind == "unknown":
                return named(self.hoist_call("_ptrans_length", value.name))
            return expression("#" + self.held(value).each)
        return self.flagged(node, value, quoted, bool(spread))

    def subject(self, node: code.Parameter, quoted: bool) -> Value:
        subscripts = node.subscripts
        if node.name in _EXISTS and subscripts:
            return Value(f"$({_EXISTS[node.name]} -- {self.string(subscripts[0].start)} 2>/dev/null)")
        value = self.part(node.inner, quoted) if node.inner else self.lookup(node.name)
        if isinstance(node.inner, code.Parameter) and node.inner.flag("s") and not node.inner.flag("@"):
            value = self.filtered(value, "''", keep=False)  # empty fields do not survive nesting
        if isinstance(node.inner, code.Output) and not quoted and (subscripts or "#" in node.prefix):
            value = self.listed("_ptrans_words", value)
        if node.flag("P"):
            value = named(self.hoist(f'"${{!{self.held(value).name}}}"'))
        if value.kind == "table" and node.flag("k"):
            if subscripts and (node.flag("v") or subscripts[0].flags):
                raise Unsupported("a search for keys")
            if not (node.flag("o") or node.flag("O")):
                self.warn_of_key_order()
            value = self.pairs(value) if node.flag("v") else named(self.hoist(f'("${{!{value.each}}}")'), "array")
        if node.flag("t"):
            kinds = {"array": "array", "table": "association"}
            return expression(f"{self.held(value).name}+{kinds.get(value.kind, 'scalar')}")
        if value.kind == "unknown" and node.flag("j"):
            value = value._replace(kind="array")
        for subscript in subscripts:
            value = self.element(value, subscript)
        return value

    def is_set(self, node: code.Parameter) -> Value:
        if node.name in _EXISTS and node.subscripts:
            if node.name == "functions" and self.is_defined(code.literal(node.subscripts[0].start) or "\0"):
                return Value("1")
            result, name = self.hoist("0"), self.string(node.subscripts[0].start)
            self.before.append(f"{_EXISTS[node.name]} -- {name} >/dev/null 2>&1 && {result}=1")
            return named(result)
        value = self.subject(node, quoted=True)
        if node.subscripts and node.subscripts[0].flags:
            return Value(f"$((${{#{self.held(value).name}}} > 0))")
        return Value(f"$((0${{{self.held(value).each}+1}}))")

    def joined(self, node: code.Parameter, value: Value) -> Value:
        flag = node.flag("j")
        if not flag and not node.flag("F"):
            return Value(value.text)
        separator = self.string(flag.arguments[0]) if flag else "$'\\n'"
        return named(self.listed("_ptrans_join", value, separator).name)

    def operate(self, node: code.Parameter, value: Value, quoted: bool) -> Value:
        operator, operands = node.operator, node.operands
        value = value._replace(kind="") if value.kind == "unknown" else value
        if operator == "::=":
            self.before.append(f"{value.name}={self.string(operands[0])}")
            return value
        if operator[-1] in "-+=?":
            return self.default(node, value, quoted)
        if operator == ":":
            return self.mapped(value, "".join(f":({self.arithmetic(word)})" for word in operands))
        if operator == ":#":
            return self.filtered(value, self.pattern(operands[0]), keep=bool(node.flag("M")))
        if node.flag("M") and operator[0] in "#%" and not value.is_list:
            value = self.held(value)
            rest = self.held(self.mapped(value, operator + self.pattern(operands[0])))
            return expression(f'{value.name}{"%" if operator[0] == "#" else "#"}"{rest.text}"')
        if operator[0] in "#%" and not node.flag("S"):
            return self.mapped(value, operator + self.pattern(operands[0]))
        if operator not in ("/", "//", "/#", "/%", "//#", "//%"):
            raise Unsupported(f"the expansion operator {operator}")
        return self.replaced(node, value)

    def replaced(self, node: code.Parameter, value: Value) -> Value:
        operator, pattern = node.operator.replace("//#", "/#").replace("//%", "/%"), node.operands[0]
        if re.search(r"\(#[bm]\)", code.sketch(pattern)):
            return self.replaced_by_match(node, self.held(value), operator)
        replacement = self.pieces(node.operands[1]) if node.operands[1:] else []
        if node.flag("S") and operator in ("/", "//"):
            arguments = (f'"${{{self.hoist(self.pattern_value(pattern))}}}"', concatenate(replacement), operator)
            return self.through("_ptrans_replace_shortest", value, *arguments)
        return self.mapped(value, f"{operator}{self.pattern(pattern)}/{self.operand(replacement)}")

    def replaced_by_match(self, node: code.Parameter, value: Value, operator: str) -> Value:
        """The replacement is made anew for each match, since it reads MATCH or match."""
        if value.is_list or node.flag("S"):
            raise Unsupported("a replacement in an array, or a shortest one, that refers to its match")
        rest, done = self.hoist(f'"{value.text}"'), self.hoist("''")
        matches = self.matching(f'"${rest}"', node.operands[0], "^" * (operator == "/#"), "$" * (operator == "/%"))
        head = f'${{{rest}{"%" if operator == "/%" else "%%"}"$MATCH"{"*" * (operator != "/%")}}}'
        with self.steps() as steps:
            replacement = self.string(node.operands[1]) if node.operands[1:] else ""
        tail = "" if operator == "/%" else f'${{{rest}#*"$MATCH"}}'
        again = f"[[ $MATCH && ${rest} ]] || break" if operator == "//" else "break"
        body = [f"{done}+={head} {rest}={tail}", *steps, f"{done}+={replacement}", again]
        self.before += [f"while {matches}; do", *indented(body), "done"]
        return Value(f"${{{done}}}${{{rest}}}")

    def matching(self, subject: str, pattern: code.Word, start: str = "^", end: str = "$") -> str:
        """A command that matches a pattern with backreferences."""
        self.features.add("regex")
        captured: list[bool] = []
        regex = posix_regex(self.survey.semantics.patterns(pattern, extended=True).read(), captured)
        groups = [str(number) for number, counts in enumerate(captured, start=1) if counts]
        anchored = self.string((code.Literal(start), *regex, code.Literal(end)))
        return " ".join(["_ptrans_matches", subject, anchored, *groups])

    def default(self, node: code.Parameter, value: Value, quoted: bool) -> Value:
        if not node.name and not node.inner and node.operator == ":-":
            pieces = self.pieces(node.operands[0], quoted)
            return named(self.hoist(concatenate(pieces)))
        if node.name.isdigit() and node.operator[-1] == "=":
            either = self.default(replace(node, operator=node.operator[:-1] + "-"), value, quoted)
            self.before.append(self.set_argument(int(node.name), f'"{either.text}"'))
            return value
        value = self.held(value)
        with self.steps() as before:
            operand = self.operand(self.pieces(node.operands[0], quoted))
        name = value.each.replace("[@]", "[*]")
        if any("$(" in line for line in before):
            # A command in the operand runs only if the operand is used.
            used = f"[[ {'! ' * (node.operator[-1] != '+')}${{{name}{node.operator[:-1]}+1}} ]]"
            before = [f"if {used}; then", *["  " + line for line in before], "fi"]
        self.before += before
        if value.is_list and node.operator[-1] == "-":
            return self.mapped(value, node.operator + operand)
        return expression(name + node.operator + operand)

    def modify(self, modifier: code.Flag, value: Value) -> Value:
        value = value._replace(kind="") if value.kind == "unknown" else value
        if modifier.letter in ("u", "l"):
            return self.mapped(value, "^^" if modifier.letter == "u" else ",,")
        if modifier.letter in ("s", "gs"):
            old, new = modifier.arguments
            if "&" in code.sketch(new):
                self.differs("an & in the modifier :s")
            operator = "//" if modifier.letter == "gs" else "/"
            return self.mapped(value, f"{operator}{self.pattern((code.Quoted(old),))}/{self.operand(self.pieces(new))}")
        if modifier.letter == "t" and not (modifier.arguments or value.is_list):
            name = self.held(value).name
            return expression(self.hoist(f'${{{name}%"${{{name}##*[!/]}}"}}') + "##*/")
        if modifier.letter == "c":
            raise Unsupported("the modifier :c")
        return self.modified(value, modifier.letter, *map(self.string, modifier.arguments))

    def modified(self, value: Value, letter: str, *arguments: str) -> Value:
        self.features.add("modifier-" + {"Q": "unquote", "A": "real", "P": "real"}.get(letter, letter))
        return self.through("_ptrans_modify", value, letter, *arguments)

    def flagged(self, node: code.Parameter, value: Value, quoted: bool, spread: bool) -> Value:
        """In the order in which zsh applies the flags."""
        letters = "".join(flag.letter for flag in node.flags)
        if letters and value.kind == "unknown":
            value = named(value.name)
        splits = node.flag("s") or node.flag("f")
        if value.is_list and (splits or "j" in letters or "F" in letters):
            value = self.joined(node, value)
        if splits:
            separator = self.string(splits.arguments[0]) if splits.arguments else "$'\\n'"
            value = self.listed(
                "_ptrans_split", value, "all" if quoted and spread else "ends" if quoted else "inner", separator
            )
        elif "=" in node.prefix or "z" in letters:
            value = self.listed("_ptrans_words", value)
        if "U" in letters or "L" in letters:
            value = self.mapped(value, "^^" if "U" in letters else ",,")
        if "D" in letters:
            value = self.mapped(value, '/#"$HOME"/\\~')
        if "C" in letters:
            value = self.through("_ptrans_capitalize", value)
        if letters.count("%") > 1:
            value = self.substituted(value)
        if "%" in letters:
            value = self.with_escapes_read(value)
        for letter in "qQ":
            value = self.modified(value, letter) if letter in letters else value
        if value.is_list:
            value = self.ordered(letters, value)
        for flag in node.flags:
            if flag.letter in "lr" and flag.arguments:
                width, *fills = flag.arguments
                value = self.through(
                    "_ptrans_pad", value, flag.letter, f"$(({self.arithmetic(width)}))", *map(self.string, fills)
                )
        if "e" in letters:
            if not self.survey.config.whole:
                raise Unsupported("the expansion flag (e)")
            value = self.through("_ptrans_substitute", value)
        return value

    def with_escapes_read(self, value: Value) -> Value:
        """Outside the prompt itself, `%?` is the status of the code's own last command."""
        status = f"_ptrans_status=${{{self.status}}} " * (self.survey.shows_status and self.status != "_ptrans_status")
        return self.through(f"{status}_ptrans_percent", value)

    def reads_status(self, node: code.Code) -> bool:
        prints = isinstance(node, code.Simple) and code.command_name(node) == "print"
        expands = isinstance(node, code.Parameter) and bool(node.flag("%"))
        return super().reads_status(node) or (self.survey.shows_status and (prints or expands))

    def substituted(self, value: Value) -> Value:
        """What PROMPT_SUBST makes of a value. Where it is off, each substitution is the text that it was."""
        config = self.survey.config
        if "promptsubst" in config.options and self.scope not in self.survey.without_subst:
            return self.through("_ptrans_substitute", value)
        for number, late in enumerate(config.late, start=1):
            value = self.mapped(value, f"//{self.pattern_text(late_token(number))}/{self.operand([late.span.text])}")
        return value

    def ordered(self, letters: str, value: Value) -> Value:
        if "u" in letters:
            value = self.listed("_ptrans_unique", value)
        if "a" not in letters and ("o" in letters or "O" in letters):
            value = self.listed("_ptrans_sort", value)
        return self.listed("_ptrans_reverse", value) if "O" in letters else value
