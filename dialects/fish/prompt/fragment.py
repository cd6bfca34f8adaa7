import re

from dialects.emitting.config import Config
from dialects.emitting.miscount import input_lines
from dialects.fish.prompt import marks, parser
from dialects.plan.fragment import FragmentRules, Prompts
from dialects.prompt import ir
from dialects.reporting.diagnostics import Level, Report

AS_EMOJI = "\ufe0f"  # fish counts a column for it, and the other shells do not
_MOVE = re.compile(r"\x1b[78]|\x1b\[[\d;]*[A-Hdfsu`]")


def _as_data(config: Config) -> Config:
    from dialects.fish.prompt.as_data import as_data  # a prompt of escapes alone starts faster without it

    return as_data(config)


def _together(prompts: Prompts, report: Report) -> Prompts:
    lines = [*input_lines(prompts[ir.Role.MAIN].nodes)] if ir.Role.MAIN in prompts else []
    lines += [prompts[ir.Role.RIGHT].nodes] if ir.Role.RIGHT in prompts else []
    for node in (node for line in lines for node in ir.reachable(line)):
        if isinstance(node, ir.Text) and AS_EMOJI in node.text:
            message = "fish counts one more column for an emoji made with U+FE0F than the new shell"
            report.add("no-counterpart", Level.APPROXIMATED, message, node.span)
        if isinstance(node, ir.Text) and _MOVE.search(node.text):
            message = "fish counts this move of the cursor as text, and the new shell does not"
            report.add("miscounted-width", Level.APPROXIMATED, message, node.span)
    return prompts


RULES = FragmentRules(
    parse=parser.fragment,
    escapes=marks.OPEN,
    unfinished=r"\x1b(?:\[(?:[ -?]|\ufdd0\w+\ufdd1)*|[\]k_P][^\a\x1b]*)?\Z",
    echo_reads_backslashes=False,
    reads_results=False,
    is_interpreted=False,
    has_escapes=False,
    as_data=_as_data,
    together=_together,
)
