"""A value as bash code has it, and the ways to make one from another, in front of the command that uses it."""

from typing import NamedTuple

from dialects.code.writing.writer import Writer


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


def held(writer: Writer, value: Value) -> Value:
    return value if value.name else named(writer.hoist(f'"{value.text}"'))


def mapped(writer: Writer, value: Value, operation: str) -> Value:
    """Applies an operator of bash's to a string, or to each element."""
    value = held(writer, value)
    if value.is_list:
        return named(writer.hoist(f'("${{{value.each}{operation}}}")'), "array")
    return expression(value.name + operation)


def through(writer: Writer, helper: str, value: Value, *arguments: str) -> Value:
    """Applies a helper to a string, or to each element."""
    if not value.is_list:
        return named(writer.hoist_call(helper, f'"{value.text}"', *arguments))
    result, item = writer.hoist("()"), writer.temporary()
    call = " ".join((helper, item, f'"${item}"', *arguments))
    writer.before.append(f'for {item} in "${{{value.each}}}"; do {call}; {result}+=("${item}"); done')
    return named(result, "array")


def listed(writer: Writer, helper: str, value: Value, *arguments: str) -> Value:
    """Calls a helper that makes a list from the elements of `value`."""
    items = f'"${{{value.each}}}"' if value.is_list else f'"{value.text}"'
    return named(writer.hoist_call(helper, *arguments, items), "array")


def filtered(writer: Writer, value: Value, pattern: str, manner: str) -> Value:
    """`manner` says whether to keep or to drop what matches."""
    sign = "==" if manner == "keep" else "!="
    if not value.is_list:
        result = writer.hoist(f'"{value.text}"')
        writer.before.append(f"[[ ${result} {sign} {pattern} ]] || {result}=")
        return named(result)
    result, item = writer.hoist("()"), writer.temporary()
    writer.before.append(
        f'for {item} in "${{{value.each}}}"; do [[ ${item} {sign} {pattern} ]] && {result}+=("${item}"); done'
    )
    return named(result, "array")


def keys(writer: Writer, table: Value) -> Value:
    return named(writer.hoist(f'("${{!{table.each}}}")'), "array")


def pairs(writer: Writer, table: Value) -> Value:
    """Each key, followed by its value."""
    result, key = writer.hoist("()"), writer.temporary()
    pair = f'"${key}" "${{{table.name}[${key}]}}"'
    writer.before.append(f'for {key} in "${{!{table.each}}}"; do {result}+=({pair}); done')
    return named(result, "array")


def active_pattern(writer: Writer, value: Value) -> Value:
    writer.preamble["shopt -s extglob"] = None
    return through(writer, "_ptrans_pattern", value)
