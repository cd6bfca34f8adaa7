"""Finds the variables that keep the value which they have after loading, and folds the code with them."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.analysis import effects
from translator.migration.simplifying import names
from translator.migration.simplifying.census import Census
from translator.migration.simplifying.program import Program, is_bare, is_plain, lone_assignment
from translator.migration.simplifying.propagation import Facts, Knowledge, is_colour
from translator.migration.simplifying.words import SET, Fact, Words


def folded(program: Program) -> Program:
    """Takes every value for constant, until the code that is left with that belief is seen to set it."""
    census = Census(program)
    loaded, early = _after_loading(census)
    loading = census.touched(program.load)
    unset = {name for name in _mentioned(census) if program.around.is_unset(name) and not loading.may_write(name)}
    constants = {name: _spelt(census, name, fact) for name, fact in (dict.fromkeys(unset, Fact()) | loaded).items()}
    if census.runs_unseen_code:
        constants = {name: fact for name, fact in constants.items() if names.sounds_like_setting(name)}
    program = _with_defaults_settled(census, constants)
    census = Census(program)
    changing = census.changing()
    # Hope is only worth a second try for a list, since a loop over it is what sets it.
    doubtful = {name for name, fact in constants.items() if changing.may_write(name) and fact.value != []}
    lasting = loaded.keys() - _unset_or_hidden(census)
    while True:
        known = {name: SET if name in doubtful else constants[name] for name in constants.keys() - (doubtful - lasting)}
        simpler = _folded_with(census, known, {name: known[name] for name in known.keys() & (early | unset)})
        changing = Census(simpler).changing()
        if not (refuted := set(filter(changing.may_write, constants.keys() - doubtful))):
            return simpler
        doubtful |= refuted


def _folded_with(census: Census, constants: Facts, early: Facts) -> Program:
    """A function that runs while the file is loaded knows only the values that are settled by then."""
    later, sooner = Knowledge(census, constants), Knowledge(census, early)
    called = census.touched(census.program.load).calls
    return census.program.with_bodies(lambda f: (sooner if f.name in called else later).followed(f)[0])


def _after_loading(census: Census) -> tuple[Facts, set[str]]:
    """The values after loading, and the variables that have theirs before any function runs."""
    around, facts, late = census.around, Facts(), set[str]()
    words = Words(around.dialect, facts.get, lambda statements: statements)
    has_called = False
    for statement in census.program.load:
        command, touched = statement.command, census.touched(statement)
        has_called |= bool(touched.calls & census.versions.keys())
        is_assignment = isinstance(command, code.Declare) or (isinstance(command, code.Simple) and not command.words)
        assigns = command.assigns if isinstance(command, (code.Simple, code.Declare)) and is_assignment else ()
        new = {assign.name: _value(assign, words, len(assigns) == 1) for assign in assigns if is_plain(statement)}
        for name in list(filter(touched.may_write, facts)):
            del facts[name]
        facts |= {name: fact for name, fact in new.items() if fact}
        late |= new.keys() if has_called else set()
    lasting = {name: fact for name, fact in facts.items() if _may_last(census, name)}
    return lasting, lasting.keys() - late


def _value(assign: code.Assign, words: Words, is_alone: bool) -> Fact | None:
    if assign.append or assign.subscript:
        return None
    if assign.items is not None:
        return None if assign.items else Fact([])
    if assign.value is None:
        return None
    text = words.value(assign.value) if is_alone else code.literal(assign.value)
    return SET if text is None else Fact(text)


def _may_last(census: Census, name: str) -> bool:
    around = census.around
    is_foreign = names.belongs_to_shell(name) or names.belongs_to_program(name) or name in around.changing
    return not (is_foreign or name in census.typed or around.canonical(name) in around.prompts)


def _mentioned(census: Census) -> set[str]:
    """The variables that are read, and the names that may be referred to."""
    assigns = (node for node in census.nodes if isinstance(node, code.Assign))
    return {name for name in (*census.read_counts, *(code.literal(a.value) for a in assigns)) if name} - set(
        census.around.changing
    )


def _unset_or_hidden(census: Census) -> set[str]:
    found: set[str] = set()
    for node in code.walk(census.at_prompt):
        if isinstance(node, code.Declare):
            found.update(assign.name for assign in node.assigns)
        elif isinstance(node, code.Simple) and code.command_name(node) == "unset":
            found.update(effects.writes(node))
    return found


def _spelt(census: Census, name: str, fact: Fact) -> Fact:
    """A colour, and a setting that is shown in several places, are worth their names."""
    if not fact.is_known or isinstance(fact.value, (list, dict)):
        return fact
    if name in census.arrays:
        return SET
    if not fact.value:
        return fact._replace(spelling=())
    is_label = fact.value.isidentifier() and not names.sounds_like_setting(name) and name in census.compared
    is_needed_anyway = name in census.in_strings.reads or name in census.direct(census.around.words).reads
    if (
        is_colour(fact.value)
        or is_needed_anyway
        or not (is_label or fact.value.isspace() or census.read_counts[name] <= 1)
    ):
        return fact
    return fact._replace(spelling=(code.Literal(fact.value),))


def _with_defaults_settled(census: Census, constants: Facts) -> Program:
    """`[[ -z $x ]] && x=text` always leaves that text, if x starts empty and nothing else sets it."""
    writers = Counter(name for node in code.walk(census.at_prompt) for name in effects.writes(node))

    def settled(statement: code.Statement, following: code.Block) -> code.Statement:
        chain = statement.command
        if not (isinstance(chain, code.Chain) and chain.operator == "&&" and (assign := lone_assignment(chain.right))):
            return statement
        name, start = assign.name, constants.get(assign.name, SET)
        is_alone = writers[name] == 1 and name not in census.program.used.words and not assign.append
        is_default = (
            start.is_known and not start.value and code.literal(assign.value) and _tests_empty(chain.left, name)
        )
        gives_status = not following or census.touched(following[0]).may_read("?")
        return (
            replace(statement, command=chain.right.command)
            if is_alone and is_default and not gives_status
            else statement
        )

    def body(function: code.Function) -> code.Block:
        old = function.body.statements
        new = tuple(settled(statement, old[at + 1 :]) for at, statement in enumerate(old))
        return new if function.name in census.around.borrowed else old

    return census.program.with_bodies(body)


def _tests_empty(statement: code.Statement, name: str) -> bool:
    match statement.command:
        case code.Test(operator="-z", operands=(word,)):
            pass
        case code.Simple(words=(opener, sign, word, _)) if (code.literal(opener), code.literal(sign)) == ("[", "-z"):
            pass
        case _:
            return False
    match list(code.flattened(word)):
        case [code.Parameter(operands=() | ((),)) as only] if only.operator in ("", "-", ":-"):
            return is_plain(statement) and only.name == name and is_bare(replace(only, operator="", operands=()))
    return False
