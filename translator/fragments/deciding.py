"""Decides what each store holds once the code is translated: data as before, or the new shell's prompt text."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cache

from dialects.code import nodes as code
from dialects.code.analysis.call_graph import closure
from dialects.plan.fragment import FragmentRules
from dialects.prompt import ir
from translator.fragments.graph import Graph
from translator.fragments.stores import Site, Store
from translator.fragments.timing import Timing

_SEQUENCE = re.compile(r"\x1b(?:\[[\d;:?]*[A-Za-z]|\][^\a\x1b]*(?:\a|\x1b\\)|\(B|[78])")
_CONTROL = re.compile(r"[\a\b\r\x0e\x0f\x1b]|\\[abeErx0-7]|%[FKBUSEfkbus]")
_STEADY = (ir.Text, ir.Style, ir.ZeroWidth, ir.Glitch, ir.ComputedColour)
_OF_SESSION = (ir.Fact.USER, ir.Fact.SHELL_LEVEL, ir.Test.PRIVILEGED, ir.Test.UID, ir.Test.GID, ir.Test.SHELL_LEVEL)


class Decisions:
    """With `repairs`, text that has bare control sequences in it becomes prompt text, so that they can be marked.

    `timing` is for a shell with no escapes. There, text is what it shows, unless it must wait for the prompt.
    `target` has the rules of the new shell.
    """

    def __init__(self, graph: Graph, timing: Timing | None, target: FragmentRules, repairs: bool) -> None:
        self.graph, self.timing, self.has_escapes, self.repairs = graph, timing, timing is None, repairs
        self.signs = re.compile(rf"[%\\$`{target.optional_signs}]")
        self.runs_prompts = target.has_escapes and not target.pasted_signs
        self.stores = list(graph.stores.values())
        self.holes = {site: graph.holes(site) for store in self.stores for site in store.sites}
        self._controls: dict[Store, bool] = {}
        self.has_marks = cache(self._has_marks)
        self._decide_contents()
        self._decide_forms()

    def is_control(self, store: Store) -> bool:
        """Whether it holds control sequences and nothing else."""
        if store not in self._controls:
            self._controls[store] = False
            sketches = [self._sketch(site) for site in store.sites] + [store.controls]
            is_clean = store.origin is ir.Content.HARMLESS and not store.made_from
            self._controls[store] = is_clean and any(sketches) and not _SEQUENCE.sub("", "".join(sketches))
        return self._controls[store]

    def is_drawn(self, store: Store) -> bool:
        """Whether the code gives it some text, and never a control sequence."""
        sites = (site for source in self.graph.upstream(store) for site in source.sites)
        return any(code.literal(site.word) for site in sites) and not self.may_hold_controls(store)

    def may_hold_controls(self, store: Store) -> bool:
        return any(
            source.controls
            or source.origin is None
            or any(_CONTROL.search(code.sketch(site.word)) for site in source.sites)
            for source in self.graph.upstream(store, with_cut=True)
        )

    def _sketch(self, site: Site) -> str:
        holes = iter(self.holes[site])
        if not all(isinstance(node, ir.Text) or _is_pasted(node) for node in site.nodes or ()):
            return "text"

        def sketched(hole: Store | None) -> str:
            return "\x1b7" if hole and self.is_control(hole) else "0"

        return "".join(n.text if isinstance(n, ir.Text) else sketched(next(holes, None)) for n in site.nodes or ())

    def _is_mixed(self, site: Site) -> bool:
        sketch = self._sketch(site)
        return bool(_SEQUENCE.search(sketch) and _SEQUENCE.sub("", sketch))

    def _has_marks(self, store: Store) -> bool:
        return any(
            self._is_mixed(site)
            or any(isinstance(node, (ir.Style, ir.ZeroWidth, ir.ComputedColour)) for node in ir.walk(site.nodes or ()))
            for source in self.graph.upstream(store)
            if source.holder.content is ir.Content.PROMPT_TEXT
            for site in source.sites
        )

    def _spread(self, start: Callable[[Store], bool], passes: Callable[[Store, Site], bool]) -> set[Store]:
        """The stores that `start` holds for, and those that their text flows into where `passes` lets it."""
        found, size = set(filter(start, self.stores)), -1
        while size != (size := len(found)):
            found.update(
                store
                for store in self.stores
                if any(passes(store, site) and not found.isdisjoint(self.holes[site]) for site in store.sites)
            )
        return found

    def _is_prompt_text(self, store: Store) -> bool:
        return bool(store.form or any(reading.is_format for reading in store.readings)) or any(
            not all(isinstance(node, ir.Text) or _is_pasted(node) for node in site.nodes)
            or site.is_format
            or _ends_in_escape_for_newline(site)
            or (self.repairs and self._is_mixed(site))
            for site in store.sites
            if site.nodes is not None
        )

    def _is_data(self, store: Store) -> bool:
        return any(
            source.origin is not ir.Content.HARMLESS or any(self.signs.search(_text_of(site)) for site in source.sites)
            for source in self.graph.upstream(store, with_cut=True)
        )

    def _decide_contents(self) -> None:
        data = {store for store in self.stores if store.readings and self._is_data(store)}
        forced, size = set[Store](), -1
        while size != (size := len(forced)):
            text = self._spread(lambda store: store in forced or self._is_prompt_text(store), lambda *_: True)
            for site in (site for store in text if store.readings for site in store.sites):
                forced.update(hole for hole in self.holes[site] if hole in data and self._must_quote_itself(hole, site))
        changed = self._spread(lambda store: any(site.is_changed for site in store.sites), lambda *_: True)
        for store in self.stores:
            content = ir.Content.PROMPT_TEXT if store in text else ir.Content.DATA if store in data else None
            store.holder = ir.Holder(content or ir.Content.HARMLESS)
            store.holder.is_open = bool(store.made_from and store in data) or store.origin is not ir.Content.HARMLESS
            store.holder.is_format = any(reading.is_format for reading in store.readings)
            if store.holder.is_format and not all(reading.is_format for reading in store.readings):
                self.graph.refuse(f"{store.name} is both prompt text and a format for printf", store.span)
        self._refuse_looking_at(text, text | changed)

    def _refuse_looking_at(self, text: set[Store], changed: set[Store]) -> None:
        """Code cannot depend on how the `changed` stores are spelled, nor print those that hold prompt `text`."""
        for look in self.graph.looks:
            if look.store in changed:
                self.graph.refuse("this measures, cuts or compares prompt text", look.span)
        for words, span, is_numeric in self.graph.comparisons:
            sides = [] if is_numeric else [set(stores) & changed for stores in words]
            if sum(map(bool, sides)) > 1 and any(self._is_decoded(store) for side in sides for store in side):
                self.graph.refuse("this compares prompt text whose backslashes have been read", span)
        for site in self.graph.terminal.sites:
            if not text.isdisjoint(self.holes[site]):
                self.graph.refuse("this prints prompt text without expanding it", site.place.span)

    def _is_decoded(self, store: Store) -> bool:
        return any(site.backslashes for source in self.graph.upstream(store) for site in source.sites)

    def _must_quote_itself(self, source: Store, site: Site) -> bool:
        """A function whose output is quoted afterwards runs in a subshell, so it must set nothing."""
        if not site.printer:
            return source.is_operand
        called = self.graph.calls.called(site.printer)
        return len(called) > 1 or any(self.graph.calls.summary(name).writes for name in called)

    def _decide_forms(self) -> None:
        lasting = (store for store in self.stores if store.lasts or store.form is ir.Form.PROMPT)
        kept = {source for store in lasting for source in self.graph.upstream(store, with_cut=True)}

        def outlasts(store: Store, site: Site) -> bool:
            if store.form is ir.Form.EXPANDED:
                return False
            return store.lasts or (not site.place.is_timely and store in kept)

        def is_settled(made: ir.Substitution, site: Site) -> bool:
            return self.timing is not None and self.timing.is_settled(made, site)

        def waits(store: Store) -> bool:
            """Whether some of its text cannot be worked out until a prompt is shown."""
            return any(
                not isinstance(node, _STEADY)
                and not _is_pasted(node)
                and (self.has_escapes or not _lasts_a_session(node))
                and (outlasts(store, site) or (isinstance(node, ir.Substitution) and not is_settled(node, site)))
                for site in store.sites
                for node in ir.walk(site.nodes or ())
            )

        def is_pasted(store: Store) -> bool:
            return bool(store.readings) and not any(reading.is_result for reading in store.readings)

        # Text that waits may refer to what a later hook works out, so what it is pasted into must wait too.
        passes_on = self.runs_prompts or not self.has_escapes
        waiting = self._spread(waits, lambda store, site: outlasts(store, site) or (is_pasted(store) and passes_on))
        waiting = self._with_formats(waiting)
        # The new shell runs a template as code, so text with data in it only becomes one if it must wait.
        with_data = self._holding_data() if self.runs_prompts else set()
        preferred = {store for store in kept - with_data if is_pasted(store)}
        self._give_forms(
            lambda store: store in waiting or (self.has_escapes and (bool(store.form) or store in preferred))
        )
        self._refuse_looking_at_references(waiting & with_data)
        for store in self.stores:
            if store.takes_input and store in waiting and self.runs_prompts:
                self.graph.refuse(f"{store.name} holds both input and text that waits for the prompt", store.span)
        mixed = [
            (hole, site)
            for store in self.stores
            for site in (store.sites if store.readings else ())
            for hole in (self.holes[site] if site.printer else ())
            if hole.holder.content is ir.Content.PROMPT_TEXT and hole.holder.form is not store.holder.form
        ]
        for hole, site in mixed:
            self.graph.refuse(f"{hole.name} reaches the prompt in two ways", site.place.span)
        if not self.has_escapes and (mixed or not waiting.isdisjoint(self.graph.cut)):
            self._give_forms(lambda _: False)  # such code could damage a template, so none is made

    def _holding_data(self) -> set[Store]:
        """The stores that data is pasted into, and those that must have the same form: their printers and formats."""
        found = {store for store in self.stores if store.holder.content is ir.Content.DATA or store.takes_input}
        size = -1
        while size != (size := len(found)):
            found = self._spread(found.__contains__, lambda *_: True)
            found = self._with_formats(found)
            printed = [site for store in found for site in store.sites if site.printer]
            found.update(hole for site in printed for hole in self.holes[site])
        return found

    def _refuse_looking_at_references(self, templates: set[Store]) -> None:
        """A template only refers to its data, so code cannot find the data's text in it."""
        for words, span, _ in self.graph.comparisons:
            if len(words) > 1 and any(store in templates for stores in words for store in stores):
                self.graph.refuse("this compares prompt text that a value is pasted into", span)
        for store in filter(templates.__contains__, self.graph.cut):
            self.graph.refuse("this changes prompt text that a value is pasted into", store.span)

    def _with_formats(self, stores: set[Store]) -> set[Store]:
        """A format goes into printf as it is, so it takes the form of what is printed."""

        def formats(store: Store) -> list[Store]:
            return [hole for hole in self.graph.pasted_into(store) if hole.holder.is_format]

        return set(closure(stores, formats))

    def _give_forms(self, is_template: Callable[[Store], bool]) -> None:
        for store in self.stores:
            form = ir.Form.PROMPT if is_template(store) else ir.Form.RESULT
            store.holder.form = ir.Form.EXPANDED if store.form is ir.Form.EXPANDED else form


def _is_pasted(node: ir.Node) -> bool:
    return isinstance(node, ir.Substitution) and node.is_pasted


def _lasts_a_session(node: ir.Node) -> bool:
    asked = node.fact if isinstance(node, ir.Value) else node.test if isinstance(node, ir.Conditional) else None
    has_fixed_width = isinstance(node, ir.Truncation) and isinstance(node.width, int) and not node.from_margin
    return isinstance(node, ir.Host) or has_fixed_width or asked in _OF_SESSION


def _text_of(site: Site) -> str:
    texts = [node.text for node in site.nodes or () if isinstance(node, ir.Text)]
    return code.sketch(site.word) if site.nodes is None else "".join(texts)


def _ends_in_escape_for_newline(site: Site) -> bool:
    last = site.nodes[-1] if site.nodes else None
    return isinstance(last, ir.Text) and last.text.endswith("\n" * (site.real_newlines + 1))
