"""Writes the code anew, with prompt text as nodes that the new shell's writer spells."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from typing import Any

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.call_graph import closure
from dialects.code.analysis.editing import SUCCESS, find, with_children
from dialects.code.prompt_text import Pasted, PrintedAsText, PromptText, prompt_text
from dialects.emitting.repair import MARKED, MOVES_CURSOR, UNMARKED, repaired
from dialects.prompt import ir
from dialects.reporting.diagnostics import Report
from translator.fragments.deciding import Decisions
from translator.fragments.lists import has_brace_list, may_name_files
from translator.fragments.printing import Backslashed, bare
from translator.fragments.stores import Site, Store, shown_substitutions

_INSIDE_SEQUENCE = re.compile(r"\x1b(\[[\d;]*|\][^\a]*)?\Z")


class Rewriter:
    """`results_are_text` says that the new shell shows what a prompt's substitution yields as it is.

    `signs` are characters that mean something in its prompts, although they do not in most.
    """

    def __init__(
        self, decisions: Decisions, load: code.Block, report: Report, results_are_text: bool, signs: str
    ) -> None:
        commands = find(load, code.Simple, effects.outside_scripts)
        self.at_load = {id(assign) for command in commands for assign in command.assigns}
        self.decisions, self.graph = decisions, decisions.graph
        self.report, self.results_are_text, self.signs = report, results_are_text, set(signs)
        self.stores = {site: store for store in decisions.stores for site in store.sites if site.nodes is not None}
        self.sites = {id(site.word): site for site in self.stores if site.word}
        self.printers = {id(site.printer): site for site in self.stores if site.printer}
        outputs = (store for store in decisions.stores if store.is_output and store.readings)
        self.captured = {source for store in (*outputs, *self.graph.trimmed) for source in self.graph.upstream(store)}
        self.in_prompts = self._in_prompts()
        self._nodes: dict[Site, ir.Nodes] = {}
        for site, store in self.stores.items():
            texts = store.holder.appended if site.appends or store.prints_often else store.holder.whole
            texts.append(self.nodes(site))
        for store in decisions.stores:
            if store.controls:
                store.holder.whole.append((ir.Text(store.span, store.controls),))
            elif store.may_be_empty or not store.holder.whole:
                store.holder.whole.append(())

    def _in_prompts(self) -> set[Store]:
        """The stores whose text may be part of a prompt. No shell counts the columns of text that code only prints."""

        def sources(store: Store) -> Iterator[Store]:
            shown = (made for site in store.sites for made in shown_substitutions(site.nodes or ()))
            return filter(None, (*self.graph.pasted_into(store), *store.made_from, *map(self.graph.source_of, shown)))

        return set(closure((store for store in self.decisions.stores if store.form is ir.Form.PROMPT), sources))

    def nodes(self, site: Site) -> ir.Nodes:
        if site not in self._nodes:
            nodes = site.nodes or ()
            if self.stores[site].holder.content is ir.Content.PROMPT_TEXT:
                report = self.report if self.stores[site] in self.in_prompts else Report()
                nodes = repaired(self._marked(nodes, report), report if site.word else Report())
            self._nodes[site] = ir.mapped(nodes, lambda node: self._with_holder(node, site))
        return self._nodes[site]

    def _with_holder(self, node: ir.Node, site: Site) -> Iterator[ir.Node]:
        if isinstance(node, ir.Substitution):
            source = self.graph.source_of(node)
            directive = ir.Holder(ir.Content.PROMPT_TEXT, self.stores[site].holder.form, is_format=True)
            node = replace(node, word=self._inside(node.word), holder=source.holder if source else directive)
        yield node

    def _marked(self, nodes: ir.Nodes, report: Report) -> ir.Nodes:
        """A value that holds only control sequences goes inside the marks, and one that has its own outside."""
        done: list[ir.Node] = []
        for node in nodes:
            source = self.graph.source_of(node) if isinstance(node, ir.Substitution) else None
            if source and source.holder.content is not ir.Content.PROMPT_TEXT and self.decisions.is_control(source):
                report.warn("unmarked-sequence", UNMARKED, node.span)
                done.append(ir.ZeroWidth(node.span, (node,)))
            elif isinstance(node, ir.ZeroWidth):
                done += self._parted(node, report)
            elif isinstance(node, ir.Conditional):
                done.append(replace(node, yes=self._marked(node.yes, report), no=self._marked(node.no, report)))
            elif isinstance(node, ir.Truncation):
                done.append(replace(node, children=self._marked(node.children, report)))
            else:
                done.append(node)
        return tuple(done)

    def _parted(self, run: ir.ZeroWidth, report: Report) -> Iterator[ir.Node]:
        sent, inside = "", list[ir.Node]()
        for node in run.children:
            source = self.graph.source_of(node) if isinstance(node, ir.Substitution) else None
            if source and self.decisions.is_drawn(source) and self._is_between_sequences(inside):
                report.warn("marked-text", MARKED, node.span)
            if source and self.decisions.has_marks(source) and not _INSIDE_SEQUENCE.search(sent):
                yield from (ir.ZeroWidth(run.span, tuple(inside)), node) if inside else (node,)
                inside = []
                continue
            sent += node.text if isinstance(node, ir.Text) else ""
            inside.append(node)
        if inside or not run.children:
            yield ir.ZeroWidth(run.span, tuple(inside))

    def _is_between_sequences(self, before: list[ir.Node]) -> bool:
        sources = [self.graph.source_of(node) for node in before if isinstance(node, ir.Substitution)]
        decisions = self.decisions
        if not all(each and (decisions.is_control(each) or not decisions.may_hold_controls(each)) for each in sources):
            return False
        sent = "".join(node.text for node in before if isinstance(node, ir.Text))
        return not (_INSIDE_SEQUENCE.search(sent) or MOVES_CURSOR.search(sent) or "\x1bk" in sent)

    def word(self, site: Site) -> code.Word:
        holder = self.stores[site].holder
        is_text = holder.content is ir.Content.PROMPT_TEXT
        if not (is_text or site.is_changed or "\\" in code.sketch(tuple(map(bare, code.flattened(site.word))))):
            return tuple(map(self.rewritten, site.word))
        if not site.is_string and (has_brace_list(site.word) or may_name_files(site.word)):
            self.graph.refuse("braces or a wildcard make other words of this text", site.place.span)
        parts: list[code.Part] = []
        nodes, ending = self._ended(site) if is_text and self.stores[site] in self.captured else (self.nodes(site), "")
        for stays, run in groupby(nodes, lambda node: not is_text or self._stays(node, site)):
            if not stays:
                self._refuse_joining(shown := tuple(run), site)
                is_format = holder.is_format or site.is_format
                parts.append(prompt_text(shown, holder.form, is_format=is_format, is_timely=site.place.is_timely))
                continue
            for node in run:
                parts += node.word if isinstance(node, ir.Substitution) else [code.Literal(getattr(node, "text", ""))]
        return (*parts, code.Literal(ending)) if ending or not parts else tuple(parts)

    def _refuse_joining(self, nodes: ir.Nodes, site: Site) -> None:
        """Prompt text is one word, whatever is pasted into it."""
        pasted = (made.word for made in shown_substitutions(nodes) if made.is_pasted)
        if site.keeps_items and any(self.graph.lists.is_list(word, may_split=True) for word in pasted):
            self.graph.refuse("the items of this list become prompt text one by one", site.place.span)

    def _ended(self, site: Site) -> tuple[ir.Nodes, str]:
        """`$(…)` drops the newlines at the end of its text, but not an escape that stands for one."""
        *first, last = self.nodes(site) or (ir.Text(site.place.span, ""),)
        if not (isinstance(last, ir.Text) and last.text.endswith("\n")):
            return self.nodes(site), ""
        kept = last.text.removesuffix("\n" * site.real_newlines)
        if kept:
            first.append(replace(last, text=kept))
        if kept.endswith("\n"):
            first.append(ir.ZeroWidth(last.span, (replace(last, text=""),)))
        return tuple(first), "\n" * site.real_newlines

    def _stays(self, node: ir.Node, site: Site) -> bool:
        """Whether it is an expansion whose value can be pasted in as it is."""
        if not (isinstance(node, ir.Substitution) and node.is_pasted and node.holder) or code.literal(node.word):
            return False
        mine, theirs = self.stores[site].holder, node.holder
        if mine.form is ir.Form.EXPANDED or ((mine.is_format or site.is_format) and not theirs.is_format):
            return False
        if theirs.content is ir.Content.PROMPT_TEXT:
            return theirs.form is mine.form
        if self.signs and any(self.signs & set(getattr(each, "text", "")) for each in ir.reachable((node,))):
            return False
        return theirs.content is ir.Content.HARMLESS or (self.results_are_text and mine.form is ir.Form.RESULT)

    def rewritten(self, node: Any) -> Any:
        if id(node) in self.sites:
            return self.word(self.sites[id(node)])
        match node:
            case code.Simple():
                return self._command(node)
            case code.Parameter():
                return self._parameter(node)
            case Backslashed():
                return self.rewritten(node.part)
            case Pasted():
                return self.rewritten(next(code.flattened(node.word)))
        return self._inside(node)

    def _inside(self, node: Any) -> Any:
        alive = tuple(self._alive(node)) if type(node) is tuple else node
        return node if isinstance(node, PromptText) else with_children(alive, self.rewritten)

    def _alive(self, nodes: tuple[object, ...]) -> Iterator[object]:
        """A dead assignment still gives the next statement its status."""
        for at, node in enumerate(nodes):
            if not self._is_dead(node):
                yield node
            elif isinstance(node, code.Statement):
                is_read = any(each.name == "?" for each in find(nodes[at + 1 : at + 2], code.Parameter))
                yield from (SUCCESS,) if is_read else ()

    def _is_dead(self, node: object) -> bool:
        """Text that is replaced before anything reads it would keep the old shell's escapes."""
        if isinstance(node, code.Statement) and isinstance(node.command, code.Simple) and not node.command.words:
            return bool(node.command.assigns) and all(map(self._is_dead, node.command.assigns))
        if not (isinstance(node, code.Assign) and self.graph.chains.is_dead(node)):
            return False
        is_plain = not any(isinstance(inner, (code.Output, code.Arithmetic)) for inner in code.walk(node))
        is_shown = node.name in self.graph.stores and self.graph.stores[node.name].readings
        return is_plain and (node.name.startswith("_ptrans_") or bool(is_shown and id(node) in self.at_load))

    def _command(self, command: code.Simple) -> object:
        printing, sites = self.graph.printings.get(id(command), (None, ()))
        if printing and (printing.expands_prompt or any(site.nodes is not None for site in sites)):
            return printing.plainly(tuple(self.rewritten(site.word) for site in sites))
        if command.words:
            done = code.Simple(self.rewritten(command.words), tuple(map(self.rewritten, command.assigns)))
        else:
            done = self._inside(command)
        site = self.printers.get(id(command))
        if site and self.stores[site].holder.content is ir.Content.PROMPT_TEXT:
            (made,) = shown_substitutions(self.nodes(site))
            return done if self._stays(made, site) else PrintedAsText(done, self.stores[site].holder.form)
        return done

    def _parameter(self, node: code.Parameter) -> object:
        if id(node) in self.graph.expanded:
            (site,) = self.graph.expanded[id(node)][0].sites
            text = prompt_text(self.nodes(site), ir.Form.EXPANDED, is_timely=True)
            flags = tuple(flag for flag in node.flags if flag.letter not in "%SMjF@P")
            return code.Parameter(inner=text, prefix=node.prefix, flags=flags) if flags or node.prefix else text
        if id(node) in self.graph.quotings and self.graph.sources[id(node)].readings:
            return self.rewritten(self.graph.quotings[id(node)])
        subject = self.graph.subjects.get(id(node))
        if subject in self.stores and subject and isinstance(quoted := self.word(subject)[0], PromptText):
            operator = ":-" if node.operator == "-" else node.operator
            return code.Parameter(inner=quoted, operator=operator, operands=self.rewritten(node.operands))
        return self._inside(node)
