"""The commands that the reader carries out itself, by their names."""

from __future__ import annotations

from collections.abc import Callable

from dialects.fish.code.builtins import asking, calculating, colours, paths, printing, setting, strings, testing
from dialects.fish.code.meaning import items, tree, variables
from dialects.fish.code.meaning.own_variables import OWN, SHORT_HOST
from dialects.fish.code.meaning.work import Call, Printed, Untranslatable, Work

Builtin = Callable[[Work, Call], Printed]
# They set up the interactive shell, and have no bearing on what a prompt shows.
_IDLE = "abbr bind complete disown fish_add_path fish_vi_cursor funcsave ulimit umask : true".split()
_KEY_BINDINGS = [f"fish_{kind}_key_bindings" for kind in ("default", "vi", "hybrid")]
# The same while fish starts, but not in a prompt.
_ONLY_AT_START = "cd commandline emit exec history popd pushd random trap fish_config fisher".split()


def _idle(work: Work, call: Call) -> Printed:
    return Printed()


def _key_bindings(work: Work, call: Call) -> Printed:
    var, _ = variables.target(work, "fish_key_bindings", "g")
    variables.assign(work, var, (items.literal(call.node.name or ""),))
    return Printed()


def _only_at_start(work: Work, call: Call) -> Printed:
    name, texts = call.node.name, [word.text for word in call.node.words[1:]]
    is_saving = name == "history" and texts[:1] in (["merge"], ["--merge"], ["save"])
    if is_saving or (name == "commandline" and "-f" in texts):
        return Printed()
    if (name == "fish_config" and "prompt" in texts) or (name == "fish_config" and "theme" in texts):
        work.approximate(f"what `fish_config {texts[0]}` chooses is not known: save it in fish, and migrate that")
    elif work.frame.definition or name in ("random", "history", "commandline"):
        raise Untranslatable(f"`{name}`")
    return Printed()


def _is_root(work: Work, call: Call) -> Printed:
    return Printed(status=tree.test("-eq", OWN["EUID"].word, tree.word("0")))


# These take their words as they are written.
OF_WORDS: dict[str, Builtin] = {"set": setting.set_, **dict.fromkeys(_IDLE, _idle)}
BUILTINS: dict[str, Builtin] = {
    "argparse": setting.argparse,
    "builtin": asking.builtin,
    "command": asking.command,
    "contains": testing.contains,
    "count": asking.count,
    "echo": printing.echo,
    "false": lambda work, call: Printed(status=False),
    "fish_is_root_user": _is_root,
    "functions": asking.functions_,
    "isatty": _idle,
    "jobs": asking.jobs,
    "math": calculating.calculate,
    "path": paths.path,
    "printf": printing.printf,
    "prompt_hostname": lambda work, call: Printed((items.one(SHORT_HOST),)),
    "prompt_pwd": paths.prompt_pwd,
    "pwd": paths.pwd,
    "read": setting.read,
    "realpath": paths.realpath,
    "set_color": colours.set_color,
    "status": asking.status,
    "string": strings.string,
    "type": asking.type_,
    **dict.fromkeys(("test", "["), testing.test),
    **dict.fromkeys(_KEY_BINDINGS, _key_bindings),
    **dict.fromkeys(_ONLY_AT_START, _only_at_start),
}
