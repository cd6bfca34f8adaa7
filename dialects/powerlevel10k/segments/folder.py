"""The segment dir: the working directory, shortened by one of the strategies, and drawn part by part."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

from dialects.powerlevel10k import patterns
from dialects.powerlevel10k.blocks import LEFT, Element, Theme, do, first_of, when
from dialects.powerlevel10k.options import Scope, background, foreground
from dialects.prompt import ir
from dialects.prompt.cells import text_width
from dialects.reporting.diagnostics import NOWHERE
from dialects.segments import pen
from dialects.segments.conditions import ALWAYS, NEVER, Condition, Filled, Succeeds, Test, negated
from dialects.segments.escapes import READ_PATH
from dialects.segments.nodes import Datum, Each, Fixed, Routine, walk

_UNIQUE = "truncate_to_unique"
_KEEPING_HOME = (_UNIQUE, "truncate_to_last")  # only these ask whether the first part is still there
_MARKERS = (
    ".bzr|.citc|.git|.hg|.node-version|.python-version|.ruby-version|.shorten_folder_marker|.svn|.terraform|CVS"
    "|Cargo.toml|composer.json|go.mod|package.json"
)
_USUAL_CLASSES = (
    ("/etc|/etc/*", "ETC", "ETC_ICON"),
    ("~", "HOME", "HOME_ICON"),
    ("~/*", "HOME_SUBFOLDER", "HOME_SUB_ICON"),
    ("*", "DEFAULT", "FOLDER_ICON"),
)
_PART, _TAIL = Datum(NOWHERE, "$_ptrans_part"), Datum(NOWHERE, "$_ptrans_tail")
_IS_LAST = negated(Filled("$_ptrans_parts"))


def room_test(theme: Theme, is_last_line: bool, indent: int) -> Condition:
    """Whether the line must be drawn again, with a shorter folder."""
    options = theme.options
    if options.text("SHORTEN_STRATEGY") != _UNIQUE:
        return NEVER
    theme.features |= {"typing_room"} if is_last_line else set()
    free, share = options.integer("DIR_MIN_COMMAND_COLUMNS", 40), options.integer("DIR_MIN_COMMAND_COLUMNS_PCT", 50)
    limit = re.fullmatch(r"([0-9]{1,9})(%?)", options.text("DIR_MAX_LENGTH", "0"))
    longest = "9999" if not limit else f"$(( (COLUMNS * {int(limit[1])} + 99) / 100 ))" if limit[2] else int(limit[1])
    command = f"_ptrans_is_crowded {longest} {indent + 1}" + (f" {free} {share}" if is_last_line else "")
    reasons = ["the line does not fit"] + ([f"the folder is wider than {limit[0]}"] if limit else [])
    reasons += [f"less than {free} columns or {share}% are left to type in"] if is_last_line else []
    return Succeeds(command, name=f"Again with a shorter folder, if {', or '.join(reasons)}.")


def directory(element: Element) -> ir.Nodes:
    return _Folder(element).nodes()


class _Folder:
    def __init__(self, element: Element) -> None:
        self.element, self.options = element, element.options
        self.strategy = self.options.text("SHORTEN_STRATEGY")
        self.delimiter = self.options.drawn("SHORTEN_DELIMITER", "*" if self.strategy == _UNIQUE else "…")
        self.is_cut = False  # whether a part may have lost some of its text

    def nodes(self) -> ir.Nodes:
        start = do("_ptrans_path=$PWD") if self.options.is_on("DIR_PATH_ABSOLUTE") else (READ_PATH,)
        shortening = self.shortening()
        usual = first_of((test, self.block(state, icon)) for test, state, icon in self.classes())
        kind = self.options.text("DIR_SHOW_WRITABLE")
        if kind not in ("true", "v2", "v3"):
            return (*start, *shortening, *usual)

        def locked(ending: str) -> ir.Nodes:
            states = ((test, state if kind != "true" else "") for test, state, _ in self.classes())
            return first_of((test, self.block(f"{state}_{ending}".lstrip("_"), "LOCK_ICON")) for test, state in states)

        is_gone = negated(Test("-e $PWD")) if kind == "v3" else NEVER
        unwritable = when(is_gone, locked("NON_EXISTENT"), locked("NOT_WRITABLE"))
        return (*start, *shortening, *when(negated(Test("-w .")), unwritable, usual))

    def classes(self) -> Iterator[tuple[Condition, str, ir.Nodes]]:
        options, name = self.options, "DIR_CLASSES"
        if options.has(name):
            items = [*options.items(name), "", ""]
            rows = [
                (items[at], items[at + 1], options.drawn_text(items[at + 2], name))
                for at in range(0, len(items) - 2, 3)
            ]
        else:
            rows = [(row[0], row[1], options.drawn_icon(Scope("dir", row[1]), row[2])) for row in _USUAL_CLASSES]
        for pattern, state, icon in rows:
            yield patterns.matching("$PWD", pattern, options, name), state.upper(), icon
        yield ALWAYS, "", ()

    def shortening(self) -> ir.Nodes:
        """Code that makes `_ptrans_parts` of `_ptrans_path`."""
        options, strategy = self.options, self.strategy
        length = options.integer("SHORTEN_DIR_LENGTH", -1)
        width = options.integer("SHORTEN_DELIMITER_LENGTH", -1)
        width = (
            width if width >= 0 else sum(text_width(node.text) for node in self.delimiter if isinstance(node, Fixed))
        )
        if strategy == "truncate_to_last":
            return do(f'_ptrans_last_parts "$_ptrans_path" {max(length, 1)}', "_ptrans_parts=$_ptrans_short/")
        if strategy == "truncate_with_package_name":
            options.lose("SHORTEN_STRATEGY", "does not show the package's name, as where jq is missing")
        self.is_cut = True
        if strategy == _UNIQUE:
            return self.unique(length if length >= 0 else 1, width)
        if strategy == "truncate_with_folder_marker":
            self.define_anchors()
            return do("_ptrans_cut_between_anchors")
        if not 0 < length < 250:  # no regular expression counts further, and few paths are as long
            self.is_cut = False
            return do("_ptrans_parts=$_ptrans_path/")
        if strategy in ("truncate_absolute", "truncate_absolute_chars"):
            return do(f"_ptrans_cut_to_length {length} {width}")
        if strategy in ("truncate_from_right", "truncate_middle", "truncate_with_package_name"):
            return do(f"_ptrans_cut_each_part {length} {width + 1} {length if strategy == 'truncate_middle' else 0}")
        return do(
            f"_ptrans_cut_inner_parts {length}"
            if strategy == "truncate_to_first_and_last"
            else f"_ptrans_cut_front {length}"
        )

    def unique(self, kept: int, width: int) -> ir.Nodes:
        name = "DIR_TRUNCATE_BEFORE_MARKER"
        start = re.fullmatch(r"(first|last)(?::(-?\d+))?", self.options.text(name))
        lines = [f"_ptrans_start_at_anchor {start[1]} {max(min(int(start[2] or 0), 99), -99)}"] if start else []
        lines += [] if self.element.side == LEFT else ["_ptrans_excess=9999"]
        self.define_anchors()
        return do(
            *lines,
            f"_ptrans_cut_to_unique {min(kept, 250)} {width}",
            remark="whole parts at the end, and the width of a cut's mark",
        )

    def define_anchors(self) -> None:
        name = "SHORTEN_FOLDER_MARKER"
        names = patterns.file_names(self.options.text(name, _MARKERS), self.options, name)
        self.element.theme.features |= {"wildcards"} if "*" in names else set()
        comment = "Whether the folder $1 is an anchor, which is never shortened."
        self.element.theme.routines.append(Routine(NOWHERE, "is_anchor", do(f'_ptrans_holds "$1" {names}'), comment))

    def block(self, state: str, icon: str | ir.Nodes) -> ir.Nodes:
        colours = ("blue", self.options.dark)
        return self.element.block(colours, icon, (self.path(Scope("dir", state), colours),), state)

    def style(self, scope: Scope, kind: str) -> ir.Nodes:
        """The style for one kind of part, on top of the segment's."""
        options, key = self.options, f"{kind}_FOREGROUND"
        is_bold = kind in ("ANCHOR", "PATH_HIGHLIGHT") and options.is_on(options.name_in(scope, f"{kind}_BOLD"))
        nodes: ir.Nodes = (ir.Style(NOWHERE, ir.Attribute.BOLD, "1"),) if is_bold else ()
        if options.name_in(scope, key) == key:
            return nodes
        return (*nodes, ir.Style(NOWHERE, ir.Attribute.FOREGROUND, foreground(options.colour(scope, key, ""))))

    def path(self, scope: Scope, colours: tuple[str, str]) -> pen.Drawing:
        options = self.options
        ground, ink = (options.colour(scope, *each) for each in zip(("BACKGROUND", "FOREGROUND"), colours, strict=True))
        usual = pen.Reset(NOWHERE, background(ground), foreground(ink))

        def styled(*nodes: ir.Node) -> ir.Nodes:
            """A part without a style of its own keeps the one that the content's expansion may have set."""
            return (*nodes, usual) if any(isinstance(node, ir.Style) for node in walk(nodes)) else nodes

        last, anchor, short = (self.style(scope, kind) for kind in ("PATH_HIGHLIGHT", "ANCHOR", "SHORTENED"))
        name = options.name_in(scope, "PATH_SEPARATOR")
        separator = styled(*self.style(scope, "PATH_SEPARATOR"), *options.drawn(name, "/"))
        tail = (*styled(*self.delimiter), *short, _TAIL) if self.strategy != _UNIQUE else self.delimiter
        is_short = Test("$_ptrans_kind == short") if self.is_cut else NEVER
        cases: tuple[tuple[Condition, ir.Nodes], ...] = (
            (is_short, styled(*when(_IS_LAST, last), *short, _PART, *tail)),
            (_IS_LAST if last else NEVER, styled(*last, _PART)),
            (Test("$_ptrans_kind == anchor") if anchor and self.strategy == _UNIQUE else NEVER, styled(*anchor, _PART)),
            (ALWAYS, (_PART,)),
        )
        if options.is_on("DIR_OMIT_FIRST_CHARACTER"):
            separator = when(Test("$PWD == /"), (Fixed(NOWHERE, "/"),), separator)
        if anchor and self.strategy == _UNIQUE:  # the first part ends any style from outside, so all parts may
            cases = tuple((test, tuple(nodes[:-1]) if nodes[-1] == usual else nodes) for test, nodes in cases)
            part = (*first_of(cases), usual, *when(negated(_IS_LAST), separator))
        else:
            part = (*first_of(cases), *when(negated(_IS_LAST), separator))
        nodes = (*self.first_part(styled, last), Each(NOWHERE, "while _ptrans_next_part", pen.drawn(part, {})))
        is_decorated = options.has(name) or any(
            map(options.has, ("HOME_FOLDER_ABBREVIATION", "DIR_OMIT_FIRST_CHARACTER"))
        )
        if self.strategy == _UNIQUE and is_decorated:  # its width is not that of the path
            self.element.theme.features.add("decorated_path")
            nodes = (*do("local before=$_ptrans_out"), *nodes, *do('_ptrans_drawn_path=${_ptrans_out#"$before"}'))
        native = (
            Datum(NOWHERE, "", native=ir.Directory(NOWHERE, True, 1 if self.strategy == "truncate_to_last" else 0)),
        )
        return pen.Drawing(NOWHERE, Routine(NOWHERE, "put_path", pen.drawn(nodes, {}), native=native), usual)

    def first_part(self, styled: Callable[..., ir.Nodes], last: ir.Nodes) -> ir.Nodes:
        nodes: ir.Nodes = ()
        if self.options.escaped("HOME_FOLDER_ABBREVIATION", "~") != "~":
            word = "$_ptrans_parts" if self.strategy in _KEEPING_HOME else "$_ptrans_path"
            highlight = when(Test("$_ptrans_path == '~'"), last)
            home = (
                *styled(*highlight, *self.options.drawn("HOME_FOLDER_ABBREVIATION")),
                *do("_ptrans_parts=/${_ptrans_parts#*/}"),
            )
            nodes = when(Test(f"{word} == '~'*"), home)
        if self.options.is_on("DIR_OMIT_FIRST_CHARACTER"):
            nodes += do("[[ $_ptrans_path != /?* ]] || _ptrans_parts=${_ptrans_parts#/}")
        return nodes
