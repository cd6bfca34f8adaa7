"""Statements that give variables known values."""

from collections.abc import Mapping

from dialects.code import nodes as code
from dialects.reporting.diagnostics import NOWHERE, Span


def variable_statement(
    name: str, value: str | list[str] | dict[str, str], options: str = "", span: Span = NOWHERE
) -> code.Statement:
    if isinstance(value, str):
        assign = code.Assign(name, (code.Literal(value),), span=span)
    elif isinstance(value, list):
        assign = code.Assign(name, items=tuple(code.Item((code.Literal(item),)) for item in value), span=span)
    else:
        items = tuple(code.Item((code.Literal(item),), (code.Literal(key),)) for key, item in value.items())
        assign, options = code.Assign(name, items=items, span=span), "A"
    return code.Statement(
        code.Declare("typeset", f"g{options}", (assign,)) if options else code.Simple(assigns=(assign,)), span
    )


def table_statements(variables: Mapping[str, str | dict[str, str]]) -> code.Block:
    return tuple(variable_statement(name, value) for name, value in variables.items())
