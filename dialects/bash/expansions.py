"""Writes zsh's parameter expansions for bash, one step at a time, through temporaries where bash cannot nest."""

from __future__ import annotations

import re
from abc import ABC
from typing import NamedTuple

from dialects.code import nodes as code
from dialects.code import tables
from dialects.code.patterns import Pattern, Unsupported, read_pattern
from dialects.code.survey import is_clock_reading
from dialects.code.writer import Writer
from dialects.config import late_token
from dialects.quoting import Expansion, concatenate, quote

_RENAMED = {"HOST": "HOSTNAME", "argv": "@", "ARGC": "#", "GID": "GROUPS", "EGID": "GROUPS"}
_TAKEN = ("BASH", "DIRSTACK", "FUNCNAME", "GROUPS", "PIPESTATUS", "PROMPT_COMMAND", "PROMPT_DIRTRIM", "PS0")
_CONSTANTS = {"ZSH_VERSION": "5.9", "ZSH_NAME": "zsh", "BASH_VERSION": "", "KEYMAP": "main", "ZSH_SUBSHELL": "0"}
_BY_PROMPT = {"USERNAME": r"\u"}
_ONLY_IN_ZSH = frozenset(
    "BUFFER EPOCHREALTIME aliases dirstack epochtime funcfiletrace funcstack functrace history historywords "
    "errnos jobdirs mapfile termcap jobstates jobtexts modules nameddirs options parameters signals sysparams userdirs widgets".split()
)
_EXISTS = {
    "commands": "type -P",
    "functions": "declare -F",
    "aliases": "alias",
    "builtins": "enable",
    "parameters": "declare -p",
}
_KNOWN_FLAGS = frozenset("%@CFLMPQSUVefjklopqrstuvzOa")


class Value(NamedTuple):
    """`text` expands to the value between double quotes. `name` is set while it is simply that of a variable."""

    text: str
    name: str = ""
    kind: str = ""  # array or table; or `unknown` for a variable that no known code sets

    @property
    def is_list(self) -> bool:
        return self.kind in ("array", "table")

    @property
    def each(self) -> str:
        """The name, in the form to which an operator is applied."""
        return f"{self.name}[@]" if self.is_list and self.name != "@" else self.name


def named(name: str, kind: str = "") -> Value:
    if name == "@":
        return Value("${*}", name, "array")
    return Value(f"${{{name}[*]}}" if kind else f"${{{name}}}", name, kind)


def expression(inside: str) -> Value:
    return Value(f"${{{inside}}}")


class Expansions(Writer, ABC):
    dialect = "bash"

    def variable(self, name: str) -> str:
        return f"{name}_" if name in _TAKEN else _RENAMED.get(name, name)

    def kind(self, name: str) -> str:
        return self.survey.kind(name, self.scope).replace("integer", "")

    def pieces(self, word: code.Word, quoted: bool = True) -> list[str]:
        return [
            part.text if isinstance(part, code.Literal) else self.piece(part, quoted or isinstance(outer, code.Quoted))
            for outer in word
            for part in code.flattened((outer,))
        ]

    def piece(self, part: code.Part, quoted: bool) -> str:
        return Expansion(self.part(part, quoted).text)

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
        return named(self.hoist(self.string((part,))))

    def held(self, value: Value) -> Value:
        return value if value.name else named(self.hoist(f'"{value.text}"'))

    def mapped(self, value: Value, operation: str) -> Value:
        """Applies an operator of bash's to a string, or to each element."""
        value = self.held(value)
        if value.is_list:
            return named(self.hoist(f'("${{{value.each}{operation}}}")'), "array")
        return expression(value.name + operation)

    def through(self, helper: str, value: Value, *arguments: str) -> Value:
        """Applies a helper to a string, or to each element."""
        if not value.is_list:
            return named(self.hoist_call(helper, f'"{value.text}"', *arguments))
        result, item = self.hoist("()"), self.temporary()
        call = " ".join((helper, item, f'"${item}"', *arguments))
        self.before.append(f'for {item} in "${{{value.each}}}"; do {call}; {result}+=("${item}"); done')
        return named(result, "array")

    def listed(self, helper: str, value: Value, *arguments: str) -> Value:
        """Calls a helper that makes a list from the elements of `value`."""
        items = f'"${{{value.each}}}"' if value.is_list else f'"{value.text}"'
        return named(self.hoist_call(helper, *arguments, items), "array")

    def parameter(self, node: code.Parameter, quoted: bool) -> Value:
        if unknown := [flag.letter for flag in node.flags if flag.letter not in _KNOWN_FLAGS]:
            raise Unsupported(f"the expansion flag ({unknown[0]})")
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
            if node.flag("v") or subscripts and subscripts[0].flags:
                raise Unsupported("a search or listing of both keys and values")
            value = named(self.hoist(f'("${{!{value.each}}}")'), "array")
        if node.flag("t"):
            kinds = {"array": "array", "table": "association"}
            return expression(f"{self.held(value).name}+{kinds.get(value.kind, 'scalar')}")
        if value.kind == "unknown" and node.flag("j"):
            value = value._replace(kind="array")
        for subscript in subscripts:
            value = self.element(value, subscript)
        return value

    def lookup(self, name: str) -> Value:
        if name in ("?", "status"):
            return Value(f"${{{self.status}}}", self.status * (self.status != "?"))
        if name in ("@", "*", "argv"):
            return named("@")
        if name in self.survey.written or name.isdigit():
            return named(self.variable(name), self.kind(name))
        if not name or name in _CONSTANTS:
            return Value(_CONSTANTS.get(name, ""))
        if name in _ONLY_IN_ZSH:
            raise Unsupported(f"${name}")
        if name in _BY_PROMPT:
            return expression(self.hoist(quote(_BY_PROMPT[name])) + "@P")
        if name == "pipestatus":
            self.features.add("pipestatus")
            return named("_ptrans_pipestatus", "array")
        if name == "EPOCHSECONDS":
            return named(self.hoist_call("builtin printf -v", "'%(%s)T'", "-1"))
        if name == "TTY":
            return Value(f"/dev/${{{self.hoist_call('_ptrans_percent', '%y')}}}")
        if name == "path":
            return self.listed("_ptrans_split", named("PATH"), "inner", ":")
        return self.stock_table(name) or named(self.variable(name), self.kind(name) or self.unset_kind(name))

    def unset_kind(self, name: str) -> str:
        return "unknown" if name.islower() and not (self.survey.config.whole or name.startswith("_ptrans")) else ""

    def stock_table(self, name: str) -> Value | None:
        table = (tables.MODULES if self.survey.config.whole else tables.USUAL).get(name)
        if isinstance(table, dict):
            items = " ".join(f"[{key}]={quote(value)}" for key, value in table.items())
            self.preamble[f"declare -gA _ptrans_{name}=({items}) 2>/dev/null"] = None
            return named(f"_ptrans_{name}", "table")
        return named(self.hoist(quote(table))) if table else None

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

    def element(self, value: Value, subscript: code.Subscript) -> Value:
        if code.literal(subscript.start) in ("@", "*") and not subscript.flags:
            return value._replace(kind="array") if value.kind == "unknown" else value
        if subscript.flags:
            return self.search(value, subscript)
        value = self.held(value)
        if value.kind == "table":
            return named(f"{value.name}[{self.key(subscript)}]")
        if value.kind == "unknown":
            bounds = [self.string(word) for word in (subscript.start, subscript.end) if word]
            return named(self.hoist_call("_ptrans_element", value.name, *bounds))
        if value.name == "@":
            value = named(self.hoist('("$@")'), "array")
        start = self.index(subscript.start, value)
        if not subscript.end:
            return named(f"{value.name}[{start}]") if value.is_list else expression(f"{value.name}:{start}:1")
        count = f"({self.index(subscript.end, value)})-({start})+1"
        if re.fullmatch(r"[-+()\d]+", count):
            first, last = map(int, re.findall(r"\((\d+)\)", count))
            return self.mapped(value, f":{start}:{max(last - first + 1, 0)}")
        return self.mapped(value, f":({start}>0?{start}:0):({count}>0?{count}:0)")

    def key(self, subscript: code.Subscript) -> str:
        word = subscript.start + ((code.Literal(","), *subscript.end) if subscript.end else ())
        return self.operand(self.pieces(word))

    def index(self, word: code.Word, value: Value) -> str:
        """zsh counts from 1, and from the end with a minus sign."""
        text, length = self.arithmetic(word).strip(), f"${{#{value.each}}}"
        if re.fullmatch(r"[1-9]\d*", text):
            return str(int(text) - 1)
        if re.fullmatch(r"-\d+", text):
            return f"{length}{text}"
        held = self.hoist(f"$(({text}))")
        # There is no element 0, so it is looked for past the end.
        return f"({held}>0?{held}-1:{length}+{held})"

    def search(self, value: Value, subscript: code.Subscript) -> Value:
        flags = subscript.flags
        if "w" in flags or "f" in flags:
            value = (
                self.listed("_ptrans_words", value)
                if "w" in flags
                else self.listed("_ptrans_split", value, "inner", "$'\\n'")
            )
        how = next((letter for letter in flags if letter in "rRiI"), "")
        if not how:
            return self.element(value, code.Subscript(subscript.start))
        if value.kind in ("", "table"):
            raise Unsupported(f"the subscript flag ({flags}) on a string or table")
        pattern = self.pattern((code.Quoted(subscript.start),) if "e" in flags else subscript.start)
        value = value._replace(kind="array")
        found, item, count = (
            self.hoist({"i": f"$((${{#{value.each}}} + 1))", "I": "0"}.get(how, "''")),
            self.temporary(),
            self.hoist("0"),
        )
        action = f"{found}=${count if how in 'iI' else item}" + " && break" * how.islower()
        self.before.append(
            f'for {item} in "${{{value.each}}}"; do (( ++{count} )); [[ ${item} == {pattern} ]] && {action}; done'
        )
        return named(found)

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
            raise Unsupported("a replacement that refers to its match")
        replacement = self.pieces(node.operands[1]) if node.operands[1:] else []
        if node.flag("S") and operator in ("/", "//"):
            arguments = (f'"${{{self.hoist(self.pattern_value(pattern))}}}"', concatenate(replacement), operator)
            return self.through("_ptrans_replace_shortest", value, *arguments)
        return self.mapped(value, f"{operator}{self.pattern(pattern)}/{self.operand(replacement)}")

    def default(self, node: code.Parameter, value: Value, quoted: bool) -> Value:
        if not node.name and not node.inner and node.operator == ":-":
            pieces = self.pieces(node.operands[0], quoted)
            return named(self.hoist(concatenate(pieces)))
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

    def filtered(self, value: Value, pattern: str, keep: bool) -> Value:
        sign = "==" if keep else "!="
        if not value.is_list:
            result = self.hoist(f'"{value.text}"')
            self.before.append(f"[[ ${result} {sign} {pattern} ]] || {result}=")
            return named(result)
        result, item = self.hoist("()"), self.temporary()
        self.before.append(
            f'for {item} in "${{{value.each}}}"; do [[ ${item} {sign} {pattern} ]] && {result}+=("${item}"); done'
        )
        return named(result, "array")

    def modify(self, modifier: code.Flag, value: Value) -> Value:
        value = value._replace(kind="") if value.kind == "unknown" else value
        if modifier.letter in ("u", "l"):
            return self.mapped(value, "^^" if modifier.letter == "u" else ",,")
        if modifier.letter in ("s", "gs"):
            old, new = modifier.arguments
            operator = "//" if modifier.letter == "gs" else "/"
            return self.mapped(value, f"{operator}{self.pattern((code.Quoted(old),))}/{self.operand(self.pieces(new))}")
        if modifier.letter == "c":
            raise Unsupported("the modifier :c")
        return self.through("_ptrans_modify", value, modifier.letter, *map(self.string, modifier.arguments))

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
        if "C" in letters:
            value = self.through("_ptrans_capitalize", value)
        if letters.count("%") > 1:
            value = self.substituted(value)
        if "%" in letters:
            value = self.through("_ptrans_percent", value)
        for letter in "qQ":
            value = self.through("_ptrans_modify", value, letter) if letter in letters else value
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

    def pattern(self, word: code.Word) -> str:
        return self.written_pattern(read_pattern(word, "zsh", self.survey.extended_glob))

    def written_pattern(self, pattern: Pattern) -> str:
        written, text = "", ""
        for piece in pattern:
            if piece.kind == "text":
                text += piece.text
                continue
            written, text = written + self.pattern_text(text), ""
            if piece.kind == "group":
                self.preamble["shopt -s extglob"] = None
                written += f"{piece.text}({'|'.join(map(self.written_pattern, piece.choices))})"
            elif piece.part:
                value = self.part(piece.part, quoted=True)
                active = isinstance(piece.part, code.Parameter) and "~" in piece.part.prefix
                written += self.active_pattern(value).text if active else f'"{value.text}"'
            else:
                written += re.sub(r"(?<!\\)[ ;&|<>()/}]", r"\\\g<0>", piece.text)
        return written + self.pattern_text(text)

    def active_pattern(self, value: Value) -> Value:
        self.preamble["shopt -s extglob"] = None
        return self.through("_ptrans_pattern", value)

    def pattern_value(self, word: code.Word) -> str:
        """A word whose value is the pattern."""
        if len(word) == 1 and isinstance(word[0], code.Parameter) and "~" in word[0].prefix:
            return self.active_pattern(self.parameter(word[0], quoted=True)).text
        if code.literal(word) is None or re.search("['\"]", pattern := self.pattern(word)):
            raise Unsupported("this pattern under the flag (S)")
        return quote(pattern)

    def arithmetic(self, word: code.Word) -> str:
        parts = list(code.flattened(word))
        expansions = iter([part for part in parts if not isinstance(part, code.Literal)])
        text = code.sketch(word)
        if re.search(r"\d\.|\.\d|\[#|##|\^\^|\w\(", text):
            raise Unsupported("arithmetic beyond integers")
        text = re.sub(r"(?<![\w#\0])0+(?=\d)", "", text)
        brackets: list[str] = []

        def token(found: re.Match[str]) -> str:
            if found[0] == "\0":
                return self.number(next(expansions), glued=bool(re.search(r"[\w#\0]$", text[: found.start()])))
            if found[0] == "]":
                return brackets.pop() if brackets else "]"
            if found["code"]:
                return self.hoist_call("builtin printf -v", "%d", f'"\'{self.lookup(found["name"]).text}"')
            value = self.lookup(found["name"])
            if found["open"]:
                brackets.append("]" if value.kind == "table" else ")-1]")
                return f"{value.name}[{'(' * (value.kind != 'table')}"
            padded = found["name"] in self.survey.zero_padded and not re.match(r"\s*[-+]?=[^=]", text[found.end() :])
            return f"10#0{value.text}" if padded else value.name or value.text

        return re.sub(r"\0|\]|(?<![\w#\0])(?P<code>#)?(?P<name>[A-Za-z_]\w*)(?P<open>\[)?(?!\0)", token, text)

    def number(self, part: code.Part, glued: bool) -> str:
        padded = is_clock_reading(part) or (isinstance(part, code.Parameter) and part.name in self.survey.zero_padded)
        return "10#0" * (padded and not glued) + self.part(part, quoted=True).text
