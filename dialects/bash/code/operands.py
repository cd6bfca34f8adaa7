"""Writes zsh's patterns, arithmetic and subscripts for bash."""

from __future__ import annotations

import re
from abc import ABC

from dialects.bash.code.values import Value, Values, expression, named
from dialects.code import nodes as code
from dialects.code.evaluating.patterns import Pattern, Unsupported
from dialects.code.writing.quoting import quote
from dialects.code.writing.survey import is_clock_reading


def _binds_otherwise(text: str) -> bool:
    """zsh's bit operators bind more tightly than its arithmetic ones and its comparisons. bash's do not."""
    if inner := re.search(r"\([^()]*\)", text):
        return _binds_otherwise(inner[0][1:-1]) or _binds_otherwise(text.replace(inner[0], "0"))
    for term in re.split(r"&&|\|\||[?:,;]|(?<![<>=!])=(?!=)", text):
        masks, shifts = re.search(r"[&|^]", term), re.search("<<|>>", term)
        calculates = re.search(r"[\w\0\]]\s*[-+*/%]+\s*[\w\0]", term)
        if (calculates and (masks or shifts)) or (masks and re.search("[<>=]", re.sub("<<|>>", "", term))):
            return True
    return False


class Operands(Values, ABC):
    def pattern(self, word: code.Word) -> str:
        return self.written_pattern(self.survey.semantics.patterns(word, self.survey.extended_glob).read())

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
            return self.active_pattern(self.part(word[0], quoted=True)).text
        if code.literal(word) is None or re.search("['\"]", pattern := self.pattern(word)):
            raise Unsupported("this pattern under the flag (S)")
        return quote(pattern)

    def arithmetic(self, word: code.Word) -> str:
        parts = list(code.flattened(word))
        expansions = iter([part for part in parts if not isinstance(part, code.Literal)])
        text = code.sketch(word)
        if re.search(r"\d\.|\.\d|\[#|##|\^\^|\w\(", text):
            raise Unsupported("arithmetic beyond integers")
        if re.search(r"""['"`{}]""", text) or text.count("(") != text.count(")"):
            raise Unsupported("malformed arithmetic")
        if _binds_otherwise(text):
            self.differs("a bit operator beside others, without parentheses,")
        text = re.sub(r"\b\d[\d_]*\b", lambda found: found[0].replace("_", ""), text)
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
            padded = self.is_padded(found["name"]) and not re.match(r"\s*[-+]?=[^=]", text[found.end() :])
            return f"10#0{value.text}" if padded else value.name or value.text

        return re.sub(r"\0|\]|(?<![\w#\0])(?P<code>#)?(?P<name>[A-Za-z_]\w*)(?P<open>\[)?(?!\0)", token, text)

    def is_padded(self, name: str) -> bool:
        """For a variable in arithmetic: whether it may start with a zero."""
        if self.survey.is_given(name, r"-?\d*\.\d+"):
            raise Unsupported("arithmetic beyond integers")
        return name in self.survey.zero_padded or self.survey.is_given(name, r"0\d+")

    def number(self, part: code.Part, glued: bool) -> str:
        padded = is_clock_reading(part) or (isinstance(part, code.Parameter) and self.is_padded(part.name))
        return "10#0" * (padded and not glued) + self.part(part, quoted=True).text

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
        start = self.index(subscript.start, value, starts_range=bool(subscript.end))
        if not subscript.end:
            if value.is_list and not start.isdecimal():  # bash complains about an index before the first
                start = f"{start}<0?${{#{value.each}}}:{start}"
            return named(f"{value.name}[{start}]") if value.is_list else expression(f"{value.name}:{start}:1")
        count = f"({self.index(subscript.end, value)})-({start})+1"
        if re.fullmatch(r"[-+()\d]+", count):
            last, first = map(int, re.findall(r"\((\d+)\)", count))
            return self.mapped(value, f":{start}:{max(last - first + 1, 0)}")
        # A range that starts before a string is cut to fit, and one that starts before an array is empty.
        before = "0" if value.is_list else f"({count})+({start})"
        held = self.hoist(f"$(({start} < 0 ? {before} : {count}))")
        return self.mapped(value, f":({start}>0?{start}:0):({held}>0?{held}:0)")

    def key(self, subscript: code.Subscript) -> str:
        word = subscript.start + ((code.Literal(","), *subscript.end) if subscript.end else ())
        return self.operand(self.pieces(word))

    def index(self, word: code.Word, value: Value, starts_range: bool = False) -> str:
        """zsh counts from 1, and from the end with a minus sign."""
        text, length = self.arithmetic(word).strip(), f"${{#{value.each}}}"
        if text.isdecimal() and (starts_range or int(text)):
            return str(max(int(text) - 1, 0))
        if re.fullmatch(r"-\d+", text):
            return f"{length}{text}"
        held = self.hoist(f"$(({text}))")
        # There is no element 0: a range starts at the first instead, and alone it is looked for past the end.
        return f"({held}<0?{length}+{held}:{held}?{held}-1:{0 if starts_range else length})"

    def search(self, value: Value, subscript: code.Subscript) -> Value:
        separator = re.search(r"s(\W)(.*?)\1", subscript.flags)
        flags = subscript.flags.replace(separator[0], "") if separator else subscript.flags
        if set(flags) - set("rRiIwef"):
            raise Unsupported(f"the subscript flag ({subscript.flags})")
        if separator and "w" in flags:
            value = self.filtered(self.listed("_ptrans_split", value, "inner", quote(separator[2])), "''", keep=False)
        elif "w" in flags or "f" in flags:
            value = (
                self.listed("_ptrans_words", value)
                if "w" in flags
                else self.listed("_ptrans_split", value, "inner", "$'\\n'")
            )
        how = next((letter for letter in flags if letter in "rRiI"), "")
        if not how:
            return self.element(value, code.Subscript(subscript.start))
        pattern = self.pattern((code.Quoted(subscript.start),) if "e" in flags else subscript.start)
        if value.kind == "table" and how in "iI":
            keys = self.filtered(named(self.hoist(f'("${{!{value.each}}}")'), "array"), pattern, keep=True)
            return keys if how == "I" else expression(f"{keys.name}[0]")
        if value.kind == "table" or (not value.kind and how in "rR"):
            raise Unsupported(f"the subscript flag ({flags}) on a string or table")
        if not value.kind:
            name = self.held(value).name
            head = self.hoist(f"${{{name}{'%%' if how == 'i' else '%'}{pattern}*}}")
            return Value(f"$(({f'${{#{head}}} == ${{#{name}}} ? 0 : ' * (how == 'I')}${{#{head}}} + 1))")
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
