"""Refreshes tests/golden/expected/: each input migrated to each other shell, with its report.

python -m tools.golden                 write the files
python -m tools.golden --diff          only show what would change
python -m tools.golden --into FOLDER   write them elsewhere
python -m tools.golden -k zsh.to-fish  only those whose names hold this
"""

from __future__ import annotations

import argparse
import contextlib
import difflib
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple
from unittest import mock

from dialects.reporting.diagnostics import Diagnostic
from translator import InputError
from translator.migration.migrating import migrate

GOLDEN = Path(__file__).resolve().parent.parent / "tests" / "golden"
INPUTS, EXPECTED = GOLDEN / "inputs", GOLDEN / "expected"
SHELLS = ("bash", "zsh", "fish", "tcsh")


class Case(NamedTuple):
    file: Path
    target: str

    @property
    def name(self) -> str:
        return f"{self.file.name}.to-{self.target}"


def cases() -> list[Case]:
    """An input's suffix names its shell."""
    return [Case(file, target) for file in sorted(INPUTS.iterdir()) for target in SHELLS if file.suffix[1:] != target]


def result_of(case: Case) -> str:
    with _same_on_any_machine():
        try:
            translation = migrate(Path(case.file.name), case.file.suffix[1:], case.target)
        except InputError as error:
            return f"#### refused\n{error}\n"
    return translation.code + "\n#### report\n" + "".join(map(_report_line, translation.diagnostics))


def difference(case: Case, folder: Path = EXPECTED) -> str:
    stored = folder / case.name
    old = stored.read_text(encoding="utf-8") if stored.exists() else ""
    lines = old.splitlines(keepends=True), result_of(case).splitlines(keepends=True)
    return "".join(difflib.unified_diff(*lines, f"stored/{case.name}", f"now/{case.name}"))


def _report_line(found: Diagnostic) -> str:
    span = found.span
    return f"{span.source.name}:{span.line}:{span.column}: {found.level.value}[{found.code}]: {found.message}\n"


@contextlib.contextmanager
def _same_on_any_machine() -> Iterator[None]:
    """A migration may look at the home folder, the environment and the installed shells, so it finds none."""
    environment = {"HOME": "/nonexistent", "PATH": os.environ["PATH"], "LANG": "C.UTF-8"}
    environment |= {f"PTRANS_{shell.upper()}": "/nonexistent" for shell in SHELLS}
    before = Path.cwd()
    with mock.patch.dict(os.environ, environment, clear=True):
        os.chdir(INPUTS)
        try:
            yield
        finally:
            os.chdir(before)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--diff", action="store_true")
    parser.add_argument("--into", type=Path, default=EXPECTED, metavar="FOLDER")
    parser.add_argument("-k", default="", metavar="TEXT")
    options = parser.parse_args()
    chosen = [case for case in cases() if options.k in case.name]
    if options.diff:
        sys.stdout.writelines(difference(case, options.into) for case in chosen)
        return
    options.into.mkdir(parents=True, exist_ok=True)
    for case in chosen:
        (options.into / case.name).write_text(result_of(case), encoding="utf-8")


if __name__ == "__main__":
    main()
