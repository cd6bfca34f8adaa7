"""Reads pure's settings into a layout: an empty line, a line about the place, and the line to type on."""

from __future__ import annotations

from itertools import chain
from pathlib import Path

from dialects.code.writing.quoting import quote
from dialects.prompt import ir
from dialects.pure.options import Options
from dialects.reporting.diagnostics import Diagnostic, Level, Report
from dialects.segments import pen
from dialects.segments.conditions import IS_ROOT, SUCCEEDED, Condition, Filled, Succeeds, Test, all_of, command
from dialects.segments.engine import Settings, Shells
from dialects.segments.escapes import READ_PATH
from dialects.segments.nodes import ChosenLook, Datum, Do, Each, Fixed, Layout, Require, Segment, When

MEANINGS = {
    "suspended_jobs": "a mark while a job is suspended",
    "user": "the user and the host, over SSH, in a container or as root",
    "path": "the working directory",
    "git": "the branch, with marks for changes, for the distance to its upstream and for a stash",
    "node_version": "the version of Node.js, in a project with a package.json",
    "execution_time": "how long a slow command took",
    "environment": "the name of a Python, conda or Nix environment",
    "symbol": "the symbol, whose colour tells whether the last command failed",
    "*": "a part of the prompt",
}
_SHOWS_USER = Filled("$_ptrans_away")
_HAS_TITLE = Test("-z ${EMACS+set}${INSIDE_EMACS+set}")
_IN_COMMAND_MODE = Test("$_ptrans_mode == command")
_HOST = "${_ptrans_host%%.*}"


def read(settings: Settings, shells: Shells, report: Report) -> Layout:
    options = Options(settings, report)
    _report_limits(options, shells)
    return _Parts(options).layout(shells)


def _report_limits(options: Options, shells: Shells) -> None:
    settings, report = options.settings, options.report
    if options.number("PURE_GIT_PULL", 1) and options.is_on("git", "show", True):
        message = "pure fetches in the background and the new prompt never does, so its arrows go by your last fetch"
        advice = "Run `git fetch` yourself. With PURE_GIT_PULL=0, pure does not fetch either."
        report.extend((Diagnostic("no-counterpart", Level.APPROXIMATED, message, options.span, own_advice=advice),))
    for name in settings.functions:
        if name.startswith("prompt_pure_"):
            message = f"{name} changes pure's prompt by code, and is left out"
            report.add("no-counterpart", Level.DROPPED, message, settings.place(name))
    if shells.new != "zsh":
        message = "the further lines of a command do not show what is open, or whether the last command failed"
        advice = "The main prompt is not affected."
        report.extend((Diagnostic("parser-state", Level.APPROXIMATED, message, options.span, own_advice=advice),))
    report.add("no-counterpart", Level.NOTE, "pure's PS4, the prompt of `set -x`, is left out", options.span)


class _Parts:
    def __init__(self, options: Options) -> None:
        self.options, self.span = options, options.span
        self.shows_host = options.is_on("host", "show", True)

    def layout(self, shells: Shells) -> Layout:
        newline = Fixed(self.span, "\n")
        place = (*self.suspended_jobs(), *self.user(), *self.path(), *self.git(), *self.node(), *self.duration())
        before, after = self.options.around_prompt()
        last_line = (*self.environment(), *self.symbol(), *self.added(after, "PS1"))
        counts_untracked = self.options.number("PURE_GIT_UNTRACKED_DIRTY", 1)
        return Layout(
            (newline, *self.added(before, "PS1"), *place, newline, *last_line),
            self.added(self.options.text("RPS1", ""), "RPS1"),
            self.continuation(shells),
            git_options=() if counts_untracked else ("--untracked-files=no",),
            features=frozenset({"quiet_tools"}),
            title=self.title(Datum(self.span, "$_ptrans_path"), reading=(READ_PATH,)),
            running_title=self.title(
                Datum(self.span, "${PWD##*/}"), self.text(": "), Datum(self.span, "$_ptrans_typed")
            ),
            facts=(Path(__file__).with_name("facts.sh"),),
        )

    def segment(self, name: str, *steps: ir.Node | Condition | str) -> ir.Nodes:
        """A text is shell code, and without a condition the rest is not shown."""

        def node(step: ir.Node | Condition | str) -> ir.Node:
            if isinstance(step, Condition):
                return Require(self.span, step)
            return Do(self.span, step) if isinstance(step, str) else step

        return (Segment(self.span, name, tuple(map(node, steps))),)

    def text(self, text: str, part: str = "") -> Fixed:
        return Fixed(self.span, text, self.options.look(part)) if part else Fixed(self.span, text)

    def value(self, word: str, part: str, native: ir.Node | None = None) -> Datum:
        return Datum(self.span, word, self.options.look(part), native)

    def when(self, condition: Condition, *nodes: ir.Node) -> When:
        return When(self.span, condition, nodes)

    def suspended_jobs(self) -> ir.Nodes:
        if not (mark := self.options.text("PURE_SUSPENDED_JOBS_SYMBOL", "✦", may_be_empty=True)):
            return ()
        shown = self.when(Succeeds("_ptrans_has_stopped_job"), self.text(mark, "suspended_jobs"), self.text(" "))
        return self.segment("suspended_jobs", shown)

    def user(self) -> ir.Nodes:
        look = ChosenLook(self.options.look("user"), ((IS_ROOT, self.options.look("user:root")),))
        user = Datum(self.span, "$_ptrans_user", look, ir.Value(self.span, ir.Fact.USER))
        host = (self.text("@", "host"), self.value(_HOST, "host", ir.Host(self.span, 1))) if self.shows_host else ()
        return self.segment("user", _SHOWS_USER, user, *host, self.text(" "))

    def path(self) -> ir.Nodes:
        native = ir.Directory(self.span, home=True)
        if not self.options.is_on("path:separator", "dim", False):
            return self.segment("path", READ_PATH, self.value("$_ptrans_path", "path", native))
        look = self.options.look("path")
        slash = Fixed(self.span, "/", look._replace(attributes=("2",), words=f"dim {look.words}"))
        step = (self.value("$_ptrans_found", "path"), slash, Do(self.span, "rest=$_ptrans_found2"))
        loop = Each(self.span, """while _ptrans_find "$rest" '^(/?[^/]+)/(.*)'""", step)
        return self.segment("path", READ_PATH, "local rest=$_ptrans_path", loop, self.value("$rest", "path", native))

    def git(self) -> ir.Nodes:
        options, blank = self.options, self.text(" ")
        if not options.is_on("git", "show", True):
            return ()
        changes: dict[str, tuple[str, ...]] = {"*": ("[12u] ", r"\? ")}
        if options.is_on("git:dirty", "detailed", False):
            changes = {"*": ("[12u] ?[MTDUA]",), "+": ("[12u] [MTADRCU]",), "?": (r"\? ",)}
        dirty = [self.when(_reports(*starts), self.text(mark, "git:dirty")) for mark, starts in changes.items()]
        action = self.when(Filled("$_ptrans_operation"), blank, self.value("$_ptrans_operation", "git:action"))
        down, up = (
            self.text(options.text(f"PURE_GIT_{way}_ARROW", usual), "git:arrow")
            for way, usual in (("DOWN", "⇣"), ("UP", "⇡"))
        )
        arrows = (
            "_ptrans_reports '# branch.ab '",
            self.when(Test("$_ptrans_rest == *[1-9]*"), blank),
            self.when(Test("$_ptrans_rest == *-[1-9]*"), down),
            self.when(Test("$_ptrans_rest == +[1-9]*"), up),
        )
        mark = options.text("PURE_GIT_STASH_SYMBOL", "≡", may_be_empty=True)
        has_stash = mark and options.is_on("git:stash", "show", False)
        stash = [self.when(_reports("# stash "), blank, self.text(mark, "git:stash"))] if has_stash else []
        branch = self.value("$_ptrans_head", "git:branch")
        return self.segment(
            "git",
            Succeeds("_ptrans_read_head"),
            blank,
            branch,
            *dirty,
            "_ptrans_read_operation",
            action,
            *arrows,
            *stash,
        )

    def node(self) -> ir.Nodes:
        if not self.options.is_on("environment:node_version", "show", False):
            return ()
        style = self.options.style("environment:node_version", "symbol")
        mark = self.text(" ".join(style.values) if style else "⬢", "node_version")
        has_version = all_of(
            Succeeds("_ptrans_above package.json"), Succeeds("""_ptrans_ask "$PWD $PATH" 'node --version'""")
        )
        reading = "local version=${_ptrans_answer#v}"
        return self.segment(
            "node_version", has_version, reading, self.text(" "), mark, self.value("${version%%.*}", "node_version")
        )

    def duration(self) -> ir.Nodes:
        is_long = Test(f"$seconds -gt {self.options.number('PURE_CMD_MAX_EXEC_TIME', 5)}")
        nodes: list[ir.Node] = [self.text(" ", "execution_time")]
        for unit, count in {"d": "seconds / 86400", "h": "seconds / 3600 % 24", "m": "seconds / 60 % 60"}.items():
            shown = self.value(f"$(( {count} ))", "execution_time"), self.text(f"{unit} ", "execution_time")
            nodes.append(self.when(Succeeds(f"(( {count} ))"), *shown))
        nodes += self.value("$(( seconds % 60 ))", "execution_time"), self.text("s", "execution_time")
        return self.segment("execution_time", "local seconds=$(( ${_ptrans_duration:-0} / 1000 ))", is_long, *nodes)

    def environment(self) -> ir.Nodes:
        options, lines = self.options, []
        if options.is_on("environment:virtualenv", "show", True):
            lines.append("[[ ${CONDA_DEFAULT_ENV##*/} != base ]] && shown=${CONDA_DEFAULT_ENV##*/}")
            if options.text("VIRTUAL_ENV_DISABLE_PROMPT", "20") == "20":  # pure sets it to this itself
                lines.append("[[ $VIRTUAL_ENV ]] && shown=${VIRTUAL_ENV_PROMPT:-${VIRTUAL_ENV##*/}}")
        if options.is_on("environment:nix-shell", "show", True):
            lines.append("[[ $IN_NIX_SHELL ]] && shown=${name:-nix-shell}")
        shown = self.when(Filled("$shown"), self.value("$shown", "virtualenv"), self.text(" "))
        return self.segment("environment", "local shown=", *lines, shown) if lines else ()

    def added(self, text: str, variable: str) -> ir.Nodes:
        """What the user has put beside pure's own prompt."""
        return pen.drawn((*self.options.escaped(text, variable), pen.Reset(self.span)), pen.UNSTYLED)

    def symbol(self) -> ir.Nodes:
        usual, for_commands = self.mark("PURE_PROMPT_SYMBOL", "❯"), self.mark("PURE_PROMPT_VICMD_SYMBOL", "❮")
        match usual, for_commands:
            case (Fixed(text=text),), (Fixed(text=other),) if "\n" not in text + other:
                choice = f"local mark={quote(text)}\n{command(_IN_COMMAND_MODE)} && mark={quote(other)}"
                look = ChosenLook(
                    self.options.look("prompt:error"), ((SUCCEEDED, self.options.look("prompt:success")),)
                )
                return self.segment(
                    "symbol", choice, Datum(self.span, "$mark", look, ir.Text(self.span, text)), self.text(" ")
                )
        marks = When(self.span, _IN_COMMAND_MODE, for_commands, usual)
        return self.segment("symbol", *self.ending(self.status_colour(), marks))

    def mark(self, variable: str, usual: str) -> ir.Nodes:
        return self.options.escaped(self.options.text(variable, usual), variable)

    def colour(self, part: str) -> ir.Nodes:
        return (ir.Style(self.span, ir.Attribute.FOREGROUND, self.options.look(part).codes),)

    def ending(self, *nodes: ir.Node) -> ir.Nodes:
        return pen.drawn((*nodes, pen.Reset(self.span), self.text(" ")), pen.UNSTYLED)

    def status_colour(self) -> When:
        return When(self.span, SUCCEEDED, self.colour("prompt:success"), self.colour("prompt:error"))

    def continuation(self, shells: Shells) -> ir.Nodes:
        """Only zsh has escapes for the open constructs and for the status."""
        dots = self.text("… ", "prompt:continuation")
        symbol = (self.status_colour(), *self.mark("PURE_PROMPT_SYMBOL", "❯"))
        if shells.new == "fish":
            return ()
        if shells.new != "zsh":
            on_success = (node.yes if isinstance(node, When) else (node,) for node in symbol)
            return (dots, *self.ending(*chain.from_iterable(on_success)))
        constructs = self.value("", "prompt:continuation", ir.Value(self.span, ir.Fact.OPEN_CONSTRUCTS))
        is_open = self.when(Test("", (ir.Test.OPEN_CONSTRUCTS, 1)), constructs, self.text(" "))
        return (dots, is_open, *self.ending(*symbol))

    def title(self, *nodes: ir.Node, reading: ir.Nodes = ()) -> ir.Nodes:
        if not self.options.is_on("title", "show", True):
            return ()
        host = self.when(_SHOWS_USER, self.text("("), Datum(self.span, _HOST), self.text(") "))
        return (Require(self.span, _HAS_TITLE), *reading, *([host] if self.shows_host else []), *nodes)


def _reports(*starts: str) -> Succeeds:
    return Succeeds("_ptrans_reports", tuple(map(quote, starts)))
