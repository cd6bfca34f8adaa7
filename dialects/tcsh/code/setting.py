"""How `set` takes its arguments."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Iterator
from dataclasses import replace

from dialects.code import nodes as code
from dialects.tcsh.code import syntax
from dialects.tcsh.code.expressions import Untranslatable
from dialects.tcsh.code.variables import EVERY

_SETTING = re.compile(r"\bshift[ \t]+(\w+)|(?<![\w$])([A-Za-z_]\w*)(?:\[[^]]*\])?[ \t]*(?:[-+*/%]?=(?![=~])|\+\+|--)")


def pairs(
    arguments: tuple[syntax.Word | syntax.WordList, ...],
) -> Iterator[tuple[str, syntax.Word | syntax.WordList | None]]:
    """The names and values behind `set`: `a`, `a=b`, `a = b`, `a=(b c)` and `a = (b c)`, in any number."""
    rest = deque(each for each in arguments if not (isinstance(each, syntax.Word) and each.text in ("-r", "-f", "-l")))
    while rest:
        word = rest.popleft()
        head = word.pieces[0] if isinstance(word, syntax.Word) else None
        found = (
            re.fullmatch(r"([A-Za-z_]\w*(?:\[\d+\])?)(?:(=)(.*))?", head.text, re.S)
            if isinstance(head, syntax.Text)
            else None
        )
        if not (found and isinstance(word, syntax.Word)) or (word.pieces[1:] and not found[2]):
            raise Untranslatable("only a whole variable with a plain name is translated")
        if not found[2] and rest and isinstance(rest[0], syntax.Word) and rest[0].text == "=":
            del rest[0]
            yield found[1], rest.popleft() if rest else None
        elif found[3] or word.pieces[1:]:
            pieces = (syntax.Text(found[3], False), *word.pieces[1:]) if found[3] else word.pieces[1:]
            start = word.span.end - len(word.span.text.removeprefix(f"{found[1]}="))
            yield found[1], syntax.Word(pieces, word.span._replace(start=start))
        else:
            yield found[1], rest.popleft() if found[2] and rest and isinstance(rest[0], syntax.WordList) else None


def at_once(assigns: list[code.Assign]) -> list[code.Command]:
    """`set` substitutes in all of its values before it assigns any, so some must be kept first."""
    assigned: set[str] = set()
    keeping, setting = list[code.Assign](), list[code.Assign]()
    for assign in assigns:
        read = {node.name for node in code.walk(assign) if isinstance(node, code.Parameter)}
        if assign.name == "?":
            if assign.value != code.reference("?"):
                raise Untranslatable("setting $status is not translated")
            continue
        if read & assigned:
            kept = f"new_{assign.name}"
            keeping.append(replace(assign, name=kept, subscript=None))
            items = (code.Item((code.Quoted((code.Parameter(kept, subscripts=(EVERY,)),)),)),)
            assign = (
                replace(assign, value=code.reference(kept)) if assign.items is None else replace(assign, items=items)
            )
        setting.append(assign)
        assigned |= {assign.name, "?"}
    return [code.Simple(assigns=(assign,)) for assign in (*keeping, *setting)]


def names_set_in(text: str) -> list[str]:
    """For a statement that has no tree."""
    if not re.search(r"(?:^|\s)(?:set|@|shift)\s", text):
        return []
    found = _SETTING.findall(text)
    return list(dict.fromkeys(shifted or assigned for shifted, assigned in found))
