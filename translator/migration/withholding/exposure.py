"""Works out how much of each variable's value gets into the prompt."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection
from enum import IntEnum

from dialects.code import nodes as code
from dialects.code.analysis import effects
from translator.migration.loading.environment import IDENTITY
from translator.migration.selecting.purposes import program_of

_PRESENCE_TESTS = ("-n", "-z", "-v")
_GIVES_OPERAND = ("-", ":-", "=", ":=", "+", ":+")
# What these print is made of their arguments.
_ECHOING = frozenset(
    """awk basename bc cat cut date dirname echo eval expr figlet head paste print printf read readlink realpath rev sed
    seq set sort strftime tail tput tr xargs zstyle""".split()
)


class Exposure(IntEnum):
    PRESENCE = 1  # the code only asks whether it is set, or empty
    READ = 2  # it is compared, or given to a program
    SHOWN = 3


Sink = Exposure | str  # where a value goes: to its end, or into the variable of this name


class Exposures:
    """The arguments of the function `f` count as one variable, `f()`. So do all that are read by a computed name."""

    def __init__(self, functions: Collection[str], stand_ins: Collection[str]) -> None:
        self.functions, self.stand_ins = functions, stand_ins
        self.sinks: defaultdict[str, set[Sink]] = defaultdict(set)
        self.function = ""

    def of(self, name: str) -> Exposure:
        """A variable that no code was seen to use is there for the shell itself, which may show it."""
        reached: set[Sink] = {name}
        pending = [name]
        for variable in pending:
            for sink in (self.sinks.get(variable) or {Exposure.SHOWN}) - reached:
                reached.add(sink)
                if isinstance(sink, str):
                    pending.append(sink)
        return max((sink for sink in reached if isinstance(sink, Exposure)), default=Exposure.PRESENCE)

    def note(self, tree: object, sink: Sink) -> None:
        """What `tree` yields or prints goes to `sink`."""
        for node in code.walk(tree, lambda node: not isinstance(node, _DIRECTING)):
            match node:
                case code.Parameter():
                    self._parameter(node, sink)
                case code.Test():
                    self._test(node.operator, node.operands)
                    self.note(node.tests, sink)
                case code.Simple():
                    self._command(node, sink)
                case code.Assign():
                    self.note((node.value, node.items, node.subscript), node.name)
                case code.ForEach():
                    self.note(node.words, node.name)
                    self.note(node.body, sink)
                case code.Case():
                    self.note((node.word, *(arm.patterns for arm in node.arms)), Exposure.READ)
                    self.note(tuple(arm.body for arm in node.arms), sink)
                case code.Chain():
                    is_only_searched = node.operator == "|" and _is_quiet_search(node.right.command)
                    self.note(node.left, Exposure.READ if is_only_searched else sink)
                    self.note(node.right, sink)
                case code.Function():
                    self._function(node)
                case _:
                    for name in effects.reads(node):
                        self.sinks[name].add(Exposure.SHOWN)

    def _parameter(self, parameter: code.Parameter, sink: Sink) -> None:
        own = sink
        if self.function in self.stand_ins:  # it is a setting
            own = Exposure.SHOWN
        elif parameter.operator in ("+", ":+") or "+" in parameter.prefix:
            own = Exposure.PRESENCE
        elif "#" in parameter.prefix or (sink is Exposure.PRESENCE and parameter.operator not in ("", "-", ":-")):
            own = Exposure.READ
        if effects.is_indirect(parameter):
            self.sinks[effects.ANYTHING].add(own)
            own = Exposure.SHOWN
        is_argument = parameter.name.isdigit() or parameter.name in ("@", "*", "argv")
        self.sinks[f"{self.function}()" if is_argument else parameter.name].add(own)
        self.note(parameter.inner, own)
        self.note(parameter.subscripts, Exposure.READ)
        self.note((parameter.flags, parameter.modifiers, parameter.operands[1:]), sink)
        self.note(parameter.operands[:1], sink if parameter.operator in _GIVES_OPERAND else Exposure.READ)

    def _test(self, operator: str, operands: tuple[code.Word, ...]) -> None:
        reads = (name for node in code.walk(operands) for name in effects.reads(node))
        if operator in ("=", "==", "!=") and any(map(IDENTITY.fullmatch, reads)):
            self.note(operands, Exposure.SHOWN)  # the name of a user or host, which prompts show anyway
        elif operator in _PRESENCE_TESTS and not any(isinstance(node, code.Output) for node in code.walk(operands)):
            self.note(operands, Exposure.PRESENCE)
        else:
            self.note(operands, Exposure.READ)
        if operator == "-v":
            self.sinks[code.sketch(operands[0])].add(Exposure.PRESENCE)

    def _command(self, command: code.Simple, sink: Sink) -> None:
        name, arguments = program_of(command)
        self.note(command.assigns, sink)
        if name is None:
            self.note(command.words, Exposure.SHOWN)
        elif name in ("[", "test"):
            words = arguments[:-1] if name == "[" else arguments
            if len(words) == 2:
                self._test(code.sketch(words[0]), words[1:])
            elif len(words) == 3:
                self._test(code.sketch(words[1]), words[::2])
            else:
                self._test("-n" if len(words) == 1 else "", words)
        elif name in self.functions:
            self.note(arguments, f"{name}()")
        elif name in _ECHOING:
            self.note(arguments, Exposure.SHOWN if any(effects.targets(command)) else sink)
        else:
            self.note(arguments, Exposure.READ)

    def _function(self, function: code.Function) -> None:
        self.note(function.arguments, f"{function.name}()")
        outer, self.function = self.function, function.name
        self.note(function.body, Exposure.SHOWN)
        self.function = outer


def _is_quiet_search(command: code.Command) -> bool:
    name, arguments = program_of(command) if isinstance(command, code.Simple) else (None, ())
    return name in ("grep", "egrep") and "q" in effects.split_options(arguments)[0]


# These send what is inside them somewhere of their own.
_DIRECTING = (code.Parameter, code.Test, code.Simple, code.Assign, code.ForEach, code.Case, code.Chain, code.Function)
