"""Writes a function `vcs_info` for git that does what the styles at hand ask for, and no more."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from dialects.code import nodes as code
from dialects.code.lines import Lines
from dialects.diagnostics import NOWHERE, Diagnostic, Level, Span
from dialects.quoting import indented, quote_if_needed
from dialects.standing_in.program import Program
from dialects.standing_in.specialising import read_stand_ins, stand_ins_in
from dialects.zsh.stand_ins import facts
from dialects.zsh.stand_ins.formats import Filler, written
from dialects.zsh.stand_ins.hook_data import HookData
from dialects.zsh.stand_ins.styles import STATIC_HOOKS, Choice, Styles, Values

NAME = "vcs_info"
_FIELDS = {
    "a": "action", "b": "branch", "c": "staged", "i": "revision", "m": "misc", "r": "base-name", "s": "vcs",
    "u": "unstaged", "Q": "quilt", "R": "base", "S": "subdir",
}  # fmt: skip
_PATCH_FIELDS = {"p": "applied", "u": "unapplied", "n": "applied-n", "c": "unapplied-n", "a": "all-n"}
_USUAL = {
    "formats": " (%s)-[%b]%u%c-",
    "actionformats": " (%s)-[%b|%a]%u%c-",
    "patch-format": "%p (%n applied)",
    "nopatch-format": "no patch applied",
    "stagedstr": "S",
    "unstagedstr": "U",
    "command": "git",
    "max-exports": "2",
}
_TRUE = ("true", "yes", "on", "1")
_NOT_IMPLEMENTED = ("debug", "use-quilt")
_EARLY, _NO_REPOSITORY = "-init-", "-quilt-"  # what stands for the system in a context, before and without one


def with_vcs_info(program: Program) -> Program:
    if not program.lacks(NAME):
        return program
    styles = Styles(program)
    hook_data = HookData(program, styles)
    writer = _Writer(program, styles, hook_data)
    text = "\n".join(writer.function()) + "\n"
    available = {NAME: hook_data.apart(read_stand_ins(text, NAME, program.dialect)[NAME])}
    if "_ptrans_vcs_patches" in text:
        available |= stand_ins_in(Path(__file__).with_name("patches.zsh"), program.dialect)
    program = hook_data.in_place(styles.in_place())
    losses = (
        (NAME, Diagnostic("no-counterpart", Level.DROPPED, f"vcs_info: {message}", span))
        for message, span in (*styles.losses, *writer.losses())
    )
    program = program.with_stand_ins(tuple(available.values()))
    return replace(program, losses=(*program.losses, *losses))


def _chosen(choices: list[Choice], body: Callable[[Values], Lines]) -> Lines:
    """Code that runs `body` for the values of the first choice that holds."""
    branches = [(" && ".join(choice.tests), body(choice.values)) for choice in choices]
    otherwise = branches.pop()[1] if branches and not branches[-1][0] else []
    while branches and branches[-1][1] == otherwise:
        branches.pop()
    return _branches(branches, otherwise)


def _branches(branches: list[tuple[str, Lines]], otherwise: Lines) -> Lines:
    if len(branches) == 1 and len(branches[0][1]) == 1 and not otherwise:
        return [f"[[ {branches[0][0]} ]] && {branches[0][1][0]}"]
    lines: Lines = []
    for test, body in branches:
        lines += [f"{'elif' if lines else 'if'} [[ {test} ]]; then", *indented(body or [":"])]
    return [*lines, *["else"] * bool(otherwise), *indented(otherwise), "fi"] if lines else otherwise


class _Writer:
    """The parts are written from the last to the first, since each tells what is needed of those before it."""

    def __init__(self, program: Program, styles: Styles, hook_data: HookData) -> None:
        self.program, self.styles, self.hook_data = program, styles, hook_data
        self.needed = set(hook_data.keys)
        self.locals: dict[str, None] = {}
        calls = (node for node in program.nodes(NAME) if isinstance(node, code.Simple))
        arguments = [call.words[1:2] for call in calls if code.command_name(call) == NAME]
        named = {code.literal(word[0]) if word else "default" for word in arguments}
        self.contexts = sorted("\1" if name is None else name or "default" for name in named) or ["default"]
        self.filler = Filler(_FIELDS, self.field)
        self.patch_filler = Filler(_PATCH_FIELDS, self.field)
        most = [code.literal(c.values[0]) or "" for c in self.lookup("max-exports", _EARLY) if c.values]
        self.most = max((int(text) for text in most if text.isdigit() and int(text)), default=2)
        read = re.findall(r"vcs_info_msg_(\d*)", program.text)
        self.shown = [n for n in range(min(self.most, 100)) if str(n) in read or "" in read] or [0]
        self.checks = {
            "unstaged": ["check-for-changes"],
            "staged": ["check-for-changes", "check-for-staged-changes"],
            "revision": ["get-revision"],
        }

    def lookup(self, style: str, system: str = "git", has_name: bool = True) -> list[Choice]:
        has_name &= system.startswith("git")
        places = [f":vcs_info:{system}:{context}:{chr(0) if has_name else '-all-'}" for context in self.contexts]
        running = f'":vcs_info:{system}:${{1:-default}}:{"$rrn" if has_name else "-all-"}"'
        choices = self.styles.lookup(style, places, running)
        usual = ((code.Literal(_USUAL[style]),),) if style in _USUAL else ()
        if not choices or choices[-1].tests:
            choices.append(Choice((), ()))
        # An empty mark counts as none, but an empty format is a format.
        given = (choice.values and (code.sketch(choice.values[0]) or not style.endswith("str")) for choice in choices)
        return [choice if has else choice._replace(values=usual) for choice, has in zip(choices, given, strict=True)]

    def if_true(self, styles: list[str], body: Lines) -> Lines:
        def branch(values: Values) -> Lines:
            otherwise = self.if_true(styles[1:], body) if styles[1:] else []
            text = code.literal(values[0]) if values else ""
            if text is None:
                return _branches([(" || ".join(f"{written(values[0])} == {yes}" for yes in _TRUE), body)], otherwise)
            return body if text in _TRUE else otherwise

        return _chosen(self.lookup(styles[0]), branch)

    def variable(self, key: str) -> str:
        name = self.hook_data.variable(key)
        self.locals[name.partition("[")[0]] = None
        return name

    def field(self, key: str) -> code.Word:
        is_off = key == "quilt" or (key in self.checks and not self.if_true(self.checks[key], [":"]))
        if is_off and key not in self.hook_data.keys:
            return ()
        self.needed.add(key)
        name, bracket, _ = self.variable(key).partition("[")
        return (code.Parameter(name, subscripts=(code.Subscript((code.Literal(key, False),)),) * bool(bracket)),)

    def read(self, key: str) -> str:
        return written(self.field(key))

    def hook(self, name: str, arguments: str = "", system: str = "git", has_name: bool = True) -> Lines:
        """Calls the functions of a hook, until one of them fails."""
        static = self.styles.lookup("hooks", [STATIC_HOOKS + name], STATIC_HOOKS + name)
        own = self.lookup("hooks", f"{system}+{name}", has_name)

        def calls(values: Values) -> Lines:
            names = [f"+vi-{code.literal(word)}" for word in values]
            found = [
                f"{quote_if_needed(name)} {arguments}".rstrip() for name in names if name in self.program.functions
            ]
            return [" && ".join(found)] * bool(found)

        if not static or static[-1].tests:
            static.append(Choice((), ()))
        lines = _chosen(static, lambda first: _chosen(own, lambda then: calls((*first, *then))))
        return ["ret=0", *lines] if lines and self.hook_data.sets_ret else lines

    def unless_taken_over(self, hook: Lines, taken_over: Lines, usual: Lines) -> Lines:
        """A hook that sets `ret` does the job itself."""
        return hook + _branches([("$ret != 0", taken_over)] * (hook[:1] == ["ret=0"]), usual)

    def function(self) -> Lines:
        self.clears_first = not any(
            self.hook(name, "", system, has_name=False)
            for name, system in (("start-up", _EARLY), ("pre-get-data", "git"))
        )
        self.clear = [" ".join(f"vcs_info_msg_{number}_=''" for number in self.shown)]
        messages = self.messages()
        body = [*self.start(), *self.gathering(messages), *messages]
        body += ["return 0"] * any("+vi-" in line or "&&" in line for line in messages)
        self.locals |= self.filler.temporaries | self.patch_filler.temporaries
        head = self.hook_data.declarations([*self.locals, *["ret"] * ("ret=0" in map(str.strip, body))])
        return [f"{NAME}() {{", *indented(head + body), "}"]

    def start(self) -> Lines:
        lines = self.clear * self.clears_first + self.early_hook("start-up", _EARLY)
        lines += _chosen(self.lookup("enable", _EARLY), self.if_disabled)
        return lines + _chosen(self.lookup("disable-patterns", _EARLY), self.if_excluded)

    def early_hook(self, name: str, system: str) -> Lines:
        lines = self.hook(name, "", system, has_name=False)
        leaving = [("$ret == 1", ["return 0"]), ("$ret == 2", self.without_repository(system))]
        return lines + _branches(leaving * (lines[:1] == ["ret=0"]), [])

    def if_disabled(self, enabled: Values) -> Lines:
        names = [code.sketch(word).lower() for word in enabled]
        leave = self.without_repository(_NO_REPOSITORY)
        if "none" in names:
            return [*self.clear * (not self.clears_first), "return 0"]
        if not names or "all" in names:
            return _chosen(self.lookup("disable", _EARLY), lambda values: leave * ("git" in map(code.sketch, values)))
        return [] if "git" in names or "\0" in "".join(names) else leave

    def if_excluded(self, patterns: Values) -> Lines:
        def active(part: code.Part) -> str:
            if isinstance(part, code.Literal):
                return re.sub(r"(?<!\\)[ \"'$&;<>`]", r"\\\g<0>", part.text)
            return written((replace(part, flags=()) if isinstance(part, code.Parameter) else part,))

        test = " || ".join(f"$PWD == {''.join(map(active, word))}" for word in patterns)
        return _branches([(test, self.without_repository(_EARLY))] * bool(test), [])

    def without_repository(self, system: str) -> Lines:
        def texts(values: Values) -> Lines:
            values = values[: self.most - 1] if len(values) > self.most else values  # zsh drops one too many
            numbered = [(number, word) for number, word in enumerate(values) if number in self.shown]
            return [f"vcs_info_msg_{number}_={written(word)}" for number, word in numbered if code.sketch(word)]

        hook = [line for line in self.hook("no-vcs", "", system, has_name=False) if line != "ret=0"]
        hook = [f"vcs={system}"] * bool(hook and "vcs" in self.hook_data.names) + hook
        texts_set = _chosen(self.lookup("nvcsformats", system, has_name=False), texts)
        return [*self.clear * (not self.clears_first), *hook, *texts_set, "return 0"]

    def messages(self) -> Lines:
        def filled(values: Values) -> Lines:
            lines: Lines = []
            for number, word in enumerate(values[: self.shown[-1] + 1]):
                name = f"vcs_info_msg_{number}_"
                arguments = f"{number} {written(word) if self.hook_data.reads_format else ''}".rstrip()
                hook = self.hook("set-message", arguments)
                if number in self.shown:
                    taken_over = [f"{name}={self.read('message')}"] if hook[:1] == ["ret=0"] else []
                    hook = self.unless_taken_over(hook, taken_over, self.filler.assignment(name, word))
                lines += hook
            return lines

        busy, calm = (_chosen(self.lookup(style), filled) for style in ("actionformats", "formats"))
        lines = calm if busy == calm else _branches([(f"-n {self.read('action')}", busy)], calm)
        before = [line for line in self.hook("pre-addon-quilt") if line != "ret=0"]
        return [*self.clear * (not self.clears_first), *before, *lines]

    def gathering(self, messages: Lines) -> Lines:
        after_backend = [line for line in self.hook("post-backend") if line != "ret=0"]
        marks: Lines = []
        changes: Lines = []
        for key, check in (("unstaged", facts.UNSTAGED), ("staged", facts.STAGED)):
            if key in self.needed:
                name = self.variable(key)
                mark = _chosen(self.lookup(f"{key}str"), lambda values, name=name: [f"{name}={_joined(values)}"])  # type: ignore[misc]
                found = ["if " + check + "; then", *indented([f"{name}=1"] if after_backend else mark), "fi"]
                changes += self.if_true(self.checks[key], found)
                marks += _branches([(f"-n {self.read(key)}", mark)] * bool(after_backend), [])
        lines = self.patches() if "misc" in self.needed else []
        if "revision" in self.needed:
            lines += self.if_true(self.checks["revision"], [f"{self.variable('revision')}={facts.REVISION}"])
        if changes:
            lines += _branches([(facts.IN_WORK_TREE, changes)], [])
        originals = [key.removesuffix("_orig") for key in sorted(self.needed) if key.endswith("_orig")]
        copies = [
            f"{self.variable(key + '_orig')}={self.read(key) if key not in self.checks else self.flag(key)}"
            for key in originals
        ]
        early = self.early_hook("pre-get-data", "git")
        rest = [*lines, *copies, *after_backend, *marks]
        is_named = "$rrn" in "\n".join(rest + messages) or "rrn" in self.hook_data.names
        asking = facts.Asking(self.variable, self.needed, self.hook_data.names, bool(changes), is_named)
        found = [
            *asking.repository(),
            *_branches([("-z $found", self.without_repository(_NO_REPOSITORY))], []),
            *asking.place(),
            *early,
            *asking.state(),
            *rest,
        ]
        self.locals |= asking.locals
        return self.with_command(found)

    def flag(self, key: str) -> str:
        self.needed.add(key)
        return self.read(key) if key == "revision" else f"${{{self.variable(key)}:+1}}"

    def with_command(self, lines: Lines) -> Lines:
        choices = self.lookup("command")
        if choices == [Choice((), ((code.Literal("git"),),))]:
            return lines
        self.locals["program"] = None
        chosen = _chosen(choices, lambda values: [f"program={_joined(values)}"])
        return chosen + [re.sub(r"(?<![\w=-])git (?=[a-z])", '"$program" ', line) for line in lines]

    def patches(self) -> Lines:
        def text(style: str) -> Lines:
            def filled(values: Values) -> Lines:
                hook = self.hook("set-patch-format", _joined(values) * self.hook_data.reads_format)
                taken_over = [f"{misc}={self.read('patch-replace')}"] if hook[:1] == ["ret=0"] else []
                return self.unless_taken_over(hook, taken_over, self.patch_filler.assignment(misc, _spaced(values)))

            return _chosen(self.lookup(style), filled)

        misc = self.variable("misc")
        texts = _branches([("${#applied} != 0", text("patch-format"))], text("nopatch-format"))
        lines: Lines = []
        for key, usual in (("applied", "${applied[1]}"), ("unapplied", "${#unapplied}")):
            if key in self.needed:
                hook, name = self.hook(f"gen-{key}-string", f'"${{{key}[@]}}"'), self.variable(key)
                taken_over = [f"{name}={self.read(f'{key}-string')}"] if hook[:1] == ["ret=0"] else []
                lines += self.unless_taken_over(hook, taken_over, [f"{name}={usual}"])
        counts = {
            "applied-n": "${#applied}",
            "unapplied-n": "${#unapplied}",
            "all-n": "$(( ${#applied} + ${#unapplied} ))",
        }
        lines += [f"{self.variable(key)}={value}" for key, value in counts.items() if key in self.needed]
        wanted = self.if_true(["get-unapplied"], ["lists_all=yes"])
        self.locals["lists_all"] = None
        return [
            "local -a applied unapplied",
            *wanted,
            'if _ptrans_vcs_patches "$dir" "$lists_all"; then',
            *indented(lines + texts),
            "fi",
        ]

    def losses(self) -> Iterator[tuple[str, Span]]:
        for setting in self.styles.settings.values():
            words = [word for choice in setting.choices() for word in choice.values]
            texts = [code.sketch(word).lower() for word in words]
            if setting.style in _NOT_IMPLEMENTED and any(text in _TRUE or "\0" in text for text in texts):
                yield f"the style {setting.style} is left out", setting.span
            elif setting.style in ("enable", "disable", "hooks", "max-exports") and "\0" in "".join(texts):
                yield f"what the style {setting.style} is set to is not known", setting.span
            elif setting.style == "enable" and (others := sorted(set(texts) - {"git", "all", "none"})):
                yield f"only git is shown, and not {' or '.join(others)}", setting.span
            elif setting.style.removesuffix("str") in self.filler.measured and re.search("[%\0\x1b]", "".join(texts)):
                yield f"a width is applied to the escapes of the new shell in {setting.style}", setting.span
        if self.hook_data.unknown_names:
            yield f"a hook uses {', '.join(sorted(self.hook_data.unknown_names))}, which stays empty", NOWHERE


def _spaced(values: Values) -> code.Word:
    return tuple(part for word in values for part in (code.Literal(" "), *word))[1:]


def _joined(values: Values) -> str:
    return written(_spaced(values))
