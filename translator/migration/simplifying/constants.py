"""Finds the variables that keep the value which they have after loading, and folds the code with them."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from itertools import dropwhile

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.constants import Facts
from dialects.code.analysis.editing import as_test, is_plain, lone_assignment
from dialects.code.analysis.expansions import SET, Fact
from dialects.code.analysis.usage import runs_unseen_code
from translator.migration.selecting import variable_names as names
from translator.migration.selecting.folding import is_colour
from translator.migration.simplifying.census import Census
from translator.migration.simplifying.excerpt import Excerpt
from translator.migration.simplifying.propagation import FoldedFunctions, FunctionFolding


def folded(excerpt: Excerpt) -> Excerpt:
    """Folds as if every value were constant, and starts again without those that the folded code still sets."""
    census = Census(excerpt)
    loaded, early = _after_loading(census)
    loading = census.graph.effects(excerpt.load)
    unset = set(filter(excerpt.around.is_unset, _mentioned(census)))
    unset = {name for name in unset if not (loading.may_write(name) or excerpt.around.is_changing(name))}
    constants = {
        name: _with_spelling(census, name, fact) for name, fact in {**dict.fromkeys(unset, Fact()), **loaded}.items()
    }
    if runs_unseen_code(census.at_prompt):
        constants = {name: fact for name, fact in constants.items() if names.sounds_like_setting(name)}
    excerpt = _with_defaults_settled(census, constants)
    census = Census(excerpt)
    changing = census.changing(constants)
    # An empty list that the code sets is still tried as a constant: the code that sets it may be a loop over it.
    doubtful = {name for name, fact in constants.items() if changing.may_write(name) and fact.value != []}
    lasting = loaded.keys() - _unset_or_hidden(census)
    while True:
        known = {name: SET if name in doubtful else constants[name] for name in constants.keys() - (doubtful - lasting)}
        simpler = _folded_with(census, known, {name: known[name] for name in known.keys() & (early | unset)})
        changing = Census(simpler).changing(constants)
        if not (refuted := set(filter(changing.may_write, constants.keys() - doubtful))):
            return simpler
        doubtful |= refuted


def _folded_with(census: Census, constants: Facts, early: Facts) -> Excerpt:
    """A function that runs while the file is loaded knows only the values that are settled by then."""
    later, sooner = FoldedFunctions(census, constants), FoldedFunctions(census, early)
    called = {function.name for function in census.graph.reachable(census.excerpt.load)}
    return census.excerpt.with_bodies(lambda f: (sooner if f.name in called else later).followed(f)[0])


def _after_loading(census: Census) -> tuple[Facts, set[str]]:
    """The values after loading, and the variables that have theirs before any function runs."""
    load, graph = census.excerpt.load, census.graph
    facts = FunctionFolding(FoldedFunctions(census, {}), follows_values=True).function(load, {})[1] or {}
    own = (name for name in facts if not (names.belongs_to_program(name) or census.around.is_changing(name)))
    lasting = {name: facts[name]._replace(spelling=None) for name in own}
    late = graph.effects(tuple(dropwhile(lambda statement: not graph.callees(statement), load)))
    return lasting, {name for name in lasting if not late.may_write(name)}


def _mentioned(census: Census) -> set[str]:
    """The variables that are read, and the names that may be referred to."""
    assigns = (node for node in census.nodes if isinstance(node, code.Assign))
    return {name for name in (*census.read_counts, *(code.literal(a.value) for a in assigns)) if name}


def _unset_or_hidden(census: Census) -> set[str]:
    found: set[str] = set()
    for node in code.walk(census.at_prompt):
        if isinstance(node, code.Declare):
            found.update(assign.name for assign in node.assigns)
        elif isinstance(node, code.Simple) and code.command_name(node) == "unset":
            found.update(effects.writes(node))
    return found


def _with_spelling(census: Census, name: str, fact: Fact) -> Fact:
    """Says whether the value may be written in place of the name: not for a colour, or a setting used twice."""
    if not fact.is_known or isinstance(fact.value, (list, dict)):
        return fact
    if name in census.arrays:
        return SET
    if not fact.value:
        return fact._replace(spelling=())
    is_label = fact.value.isidentifier() and not names.sounds_like_setting(name) and name in census.compared
    is_needed_anyway = name in census.in_strings.reads or name in census.graph.direct(census.around.words).reads
    is_plain_enough = is_label or fact.value.isspace() or census.read_counts[name] <= 1
    if is_plain_enough and not (is_colour(fact.value) or is_needed_anyway):
        return fact._replace(spelling=(code.Literal(fact.value),))
    return fact


def _with_defaults_settled(census: Census, constants: Facts) -> Excerpt:
    """`[[ -z $x ]] && x=text` always leaves that text, if x starts empty and nothing else sets it."""
    writers = Counter(name for node in code.walk(census.at_prompt) for name in effects.writes(node))

    def settled(statement: code.Statement, following: code.Block) -> code.Statement:
        chain = statement.command
        if not (isinstance(chain, code.Chain) and chain.operator == "&&" and (assign := lone_assignment(chain.right))):
            return statement
        name, start = assign.name, constants.get(assign.name, SET)
        is_alone = writers[name] == 1 and name not in census.excerpt.used.words and not assign.append
        is_default = start.is_known and not start.value and code.literal(assign.value)
        gives_status = not following or census.statuses.is_read_first(following)
        if is_alone and is_default and _tests_empty(chain.left, name) and not gives_status:
            return replace(statement, command=chain.right.command)
        return statement

    def body(function: code.Function) -> code.Block:
        old = function.body.statements
        return tuple(settled(statement, old[at + 1 :]) for at, statement in enumerate(old))

    return census.excerpt.with_framework_bodies(body)


def _tests_empty(statement: code.Statement, name: str) -> bool:
    test = as_test(statement.command)
    match list(code.flattened(test.operands[0])) if test and test.operator == "-z" else None:
        case [code.Parameter(operands=() | ((),)) as only] if only.operator in ("", "-", ":-"):
            return is_plain(statement) and replace(only, operator="", operands=()) == code.Parameter(name)
    return False
