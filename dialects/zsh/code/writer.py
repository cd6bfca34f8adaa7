"""Writes code for zsh.

Where zsh has no plain way to say what bash's code means, that runs under `_ptrans_as_bash`, so that arrays, splitting
and patterns stay as they are.
"""

from __future__ import annotations

import re
from dataclasses import replace
from functools import cached_property
from types import MappingProxyType

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.evaluating.patterns import Pattern, Unsupported
from dialects.code.prompt_text import PromptText
from dialects.code.writing.lines import Lines
from dialects.code.writing.quoting import CONTROL, Bare, Expansion, concatenate, indented, with_bare_slashes
from dialects.code.writing.survey import Survey
from dialects.code.writing.writer import Writer
from dialects.reporting.diagnostics import Report
from dialects.zsh.code import commands, kindred, matching

_RENAMED = {"HOSTNAME": "HOST", "FUNCNAME": "funcstack", "PIPESTATUS": "_ptrans_pipestatus", "GROUPS": "GID"}
# Ordinary names in bash that zsh, or its `colors` function, has a use for.
_TAKEN = frozenset(
    (
        "ARGC EGID ERRNO GID HOST LISTMAX PROMPT PROMPT2 PROMPT3 PROMPT4 RPROMPT RPROMPT2 RPS1 RPS2 SPROMPT TTY "
        "USERNAME BG FG FX aliases argv bg bold_color builtins cdpath color colour commands dirstack fg fignore fpath "
        "funcstack functions histchars history jobdirs jobstates jobtexts keymaps mailpath manpath modules nameddirs "
        "options parameters path pipestatus prompt psvar reply reset_color signals status termcap terminfo userdirs "
        "watch widgets"
    ).split()
)
_LISTS = ("FUNCNAME", "PIPESTATUS", "BASH_VERSINFO", "DIRSTACK")
_PLAIN = ("HOME", "USER")  # they hold no pattern
_HOOK_NAMES = ("chpwd", "periodic", "precmd", "preexec", "zshaddhistory", "zshexit")
_COMPUTED = {
    "BASH_VERSINFO": "(5 2 0 1 release)",
    "DIRSTACK": '("$PWD" "${dirstack[@]}")',
    "HOSTTYPE": "$CPUTYPE",
}
_BY_PROMPT = {"BASH_SOURCE": "%x", "LINENO": "%I", "EPOCHSECONDS": "%D{%s}", "EPOCHREALTIME": "%D{%s.%6.}"}
_CASE_FLAGS = {"^^": "U", ",,": "L", "@U": "U", "@L": "L", "@Q": "qq", "@E": "g:o:"}


class ZshWriter(Writer):
    dialect = "zsh"
    arm_endings = MappingProxyType({";;&": ";|"})

    def __init__(self, survey: Survey, report: Report) -> None:
        self.is_kindred = survey.semantics.has_whole_arrays  # whether the source's expansions mean what zsh's do
        super().__init__(survey, report)
        self.declared: set[tuple[int, str]] = set()
        self.loop_depth = 0

    @property
    def needs_options(self) -> bool:
        return self._needs_options and not self.is_kindred

    @needs_options.setter
    def needs_options(self, is_so: bool) -> None:
        self._needs_options = is_so

    def command(self, command: code.Command) -> Lines:
        self.loop_depth += (loops := isinstance(command, (code.While, code.ForEach, code.ForCounting)))
        if isinstance(command, (code.Calculate, code.ForCounting)):
            # zsh would make a new variable an integer for good, and a later `for i in *` would fail.
            names = dict.fromkeys(name for name in effects.writes(command) if name not in self.survey.assignments)
            self.before += [f": ${{{self.variable(name)}=0}}" for name in names if name.isidentifier()]
        try:
            return super().command(command)
        finally:
            self.loop_depth -= loops

    def variable(self, name: str) -> str:
        if name in self.renamed:
            return self.renamed[name]
        if self.is_kindred and name == "pipestatus":
            return _RENAMED["PIPESTATUS"]
        return f"{name}_" if name in _TAKEN and name in self.survey.written else _RENAMED.get(name, name)

    def function_name(self, name: str) -> str:
        return f"_ptrans_own_{name}" if name in _HOOK_NAMES else name

    def pieces(self, word: code.Word, quoted: bool = True) -> list[str]:
        return [piece for part in code.flattened(word) for piece in self.piece(part)]

    def output_in_this_shell(self, part: code.Output) -> str:
        """bash's `${ …; }`. zsh makes the file for =(<<<…), and reads $(<…), without a process."""
        name, body = self.temporary(), self.block(part.script.statements)
        inner = ["() {", *indented(body), '} "${@:2}" >|"$1"', f'{name}=$(<"$1")']
        self.before += ["() {", *indented(inner), "} =(<<<'') \"$@\""]
        return f"${{{name}}}"

    def piece(self, part: code.Part) -> list[str]:
        if isinstance(part, (code.Literal, PromptText)):
            return [part.text] if isinstance(part, code.Literal) else self.spelled(part)
        is_process = isinstance(part, code.Output) and part.opener != "$("
        return [(Bare if is_process else Expansion)(self.expansion(part))]

    def argument(self, word: code.Word) -> str:
        pieces: list[str] = []
        for part in word:
            if isinstance(part, code.Quoted):
                pieces += self.pieces(part.parts)
            elif self.is_kindred and isinstance(part, code.Literal) and not part.quoted and part.text.endswith("(N)"):
                pieces += [self.unquoted(replace(part, text=part.text.removesuffix("(N)")), word), Bare("(N)")]
            elif isinstance(part, code.Literal):
                pieces.append(part.text if part.quoted else self.unquoted(part, word))
                self.needs_options |= isinstance(pieces[-1], Bare) and bool(re.search(r"[*?]|\[.", part.text))
            else:
                pieces += self.spelled(part) if isinstance(part, PromptText) else [Bare(self.split(part))]
        return concatenate([Bare("=")] if pieces == ["=="] and isinstance(pieces[0], Bare) else pieces)

    def split(self, part: code.Part) -> str:
        """An unquoted expansion, which bash splits into words."""
        text = self.expansion(part)
        if self.under_options or self.is_kindred or not isinstance(part, code.Parameter) or "#" in part.prefix:
            return text
        if self.survey.is_one_word(part.name) and not part.operator:
            return text
        self.needs_options |= not re.match(r"\$\{[\w@*]", text) or text.count("${") > 1
        return "${=" + text[2:]

    def expansion(self, part: code.Part) -> str:
        match part:
            case code.Parameter():
                return self.parameter(part)
            case code.Output(keeps_effects=True):
                return self.output_in_this_shell(part)
            case code.Output():
                return self.output(part)
            case code.Arithmetic():
                return f"$(({self.term(part.term)}))"
            case PromptText():
                return f"${{{self.variable_with(self.spelled(part))}}}"
        raise Unsupported(part.source if isinstance(part, code.Unreadable) else "this word")

    def lookup(self, name: str) -> str:
        """What stands for the variable between `${` and an operator."""
        if name == "?":
            return self.status
        if name in self.survey.written or (self.is_kindred and name == "pipestatus"):
            return self.variable(name)
        source = self.survey.semantics
        if name in source.constants:
            return self.hoist(concatenate([source.constants[name]]))
        if name in _COMPUTED:
            return self.hoist(_COMPUTED[name])
        if name in _BY_PROMPT:
            escape = _BY_PROMPT[name]
            return f"${{(%){self.hoist(concatenate([escape]))}}}" if "{" in escape else f"${{(%):-{escape}}}"
        if source.is_unmatched(name):
            raise Unsupported(f"${name}")
        return f"{name}_" if name in _TAKEN and name.islower() else self.variable(name)

    def subscript(self, name: str, subscript: code.Subscript) -> str:
        if (whole := code.literal(subscript.start)) in ("@", "*"):
            return f"[{whole}]"
        if self.survey.kind(name, self.scope) != "table":
            self.needs_options = True
            return f"[{self.arithmetic(subscript.start)}]"
        key = self.string(subscript.start)
        return f"[{key}]" if re.fullmatch(r"\w+", key) else f"[${self.hoist(key)}]"

    def parameter(self, node: code.Parameter) -> str:
        if node == code.Parameter("#", prefix="!") or node == code.Parameter("!", operator="#", operands=((),)):
            return "${@: -1}"
        subject = self.nested(self.pieces((node.inner,))) if node.inner else self.lookup(node.name)
        if self.is_kindred and (node.flags or node.prefix or node.modifiers or node.subscripts):
            before, behind = kindred.flags(self, node), kindred.subscripts(self, node) + kindred.modifiers(node)
            return self.operated(before + subject + behind, node.operator, node.operands)
        is_list = self.survey.kind(node.name, self.scope) in ("array", "table") or node.name in _LISTS
        self.needs_options |= (is_list and not node.subscripts) or node.name == "BASH_REMATCH" or "!" in node.prefix
        self.needs_options |= node.operator == ":" and (bool(node.subscripts) or node.name in "@*")
        is_string = node.name in _BY_PROMPT or (
            node.name in self.survey.written and not self.survey.kind(node.name, self.scope)
        )
        # In bash a string is an array of one, while a subscript of zsh's picks a character.
        if node.subscripts and not (is_string and code.literal(node.subscripts[0].start) == "0"):
            subject += self.subscript(node.name, node.subscripts[0])
        if "!" in node.prefix:
            if subject.endswith(("[@]", "[*]")):
                return self.keys(node.name, subject)
            if node.operator in ("*", "@"):
                return f"${{(k)parameters[(I){node.name}*]}}"
            subject = self.hoist_call("_ptrans_indirect", f'"${{{subject}}}"') + "[@]" * (not node.operator)
        if "#" in node.prefix:
            return f"${{#{subject}}}"
        if node.operator == ":" and subject.endswith("[*]"):  # zsh 5.8 would join before it slices
            sliced = self.operated(subject[:-3] + "[@]", ":", node.operands)
            return f"${{{self.hoist(f'({concatenate([Expansion(sliced)])})')}[*]}}"
        is_unsure = not (node.operator or node.subscripts or node.inner or self.survey.is_set(node.name, self.scope))
        return self.operated(
            subject + "-" * (is_unsure and subject.isidentifier() and not self.under_options),
            node.operator,
            node.operands,
        )

    def nested(self, pieces: list[str]) -> str:
        """What stands for the pieces between `${` and an operator."""
        if len(pieces) == 1 and isinstance(pieces[0], Expansion) and re.match(r"\$[{(](?!\()", pieces[0]):
            return re.sub(r"^\$\{(\w+|\w+\[[^]]*\])\}$", r"\1", pieces[0])
        return self.hoist(concatenate(pieces))

    def operand(self, pieces: list[str]) -> str:
        """zsh takes braces between double quotes for text."""
        if any(type(piece) is str and re.search("[{}]", piece) for piece in pieces) and not any(
            type(piece) is str and (CONTROL.search(piece) or re.search(r"'|!(?![. =(])", piece)) for piece in pieces
        ):
            return '"' + "".join(re.sub(r'([\\$`"])', r"\\\1", p) if type(p) is str else p for p in pieces) + '"'
        return super().operand(pieces)

    def complete(self, statement: code.Statement) -> Lines:
        """With MULTIOS, zsh would send output both ways."""
        outputs = [redirect.operator for redirect in statement.redirects if re.match(r"[12&]?>", redirect.operator)]
        self.needs_options |= len({operator.lstrip("1")[0] for operator in outputs}) < len(outputs)
        return super().complete(statement)

    def chain(self, chain: code.Chain) -> Lines:
        """bash runs the end of a pipeline in a subshell, so what it sets is lost."""
        sends_away = any(re.match(r"[1&]?>", redirect.operator) for redirect in chain.left.redirects)
        self.needs_options |= chain.operator in ("|", "|&") and sends_away
        if chain.operator in ("|", "|&") and any(any(effects.writes(node)) for node in code.walk(chain.right)):
            chain = replace(chain, right=code.Statement(code.Group((chain.right,), subshell=True), chain.right.span))
        return super().chain(chain)

    def keys(self, name: str, subject: str) -> str:
        if self.survey.kind(name, self.scope) == "table":
            self.warn_of_key_order()
            return f"${{(k){subject}}}"
        keys, index = self.hoist("()"), self.temporary()
        self.before.append(f"for (( {index} = 0; {index} < ${{#{subject}}}; {index}++ )); do {keys}+=(${index}); done")
        return f"${{{keys}{subject[-3:]}}}"

    def operated(self, subject: str, operator: str, operands: tuple[code.Word, ...]) -> str:
        if operator in _CASE_FLAGS and not any(operands):
            return f"${{({_CASE_FLAGS[operator]}){subject}}}"
        if operator in ("^", ",", "@u") and not any(operands):
            return f"${{({'L' if operator == ',' else 'U'})${{{subject}:0:1}}}}${{{subject}:1}}"
        if operator == "@P":
            return f"${{{self.hoist_call('_ptrans_expand', concatenate([Expansion(f'${{{subject}}}')]))}}}"
        if operator == ":":
            numbers = [self.arithmetic(word).strip() or "0" for word in operands]
            if re.match(r"\(?\s*-(?!1\)?$)", numbers[0]):  # zsh would start at the beginning, where bash yields nothing
                size = f"${{#{subject}}}" + " + 1" * (subject in ("@", "*"))
                numbers[0] = f"{numbers[0]} + {size} < 0 ? {size} : {numbers[0]}"
            return f"${{{subject}{''.join(f':{n}' if n.isdigit() else f':$(({n}))' for n in numbers)}}}"
        if operator[:1] in ("#", "%"):
            return f"${{{subject}{operator}{with_bare_slashes(self.pattern(operands[0]))}}}"
        if operator[:1] == "/":
            if not operands[0] and operator in ("/", "//"):
                return f"${{{subject}}}"
            if any(isinstance(p, code.Literal) and not p.quoted and "&" in p.text for w in operands[1:] for p in w):
                self.differs("an & in a replacement, which bash 5.2 takes for the match,")
            replacement = self.operand(self.pieces(operands[1])) if operands[1:] else ""
            return f"${{{subject}{operator}{self.pattern(operands[0])}/{replacement}}}"
        if operator[-1:] in ("-", "+", "=", "?"):
            return f"${{{subject}{operator}{self.default(operands[0])}}}"
        if operator:
            raise Unsupported(f"the expansion operator {operator}")
        return f"${{{subject}}}"

    def default(self, word: code.Word) -> str:
        """A command in it stays inside the braces, where it runs only if it is needed."""
        pieces = self.pieces(word)
        if not any("$(" in piece for piece in pieces if isinstance(piece, Expansion)):
            return self.operand(pieces)
        return "".join(self.operand([piece]) for piece in pieces)

    def pattern(self, word: code.Word) -> str:
        def written(pattern: Pattern) -> str:
            pieces = []
            for piece in pattern:
                if piece.kind == "group":
                    self.needs_options |= piece.text != "@"
                    pieces.append(f"{piece.text * self.under_options}({'|'.join(map(written, piece.choices))})")
                elif piece.part:
                    text = self.pieces((piece.part,))
                    is_active = (
                        not isinstance(piece.part, code.Quoted) and getattr(piece.part, "name", "") not in _PLAIN
                    )
                    pieces.append(f"${{~{self.variable_with(text)}}}" if is_active else self.operand(text))
                    self.needs_options |= is_active
                    self.features |= {"patterns-in-variables"} if is_active else set()
                elif piece.kind == "text":
                    pieces.append(self.pattern_text(piece.text))
                else:
                    pieces.append(re.sub(r"\\.|[ ;&|<>()/{}$`'\"]", lambda found: "\\" + found[0][-1], piece.text))
            return "".join(pieces)

        return written(self.survey.semantics.patterns(word).read())

    def arithmetic(self, word: code.Word) -> str:
        def renamed(found: re.Match[str]) -> str:
            subject = self.lookup(found[0])
            return subject if subject.isidentifier() else f"${{{subject}}}"

        self.needs_options |= bool(re.search(r"\b0\d|\[|<<|>>|\^|(?<!&)&(?!&)|(?<!\|)\|(?!\|)", code.sketch(word)))
        return "".join(
            effects.IDENTIFIER.sub(renamed, part.text) if isinstance(part, code.Literal) else self.expansion(part)
            for part in code.flattened(word)
        )

    def assign(self, assign: code.Assign) -> str:
        name, sign = self.variable(assign.name), "+=" if assign.append else "="
        # Under AUTO_NAME_DIRS, the variable would name the folder.
        self.needs_options |= bool(re.match(r"\W*(PWD\W*$|pwd|dirname|git rev-parse --show-top)", assign.span.text))
        if assign.items is not None:
            self.needs_options |= (
                any(item.key for item in assign.items) and self.survey.kind(assign.name, self.scope) != "table"
            )
            items = [
                f"[{self.string(item.key)}]={self.string(item.value)}" if item.key else self.argument(item.value)
                for item in assign.items
            ]
            return f"{name}{sign}({' '.join(items)})"
        if assign.subscript:
            name += self.subscript(assign.name, assign.subscript)
        return name if assign.value is None else f"{name}{sign}{self.string(assign.value)}"

    def declare(self, declaration: code.Declare) -> Lines:
        options = declaration.options
        if set(options) & set("fF"):
            names = tuple((code.Literal(assign.name),) for assign in declaration.assigns) + declaration.computed
            return [f"typeset {'+f' if 'F' in options else '-f'} -- {self.arguments(names)}"]
        if "p" in options and self.audience:
            self.differs("a listing of variables")
        if "n" in options:
            raise Unsupported("a reference to a variable (-n)")
        verb = "local" if effects.is_local(declaration) else "typeset -g" + "x" * (declaration.verb == "export")
        groups: list[tuple[str, list[str]]] = []
        for assign in declaration.assigns:
            letters = "".join(letter for letter in "aAilpux" if letter in options)
            if assign.value is None and assign.items is None and self.survey.kind(assign.name, self.scope) == "array":
                letters = letters or "a"
            head = f"{verb} -{letters}" if letters else verb
            written = self.assign(assign)
            if verb != "local" and not letters:
                head = "export" * (declaration.verb == "export")
                if not (head or "=" in written):
                    continue
            elif verb == "local" and "=" not in written:  # zsh would list a variable that is declared again
                self.needs_options |= (self.scope, assign.name) in self.declared or self.loop_depth > 0
            self.declared.add((self.scope, assign.name))
            if verb == "local" and "=" not in written and not letters and assign.name in self.asked_if_set:
                groups += [(head, [written]), ("unset", [written])]  # zsh makes a new local empty
            elif assign.append:
                groups += [(head, [self.variable(assign.name)]), ("", [written])]
            elif groups and groups[-1][0] == head:
                groups[-1][1].append(written)
            else:
                groups.append((head, [written]))
        groups += [(verb, [self.argument(word)]) for word in declaration.computed]
        return [" ".join([head, *arguments]).lstrip() for head, arguments in groups]

    def check(self, test: code.Test) -> str:
        operator, operands = test.operator, test.operands
        if operator == "-v" and (name := code.literal(operands[0])):
            return f"[[ -v {concatenate([self.variable(name)])} ]]"
        if self.is_kindred and operator in ("-o", "=~"):
            return super().check(test)
        if operator == "-o":
            commands.takes_as_off(self, code.sketch(operands[0]))
            return "false"
        if operator != "=~":
            return super().check(test)
        if "BASH_REMATCH" not in self.survey.read and matching.is_all_quoted(operands[1]):
            anything = code.Literal("*", quoted=False)
            return super().check(code.Test("==", (operands[0], (anything, *operands[1], anything))))
        check = super().check(code.Test("=~", (operands[0], matching.regex(self, operands[1]))))
        return f"{{ {check} || {{ BASH_REMATCH=(); false; }}; }}" if self.reads_failed_match else check

    @cached_property
    def reads_failed_match(self) -> bool:
        return "BASH_REMATCH" in self.survey.read and matching.may_read_failed_match(self.survey.program)

    @cached_property
    def asked_if_set(self) -> set[str]:
        """The variables for which it matters whether they are empty or unset."""
        names = set()
        for node in code.walk(self.survey.program):
            if isinstance(node, code.Parameter) and node.operator in ("-", "+", "=") and any(node.operands):
                names.add(node.name)
            elif isinstance(node, code.Test) and node.operator == "-v":
                names.add(code.sketch(node.operands[0]))
        return names

    def builtin(self, name: str, arguments: tuple[code.Word, ...]) -> Lines | None:
        return commands.COMMANDS[name](self, arguments) if name in commands.COMMANDS else None

    def anonymous(self, body: Lines, arguments: str) -> Lines:
        return ["() {", *indented(body), f"}} {arguments}".rstrip()]
