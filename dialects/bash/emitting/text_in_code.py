"""Where prompt text and code meet: prompt text in the user's code, and the user's code in a prompt."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from dialects.bash.emitting import spelling
from dialects.bash.emitting.drawing import Drawing
from dialects.bash.emitting.pieces import drawn
from dialects.bash.emitting.template import Template, Where, ends_braces
from dialects.bash.emitting.user_code import UserCode
from dialects.bash.emitting.whole_line import has_fixed_width, measuring_features
from dialects.code import nodes as code
from dialects.code.prompt_text import PromptText
from dialects.code.writing.lines import Lines
from dialects.code.writing.quoting import Expansion, concatenate, function, quote
from dialects.emitting.config import is_template, runs_command, substitutions_in
from dialects.emitting.references import References
from dialects.prompt import ir

_LAYERS = {ir.Attribute.FOREGROUND: "3", ir.Attribute.BACKGROUND: "4"}
_DEFAULTS = (":+", "+", ":-", "-")


class TextInCode:
    """`prepared` resolves the styles of some nodes, and lowers what bash cannot show."""

    def __init__(self, user: UserCode, template: Template, prepared: Callable[[ir.Nodes], ir.Nodes]) -> None:
        self.user, self.writer, self.template, self.prepared = user, user.writer, template, prepared
        self.functions: list[Lines] = []  # those that the text calls
        self.wrapper = ""  # what a command in a prompt must run under
        self.references = References(self.writer)
        self._held = 0
        self.writer.spelled = self.spelled
        user.refuse_printed_data()

    def spelled(self, part: PromptText) -> list[str]:
        nodes = self.prepared(part.nodes)
        if part.form is ir.Form.PROMPT:
            with self.references.spelling(part):
                pieces = self.template.text(nodes, Where(pastes=True, is_timely=part.is_timely))
        else:
            pieces = [piece for node in nodes for piece in self.shown(node, part.form)]
        return self.writer.as_format(pieces) if part.is_format else pieces

    def shown(self, node: ir.Node, form: ir.Form) -> list[str]:
        """Pieces of a word that yields what the node shows now."""
        match node:
            case ir.Text():
                return [node.text]
            case ir.ZeroWidth():
                inside = [piece for child in node.children for piece in self.shown(child, form)]
                return ["\x01", *inside, "\x02"] if inside and form is ir.Form.RESULT else inside
            case ir.Substitution():
                return self.value(node, form)
            case ir.ComputedColour() if all(isinstance(child, (ir.Text, ir.Substitution)) for child in node.children):
                return self.colour(node)
            case ir.Value(fact=ir.Fact.HISTORY):  # @P makes \! one too low
                return self.drawn_now(node)
        if (escape := spelling.escape(node)) and not (self.template.named_folders and isinstance(node, ir.Directory)):
            name = self.template.constant("show", "{}=" + quote(escape))
            return [Expansion(f"${{{name}@P}}")]
        steps = Drawing(str).steps((node,), False) if isinstance(node, (ir.Value, ir.Host)) else [[]]
        return [steps[0]] if isinstance(steps[0], str) else self.unmarked(self.drawn_now(node), (node,), form)

    def value(self, made: ir.Substitution, form: ir.Form) -> list[str]:
        pieces, holder = self.writer.pieces(made.word), made.holder
        if not holder or holder.content is not ir.Content.PROMPT_TEXT or code.literal(made.word) is not None:
            return pieces
        if holder.form is ir.Form.PROMPT:
            pieces = [Expansion(f"${{{self.writer.variable_with(pieces)}@P}}")]
        return self.unmarked(pieces, (made,), form)

    def unmarked(self, pieces: list[str], nodes: ir.Nodes, form: ir.Form) -> list[str]:
        has_marks = any(isinstance(node, (ir.ZeroWidth, ir.Style, ir.ComputedColour)) for node in ir.reachable(nodes))
        if form is ir.Form.RESULT or not has_marks:
            return pieces
        return [Expansion(f"${{{self.writer.variable_with(pieces)}//[$'\\001\\002']}}")]

    def colour(self, node: ir.ComputedColour) -> list[str]:
        name = concatenate([piece for child in node.children for piece in self.shown(child, ir.Form.RESULT)])
        return [Expansion(f"${{{self.writer.hoist_call('_ptrans_colour', _LAYERS[node.attribute], name)}}}")]

    def drawn_now(self, node: ir.Node) -> list[str]:
        """Calls a function of its own, since the statements that draw use names that the user's code may have too."""
        made = substitutions_in((node,))
        numbers = {id(substitution): str(number) for number, substitution in enumerate(made, start=2)}
        drawing = Drawing(lambda substitution: numbers[id(substitution)])
        drawing.declare("out=''")
        lines = [*drawn(node, drawing), 'builtin printf -v "$1" %s "$out"']
        self.template.pieces.features |= measuring_features((node,))
        name = f"_ptrans_draw{len(self.functions) + 1}"
        self.functions.append(function(name, [*drawing.opening(self.template.named_folders), *lines]))
        values = (concatenate(self.value(substitution, ir.Form.RESULT)) for substitution in made)
        return [Expansion(f"${{{self.writer.hoist_call(name, *values)}}}")]

    def with_pasted(self, node: ir.Node, where: Where) -> list[str]:
        """For a piece that needs the hook, and has values pasted into it."""
        if where.is_timely or all(map(_is_settled, ir.reachable((node,)))):
            return self.reference(self.drawn_now(node), node)

        def kept(inner: ir.Node) -> list[ir.Node]:
            return [self.kept(inner) if isinstance(inner, ir.Substitution) and inner.is_pasted else inner]

        return self.template.text(ir.mapped((node,), kept), where._replace(pastes=False))

    def reference(self, pieces: list[str], node: ir.Node) -> list[str]:
        return [piece if type(piece) is Expansion else "".join(piece) for piece in self.references.to(pieces, node)]

    def kept(self, made: ir.Substitution) -> ir.Substitution:
        """Keeps a value that is pasted in until the prompt is shown."""
        self.references.refuse_subshell(made)
        self._held += 1
        self.writer.before.append(f"{(name := f'_ptrans_kept{self._held}')}={self.writer.string(made.word)}")
        return replace(made, word=(code.Parameter(name),), is_pasted=False)

    def in_prompt(self, made: ir.Substitution, where: Where) -> list[str]:
        holder = made.holder or ir.Holder(ir.Content.DATA)
        if made.is_pasted and where.pastes:
            if not (is_template(made) or holder.content is ir.Content.HARMLESS or holder.is_format):
                return self.reference(self.writer.pieces(made.word), made)
            if where.in_braces and ends_braces(made):
                return self.in_prompt(self.kept(made), where)
            return self.writer.pieces(made.word)
        (part,) = code.flattened(made.word)
        where = where._replace(pastes=False)
        if isinstance(part, PromptText):
            return self.template.text(self.prepared(part.nodes), where)
        if not is_template(made) and (spelled := self.with_default(part, made, where)) is not None:
            return spelled
        text = self.inline(self.user.result(made))
        if text is None:
            return [f"${{{self.template.pieces.shown(made)}-}}"]
        if "!" in text and isinstance(part, code.Output) and not text.startswith("$(<"):
            # In the prompt itself, each ! would have to be spelled in octal.
            name = f"_ptrans_print{len(self.functions) + 1}"
            self.functions.append(function(name, [text[2:-1]]))
            return [f"$({name})"]
        return [spelling.code(text)]

    def with_default(self, part: code.Part, made: ir.Substitution, where: Where) -> list[str] | None:
        """`${name:+text}`, with the text in bash's own escapes."""
        if not (isinstance(part, code.Parameter) and part.operator in _DEFAULTS):
            return None
        if not (name := self.user.variable_of(replace(made, word=(replace(part, operator="", operands=()),)))):
            return None
        nodes = tuple(
            ir.Text(made.span, inner.text) if isinstance(inner, code.Literal) else ir.Substitution(made.span, (inner,))
            for inner in code.flattened(part.operands[0])
        )
        if any(isinstance(node, code.Output) for node in code.walk(part.operands)) and any(
            isinstance(node, ir.Substitution) and self.inline(node) is None for node in nodes
        ):
            return None  # the hook would run the command even where the text is not used
        return [f"${{{name}{part.operator}", *self.template.text(nodes, where._replace(in_braces=True)), "}"]

    def inline(self, made: ir.Substitution) -> str | None:
        """The substitution as it can stand in a prompt, if it needs no steps before it."""
        text, needs_options = self.user.in_one_piece(made)
        if text is None or needs_options or "\n" in text:
            return None
        calls = self.user.calls_functions(made.word)
        if calls and (call := self.user.as_call(made, text, self.wrapper)):
            return call
        return None if (calls and self.wrapper) or (self.user.quietly() and runs_command(made)) else text


def _is_settled(node: ir.Node) -> bool:
    """Whether it shows the same now as when the prompt is shown."""
    if isinstance(node, ir.Truncation):
        return has_fixed_width(node)
    return isinstance(node, (ir.Text, ir.ZeroWidth, ir.Style)) or (isinstance(node, ir.Substitution) and node.is_pasted)
