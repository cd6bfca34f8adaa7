"""The constructs of bash's own that are known to keep their meaning."""

from dialects.code.rules.table import Row, Table

KNOWN: Table = {
    "Expansions": (
        Row("the operator `{}` on text", "^ ^^ , ,, @U @L @u @E @P"),
        Row("the operator `{}` on a list", "^^ ,,"),
        Row("the sign `!` on text"),
        Row("the sign `!` on a list"),
        Row("the variable `${}`", "BASH_REMATCH"),
    ),
    "Arrays": (Row("the attribute `-{}`", "F"), Row("indices inside a list"), Row("text that is added to an array")),
    "Words": (
        Row("`{}` in a pattern for files", "? […]"),
        Row("splitting a variable at other characters than blanks"),
    ),
    "Builtins": (
        Row("`%{}` in a format", "(…)T"),
        Row("`read -{}`", "a n"),
        Row("`set {}`", "-f +f +e +u +x"),
        Row("the option `{}`", "noglob glob"),
        Row("`shopt -s {}`", "checkwinsize dotglob extglob histappend nullglob promptvars"),
        Row("`shopt -u {}`", "dotglob nocasematch nullglob"),
        Row("`unset` of an element"),
    ),
}
