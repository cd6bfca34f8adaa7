"""The constructs that are known in the whole Bourne family. A shell's `known.py` adds its own.

Each name is tried on the real shells by a snippet in `tests/dialects/code/known/`.
"""

from __future__ import annotations

from typing import NamedTuple


class Row(NamedTuple):
    """A name for each of the `items`, which takes the place of the braces in `form`."""

    form: str
    items: str = ""

    @property
    def names(self) -> list[str]:
        return [self.form.format(item) for item in self.items.split()] or [self.form]


Table = dict[str, tuple[Row, ...]]  # by topic

COMMON: Table = {
    "Expansions": (
        Row("the operator `{}` on text", "- :- + :+ = := :? ? # ## % %% / // /# /% :"),
        Row("the operator `{}` on a list", ":- :+ # ## % %% / // /# /% :"),
        Row("the sign `#` on text"),
        Row("the sign `#` on a list"),
        Row("the variable `${}`", "? # @ * $ ! PPID"),
    ),
    "Arrays": (
        Row("an element of an array"),
        Row("an entry of a table"),
        Row("all of an array"),
        Row("an assignment to {}", "elements entries"),
        Row("the attribute `-{}`", "a A f g i l r u x"),
    ),
    "Words": (
        Row("a list in braces"),
        Row("a range of {} in braces", "numbers letters"),
        Row("`{}` in a pattern for files", "*"),
        Row("IFS"),
    ),
    "Arithmetic": (
        Row("`{}` in arithmetic", "+ - * / % ** << >> & | ^ ~ ! && || == != < > <= >= ? , ("),
        Row("`{}` in arithmetic", "= += -= *= /= %= <<= >>= &= |= ^= ++x --x x++ x--"),
        Row("a number written as `{}`", "0x… 16#… 10#… 0…"),
        Row("a computed name in arithmetic"),
    ),
    "Tests": (
        Row("the test `{}`", "-n -z == != =~ < > -eq -ne -lt -le -gt -ge -v -o"),
        Row("the test `{}`", "-b -c -d -e -f -g -k -p -r -s -t -u -w -x -G -L -O -S -ef -nt -ot"),
        Row("`test {}`", "-n -z = == != -eq -ne -lt -le -gt -ge -v ! -a -o ("),
        Row("`test {}`", "-b -c -d -e -f -g -h -k -p -r -s -t -u -w -x -G -L -O -S -ef -nt -ot"),
    ),
    "Redirections": (
        Row("the redirection `{}`", "> >> >| >& &> &>> < <& <<< 2>&-"),
        Row("the redirection `< <(…)`"),
    ),
    "Builtins": (
        Row("`command -{}`", "p v"),
        Row("`echo -{}`", "n e E"),
        Row("`printf -{}`", "v"),
        Row("`%{}` in a format", "s b c d i o u x X e f g"),
        Row("`read -{}`", "d r s t u"),
        Row("`unset -{}`", "f v"),
        Row("`unset` of an entry"),
    ),
}


def names_in(*tables: Table) -> frozenset[str]:
    return frozenset(name for table in tables for rows in table.values() for row in rows for name in row.names)
