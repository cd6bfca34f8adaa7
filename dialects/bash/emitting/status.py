"""Whether `$?` still is the status of the user's command wherever a prompt shows it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from dialects.emitting.config import runs_command
from dialects.prompt import ir

if TYPE_CHECKING:
    from dialects.code.prompt_text import PromptText

SAVED = "_ptrans_status"


def saving(assignment: str) -> list[str]:
    """The assignment of a prompt that has no hook, made to save the status itself."""
    start = assignment.index("'") + 1
    return [
        "# It starts by saving the status, which each command in it would change.",
        f"{assignment[:start]}${{_ptrans_if[{SAVED} = $?, 0]-}}{assignment[start:]}",
    ]


def needs_saving(templates: Mapping[ir.Role, ir.Nodes], fragments: list[PromptText], in_hook: bool) -> bool:
    """With `in_hook`, the hook expands the templates, and not bash as it shows the prompt."""
    if in_hook or any(part.form is not ir.Form.PROMPT and ir.shows_status(part.nodes) for part in fragments):
        return True
    everything = (node for nodes in (*templates.values(), *(part.nodes for part in fragments)) for node in nodes)
    worked_out = [node for node in ir.walk(tuple(everything)) if isinstance(node, (ir.ComputedColour, ir.Truncation))]
    if ir.shows_status(tuple(worked_out)):  # the hook expands what stands in these
        return True
    for nodes in templates.values():
        has_run = False
        for node in ir.walk(nodes):
            # In what order the text of a variable runs commands and shows the status is not known.
            inside = list(ir.reachable((node,)))[1:] if isinstance(node, ir.Substitution) else []
            # The test of a conditional is made again for its second branch.
            first = node.yes if isinstance(node, ir.Conditional) and node.no else ()
            has_run |= any(map(runs_command, (*inside, *ir.reachable(first))))
            if has_run and any(map(ir.is_status, (node, *inside))):
                return True
            has_run |= runs_command(node)
    return False
