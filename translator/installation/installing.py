"""Puts a migrated prompt in place, and takes it away again, without ever losing what was there."""

from __future__ import annotations

import difflib
import os
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import dialects
from dialects.plan.sealing import CHECKSUM, is_untouched
from dialects.reporting.diagnostics import Report, Source
from dialects.reporting.limits import InputError
from dialects.segments.engine import Engine
from translator.engines import sharing
from translator.input.files import read_source
from translator.installation import blocks, places
from translator.output import stored
from translator.output.saving import back_up, backups_of, contents, holds_users_work
from translator.output.writing import sealed, write_atomically

_REPLACES_PROMPT = re.compile(rb"(?m)^[^#\n]*\b(?:PS1=|PROMPT=|set +prompt *=)(?!.*\$\{?(?:PS1|PROMPT|prompt)\b)")


class Change(NamedTuple):
    """None stands for a file that is not there. `is_own` marks a file of ptrans's, as against one of the user's."""

    path: Path
    before: bytes | None
    after: bytes | None
    is_own: bool = False
    needs_backup: bool = False

    def diff(self) -> str:
        """It has no context, since the lines beside the block may hold secrets."""
        old, new = ((data or b"").decode(errors="replace").splitlines() for data in (self.before, self.after))
        old_name, new_name = (str(self.path) if data is not None else "/dev/null" for data in (self.before, self.after))
        return "\n".join(difflib.unified_diff(old, new, old_name, new_name, n=0, lineterm=""))


def prompt_file(dialect: str) -> Path:
    if drop_in := dialects.profile(dialect).drop_in:
        return places.rc_folder(dialect) / drop_in.name
    folder = os.environ.get("XDG_CONFIG_HOME", "")
    return (Path(folder) if os.path.isabs(folder) else Path.home() / ".config") / "ptrans" / f"prompt.{dialect}"


def plan_install(dialect: str, code: str, engine: Engine | None = None, *, always: bool = False) -> list[Change]:
    """A prompt made from an engine's settings gives way to that engine where it runs, unless `always`."""
    if not (engine and dialects.segment_host(dialect).GIVING_WAY and sharing.is_started(engine, dialect)):
        return _real(_installation(dialect, code, ""))
    changes = _installation(dialect, code, sharing.opening(engine, dialect, always=always))
    return _real(
        _editing(changes, places.own_files(dialect), lambda text: sharing.guarded(text, engine, always=always))
    )


def _editing(changes: list[Change], files: list[Path], edit: Callable[[bytes], bytes]) -> list[Change]:
    """The changes, and after them `edit` for each of the user's files."""
    planned = {change.path.resolve(): change for change in changes}
    for file in {file.resolve(): file for file in files}.values():
        change = planned.get(file.resolve()) or Change(file, contents(file), contents(file), needs_backup=True)
        planned[file.resolve()] = change._replace(after=change.after and edit(change.after))
    return list(planned.values())


def _installation(dialect: str, code: str, opening: str) -> list[Change]:
    """The prompt file comes first, so that no block ever refers to one that is missing."""
    profile, file, rc = dialects.profile(dialect), prompt_file(dialect), places.usual_rc(dialect)
    if profile.drop_in:
        return [_own(file, _with_opening(code, opening + profile.drop_in.opening).encode(errors="surrogateescape"))]
    code = _with_opening(code, opening) if opening else code
    data = code.encode(errors="surrogateescape")
    changes = [_own(file, data if is_untouched(data) else sealed(code).encode(errors="surrogateescape"))]
    if rc.parent != Path.home():  # another environment may not lead here again
        folders = dict.fromkeys((*_noted_folders(file), rc.parent))
        changes.append(_note(file, b"".join(os.fsencode(folder) + b"\n" for folder in folders)))
    changes.append(_add_block(rc, profile.rc_guard, file))
    login = places.login_file(dialect)
    if login.resolve() != rc.resolve() and _login_needs_block(login, rc, profile.login_reads_rc):
        changes.append(_add_block(login, profile.login_guard, file))
    return changes


def plan_uninstall(dialect: str) -> list[Change]:
    """The blocks come first, for the same reason."""
    changes, files, profile = list[Change](), [prompt_file(dialect)], dialects.profile(dialect)
    if profile.drop_in:
        usual = Path.home() / profile.rc_folder_default / profile.rc_subfolder / profile.drop_in.name
        changes = _restoring([], dialect)
        files = list({file.resolve(): file for file in (usual, *files)}.values())
        return _real([*changes, *_spent_backups(changes), *(_own(file, None) for file in files)])
    for path in {path.resolve(): path for path in reversed(searched_files(dialect))}.values():
        if block := blocks.block_in(path, before := contents(path)):
            loaded = blocks.file_loaded_by(block)
            files += [loaded] if loaded and loaded.parts[-2:] == files[0].parts[-2:] else []
            changes.insert(0, Change(path, before, blocks.without_block(path, before), needs_backup=not loaded))
    changes = _restoring(changes, dialect)
    # A prompt file without a checksum is from a ptrans that promised to leave its backups.
    if any(CHECKSUM.search(contents(file) or b"") for file in files):
        changes += _spent_backups(changes)
    return _real(
        changes + [change for file in dict.fromkeys(files) for change in (_own(file, None), _note(file, None))]
    )


def _restoring(changes: list[Change], dialect: str) -> list[Change]:
    """The changes, and the removal of the tests in front of an engine's lines. That alone needs no backup."""
    planned = {change.path for change in changes}
    edited = _editing(changes, places.own_files(dialect), sharing.restored)
    return [change if change.path in planned else change._replace(needs_backup=False) for change in edited]


def _spent_backups(changes: list[Change]) -> list[Change]:
    """Removes the backups that equal what the changes restore."""
    return [
        Change(backup, change.after, None, is_own=True)
        for change in changes
        for backup in backups_of(change.path)
        if contents(backup) == change.after
    ]


def searched_files(dialect: str) -> list[Path]:
    """Every file in which --install may have put a block."""
    folders = [Path.home(), Path.home() / os.environ.get(dialects.profile(dialect).rc_folder_variable, "")]
    with suppress(InputError):
        folders.append(places.rc_folder(dialect))
    folders += _noted_folders(prompt_file(dialect))
    return [file for folder in dict.fromkeys(folders) for file in places.startup_files(dialect, folder)]


def apply(changes: list[Change]) -> list[Path]:
    """Returns the backups that it made."""
    for change in changes:
        if contents(change.path) != change.before:
            raise InputError(f"{change.path} has changed since the diff was shown: run the command again")
    backups = []
    for change in changes:
        if change.needs_backup and change.before is not None:
            backups.append(back_up(change.path, change.before))
        if change.after is not None:
            write_atomically(change.path, change.after)
            continue
        try:
            change.path.resolve().unlink()
        except OSError as error:
            raise InputError(f"cannot remove {change.path}: {error.strerror}") from None
        if change.is_own and change.path.parent.name == "ptrans":
            with suppress(OSError):
                change.path.parent.rmdir()
    return backups


def file_with_own_prompt(dialect: str) -> Path | None:
    """A start-up file that sets a prompt without ptrans's block."""
    for path in places.own_files(dialect):
        with suppress(InputError):
            if _has_own_prompt(read_source(path, Report()), dialect):
                return path
    return None


def without_echo(file: Source, dialect: str) -> Source:
    """The rc file without its block, if that only hides the file's own prompt behind an earlier copy of it.

    The copy is there when the prompt was installed in the other shell, and from there back again.
    """
    bare = file._replace(text=blocks.blanked(file.text))
    if bare == file:
        return file
    texts = {shell: (contents(prompt_file(shell)) or b"").decode(errors="replace") for shell in dialects.NAMES}
    copy = texts.pop(dialect)
    return (
        bare
        if any(copy == stored.original_in(text) for text in texts.values()) and _has_own_prompt(bare, dialect)
        else file
    )


def _has_own_prompt(file: Source, dialect: str) -> bool:
    return places.sign_of_prompt(file._replace(text=blocks.blanked(file.text)), dialect) is places.Sign.PROMPT


def _with_opening(code: str, opening: str) -> str:
    """The heading stays first, and the checksum last."""
    if is_untouched(code.encode(errors="surrogateescape")):
        code = code.removesuffix("\n").rpartition("\n")[0] + "\n"
    heading = code.partition("\n\n")[0] + "\n\n" if stored.is_prompt_file(code) else ""
    return sealed(f"{heading}{opening}\n{code.removeprefix(heading)}")


def _own(file: Path, after: bytes | None) -> Change:
    before = contents(file)
    return Change(file, before, after, is_own=True, needs_backup=holds_users_work(before))


def _note(prompt_file: Path, after: bytes | None) -> Change:
    """The list of the folders, other than home, whose start-up files load this prompt file."""
    file = prompt_file.with_name(f"{prompt_file.name}.folders")
    return Change(file, contents(file), after, is_own=True)


def _noted_folders(prompt_file: Path) -> list[Path]:
    return [Path(os.fsdecode(line)) for line in (_note(prompt_file, None).before or b"").splitlines() if line]


def _add_block(path: Path, guard: str, file: Path) -> Change:
    """The block moves to the end if a later line has come to replace the prompt."""
    before = contents(path)
    block, rest = blocks.block_in(path, before), blocks.without_block(path, before)
    is_overridden = block and _REPLACES_PROMPT.search(block.string, block.end())
    is_edited = block is not None and not blocks.file_loaded_by(block)
    is_kept = not rest or (
        block is not None and any(contents(backup) == sharing.restored(rest) for backup in backups_of(path))
    )
    after = blocks.with_block(path, rest if is_overridden else before, guard, file)
    return Change(path, before, after, needs_backup=is_edited or not is_kept)


def _login_needs_block(login: Path, rc: Path, reads_rc: bool) -> bool:
    """Not if the login shell gets to the rc file for certain, and nothing after that may set a prompt."""
    data = contents(login) or b""
    if blocks.block_in(login, data):
        return True
    if reads_rc:
        return bool(_REPLACES_PROMPT.search(data))
    text = re.sub(r"(?m)^[ \t]*#.*", "", data.decode(errors="replace"))
    name = re.escape(rc.name)
    loads = list(re.finditer(rf"""(?<![^\s;&])(?:source|\.) +"?(?:~|\$HOME|\$\{{HOME\}})"?/{name}"?(?![^\s;])""", text))
    if not loads or re.search(r"PS1|PROMPT|\b(source|eval)\b|\s\. ", text[loads[-1].end() :]):
        return True
    usual = "|".join((name, r"\$-|PS1", *dialects.vocabulary().prefixes))
    return not all(re.search(usual, test) for test in _open_conditions(text[: loads[-1].start()]))


def _open_conditions(text: str) -> list[str]:
    """The conditions, and the groups, that the end of `text` stands inside."""
    opened: list[str] = []
    for word in re.finditer(r"(?<![^\s;])(?:(?:if|case|\{)(?=(\s.*))|(?:fi|esac|\})(?![^\s;]))", text):
        opened = [*opened, word[1]] if word[1] else opened[:-1]
    line = text.rpartition("\n")[2]
    return [*opened, line] if "&&" in line or "||" in line else opened


def _real(changes: list[Change]) -> list[Change]:
    return [change for change in changes if change.before != change.after]
