"""Works out at translation time what each style sends, given the styles before it."""

from __future__ import annotations

from dataclasses import replace

from dialects import ir, styles

_UNSURE = "?"


class DependsOnBranch(Exception):
    """What is remembered at a style is only known at prompt time."""

    def __init__(self, node: ir.Node) -> None:
        self.node = node


class Remembering:
    """`memory` has no entry for an attribute that was never touched, and an empty one for one that was ended."""

    def __init__(self, everything: ir.Nodes) -> None:
        self.memory: dict[ir.Attribute, str] = {}
        self.set_by_hex: set[ir.Attribute] = set()
        # Setting the remembered styles again changes nothing while they are what the terminal has.
        self.may_differ = any(
            isinstance(node, (ir.Substitution, ir.Truncation)) or (isinstance(node, ir.Text) and "\x1b" in node.text)
            for node in ir.walk(everything)
        )

    @property
    def is_sure(self) -> bool:
        return _UNSURE not in self.memory.values()

    def resolved(self, nodes: ir.Nodes) -> ir.Nodes:
        """`nodes` with a control sequence in the place of each style."""
        return ir.joined([self.node(node) for node in nodes])

    def node(self, node: ir.Node) -> ir.Node:
        match node:
            case ir.Style():
                return ir.ZeroWidth(node.span, (ir.Text(node.span, self.sequence(node)),))
            case ir.ZeroWidth():
                inside = self.resolved(node.children)
                flat = [
                    leaf
                    for child in inside
                    for leaf in (child.children if isinstance(child, ir.ZeroWidth) else (child,))
                ]
                return replace(node, children=ir.joined(flat))
            case ir.Truncation():
                # The runs stay apart, since the cut may fall between them.
                return replace(node, children=tuple(map(self.node, node.children)))
            case ir.Conditional():
                before = dict(self.memory)
                yes = self.resolved(node.yes)
                after_yes, self.memory = self.memory, before
                no = self.resolved(node.no)
                for attribute in after_yes.keys() | self.memory.keys():
                    if after_yes.get(attribute, "") != self.memory.setdefault(attribute, ""):
                        self.memory[attribute] = _UNSURE
                return replace(node, yes=yes, no=no)
            case ir.Reread() | ir.ComputedColour():
                raise DependsOnBranch(node)
        return node

    def sequence(self, style: ir.Style) -> str:
        resets = style.attribute is ir.Attribute.BOLD and not style.code
        memory = dict(self.memory) if resets or self.may_differ else {}
        memory.pop(style.attribute, None)
        if styles.sets_again(style) and _UNSURE in memory.values():
            raise DependsOnBranch(style)
        self.remember(style)
        return styles.sequence(style, memory)

    def remember(self, style: ir.Style) -> None:
        code = styles.remembered(style, self.memory)
        if styles.is_rgb(style.code):
            self.set_by_hex.add(style.attribute)
        elif code and style.attribute in self.set_by_hex and self.memory.get(style.attribute) == _UNSURE:
            code = _UNSURE
        self.may_differ |= code != style.code
        self.memory[style.attribute] = code
