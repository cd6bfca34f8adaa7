"""Writes the function, step for step as the real one goes."""

from __future__ import annotations

import re
from collections.abc import Callable

from dialects.code import nodes as code
from dialects.code.writing.lines import Lines
from dialects.code.writing.quoting import function, indented
from dialects.standing_in.rc_code import RcCode
from dialects.zsh.stand_ins.vcs_info import asking
from dialects.zsh.stand_ins.vcs_info.choosing import NAME, Chooser, branches
from dialects.zsh.stand_ins.vcs_info.formats import Filler, written
from dialects.zsh.stand_ins.vcs_info.hook_data import HookData
from dialects.zsh.stand_ins.vcs_info.styles import Styles, Values

_FIELDS = {
    "a": "action", "b": "branch", "c": "staged", "i": "revision", "m": "misc", "r": "base-name", "s": "vcs",
    "u": "unstaged", "Q": "quilt", "R": "base", "S": "subdir",
}  # fmt: skip
_PATCH_FIELDS = {"p": "applied", "u": "unapplied", "n": "applied-n", "c": "unapplied-n", "a": "all-n"}
_COUNTS = {"applied-n": "${#applied}", "unapplied-n": "${#unapplied}", "all-n": "$(( ${#applied} + ${#unapplied} ))"}
# The fields that stay empty unless one of these styles is true.
_CHECKS = {
    "unstaged": ("check-for-changes",),
    "staged": ("check-for-changes", "check-for-staged-changes"),
    "revision": ("get-revision",),
}
_AT_START, _NO_REPOSITORY = "-init-", "-quilt-"  # what stands for the system in a context, before and without one
_MOST_MESSAGES = 100


class VcsInfoWriter:
    """The messages are written first, since they tell which fields git must be asked for."""

    def __init__(self, program: RcCode, styles: Styles, hook_data: HookData) -> None:
        self.choose, self.hook_data = Chooser(program, styles), hook_data
        self.needed = set(hook_data.keys)
        self.locals: dict[str, None] = {}
        self.filler, self.patch_filler = Filler(_FIELDS, self.field), Filler(_PATCH_FIELDS, self.field)
        exports = (code.sketch(word) for c in self.choose.choices("max-exports", _AT_START) for word in c.values)
        self.most = max((int(text) for text in exports if re.fullmatch("[1-9][0-9]{0,8}", text)), default=2)
        read = re.findall(r"vcs_info_msg_(\d*)", program.text)
        self.shown = [n for n in range(min(self.most, _MOST_MESSAGES)) if str(n) in read or "" in read] or [0]
        # An early hook may ask for the last messages to stay. Without one, they are emptied once, at the start.
        may_stay = bool(self.choose.hook("start-up", early=_AT_START) or self.choose.hook("pre-get-data", early="git"))
        clear = [" ".join(f"vcs_info_msg_{number}_=''" for number in self.shown)]
        self.clear_first, self.clear_late = ([], clear) if may_stay else (clear, [])
        self.lists_patches = hook_data.may_show_patches or bool(self.choose.hook("post-backend"))

    def function(self) -> Lines:
        messages = self.messages()
        body = [*self.start(), *self.with_command(self.gathering(messages)), *messages]
        if any("+vi-" in line or "&&" in line for line in messages):
            body.append("return 0")
        names = self.locals | self.filler.temporaries | self.patch_filler.temporaries
        return function(NAME, self.hook_data.declarations(list(names)) + body)

    def variable(self, key: str) -> str:
        name = self.hook_data.variable(key)
        self.locals[name.partition("[")[0]] = None
        return name

    def field(self, key: str) -> code.Word:
        is_off = key == "quilt" or (key in _CHECKS and not self.choose.if_any(_CHECKS[key], [":"]))
        if is_off and key not in self.hook_data.keys:
            return ()
        self.needed.add(key)
        name, bracket, _ = self.variable(key).partition("[")
        return (code.Parameter(name, subscripts=(code.Subscript((code.Literal(key, False),)),) if bracket else ()),)

    def read(self, key: str) -> str:
        return written(self.field(key))

    def as_argument(self, format: code.Word) -> str:
        """A hook is only given the format if some hook reads its arguments."""
        return written(format) if self.hook_data.reads_format else ""

    def by_ret(self, hook: Lines, cases: Callable[[], list[tuple[str, Lines]]], usual: Lines) -> Lines:
        """Runs a hook, and then `usual` unless the hook sets `ret` as in one of `cases`."""
        if not (hook and self.hook_data.sets_ret):
            return hook + usual
        return ["ret=0", *hook, *branches(cases(), usual)]

    def replaceable(self, hook: Lines, name: str, key: str, usual: Lines) -> Lines:
        """`usual` sets the variable `name`, unless the hook hands in a value under `key`."""
        return self.by_ret(hook, lambda: [("$ret != 0", [f"{name}={self.read(key)}"])], usual)

    def start(self) -> Lines:
        lines = self.clear_first + self.early_hook("start-up", _AT_START)
        lines += self.choose.by("enable", self.if_disabled, _AT_START)
        return lines + self.choose.by("disable-patterns", self.if_excluded, _AT_START)

    def early_hook(self, name: str, system: str) -> Lines:
        hook = self.choose.hook(name, early=system)
        return self.by_ret(hook, lambda: [("$ret == 1", ["return 0"]), ("$ret == 2", self.leaving(system))], [])

    def if_disabled(self, enabled: Values) -> Lines:
        names, leave = [code.sketch(word).lower() for word in enabled], self.leaving(_NO_REPOSITORY)
        if "none" in names:
            return [*self.clear_late, "return 0"]
        if not names or "all" in names:
            return self.choose.by(
                "disable", lambda values: leave if "git" in map(code.sketch, values) else [], _AT_START
            )
        return [] if "git" in names or "\0" in "".join(names) else leave

    def if_excluded(self, patterns: Values) -> Lines:
        def active(part: code.Part) -> str:
            is_text = isinstance(part, code.Literal)
            return re.sub(r"(?<!\\)[ \"'$&;`]", r"\\\g<0>", code.sketch((part,))) if is_text else written((part,))

        test = " || ".join(f"$PWD == {''.join(map(active, word))}" for word in patterns if word)
        return branches([(test, self.leaving(_AT_START))] if test else [], [])

    def leaving(self, system: str) -> Lines:
        """What is done where no repository is shown."""

        def texts(values: Values) -> Lines:
            values = values[: self.most - 1] if len(values) > self.most else values  # zsh drops one too many
            numbered = [(number, word) for number, word in enumerate(values) if number in self.shown]
            return [f"vcs_info_msg_{number}_={written(word)}" for number, word in numbered if code.sketch(word)]

        hook = self.choose.hook("no-vcs", early=system)
        told = [f"vcs={system}"] if hook and "vcs" in self.hook_data.names else []
        return [*self.clear_late, *told, *hook, *self.choose.by("nvcsformats", texts, system), "return 0"]

    def messages(self) -> Lines:
        def filled(values: Values) -> Lines:
            lines: Lines = []
            for number, word in enumerate(values[: self.shown[-1] + 1]):
                name = f"vcs_info_msg_{number}_"
                hook = self.choose.hook("set-message", f"{number} {self.as_argument(word)}")
                is_shown = number in self.shown
                lines += (
                    self.replaceable(hook, name, "message", self.filler.assignment(name, word)) if is_shown else hook
                )
            return lines

        busy = self.choose.by("actionformats", filled)
        self.lists_patches |= "misc" in self.filler.used  # there are only patches while there is an action
        calm = self.choose.by("formats", filled)
        lines = calm if busy == calm else branches([(f"-n {self.read('action')}", busy)], calm)
        return [*self.clear_late, *self.choose.hook("pre-addon-quilt"), *lines]

    def gathering(self, messages: Lines) -> Lines:
        originals = sorted(key.removesuffix("_orig") for key in self.needed if key.endswith("_orig"))
        self.needed.update(originals)
        after_backend = self.choose.hook("post-backend")
        changes, marks = self.changes(late=bool(after_backend or _CHECKS.keys() & set(originals)))
        rest = self.patches() if self.lists_patches and "misc" in self.needed else []
        if "revision" in self.needed:
            rest += self.choose.if_any(_CHECKS["revision"], [f"{self.variable('revision')}={asking.REVISION}"])
        rest += branches([(asking.IN_WORK_TREE, changes)] if changes else [], [])
        rest += [*(f"{self.variable(key + '_orig')}={self.read(key)}" for key in originals), *after_backend, *marks]
        is_named = "$rrn" in "\n".join(rest + messages) or "rrn" in self.hook_data.names
        ask = asking.Asking(self.variable, self.needed, self.hook_data.names, bool(changes), is_named)
        lines = [*ask.repository(), *branches([("-z $found", self.leaving(_NO_REPOSITORY))], []), *ask.place()]
        lines += [*self.early_hook("pre-get-data", "git"), *ask.state(), *rest]
        self.locals |= ask.locals
        return lines

    def changes(self, late: bool) -> tuple[Lines, Lines]:
        """What looks for changes, and what sets their marks `late`, once a hook has seen a 1 for each."""
        changes: Lines = []
        marks: Lines = []
        for key, check in (("unstaged", asking.UNSTAGED), ("staged", asking.STAGED)):
            if key in self.needed:
                mark = self.assigning(self.variable(key), f"{key}str")
                found = [f"{self.variable(key)}=1"] if late else mark
                changes += self.choose.if_any(_CHECKS[key], [f"if {check}; then", *indented(found), "fi"])
                if late:
                    marks += branches([(f"-n {self.read(key)}", mark)], [])
        return changes, marks

    def assigning(self, name: str, style: str) -> Lines:
        return self.choose.by(style, lambda values: [f"{name}={written(_spaced(values))}"])

    def with_command(self, lines: Lines) -> Lines:
        if (chosen := self.assigning("program", "command")) == ["program=git"]:
            return lines
        self.locals["program"] = None
        return chosen + [re.sub(r"(?:(?<=\()|(?<=[!|] ))git (?=[a-z])", '"$program" ', line) for line in lines]

    def patches(self) -> Lines:
        def filled(values: Values) -> Lines:
            format, misc = _spaced(values), self.variable("misc")
            hook = self.choose.hook("set-patch-format", self.as_argument(format))
            return self.replaceable(hook, misc, "patch-replace", self.patch_filler.assignment(misc, format))

        some, none = (self.choose.by(style, filled) for style in ("patch-format", "nopatch-format"))
        lines: Lines = []
        for key, usual in (("applied", "${applied[1]}"), ("unapplied", "${#unapplied}")):
            if key in self.needed:
                hook, name = self.choose.hook(f"gen-{key}-string", f'"${{{key}[@]}}"'), self.variable(key)
                lines += self.replaceable(hook, name, f"{key}-string", [f"{name}={usual}"])
        lines += [f"{self.variable(key)}={value}" for key, value in _COUNTS.items() if key in self.needed]
        lines += branches([("${#applied} != 0", some)], none)
        wanted = self.choose.if_any(("get-unapplied",), ["lists_all=yes"])
        self.locals |= dict.fromkeys(["lists_all"] if wanted else [])
        listing = '_ptrans_vcs_patches "$dir" ' + ('"$lists_all"' if wanted else "''")
        return ["local -a applied unapplied", *wanted, f"if {listing}; then", *indented(lines), "fi"]


def _spaced(values: Values) -> code.Word:
    return tuple(part for word in values for part in (code.Literal(" "), *word))[1:]
