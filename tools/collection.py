"""Migrates every theme of a framework's checkout, runs both sides in the real shells, and prints the table.

python -m tools.collection PATH/TO/ohmyzsh [THEME...]
python -m tools.collection PATH/TO/powerlevel10k [TEMPLATE or PATH/TO/.p10k.zsh ...]
"""

import os
import re
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import median
from typing import NamedTuple

from dialects.code.writing.quoting import quote, visible
from tools.lengths import lines_of_code
from translator import InputError, Translation
from translator.migration.migrating import migrate
from translator.rendering.scenes import SCENES
from translator.verification.stage import Stage, staged
from translator.verification.verifying import Side, compare


class Framework(NamedTuple):
    dialect: str
    themes: str  # a pattern for the theme files
    rc: str
    needs_run: bool = True


# By entry file. Updates and asynchronous drawing are off, so that the original is there to be compared.
FRAMEWORKS = {
    "oh-my-zsh.sh": Framework(
        "zsh",
        "themes/*.zsh-theme",
        "zstyle ':omz:update' mode disabled; zstyle ':omz:alpha:lib:git' async-prompt no\n"
        "ZSH={folder} ZSH_THEME={theme} ZSH_CACHE_DIR=~/.cache ZSH_DISABLE_COMPFIX=true\n"
        "source $ZSH/oh-my-zsh.sh\n",
    ),
    "oh-my-bash.sh": Framework(
        "bash",
        "themes/*/*.theme.sh",
        "OSH={folder} OSH_THEME={theme} DISABLE_AUTO_UPDATE=true\nsource $OSH/oh-my-bash.sh\n",
    ),
    "bash_it.sh": Framework(
        "bash", "themes/*/*.theme.bash", "BASH_IT={folder} BASH_IT_THEME={theme}\nsource $BASH_IT/bash_it.sh\n"
    ),
    "powerlevel10k.zsh-theme": Framework(
        "zsh",
        "config/*.zsh",
        "source {folder}/powerlevel10k.zsh-theme\nsource {file}\n"
        "POWERLEVEL9K_VCS_MAX_SYNC_LATENCY_SECONDS=10 POWERLEVEL9K_DISABLE_CONFIGURATION_WIZARD=true\n",
        needs_run=False,
    ),
}
# Programs that a theme may use to reach the network. Each is replaced by one that fails.
_OFFLINE = ("curl", "wget", "dig", "nc", "ping")


def framework_in(folder: Path) -> Framework:
    for entry, framework in FRAMEWORKS.items():
        if (folder / entry).is_file():
            return framework
    raise SystemExit(f"{folder} is not a checkout of oh-my-zsh, oh-my-bash, bash-it or powerlevel10k")


def rc_with(folder: Path, theme: str) -> str:
    """`theme` is the name of one in the checkout. For powerlevel10k it may be the path of any settings."""
    file = Path(theme).resolve() if os.path.isfile(theme) else folder / "config" / theme
    return framework_in(folder).rc.format(folder=quote(str(folder)), theme=quote(theme), file=quote(str(file)))


def add_git_daemon(stage: Stage) -> None:
    """For powerlevel10k, which would download its own."""
    daemon, script = stage.root / "gitstatusd", Path(__file__).with_name("gitstatusd.py")
    daemon.write_text(f'#!/bin/sh\nexec {quote(sys.executable)} -I {quote(str(script))} "$@"\n')
    daemon.chmod(0o755)
    stage.environment |= {"GITSTATUS_DAEMON": str(daemon), "GITSTATUS_AUTO_INSTALL": "0"}


def sides(stage: Stage, folder: Path, theme: str) -> tuple[Side, Side, Translation]:
    """A user's rc file with this theme, and its migration."""
    framework, offline = framework_in(folder), stage.root / "offline"
    offline.mkdir(exist_ok=True)
    for name in _OFFLINE:
        (offline / name).write_text("#!/bin/sh\nexit 1\n")
        (offline / name).chmod(0o755)
    stage.environment["PATH"] = f"{offline}{os.pathsep}{os.defpath}"
    rc = stage.root / "old-rc"
    rc.write_text(rc_with(folder, theme))
    add_git_daemon(stage)
    os.environ.update(stage.environment)  # for the shell that the migration starts
    translation = migrate(rc, framework.dialect, run=framework.needs_run)
    return Side(framework.dialect, rc.read_text()), Side(translation.target, translation.code), translation


class Verdict(NamedTuple):
    fault: str | None  # why the migration is not identical
    length: int | None = None
    reads_old_escapes: bool = False


def judge(folder: Path, theme: str) -> Verdict:
    with staged(SCENES) as stage:
        try:
            original, migrated, translation = sides(stage, folder, theme)
            losses = [found.message for found in translation.diagnostics if found.is_loss]
            reads_old_escapes = any(found.code == "unseen-text" for found in translation.diagnostics)
            return Verdict(fault(stage, original, migrated, losses), lines_of_code(migrated.rc), reads_old_escapes)
        except InputError as error:
            return Verdict(str(error).replace(str(stage.root), "").partition(";")[0])


def fault(stage: Stage, original: Side, migrated: Side, losses: list[str]) -> str | None:
    different = next((result for result in compare(stage, original, migrated, SCENES) if result.difference), None)
    if not different or losses:
        return different and f"reported: {losses[0]}"
    if error := re.search(r"bash: (\S+: command not found)", "\n".join(different.original.lines())):
        return f"the original prints `{error[1]}` here"
    if any(result.difference for result in compare(stage, original, original, SCENES)):
        return "the original differs from itself from one run to the next"
    if different.original.lines() == different.translation.lines():
        return f"not reported: {different.scene}: the same text, with another cursor, colour or title"
    shown = (" ⏎ ".join(picture.lines()).strip()[:60] for picture in (different.original, different.translation))
    return f"not reported: {different.scene}: `{'` became `'.join(shown)}`"


def main() -> None:
    if len(sys.argv) < 2:
        raise SystemExit(__doc__)
    folder = Path(sys.argv[1]).resolve()
    files = folder.glob(framework_in(folder).themes)
    themes = sys.argv[2:] or sorted({file.name.split(".theme")[0].removesuffix(".zsh-theme") for file in files})
    with ProcessPoolExecutor(4) as pool:
        verdicts = list(pool.map(judge, [folder] * len(themes), themes))
    lengths = [verdict.length for verdict in verdicts if verdict.length is not None] or [0]
    print(f"{sum(verdict.fault is None for verdict in verdicts)} of {len(themes)} themes are identical.")
    print(f"The median has {median(lengths):.0f} lines of code, and the longest {max(lengths)}.")
    print(f"{sum(verdict.reads_old_escapes for verdict in verdicts)} bring the reader of the old escapes.\n")
    print("| Theme | Why not |\n| --- | --- |")
    for theme, verdict in zip(themes, verdicts, strict=True):
        if verdict.fault:
            print(f"| {theme} | {visible(verdict.fault).replace('|', '&#124;')} |")


if __name__ == "__main__":
    main()
