"""The ways in which a folder gets a name that %~ shows. All that can be carried become `hash -d`."""

from __future__ import annotations

import re
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.analysis.editing import find
from dialects.code.analysis.effects import outside_functions, split_options
from dialects.plan.adjusting import Adjusting
from dialects.reporting.diagnostics import NOWHERE

SIGN = r"%-?\d*(?:[~c.]|\(\d*[~c.])|\$\{\(D\)|print -\w*D"
_TILDE = re.compile(r"((?:\w+=)?)~([A-Za-z_][\w.-]*)(?=/|$)")
_SET_BY_CD = ("PWD", "OLDPWD")  # zsh lists these, but never shows them


def adjust(work: Adjusting) -> None:
    program = work.program
    if not work.shows(SIGN):
        if "hash" in program.text:
            work.program = replace(program, load=tuple(made for made in program.load if not _named(made.command)))
        return
    load = code.rewrite(program.load, _as_hash) if re.search(r"nameddirs|\bhash\b", program.text) else program.load
    work.program = replace(program, load=load)
    hashed = {name for node in code.walk(load, outside_functions) for name in _named(node)}
    names = [name for name in _holding_paths(work) if "autonamedirs" in work.assigned[name][0]]
    for name in _used_with_tilde(load):
        if name in work.assigned and name not in hashed:
            names.append(name)
        elif name not in hashed:
            work.announce(SIGN, f"once ~{name} has been used, that folder is shown by this name; not here", NOWHERE)
    work.append(*(_hash(name, code.reference(name)) for name in dict.fromkeys(names)))
    work.program = replace(work.program, load=_settled(work.program.load, work))
    message = "with CDABLE_VARS, `cd NAME` gives the folder that name in the prompt; not here"
    work.announce(SIGN, message, work.switch("cdablevars", "-T"))
    if "zsh_directory_name" in (*program.functions, *work.hooked) or "zsh_directory_name_functions" in work.assigned:
        work.announce(SIGN, "the names that zsh_directory_name gives to folders are not shown", NOWHERE)
    expanded = {node.name for node in find(load, code.Parameter, outside_functions)}
    if "userdirs" in expanded or any("f" in _options(made.command, "hash") for made in load):
        work.announce(SIGN, "other users' home folders are shown as ~user; not here", NOWHERE)


def _hash(name: str, path: code.Word) -> code.Simple:
    return code.call("hash", (code.Literal("-d", False),), (code.Literal(f"{name}=", False), *path))


def _options(node: code.Code, name: str) -> set[str]:
    """The options of the command `name`, if it is that and has -d."""
    if not isinstance(node, code.Simple) or code.command_name(node) != name:
        return set()
    options = set(split_options(node.words[1:])[0])
    return options if "d" in options else set()


def _named(node: code.Code) -> dict[str, code.Word]:
    """The arguments of `hash -d`, by the name that each gives."""
    words = split_options(node.words[1:])[1] if isinstance(node, code.Simple) and _options(node, "hash") else ()
    return {code.sketch(word).partition("=")[0]: word for word in words}


def _as_hash(node: code.Code) -> code.Code:
    match node:
        case code.Simple(words=(), assigns=(code.Assign(name="nameddirs") as assign,)) if assign.subscript:
            return _hash(code.sketch(assign.subscript.start), assign.value or ())
        case code.Simple() if _options(node, "hash"):
            return replace(node, words=tuple(map(_with_home, node.words)))
    return node


def _with_home(word: code.Word) -> code.Word:
    """Behind the = of an argument of `hash`, a ~ is the home folder."""
    match word:
        case (code.Literal(text, False), *rest) if found := re.fullmatch(r"([^=]+=)~(/.*|)", text):
            return (code.Literal(found[1], False), *code.reference("HOME"), code.Literal(found[2], False), *rest)
    return word


def _holding_paths(work: Adjusting) -> list[str]:
    assigns = list(find(work.program.load, code.Assign, outside_functions))
    sketches = {assign.name: code.sketch(assign.value) for assign in assigns if assign.value}
    homes = {assign.name for assign in assigns if code.Parameter("HOME") in code.walk(assign.value)}
    sketches |= {name: value for name, value in work.program.values.items() if isinstance(value, str)}
    return [
        name
        for name, text in sketches.items()
        if name in work.assigned and name not in ("HOME", "SHELL", "HISTFILE", *_SET_BY_CD) and ":" not in text
        if re.match(r"[/~]|\0/", text) or (name in homes and text == "\0")
    ]


def _used_with_tilde(load: code.Block) -> list[str]:
    """The names behind a ~ in the words that are expanded whenever the file is loaded."""
    words = [
        word
        for statement in load
        if isinstance(command := statement.command, (code.Simple, code.Declare))
        for word in (*getattr(command, "words", ()), *(assign.value for assign in command.assigns))
    ]
    starts = (word[0] for word in words if word)
    texts = (start.text for start in starts if isinstance(start, code.Literal) and not start.quoted)
    return list(dict.fromkeys(found[2] for text in texts if (found := _TILDE.match(text))))


def _settled(load: code.Block, work: Adjusting) -> code.Block:
    """With each name given once, without those that are taken back, and with each ~name written out."""
    paths: dict[str, code.Word] = {}
    last: dict[str, int] = {}
    for index, statement in enumerate(load):
        command = statement.command
        if "r" in _options(command, "hash"):
            last.clear()
        if isinstance(command, code.Simple) and _options(command, "unhash"):
            last = {name: at for name, at in last.items() if name not in map(code.sketch, command.words)}
        last |= {name: index for name in _named(command) if name not in _SET_BY_CD and not name.startswith("_ptrans")}

    def written_out(word: code.Word) -> code.Word:
        found = _TILDE.match(word[0].text) if word and isinstance(word[0], code.Literal) else None
        if not found or word[0] == code.Literal(found.string) or found[2] not in (*paths, *work.assigned):
            return word
        path = paths.get(found[2], code.reference(found[2]))
        return (code.Literal(found[1], False), *path, code.Literal(found.string[found.end() :], False), *word[1:])

    kept = []
    for index, statement in enumerate(load):
        command = statement.command
        if isinstance(command, code.Simple) and _options(command, "hash"):
            words = {name: written_out(word) for name, word in _named(command).items()}
            paths |= {name: _after_equals(word) for name, word in words.items()}
            wanted = [word for name, word in words.items() if last.get(name) == index]
            if wanted:
                kept.append(replace(statement, command=code.call("hash", (code.Literal("-d", False),), *wanted)))
        elif isinstance(command, (code.Simple, code.Declare)) and command.assigns:
            assigns = tuple(replace(a, value=a.value and written_out(a.value)) for a in command.assigns)
            kept.append(replace(statement, command=replace(command, assigns=assigns)))
        else:
            kept.append(statement)
    return tuple(kept)


def _after_equals(word: code.Word) -> code.Word:
    first, *rest = code.flattened(word)
    if not isinstance(first, code.Literal):
        return word
    return (code.Quoted((code.Literal(first.text.partition("=")[2]), *rest)),)
