"""Writes zsh code for bash: arguments, assignments and tests."""

from __future__ import annotations

import re
from dataclasses import replace
from types import MappingProxyType

from dialects.bash.code import commands
from dialects.bash.code.expansions import Expansions
from dialects.bash.code.values import Value, named
from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.prompt_text import PromptText
from dialects.code.writing.lines import Lines, enclosed, joined, single
from dialects.code.writing.quoting import Bare, Expansion, concatenate, function
from dialects.reporting.diagnostics import Level

_RANGE = re.compile(r"\{([^{},]+)\.\.([^{},]+)\}")
_QUALIFIERS = re.compile(r"\((?:#q)?([N./D]+)\)$")
_NEVER_EMPTY = ("?", "#", "$", "PWD", "HOME", "UID", "EUID", "USER", "HOST", "COLUMNS", "SHLVL")
_OPTIONS_ON = ("interactive", "promptsubst", "promptpercent", "multibyte", "zle", "monitor")
_OPTIONS_OFF = ("extendedglob", "promptbang")  # where they are on, the config says so
_OPTION_TESTS = {
    "login": "shopt -q login_shell",
    **{name: f"[[ -o {name} ]]" for name in ("emacs", "errexit", "noclobber", "nounset", "privileged", "vi", "xtrace")},
}


def _unquoted_text(word: code.Word) -> str:
    return "".join(part.text if isinstance(part, code.Literal) and not part.quoted else "\0" for part in word)


def _is_glob(unquoted: str) -> bool:
    return bool(re.search(r"\*|\?.*/|/.*\?", unquoted) or _QUALIFIERS.search(unquoted))


class BashWriter(Expansions):
    builtins = commands.BUILTINS
    arm_endings = MappingProxyType({";|": ";;&"})

    def is_several(self, word: code.Word) -> bool:
        """Whether an argument may yield other words than its text, as one string, has."""
        unquoted = _unquoted_text(word)
        return bool(_is_glob(unquoted) or re.search(r"\{.*(,|\.\.).*\}", unquoted)) or any(
            isinstance(part, code.Output) or self.drops_elements(part) for part in word
        )

    def drops_elements(self, part: code.Part) -> bool:
        """zsh leaves out the empty elements of an unquoted array."""
        return (
            isinstance(part, code.Parameter)
            and replace(part, subscripts=()) == code.Parameter(part.name)
            and all(code.literal(subscript.start) in ("@", "*") for subscript in part.subscripts)
            and self.kind(part.name) == "array"
            and self.survey.may_hold_empty(part.name)
        )

    def piece(self, part: code.Part, quoted: bool) -> str:
        if isinstance(part, code.Output) and part.opener != "$(":
            return Bare(self.output(part))
        return super().piece(part, quoted)

    def argument(self, word: code.Word) -> str:
        unquoted = _unquoted_text(word)
        if "\0" in unquoted and _RANGE.fullmatch(unquoted):
            bounds = self.range_bounds(word)
            return f'"${{{self.hoist_call("_ptrans_range", bounds)}[@]}}"'
        if _is_glob(unquoted):
            return self.glob(word, unquoted)
        pieces: list[str] = []
        for outer in word:
            quoted = isinstance(outer, code.Quoted)
            for part in code.flattened((outer,)):
                if isinstance(part, code.Literal):
                    pieces.append(part.text if part.quoted else self.unquoted(part, word))
                elif isinstance(part, PromptText):
                    pieces += self.spelled(part)
                elif isinstance(part, code.Output) and (not quoted or part.opener != "$("):
                    self.needs_options |= part.opener == "$("
                    pieces.append(Bare(self.output(part)))
                else:
                    value = self.part(part, quoted)
                    if value.is_list and len(word) > 1 and isinstance(part, code.Parameter) and "^" in part.prefix:
                        raise Unsupported("joining text to each element with ^")
                    if len(word) == 1 and not quoted and isinstance(part, code.Parameter):
                        return self.without_empty(part, value)
                    pieces.append(Expansion(f"${{{value.each}}}" if value.is_list else self.safely(part, value)))
        return concatenate(pieces)

    def without_empty(self, part: code.Parameter, value: Value) -> str:
        """In zsh an unquoted expansion is not split, but is no argument at all if it is empty."""
        if value.is_list:
            value = self.filtered(value, "''", keep=False) if self.drops_elements(part) else value
            return f'"${{{value.each}}}"'
        if "#" in part.prefix or "+" in part.prefix or part.name in _NEVER_EMPTY:
            return f'"{value.text}"'
        if value.kind == "unknown":  # an array or a string, set by code that is not at hand
            return f'${{{value.name}[*]:+"${{{value.name}[@]}}"}}'
        value = self.held(value)
        return f'${{{value.name}:+"{value.text}"}}'

    def range_bounds(self, word: code.Word) -> str:
        parts = iter([part for part in word if not isinstance(part, code.Literal)])
        bounds = code.sketch(word)[1:-1].split("..", 1)
        words = [
            tuple(next(parts) if piece == "\0" else code.Literal(piece) for piece in re.split("(\0)", bound))
            for bound in bounds
        ]
        return " ".join(f"$(({self.arithmetic(bound)}))" for bound in words)

    def glob(self, word: code.Word, unquoted: str) -> str:
        qualifiers = _QUALIFIERS.search(unquoted)
        if qualifiers and isinstance(word[-1], code.Literal):
            word = (*word[:-1], replace(word[-1], text=word[-1].text[: -len(qualifiers[0])]))
        elif unquoted.endswith(")") and "|" not in unquoted:
            raise Unsupported("this glob qualifier")
        name = self.temporary()
        line = f"set +f; {name}=({self.pattern(word)}); set -f"
        if qualifiers and "D" in qualifiers[1]:
            line = f"if shopt -q dotglob; then {line}; else shopt -s dotglob; {line}; shopt -u dotglob; fi"
        self.before.append(line)
        test = next(
            (flag for letter, flag in ((".", "-f"), ("/", "-d")) if qualifiers and letter in qualifiers[1]), "-e"
        )
        return f'"${{{self.listed("_ptrans_existing", named(name, "array"), test).each}}}"'

    def assign(self, assign: code.Assign) -> str:
        name, kind = self.variable(assign.name), self.kind(assign.name)
        sign = "+=" if assign.append else "="
        if assign.subscript:
            is_splice = assign.items is not None if kind == "array" else not kind and assign.name in self.survey.strings
            if is_splice and not (assign.subscript.flags or assign.append):
                return self.spliced(named(name, kind), assign.subscript, assign)
            if assign.items is not None or assign.subscript.flags or (assign.subscript.end and kind != "table"):
                raise Unsupported("an assignment to this kind of subscript")
            if not kind and assign.name in self.survey.written and self.survey.kind(assign.name, 0) == "":
                kind = "array"
            key = (
                self.key(assign.subscript) if kind == "table" else self.index(assign.subscript.start, named(name, kind))
            )
            if kind == "array" and key != "0" and not key.startswith("${#"):
                self.before.append(f"while (( ${{#{name}[@]}} < {key} )); do {name}+=(''); done")  # zsh leaves no gaps
            return f"{name}[{key}]{sign}{self.string(assign.value or (), quoted=False)}"
        if assign.items is not None:
            return f"{name}{sign}{self.table(assign.items) if kind == 'table' else self.array(assign.items)}"
        if assign.value is None:
            return name
        value = self.string(assign.value, quoted=False)
        return f"{name}{sign}({value})" if kind == "array" else f"{name}{sign}{value}"

    def spliced(self, old: Value, subscript: code.Subscript, assign: code.Assign) -> str:
        """What is assigned takes the place of one element or character, or of a range of them."""
        first = self.index(subscript.start, old, starts_range=True)
        last = self.index(subscript.end, old) if subscript.end else first
        head, tail = f'"${{{old.each}:0:{first}}}"', f'"${{{old.each}:{last}+1}}"'
        if old.is_list:
            return f"{old.name}=({head} {self.array(assign.items or ())[1:-1]} {tail})"
        return f"{old.name}={head}{self.string(assign.value or ())}{tail}"

    def array(self, items: tuple[code.Item, ...]) -> str:
        return f"({self.arguments(tuple(item.value for item in items))})"

    def table(self, items: tuple[code.Item, ...]) -> str:
        if all(item.key for item in items):
            pairs = [(item.key or (), item.value) for item in items]
        elif len(items) % 2 == 0:
            pairs = [(key.value, value.value) for key, value in zip(items[::2], items[1::2], strict=True)]
        else:
            raise Unsupported("a table made from a computed list")
        return "(" + " ".join(f"[{self.string(key)}]={self.string(value)}" for key, value in pairs) + ")"

    def declare(self, declaration: code.Declare) -> Lines:
        options = declaration.options
        if "f" in options:
            return commands.function_exists(
                self, tuple((code.Literal(a.name),) for a in declaration.assigns) + declaration.computed
            )
        if declaration.verb == "float" or set(options) & set("EFLRZT"):
            raise Unsupported("a variable of this type")
        if set(options) & set("pm"):
            raise Unsupported("a listing of variables")
        if re.search(r"U|\d", options.replace("10", "")):
            self.differs(f"a variable declared with -{options}")
        kept = "".join(letter for letter in "aAilux" if letter in options + "i" * (declaration.verb == "integer"))
        verb = "local" if effects.is_local(declaration) else "declare -g" + "x" * (declaration.verb == "export")
        if not declaration.assigns and not declaration.computed:
            return []
        lines: Lines = []
        for assign in declaration.assigns:
            with self.steps() as before:
                is_table = assign.items is not None and self.kind(assign.name) == "table"
                letters = "".join(dict.fromkeys(kept + "A" * is_table))
                empty = (
                    verb == "local" and assign.value is None and assign.items is None and not set(letters) & set("aA")
                )
                # zsh makes a new local empty, where bash leaves it unset.
                written = self.assign(assign) + ("=0" if "i" in letters else "=") * (
                    empty and not self.kind(assign.name)
                )
            if "i" in letters and assign.value and assign.name in ("COLUMNS", "LINES"):
                written = f"{assign.name}=$(({self.arithmetic(assign.value)}))"  # may read what the new local hides
            if verb != "local" and not letters and "=" not in written:
                lines += [f"export {written}"] * ("x" in verb)
                continue
            if verb != "local" and letters in ("", "a", "x") and "=" in written:
                # zsh's -g reaches a caller's local, as a plain assignment does. bash's passes it by.
                lines += [*before, "export " * ("x" in verb + letters) + written]
                continue
            head = f"{verb} -{letters}" if letters else verb
            if (
                lines
                and not before
                and lines[-1].startswith(head + " ")
                and not lines[-1].startswith(head + " -")
                and "$" not in written
            ):
                lines[-1] += " " + written
            else:
                lines += [*before, f"{head} {written}"]
        return lines + [f"{verb}{f' -{kept}' if kept else ''} {self.string(word)}" for word in declaration.computed]

    def check(self, test: code.Test) -> str:
        operator, operands = test.operator, test.operands
        if operator == "-o":
            return self.option_test(code.sketch(operands[0]).lower().replace("_", ""))
        if operator == "-v":
            return (
                f"[[ ${{{self.variable(code.sketch(operands[0]))}+1}} ]]"
                if code.literal(operands[0])
                else f"test -v {self.string(operands[0])}"
            )
        if operator != "=~" and not (operator in ("==", "!=") and "(#b)" in code.sketch(operands[1])):
            return super().check(test)
        left = self.string(operands[0])
        if operator != "=~":
            return "! " * (operator == "!=") + self.matching(left, operands[1])
        self.features.add("regex")
        return f"_ptrans_matches {left} {self.string(operands[1])}"

    def option_test(self, name: str) -> str:
        if name in _OPTION_TESTS:
            return _OPTION_TESTS[name]
        is_on = name in (*_OPTIONS_ON, *self.survey.config.options)
        if not (is_on or name in (*commands.MEANING_OPTIONS, *_OPTIONS_OFF)):
            self.lose(f"bash has no such option as {name}, so it is taken to be off", self.span, Level.APPROXIMATED)
        return "true" if is_on else "false"

    def complete(self, statement: code.Statement) -> Lines:
        """bash complains about a locale that is not installed, and zsh does not."""
        lines, command = super().complete(statement), statement.command
        assigns = command.assigns if isinstance(command, (code.Simple, code.Declare)) else ()
        if any(re.fullmatch(r"LC_\w+|LANG", a.name) and code.literal(a.value) not in ("", "C") for a in assigns):
            return joined(enclosed("{", lines, "}"), " ", ["2>/dev/null"])
        return lines

    def call(self, words: tuple[code.Word, ...]) -> Lines:
        first = words[0][0]
        if len(words) == 1 and isinstance(first, code.Literal) and (found := re.match(r"([1-9])=", first.text)):
            value = (code.Literal(first.text[found.end() :]), *words[0][1:])
            return [self.set_argument(int(found[1]), self.string(value))]
        return super().call(words)

    def chain(self, chain: code.Chain) -> Lines:
        """zsh runs the end of a pipeline in the shell itself, so what it reads stays set."""
        last = chain.right.command
        if chain.operator == "|" and (isinstance(last, code.While) or code.command_name(last) == "read"):
            source = self.output(code.Output(code.script_of((chain.left,)), "<("))
            return joined(single(self.statement(chain.right)), " < ", [source])
        return super().chain(chain)

    def builtin(self, name: str, arguments: tuple[code.Word, ...]) -> Lines | None:
        return commands.COMMANDS[name](self, arguments) if name in commands.COMMANDS else None

    def anonymous(self, body: Lines, arguments: str) -> Lines:
        name = self.temporary()
        return [*function(name, body), f"{name} {arguments}".rstrip()]
