"""Follows text backwards from the prompts, and reads each word that it comes from."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.call_graph import closure
from dialects.code.analysis.editing import find, is_bare
from dialects.code.analysis.liveness import Statuses
from dialects.code.prompt_text import Pasted
from dialects.emitting.config import substitutions_in
from dialects.plan.fragment import FragmentRules
from dialects.prompt import ir
from dialects.reporting.diagnostics import Report
from translator.fragments.graph import Graph
from translator.fragments.printing import DIRECTIVE, backslashes_of, bare
from translator.fragments.reading import Reader, pasted_into
from translator.fragments.stores import Place, Reading, Site, Store, shown_substitutions

_WRITTEN_SEQUENCE = r"\\(?:e|033|x1[bB])\["
_MOST_READINGS = 2  # of backslashes; code that feeds a variable to itself would go on for ever


class Tracer:
    """Where the `target` reads results, a hook makes a substitution at once if it would give the same later."""

    def __init__(self, graph: Graph, reader: Reader, report: Report, changing: set[str], target: FragmentRules) -> None:
        self.graph, self.reader, self.report = graph, reader, report
        self.changing, self.target = changing, target
        self.statuses = Statuses(graph.calls, reader.dialect)
        self.read_later: set[str] = set()  # the variables that were pasted into code, and are now read when it runs
        self._reached: list[tuple[Store, Reading]] = []
        self._done: set[tuple[Site, Reading]] = set()
        self._in_prompts: set[int] = set()
        self._shapes: dict[Site, object] = {}

    def reach(self, store: Store, reading: Reading) -> None:
        if reading not in store.readings:
            store.readings.add(reading)
            self._reached.append((store, reading))

    def finish(self) -> None:
        """The code of a substitution that is found may give more words to a store that was looked at before."""
        count = -1
        while count != (count := len(self._done) + len(self._reached)):
            for store, substitutes in list(self.graph.expanded.values()):
                self.reach(store, Reading(is_result=not substitutes))
            for store, reading in self._reached:
                for site in store.sites:
                    if (site, reading) not in self._done:
                        self._done.add((site, reading))
                        self._follow(site, store, reading)
        for store, reading in self._reached:
            self._refuse_unseen(store, reading)
        for key, span in self.graph.evaluated.items():
            if key not in self._in_prompts:
                self.graph.refuse("the flag (e) runs text as code", span)

    def _follow(self, site: Site, store: Store, reading: Reading) -> None:
        if site.word:
            self._read(site, store, reading)
        shown = {id(made) for made in shown_substitutions(site.nodes or ())}
        for made in substitutions_in(site.nodes or ()):
            (part,) = code.flattened(made.word)
            if isinstance(part, code.Literal):
                continue
            if id(bare(part)) not in self.graph.sources:
                self.graph.chains.follow_part(part)
            source = self.graph.source(bare(part), Place(span=made.span, is_timely=True))
            if id(made) not in shown:
                self.graph.look(made.word, site.place)
            elif any(part is own for own in code.flattened(site.word)):
                backslashes = tuple(filter(None, (*backslashes_of(part), site.backslashes, *reading.backslashes)))
                is_format = (site.is_format or reading.is_format) and self._holds_directive(bare(part), source)
                is_result = reading.is_result and not isinstance(bare(part), Pasted)
                self.reach(source, Reading(is_result, backslashes[:_MOST_READINGS], is_format))
            elif id(bare(part)) in self.graph.evaluated:  # its substitutions are made, as those of the prompt itself
                self._in_prompts.add(id(bare(part)))
                self.reach(source, Reading(is_result=False))
            else:
                self.reach(source, Reading(is_result=True))

    def _read(self, site: Site, store: Store, reading: Reading) -> None:
        fragment, span = self.reader.fragment(site, reading, self._can_wait), site.place.span
        if self._shapes.setdefault(site, shape := list(map(_shape, ir.walk(fragment.nodes)))) != shape:
            self.graph.refuse("this text reaches the prompt in two ways that read it differently", span)
        if site.nodes is not None:
            return
        is_whole = store.form is not None and not any(other.appends for other in store.sites)
        if fragment.is_open and not (is_whole and not fragment.is_garbled):
            self.graph.refuse("an escape is put together from several pieces", span)
        self.report.extend(fragment.diagnostics)
        late = tuple(made.word for made in substitutions_in(fragment.nodes) if not made.is_pasted)
        hands_on = self.statuses.is_read_by(late[1:])  # each sees the status of the one before it
        site.nodes = ir.mapped(
            fragment.nodes, lambda node: self._timed(node, site, self.target.reads_results and not hands_on)
        )
        site.real_newlines, made = fragment.real_newlines, substitutions_in(fragment.nodes)
        site.is_changed = fragment.is_changed or not all(substitution.is_pasted for substitution in made)

    def _timed(self, node: ir.Node, site: Site, prefers_early: bool) -> Iterator[ir.Node]:
        if isinstance(node, ir.Substitution) and not node.is_pasted:
            if (prefers_early or pasted_into(node)) and site.place.is_timely and self._is_steady(node.word):
                node = replace(node, word=(code.Quoted(node.word),), is_pasted=True)
            elif not self._can_wait(node):
                self.graph.refuse("the code of a substitution is put together from several pieces", site.place.span)
            else:
                pasted = tuple(each.word for each in find(node.word, Pasted))
                self.read_later.update(name for each in code.walk(pasted) for name in effects.reads(each))
        yield node

    def _can_wait(self, made: ir.Substitution) -> bool:
        """Pasted text is read as a part of the code, so only a word in quotes is sure to mean the same later."""
        quoted = {id(part) for node in find(made.word, code.Quoted) for part in node.parts}
        pasted = find(made.word, Pasted)
        return all(self._lasts(node) and (id(node) in quoted or not self._has_blanks(node)) for node in pasted)

    def _has_blanks(self, node: Pasted) -> bool:
        return not re.fullmatch(r"[^\s$`'\"]*", self.reader.constant(node.word[0]) or "")

    def _lasts(self, node: Pasted) -> bool:
        """Whether what is pasted into a substitution's code can as well be read when that runs."""
        (part,) = code.flattened(node.word)
        is_plain = is_bare(part) and not re.search("[$`]", self.reader.constant(part) or "")
        chain = self.graph.chains.of(part)
        return is_plain and isinstance(chain, str) and chain not in self.changing

    def _is_steady(self, word: code.Word) -> bool:
        return not (self.statuses.is_read_by(word) or self.graph.calls.used(word) & self.changing)

    def _holds_directive(self, part: code.Part, source: Store) -> bool:
        """Text that is quoted on its way holds none."""
        graph = self.graph

        def sources(store: Store) -> Iterator[Store]:
            parts = (bare(p) for site in store.sites for p in code.flattened(site.word) if id(p) not in graph.quotings)
            return (graph.sources[id(each)] for each in parts if id(each) in graph.sources)

        stores = closure([] if id(part) in graph.quotings else [source], sources)
        return any(DIRECTIVE.search(code.sketch(site.word, hole=" ")) for store in stores for site in store.sites)

    def _refuse_unseen(self, store: Store, reading: Reading) -> None:
        rules = self.graph.rules
        if store.origin is None and self.target.is_interpreted:
            self.graph.refuse(f"{store.name} cannot be seen", store.span)
        elif store.origin is None and (rules.reads_results or not reading.is_result):
            self.report.warn("unseen-text", f"{store.name} cannot be seen, and is shown as plain text", store.span)
        is_decoded = reading.backslashes or not (reading.is_result or rules.reads_results)
        escapes = re.compile(f"{rules.escapes}|{_WRITTEN_SEQUENCE}" if is_decoded else rules.escapes)
        for filtered in (each for source in store.made_from for each in self.graph.upstream(source, with_cut=True)):
            for site in filtered.sites:
                text = code.sketch(site.word)
                if escapes.search(text.replace("%%", "%") if site.is_format else text):
                    self.graph.refuse("these escapes are cut or filtered on their way to the prompt", site.place.span)
        for made in (made for site in store.sites for made in shown_substitutions(site.nodes or ())):
            if made.ends_at and self._may_end_branch(made):
                self.graph.refuse(f"text with a {made.ends_at} in it ends this branch early", made.span)

    def _may_end_branch(self, made: ir.Substitution) -> bool:
        source = self.graph.source_of(made)
        stores = self.graph.upstream(source) if source else []
        nodes = (node for store in stores for site in store.sites for node in site.nodes or ())
        return any(isinstance(node, ir.Text) and made.ends_at in node.text for node in nodes)


def _shape(node: ir.Node) -> object:
    return type(node), [value for value in vars(node).values() if isinstance(value, (str, int))]
