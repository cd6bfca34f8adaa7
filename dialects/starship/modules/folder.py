"""The working directory, shortened in the ways that the settings ask for."""

from __future__ import annotations

import re
from collections.abc import Iterator

from dialects.code.writing.quoting import quote
from dialects.prompt import ir
from dialects.segments.conditions import Filled, Succeeds, Test, all_of, any_of, negated
from dialects.segments.nodes import Do, Require
from dialects.starship import regexes
from dialects.starship.formatting import Module, Value, data, either, text, when
from dialects.starship.modules.common import IN_REPOSITORY

_FEW_PARTS = 8  # more would make a pattern hard to read
_MOST_PARTS = 255  # the highest count that a regular expression may have


def directory(module: Module) -> ir.Nodes:
    length = module["truncation_length"] if 0 < module["truncation_length"] <= _MOST_PARTS else 0
    folder = "PWD" if module["use_logical_path"] else "real"
    for name in ("repo_root_style", "before_repo_root_style"):
        if module[name] is None:
            module.styles = {**module.styles, name: (module["style"], ())}
    lock = either((negated(Test("-w .")), text(module["read_only"])))
    native = ir.Directory(module.span, home=True, count=length)
    nodes = module.formatted(path=data("$folder", is_sure=True, native=native), read_only=lock)
    if module["repo_root_style"] is not None:
        nodes = _with_root_apart(module, folder, length, lock, nodes)
    return module.segment("\n".join(_shortening(module, folder, length)), nodes=nodes)


def _shortening(module: Module, folder: str, length: int) -> Iterator[str]:
    """Code that leaves the path in `folder`, and in `top` the way to the repository, if there is one."""
    initials = 0 if module["substitutions"] else min(module["fish_style_pwd_dir_length"], _MOST_PARTS)
    is_marked = initials <= 0 and module["truncation_symbol"]
    marking = f" mark={quote(module['truncation_symbol'])}" if is_marked else ""
    has_top = module["truncate_to_repo"] or module["repo_root_style"] is not None
    if folder != "PWD":
        yield f"local {folder}=$(pwd -P)"
    yield (
        f"local folder=${folder}"
        + (f" top=${{_ptrans_repository:+${folder}}}" if has_top else "")
        + (" mark=" if is_marked else "")
        + " front"
    )
    yield f"""[[ $folder/ == "$HOME"/* ]] && folder={quote(module["home_symbol"])}${{folder#"$HOME"}}"""
    if initials > 0:
        yield "local whole=$folder"
    if has_top:
        yield "while [[ $top && ! $top -ef $_ptrans_repository ]]; do top=${top%/*}; done"
    if module["truncate_to_repo"]:
        yield f'[[ $top && ! $top -ef $HOME ]] && folder=${{top##*/}}${{{folder}#"$top"}}{marking}'
    yield from _substitutions(module)
    if length > _FEW_PARTS:
        yield f'_ptrans_last_parts "$folder" {length} && folder=$_ptrans_short{marking}'
    elif length:
        parts = "/*" * length
        yield f'[[ $folder == ?*{parts} ]] && front=${{folder%{parts}}} folder=${{folder#"$front"/}}{marking}'
    if initials > 0:
        yield f'_ptrans_initials "${{whole%"$folder"}}" {initials}'
        yield "folder=$_ptrans_short$folder"
    elif is_marked:
        yield "folder=$mark$folder"


def _substitutions(module: Module) -> Iterator[str]:
    given = module["substitutions"] or []
    for rule in [{"from": old, "to": new} for old, new in given.items()] if isinstance(given, dict) else given:
        old, new = rule.get("from", ""), rule.get("to", "")
        if not rule.get("regex"):
            yield from [_replacing(old, new)] if old else []
            continue
        try:
            regex = regexes.portable(old)
            replacement = regex.replacement(new)
        except regexes.Unsupported as error:
            module.lose("substitutions", f"the substitution of {old} is left out, since not all shells have {error}")
            continue
        front, back = '${folder%%"$_ptrans_found"*}', '${folder#*"$_ptrans_found"}'
        if old.endswith("$"):
            front, back = '${folder%"$_ptrans_found"}', ""
        yield f'_ptrans_find "$folder" {quote(regex.pattern)} && folder={front}{replacement}{back}'


def _replacing(old: str, new: str) -> str:
    """Where quotes would be needed, the shells agree only on variables."""
    if re.fullmatch(r"[^\x00-\x2c/:-@\[-^`{-\x9f]*", old + new.replace(" ", "")):
        return f"folder=${{folder//{old}/{new}}}"
    return f'local old={quote(old)} new={quote(new)}\nfolder=${{folder//"$old"/"$new"}}'


def _with_root_apart(module: Module, folder: str, length: int, lock: Value, usual: ir.Nodes) -> ir.Nodes:
    """The repository's name has a style of its own, as long as it is not cut off."""
    apart = module.formatted(
        "repo_root_format",
        before_root_path=data("$before"),
        repo_root=data("$root"),
        path=data("$below"),
        read_only=lock,
    )
    parts = f'local root=${{top##*/}} below=${{{folder}#"$top"}}\nlocal before=${{folder%"$root$below"*}}'
    is_cut_off = Succeeds(f"""_ptrans_find "${{{folder}#"$top"}}" '(/[^/]*){{{length}}}'""")
    is_shown = all_of(Filled("$top"), negated(is_cut_off)) if length else Filled("$top")
    # starship shows no folder at all in a link that leads into the middle of a repository.
    is_placed = Require(module.span, any_of(Filled("$top"), negated(IN_REPOSITORY)))
    return (is_placed, *when(module.span, is_shown, (Do(module.span, parts), *apart), usual))
