from dialects.plan.fragment import FragmentRules
from dialects.prompt import ir
from dialects.reporting.diagnostics import Source, Span


def _parse(source: Source, settings: ir.Settings, is_result: bool) -> ir.Prompt:
    return ir.Prompt("fish", source, settings, (ir.Text(Span(source, 0, len(source.text)), source.text),), ())


RULES = FragmentRules(
    parse=_parse,
    escapes="(?!)",
    unfinished="(?!)",
    echo_reads_backslashes=False,
    reads_results=False,
    is_interpreted=False,
    has_escapes=False,
)
