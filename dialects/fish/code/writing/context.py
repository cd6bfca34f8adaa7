"""What the parts of the writer share, and may ask of each other."""

from __future__ import annotations

from abc import abstractmethod

from dialects.code import nodes as code
from dialects.code.analysis.liveness import Statuses
from dialects.code.lowering.conditions import MEANING_OPTIONS
from dialects.code.writing.agreement import Audience
from dialects.code.writing.base import BaseWriter, is_inline
from dialects.code.writing.lines import Lines
from dialects.code.writing.survey import Survey
from dialects.fish.code.writing import names, tables
from dialects.fish.code.writing.frames import Frames
from dialects.fish.code.writing.lines import command
from dialects.fish.code.writing.traits import May, Traits
from dialects.fish.code.writing.values import Value, listed, named
from dialects.fish.emitting.words import word as joined_word
from dialects.reporting.diagnostics import Report

_OPTION_TESTS = {
    "login": "status is-login",
    "vi": 'test "$fish_key_bindings" = fish_vi_key_bindings',
    "emacs": 'test "$fish_key_bindings" != fish_vi_key_bindings',
    **dict.fromkeys(("errexit", "nounset", "xtrace"), "false"),
}
_GLOB_OPTIONS = ("dotglob", "globdots", "globstar", "nocaseglob", "nullglob")


def outputs_in(tree: object) -> list[code.Block]:
    return [node.script.statements for node in code.walk(tree, is_inline) if isinstance(node, code.Output)]


class Context(BaseWriter):
    dialect = "fish"
    expansion_flags = "@CDFLMOPQSUVafjklopqrstuvz"
    refused_attributes = "ELRTZmnp"
    refused_options = (*MEANING_OPTIONS, *_GLOB_OPTIONS, "lastpipe", "nocasematch", "pipefail", "xpgecho")
    option_tests = _OPTION_TESTS

    def __init__(self, survey: Survey, report: Report) -> None:
        super().__init__(survey, report)
        self.status = "status"
        self.frames = Frames(survey)
        self.traits = Traits(survey, self.frames)
        self.records, self.palettes = tables.records(survey), tables.palettes(survey, self.traits)
        # A function that is not at hand was written for the old shell, so fish has none that reads the status.
        self.statuses = Statuses(self.frames.graph, self.own.status_variables, is_whole=True)
        self.tested: set[int] = set()  # the ids of the statements whose status is looked at
        self._walked: list[code.Block] = []  # what is known by its id must not be freed
        hooks = [(hook,) for block in survey.config.hooks.values() for hook in block]
        self.note_tests([survey.config.functions, survey.config.load, *hooks, *outputs_in(survey.program[-1])])
        self.frame = self.frames.top
        self.definition: code.Function | None = None
        self.reader = Audience.READER  # of the next substitution
        self.is_tested = False  # whether the status of the statement is looked at
        self.depth = 0  # of blocks, inside the frame
        self.declared_first: dict[str, str] | None = None  # locals and their values, where `set -f` would go astray
        self.separators: str | None = None  # IFS, which fish does not split at
        self.doubts_separators = False  # whether a branch or a function may have changed it
        self.input: code.Statement | code.Word = ()  # what a pipe or a here-string feeds the command with
        self.prints_arguments = False  # whether the command shows a blank between its arguments
        self.is_silenced = False
        self.loops: tuple[Lines, ...] = ()  # for each loop around, what must run before its next round
        self.hides_fraction = False  # whether a number is rounded or kept, and not shown as it is
        self.follows_pipeline = False
        self.kept_status = ""  # the variable that takes the status of each substitution
        self.temporaries: dict[str, Value] = {}  # those of lowering
        self.generated: dict[str, Lines] = {}  # functions that stand for a subshell

    @abstractmethod
    def value_of(self, part: code.Part, quoted: bool) -> Value: ...

    @abstractmethod
    def exists(self, node: code.Parameter) -> str:
        """A job that succeeds if the variable, or its element, is set."""

    @abstractmethod
    def arguments(self, words: code.Words) -> str: ...

    @abstractmethod
    def assign(self, assign: code.Assign) -> Lines: ...

    @abstractmethod
    def call(self, words: code.Words) -> Lines: ...

    @abstractmethod
    def output(self, part: code.Output) -> Lines:
        """The statements of a substitution."""

    @abstractmethod
    def statement(self, statement: code.Statement, follows_success: bool = False) -> Lines: ...

    def note_tests(self, blocks: list[code.Block], is_tested: bool = False) -> None:
        """In fish, `set` and `string` leave other statuses than the source, which matters only where one is read."""
        self._walked += blocks
        self.tested |= self.statuses.tested(blocks, is_tested)

    def reads_status_first(self, statements: code.Block) -> bool:
        return self.statuses.is_read_first(statements, at_return=False)

    def nested(self, statements: code.Block) -> Lines:
        separators = self.separators
        with self.changed(depth=self.depth + 1, status="status"):
            lines = self.block(statements, may_be_empty=True)
        self.doubts_separators |= self.separators != separators
        return lines

    def splitting(self) -> str | None:
        """The value of IFS, for code that splits or joins with it."""
        if self.doubts_separators:
            self.differs("a value of IFS that a branch or a function may have changed")
        return self.separators

    def condition(self, statements: code.Block) -> Lines:
        with self.changed(depth=self.depth + 1):
            return self.block(statements)

    def string(self, word: code.Word, quoted: bool = True) -> str:
        return joined_word(self.pieces(word, quoted))

    def operands(self, words: code.Words) -> str:
        """One argument for each word, which no builtin can take for an option."""
        written = " ".join(map(self.string, words))
        return f"-- {written}" if any(code.sketch(word)[:1] in ("-", "\0") for word in words) else written

    def reads_status(self, node: code.Code) -> bool:
        return isinstance(node, code.Parameter) and node.name in self.own.status_variables

    @property
    def in_subshell(self) -> bool:
        return any(each.is_subshell and self.frame in each.reached() for each in self.frames.by_node.values())

    def may_be_empty(self, word: code.Word) -> bool:
        return May.BE_EMPTY in self.traits.of(word)

    def is_list(self, node: code.Parameter) -> bool:
        """Whether the expansion may stand for several elements."""
        is_whole = all(each.end or each.is_whole for each in node.subscripts)
        return is_whole and not node.prefix and (self.is_arguments(node.name) or self.kind(node.name) == "array")

    def variable(self, name: str) -> str:
        is_taken = names.is_reserved_variable(name) or (names.is_path_variable(name) and self.kind(name))
        return f"{name}_" if is_taken else name

    def scope_option(self, name: str) -> str:
        """What makes `set` reach the source's variable of this name."""
        if self.frame.keeps(name):
            return ""
        if name not in self.frame.own | self.frame.visible:
            return "-g"
        if self.frames.may_be_global(self.frame, name):
            self.make_exist(name)
        return ""

    def make_exist(self, name: str) -> None:
        """Without -g, `set` makes a local of a variable that is not there yet."""
        for each in self.variables_for(name):
            self.preamble[f"set -q {each} || set -g {each}" if name.isupper() else f"set -g {each}"] = None

    def set_line(self, name: str, arguments: str) -> str:
        return command("set", self.scope_option(name), self.variable(name), arguments)

    def hoist(self, arguments: str) -> str:
        name = self.temporary()
        self.before.append(command("set -l", name, arguments))
        return name

    def copied(self, value: Value) -> Value:
        name = self.hoist(value.arguments)
        return listed(name, value.may, value.is_table) if value.is_list else named(name, value.may)

    def held(self, value: Value) -> Value:
        return value if value.name.isidentifier() else self.copied(value)

    def is_record(self, name: str) -> bool:
        is_table = self.kind(name) == "table" and name in self.survey.written
        return is_table and name in self.records and name not in self.palettes

    def entry(self, name: str, key: str) -> str:
        return f"{name}_{key}".replace("-", "_")

    def variables_for(self, name: str) -> list[str]:
        return [self.entry(name, key) for key in self.records[name]] if self.is_record(name) else [self.variable(name)]
