"""The names under which fish's variables are kept in other shells."""

import re

from dialects.fish.code.meaning.facts import Learnt
from dialects.fish.code.meaning.items import Var
from dialects.fish.code.meaning.own_variables import OWN, TAKEN
from dialects.fish.code.meaning.work import Work


def name_of(work: Work, var: Var) -> str:
    """Other shells let a function see its caller's locals, and have no blocks."""
    facts = work.facts
    is_hiding = var.owner and (facts.holds(Learnt.GLOBAL, var.name) or facts.holds(Learnt.READ_GLOBAL, var.name))
    name = f"_{var.name}" if var.name[0].isdigit() else var.name if var.name.isascii() else _in_ascii(var.name)
    if is_hiding or name in TAKEN or name in OWN:
        name += "_"
    return f"{name}_{var.depth + 1}" if var.depth else name


def identifier(name: str) -> str:
    """For a part of a generated name."""
    return re.sub(r"\W", "_", name.removeprefix("_ptrans").lstrip("_"), flags=re.ASCII)


def _in_ascii(name: str) -> str:
    return name.encode("ascii", "backslashreplace").decode().replace("\\", "_")


def twin_of(work: Work, var: Var, use: Learnt) -> str:
    """The variable that holds the same as a colour's control sequence, or with its elements joined."""
    return f"_ptrans_{name_of(work, var)}_{'sequence' if use is Learnt.COLOUR else 'joined'}"


def separator_of(work: Work, var: Var) -> str | None:
    """With which a list has a twin that is one text."""
    match work.facts.details(Learnt.JOINED, var):
        case [str(separator)] if not work.facts.holds(Learnt.UNTWINNED, var):
            return separator
    return None
