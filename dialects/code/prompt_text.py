"""The nodes by which prompt text stands in shell code, for a writer to spell in the new shell's escapes."""

from __future__ import annotations

from dataclasses import dataclass

from dialects.code import nodes as code
from dialects.emitting.config import substitutions_in
from dialects.prompt import ir

# In a format for printf, this stands for the % of a directive. Every other % is doubled.
DIRECTIVE_SIGN = "\ufdd4"
# The operator of an expansion that yields its text without the control sequences.
UNSTYLED = "@unstyled"


@dataclass(frozen=True)
class PromptText(code.Part):
    """`words` are those of the substitutions in `nodes`, for a walk of the tree to find, and `$?` if code shows that.

    If it `is_timely`, the code around it runs for each prompt, so what the text shows may be worked out right there.
    """

    nodes: ir.Nodes
    form: ir.Form
    words: tuple[code.Word, ...] = ()
    is_format: bool = False
    is_timely: bool = False


@dataclass(frozen=True)
class PrintedAsText(code.Command):
    """A command whose output is data, and becomes part of prompt text."""

    command: code.Simple
    form: ir.Form


@dataclass(frozen=True)
class Pasted(code.Part):
    """An expansion that is made first, and whose value becomes part of the code of a later substitution."""

    word: code.Word


def prompt_text(nodes: ir.Nodes, form: ir.Form, *, is_format: bool = False, is_timely: bool = False) -> PromptText:
    words = [made.word for made in substitutions_in(nodes)]
    if form is ir.Form.EXPANDED and ir.shows_status(nodes):
        words.append(code.reference("?"))
    return PromptText(nodes, form, tuple(words), is_format, is_timely)


def sketch(word: code.Word) -> str:
    """As `code.sketch`, but with the plain text of prompt text."""

    def spelled(nodes: ir.Nodes) -> str:
        leaves = (node for node in ir.walk(nodes) if not isinstance(node, ir.ZeroWidth))
        return "".join(node.text if isinstance(node, ir.Text) else "\0" for node in leaves)

    parts = code.flattened(word)
    return "".join(spelled(part.nodes) if isinstance(part, PromptText) else code.sketch((part,)) for part in parts)
