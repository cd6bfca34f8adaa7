"""A value as bash code has it: the text that yields it, and the variable that holds it."""

from typing import NamedTuple


class Value(NamedTuple):
    """`text` expands to the value between double quotes. `name` is set while it is simply that of a variable."""

    text: str
    name: str = ""
    kind: str = ""  # array or table; or `unknown` for a variable that no known code sets

    @property
    def is_list(self) -> bool:
        return self.kind in ("array", "table")

    @property
    def each(self) -> str:
        """The name, in the form to which an operator is applied."""
        return f"{self.name}[@]" if self.is_list and self.name != "@" else self.name


def named(name: str, kind: str = "") -> Value:
    if name == "@":
        return Value("${*}", name, "array")
    return Value(f"${{{name}[*]}}" if kind else f"${{{name}}}", name, kind)


def expression(inside: str) -> Value:
    return Value(f"${{{inside}}}")
