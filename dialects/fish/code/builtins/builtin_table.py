"""The commands that the reader carries out itself, by their names."""

from __future__ import annotations

from collections.abc import Callable

from dialects.fish.code.builtins import (
    conditionals,
    echo_printf,
    math_command,
    path_commands,
    queries,
    read_argparse,
    set_color,
    set_command,
    string_edit,
)
from dialects.fish.code.meaning import items, list_ops, scoping, tree, word_values
from dialects.fish.code.meaning.forms import Kind
from dialects.fish.code.meaning.own_variables import OWN, SHORT_HOST
from dialects.fish.code.meaning.work import Invocation, NoRule, Printout, Work

Builtin = Callable[[Work, Invocation], Printout]
# They set up the interactive shell, and have no bearing on what a prompt shows.
_IDLE = "abbr bind complete disown fish_add_path fish_vi_cursor funcsave ulimit umask".split()
# No rule covers these builtins and functions of fish's, and no program has their names.
_UNKNOWN = (
    "_ bg block breakpoint cdh dirh fg fish_indent fish_key_reader funced nextd prevd psub setenv vared wait".split()
)
_KEY_BINDINGS = [f"fish_{kind}_key_bindings" for kind in ("default", "vi", "hybrid")]
# The same while fish starts, but not in a prompt.
_ONLY_AT_START = "cd commandline emit exec history popd pushd trap fish_config fisher".split()


def _idle(work: Work, call: Invocation) -> Printout:
    """Without an operand, or with --query, such a command tells how things are."""
    operands = call.node.words[1 + len(call.node.options) :]
    if {"-q", "--query"} & set(call.node.options) or (work.sink and not operands[1:] and call.node.name != "disown"):
        raise NoRule(f"what `{call.node.name}` tells")
    return Printout()


def _unknown(work: Work, call: Invocation) -> Printout:
    raise NoRule(f"`{call.node.name}`")


def _is_terminal(work: Work, call: Invocation) -> Printout:
    """What a prompt prints is taken in."""
    stream = items.constants(call.arguments)
    if call.given or stream not in ((), ("stdin",), ("0",), ("stdout",), ("1",), ("stderr",), ("2",)):
        raise NoRule("this form of `isatty`")
    return Printout(status=not (work.sink and stream in (("stdout",), ("1",))))


def _key_bindings(work: Work, call: Invocation) -> Printout:
    scoping.set_variable(work, "fish_key_bindings", "g", (items.literal(call.node.name or ""),))
    return Printout()


def _only_at_start(work: Work, call: Invocation) -> Printout:
    name, texts = call.node.name, [word.text for word in call.node.words[1:]]
    is_saving = name == "history" and texts[:1] in (["merge"], ["--merge"], ["save"])
    if is_saving or (name == "commandline" and "-f" in texts):
        return Printout()
    if name == "fish_config" and texts[:2] == ["prompt", "choose"]:
        work.lose_prompt("only fish knows the prompt that `fish_config` chooses: add --run")
    elif name == "fish_config" and texts[:2] == ["theme", "choose"]:
        work.approximate("only fish knows the colours that `fish_config` chooses: add --run")
    elif work.frame.definition or name in ("history", "commandline"):
        raise NoRule(f"`{name}`")
    return Printout()


def _approximated(work: Work, call: Invocation) -> Printout:
    """By this, ptrans's own functions say where they fall short."""
    work.approximate(call.arguments[0].constant or "")
    return Printout()


def _print_pipestatus(work: Work, call: Invocation) -> Printout:
    """The statuses are kept apart from the colours, which become prompt text."""
    given = list_ops.spread(work, call.arguments[:5])
    scoping.assign(work, scoping.target(work, "_ptrans_statuses", "g")[0], call.arguments[5:])
    lines = work.standard("__fish_print_pipestatus", *(item.or_blank() for item in given))
    return Printout(lines, ends_line=False)


def _random(work: Work, call: Invocation) -> Printout:
    work.approximate("the new shell draws other lots than fish")
    given, lot = call.arguments, tree.word("RANDOM")
    if given and given[0].constant == "choice":
        choices = tuple(list_ops.held(work, item) for item in given[1:])
        index = items.one(
            tree.arithmetic(lot, " % ", tree.term(list_ops.counted(work, choices).word), " + 1"), Kind.NUMBER
        )
        return Printout(list_ops.element(work, choices, list_ops.held(work, index)))
    if len(given) not in (0, 2):
        raise NoRule("this form of `random`")
    low, high = (
        tree.term(word_values.whole_number(work, item).word) for item in given or map(items.literal, ("0", "32767"))
    )
    drawn = items.one(tree.arithmetic(lot, " % (", high, " - ", low, " + 1) + ", low), Kind.NUMBER)
    return Printout((list_ops.held(work, drawn),))


def _is_root(work: Work, call: Invocation) -> Printout:
    return Printout(status=tree.test("-eq", OWN["EUID"].word, tree.word("0")))


# These take their words as they are written.
OF_WORDS: dict[str, Builtin] = {"set": set_command.set_, **dict.fromkeys(_IDLE, _idle)}
BUILTINS: dict[str, Builtin] = {
    "__fish_print_pipestatus": _print_pipestatus,
    "_ptrans_approximated": _approximated,
    "random": _random,
    "argparse": read_argparse.argparse,
    "builtin": queries.builtin,
    "command": queries.command,
    "contains": conditionals.contains,
    "count": queries.count,
    "echo": echo_printf.echo,
    "false": lambda work, call: Printout(status=False),
    "fish_is_root_user": _is_root,
    "functions": queries.functions_,
    "isatty": _is_terminal,
    "jobs": queries.jobs,
    "math": math_command.calculate,
    "path": path_commands.path,
    "printf": echo_printf.printf,
    "prompt_hostname": lambda work, call: Printout((items.one(SHORT_HOST),)),
    "prompt_pwd": path_commands.prompt_pwd,
    "pwd": path_commands.pwd,
    "read": read_argparse.read,
    "realpath": path_commands.realpath,
    "set_color": set_color.set_color,
    "status": queries.status,
    "string": string_edit.string,
    "type": queries.type_,
    **dict.fromkeys(("true", ":"), lambda work, call: Printout()),
    **dict.fromkeys(_UNKNOWN, _unknown),
    **dict.fromkeys(("test", "["), conditionals.test),
    **dict.fromkeys(_KEY_BINDINGS, _key_bindings),
    **dict.fromkeys(_ONLY_AT_START, _only_at_start),
}
