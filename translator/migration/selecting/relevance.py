"""Judges whether a statement in a function or a hook does anything for the prompt."""

from __future__ import annotations

import re

import dialects
from dialects.code import nodes as code
from dialects.code.analysis import effects, flow
from dialects.code.analysis.effects import ANYTHING
from dialects.code.analysis.usage import file_names
from translator.migration.selecting import purposes
from translator.migration.selecting.needs import Needs, Scope
from translator.migration.selecting.purposes import Outlet, Purpose

# What the shell, vcs_info or any program reads without being told to.
_SETTINGS = re.compile(
    r"R?PS\d|R?PROMPT\d?|PROMPT_(COMMAND|DIRTRIM|EOL_MARK)|(precmd|preexec|chpwd)_functions|IFS|LANG|LC_[A-Z]+|TZ|TERM"
    r"|COLUMNS|LINES|OPTIND|GLOBIGNORE|TIMEFORMAT|SECONDS|RANDOM|argv|hook_com|ret|psvar|PSVAR"
    r"|CDPATH|POSIXLY_CORRECT|(READ)?NULLCMD|FUNCNEST|\w+_COMPAT|functions|g?aliases|options|commands"
)
FOR_ANY_COMMAND = "command_not_found_handle"  # how the name of the function starts that stands for a missing one
_MATCHES = set(dialects.vocabulary().matches)
_TERMINAL = ("2", "/dev/tty", "/dev/stderr")


class Relevance:
    def __init__(self, needs: Needs) -> None:
        self.needs = needs
        self.shared_locals: set[str] = set()  # the needed locals that a callee may set
        self.inner_functions: set[str] = set()  # those that another function defines
        self._acting: dict[tuple[str, Outlet], bool] = {}

    def forget(self) -> None:
        """Drops what is cached, for when more is needed than before."""
        self._acting.clear()

    def wants(self, name: str, scope: Scope) -> bool:
        if not effects.has_stem(name) or name in scope.reads:
            return True
        if self.needs.is_needed(name) and not self.is_private(name, scope):
            return True
        if name in ("PATH", "path", "HOME"):
            return name in scope.locals or scope.is_captured
        if name in scope.locals:
            return scope.is_indirect or (name != "ret" and self.is_setting(name))
        if name == "ret":
            return scope.name.startswith("+vi-") or name in self.shared_locals
        return (
            name in self.shared_locals or self.is_setting(name) or (name == "REPLY" and name in self.needs.used.reads)
        )

    def is_private(self, name: str, scope: Scope) -> bool:
        """Whether it is a local variable that none of the functions which are called can read."""
        if name not in scope.hidden:
            return False
        graph = self.needs.graph
        if (own := graph.direct(scope.body)).is_opaque or ANYTHING in own.reads:
            return False
        called = [graph.summary(callee) for call in own.calls for callee in graph.named(call)]
        calls = own.calls.union(*(each.calls for each in called))
        return not (ANYTHING in calls or calls & self.inner_functions or any(each.may_read(name) for each in called))

    def is_setting(self, name: str) -> bool:
        """A program's own settings start with its name, as GIT_DIR, HGPLAIN and KUBECONFIG do."""
        if _SETTINGS.fullmatch(name):
            return True
        used = self.needs.used
        if not name.isupper():
            return False
        program = {"HG": "hg", "P4": "p4", "KUBE": "kubectl"}.get(re.sub(r"^(HG|P4|KUBE).*", r"\1", name))
        is_asked_for = name in used.words and bool({"printenv", "env", "ENVIRON"} & (used.programs | used.words))
        program = program or name.partition("_")[0].lower()
        # A function has no settings of that kind, unless it is a wrapper around the program of its name.
        versions = self.needs.functions.get(program, ())
        is_wrapper = any(program in self.needs.usage(function.body).programs for function in versions)
        return is_asked_for or (program in used.programs and (not versions or is_wrapper))

    def sets_wanted(self, tree: object, scope: Scope) -> bool:
        if any(self.wants(name, scope) for name in self.needs.writes_of(tree)):
            return True
        return bool(_MATCHES & (scope.reads | self.needs.used.reads)) and any(map(sets_matches, code.walk(tree)))

    def outlet(self, statement: code.Statement, outlet: Outlet, scope: Scope) -> Outlet:
        """Where the output goes, after the statement's redirections."""
        errors = Outlet.NOWHERE
        for redirect in statement.redirects:
            target = code.sketch(redirect.target)
            if (redirect.operator, target) == ("2>&", "1"):
                errors = outlet
            elif not re.match(r"[1&]?>", redirect.operator) or target in ("1", "/dev/stdout"):
                continue
            elif target in _TERMINAL or "TTY" in self.needs.usage(redirect).reads:
                outlet = Outlet.TERMINAL
            elif redirect.operator.endswith("&") and re.fullmatch("[\\d\0]", target):
                outlet = Outlet.CAPTURED
            else:
                outlet = Outlet.CAPTURED if self.is_read(redirect.target, scope) else Outlet.NOWHERE
        return errors if errors is Outlet.CAPTURED else outlet

    def is_read(self, file: code.Word, scope: Scope) -> bool:
        """Whether the needed code names this file too."""
        if names := file_names(file):
            return bool(names & self.needs.used.files - {"null"})
        variables = self.needs.usage(file).reads - {"HOME", "PWD"}
        return any(name in scope.reads or self.needs.is_needed(name) for name in variables)

    def matters(self, statement: code.Statement, outlet: Outlet, scope: Scope, idle: frozenset[str]) -> bool:
        """Whether it is needed for more than its status. `idle` are commands, such as `return`, that do not count."""
        return self.sets_wanted(statement, scope) or self.acts(statement, outlet, scope, idle)

    def acts(self, statement: code.Statement, outlet: Outlet, scope: Scope, idle: frozenset[str]) -> bool:
        """Whether it does more for the prompt than to set variables."""
        command, outlet = statement.command, self.outlet(statement, outlet, scope)
        written = (r.target for r in statement.redirects if re.fullmatch(r"\d*&?>[>|!]?", r.operator))
        if any(self.is_read(file, scope) for file in written):
            return True
        if any(redirect.operator in ("<", "<<<") for redirect in statement.redirects):
            idle |= {"read"}  # it takes no input from a later command
        match command:
            case code.Simple() if command.words:
                return self.command_acts(command, outlet, scope, idle)
            case code.Declare():
                return outlet is not Outlet.NOWHERE and effects.lists_names(command)
            case code.Function() if command.name:
                return self.may_be_called(command.name)
            case code.Chain(operator="|" | "|&"):
                left_acts = self.acts(command.left, Outlet.NOWHERE, scope, idle | _WITHIN_SUBSHELL)
                return left_acts or self.acts(command.right, outlet, scope, idle | {"read"})
            case code.Group(subshell=True):
                idle |= _WITHIN_SUBSHELL
            case code.ForEach() | code.ForCounting() | code.While():
                idle |= {"break", "continue", "read"}
            case code.Unreadable():
                return True
        return any(self.acts(inner, outlet, scope, idle) for inner in flow.statements_in(command))

    def command_acts(self, command: code.Simple, outlet: Outlet, scope: Scope, idle: frozenset[str]) -> bool:
        name, arguments = effects.program_of(command)
        if name in self.needs.functions and code.command_name(command) not in ("command", "builtin"):
            return self.function_acts(name or "", outlet)
        if name in self.inner_functions:
            return True
        if name == "alias" and any(code.sketch(word).partition("=")[0] in self.needs.used.calls for word in arguments):
            return True
        if name == "read" and not effects.split_options(arguments, "dnNptu")[0].keys() <= set("aAdnNprstu"):
            return True  # it may print
        if name in idle:
            return name == "return" and any(code.literal(word) is None for word in arguments) and "set" not in idle
        if self.is_withheld(command, outlet):
            return False
        match purposes.purpose_of(command):
            case Purpose.PRINTS | Purpose.UNKNOWN:
                is_tee = name == "tee" and any(self.is_read(word, scope) for word in arguments)
                return is_tee or outlet is not Outlet.NOWHERE
            case Purpose.CHANGES_FILES:
                return any(self.is_read(word, scope) for word in arguments)
            case Purpose.QUIET:
                return False
        return True

    def may_be_called(self, name: str) -> bool:
        used = self.needs.used
        return name in used.calls or name in used.words or ANYTHING in used.calls or name.startswith(FOR_ANY_COMMAND)

    def is_withheld(self, command: code.Simple, outlet: Outlet) -> bool:
        """A program that is not known to do anything for the prompt, and whose arguments may be private."""
        evaluated = purposes.evaluated_program(command)
        if not (evaluated or outlet is Outlet.TERMINAL):
            return False
        name = effects.program_of(command := evaluated or command)[0] or ""
        is_known = name in self.needs.functions or name in self.inner_functions
        return not is_known and purposes.purpose_of(command) is Purpose.UNKNOWN and purposes.is_given_data(command)

    def function_acts(self, name: str, outlet: Outlet) -> bool:
        if (name, outlet) not in self._acting:
            self._acting[name, outlet] = True  # for a function that calls itself
            self._acting[name, outlet] = any(
                self.acts(statement, outlet, Scope(), _WITHIN_FUNCTION)
                for function in self.needs.functions[name]
                for statement in function.body.statements
            )
        return self._acting[name, outlet]


_WITHIN_FUNCTION = frozenset(("break", "continue", "emulate", "getopts", "return", "set", "shift", "zparseopts"))
_WITHIN_SUBSHELL = _WITHIN_FUNCTION | {"cd", "exit", "popd", "pushd", "setopt", "shopt", "unsetopt"}


def sets_matches(node: code.Code) -> bool:
    if isinstance(node, code.Test):
        return node.operator in ("=~", "-regex-match", "-pcre-match")
    return isinstance(node, code.Literal) and "(#" in node.text
