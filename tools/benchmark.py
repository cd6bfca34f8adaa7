"""Measures ptrans and its generated code, and prints ratios from this one run.

python -m tools.benchmark [PATH/TO/ohmyzsh]
"""

import os
import platform
import shutil
import subprocess
import sys
import time
from pathlib import Path
from statistics import median

import psutil

import dialects
from dialects.code.writing.quoting import quote
from dialects.prompt.ir import Role
from dialects.reporting.diagnostics import Source
from dialects.reporting.limits import PROMPT_BYTES
from dialects.segments.engine import Executable
from tools.collection import sides
from tools.lengths import lines_of_code
from translator import Settings, translate
from translator.engines.finding import engine_in
from translator.engines.looking import original_side
from translator.migration.migrating import migrate_setup
from translator.migration.setups import Setup
from translator.rendering.scenes import SCENES
from translator.translation.translating import source_lines
from translator.verification.stage import Stage, staged
from translator.verification.verifying import Side

# The folder to start in, and two lines to type there again and again.
PLACES = {"in a repository": ("src/draft", "cd .\r" * 2), "elsewhere": ("work/shop", "cd ..\rcd shop\r")}
EVERYDAY = [
    ("%n@%m %1~ %# ", ""),
    ("%F{green}%n@%m%f:%F{blue}%~%f%# ", ""),
    ("%~ %(?.%F{green}.%F{red})❯%f ", ""),
    ("%(?..%F{red}[%?]%f )%~ %# ", ""),
    ("%F{cyan}%n%f %(1j.[%j] .)%~> ", ""),
    ("[%*] %B%2~%b %(!.#.$) ", ""),
    ("%n@%m %F{yellow}%~%f\n%# ", ""),
]
HARD = [
    ("%(?.ok.%?) %# ", ""),
    ("%(4~|%-1~/…/%2~|%~) %# ", ""),
    ("%(1j.[%j] .)%(9T.early.)> ", ""),
    ("%~%(20l.+.-)> ", ""),
    ("%8<..<%~%<< %# ", ""),
    ("%12>…>%F{red}%n%f:%~%>> ", ""),
    ("%n %-70<..<%/%<< %# ", ""),
    ("%n %# ", "%T"),
    ("%~\n%# ", "%(?..%F{red}%?%f )%F{blue}%m%f"),
]
# Each with a port to fish that was written without ptrans.
PORTS = {
    ("%(?..%F{red}[%?]%f )%~ %# ", ""): """function fish_prompt
        set -l code $status
        test $code -eq 0; or printf '%s[%s]%s ' (set_color red) $code (set_color normal)
        printf '%s ' (prompt_pwd -d 0)
        fish_is_root_user; and printf '# '; or printf '%% '
    end""",
    ("%n %# ", "%F{yellow}%D{%H:%M}%f"): """function fish_prompt
        fish_is_root_user; and printf '%s # ' $USER; or printf '%s %% ' $USER
    end
    function fish_right_prompt
        printf '%s%s%s ' (set_color yellow) (date +%H:%M) (set_color normal)
    end""",
    ("%F{green}%n@%m%f:%B%F{blue}%1~%f%b> ", ""): """function fish_prompt
        printf '%s%s@%s%s:' (set_color green) $USER (prompt_hostname) (set_color normal)
        printf '%s%s%s> ' (set_color --bold blue) (path basename (prompt_pwd -d 0)) (set_color normal)
    end""",
    ("%20<..<%~%<< %F{red}$(git branch --show-current 2>/dev/null)%f> ", ""): """function fish_prompt
        printf '%s ' (prompt_pwd -d 0 | string shorten -l -m 20 -c ..)
        printf '%s%s%s> ' (set_color red) "$(git branch --show-current 2>/dev/null)" (set_color normal)
    end""",
}
THEMES = ("robbyrussell", "bira", "gallifrey", "candy", "simple")
PTRANS = str(Path(sys.executable).with_name("ptrans"))
MOVING = "cd ..\rcd draft\r"


def per_prompt(stage: Stage, side: Side, rounds: int, folder: str = "src/draft", moving: str = MOVING) -> float:
    with stage.shell(side.dialect, side.rc) as session:
        session.run(f"cd ~/{folder};")
        return min(session.seconds_for(moving * rounds) for _ in range(5)) / (2 * rounds)


def prompts(stage: Stage) -> None:
    workarounds = []
    for name, group in (("everyday prompts", EVERYDAY), ("hard prompts", HARD)):
        ratios, lengths = [], []
        for left, right in group:
            original = Side("zsh", "\n".join(source_lines({Role.MAIN: left, Role.RIGHT: right}, "zsh", Settings())))
            translation = Side("bash", translate(left, "zsh", "bash", rprompt=right or None).code)
            calling = f"export text={quote(left + right)}\nPS1=" + quote("$(zsh -fc 'print -P -- $text')")
            own = per_prompt(stage, original, 100)
            ratios.append(per_prompt(stage, translation, 100) / own)
            workarounds.append(per_prompt(stage, Side("bash", calling), 10) / own)
            lengths.append(lines_of_code(translation.rc))
        row(f"Lines of code, {name}", f"median {median(lengths):.0f}, longest {max(lengths)}")
        row(f"Time per prompt over zsh's own, {name}", spread(ratios))
    row("Time per prompt over zsh's own, `$(zsh -c 'print -P …')` in PS1", spread(workarounds))


def ports(stage: Stage) -> None:
    ratios = []
    for (left, right), port in PORTS.items():
        translation = translate(left, "zsh", "fish", rprompt=right or None).code
        ratios.append(per_prompt(stage, Side("fish", translation), 50) / per_prompt(stage, Side("fish", port), 50))
    row("Time per prompt in fish over that of a direct port", spread(ratios))


def themes(stage: Stage, folder: Path) -> None:
    ratios = []
    for theme in THEMES:
        original, translation, _ = sides(stage, folder, theme)
        ratios.append(per_prompt(stage, translation, 10) / per_prompt(stage, original, 10))
    row("Time per prompt of a git theme over the original's", spread(ratios))


def starship(stage: Stage) -> None:
    """Its default prompt, against the real one in the same shell. The copy has the execute bit that the wheel lacks."""
    program = str(shutil.copy(Path(sys.executable).with_name("starship"), stage.root))
    os.chmod(program, 0o755)
    kind = dialects.engine("starship").kind
    assert isinstance(kind, Executable)
    for shell in ("bash", "zsh", "fish"):
        original = Side(shell, kind.starts[shell].replace("starship", program))
        engine(stage, original, Setup(Source("starship.toml", ""), "starship"), shell)


def pure(stage: Stage) -> None:
    """Its default prompt, against the real one when that waits for git, as the translation does."""
    setup = Setup(Source(".zshrc", f"source {quote(sys.prefix)}/node_modules/pure-prompt/pure.zsh"), "zsh")
    found = engine_in(setup)
    assert found
    for shell in ("bash", "zsh", "fish"):
        engine(stage, original_side(found, shell), setup, shell)


def engine(stage: Stage, original: Side, setup: Setup, shell: str) -> None:
    result = migrate_setup(setup, shell)
    row(f"Lines of code for {result.source}'s default prompt in {shell}", str(lines_of_code(result.code)))
    for name, place in PLACES.items():
        ratio = per_prompt(stage, Side(shell, result.code), 10, *place) / per_prompt(stage, original, 10, *place)
        row(f"Time per prompt over {result.source}'s in {shell}, {name}", f"{ratio:.2f}")


def spread(ratios: list[float]) -> str:
    return f"median {median(ratios):.2f}, worst {max(ratios):.2f}"


def over_import(command: list[str], rounds: int) -> float:
    def run(arguments: list[str]) -> float:
        started = time.perf_counter()
        subprocess.run(arguments, capture_output=True, check=True)
        return time.perf_counter() - started

    pairs = [(run(command), run([sys.executable, "-c", "import typer, pyparsing"])) for _ in range(rounds)]
    return median(ours for ours, _ in pairs) / median(bare for _, bare in pairs)


def seconds_and_megabytes(prompt: str, folder: Path) -> tuple[float, float]:
    (folder / "prompt").write_text(prompt)
    started = time.perf_counter()
    with (folder / "prompt").open() as file:
        process, peak = psutil.Popen([PTRANS, "zsh-to-bash", "--quiet"], stdin=file, stdout=subprocess.DEVNULL), 0
        while process.poll() is None:
            peak = max(peak, process.memory_info().rss)
            time.sleep(0.005)
    return time.perf_counter() - started, peak / 1e6


def program(folder: Path) -> None:
    ratio = over_import([PTRANS, "zsh-to-bash", "%F{blue}%12<..<%~%<<%f %(?..%? )%# "], 25)
    row("A whole `ptrans zsh-to-bash` over `python -c 'import typer, pyparsing'`", f"{ratio:.2f}")
    filler = 'alias l{0}="ls -{0}"\nexport V{0}="$HOME/{0}"\nf{0}() {{\n  [[ -n $1 ]] && echo "${{1:t}}"\n}}\n'
    (folder / "zshrc").write_text("".join(map(filler.format, range(1000))) + "PROMPT='%2~ %# '\n")
    row(
        "Migrating a 5,000-line rc file, over the same",
        f"{over_import([PTRANS, 'migrate', str(folder / 'zshrc')], 5):.1f}",
    )
    piece = "%F{red}%n%f %(?.ok.%?) %9<..<%~%<< "
    most = PROMPT_BYTES // len(piece)
    rounds = [[seconds_and_megabytes(piece * count, folder) for count in (1, most // 10, most)] for _ in range(5)]
    (start_up, _), (small, _), (large, megabytes) = (sorted(runs)[2] for runs in zip(*rounds, strict=True))
    row("Time for ten times the prompt, start-up aside", f"{(large - start_up) / (small - start_up):.1f}")
    row("Memory at the size limit", f"{megabytes:.0f} MB")


def row(what: str, figure: str) -> None:
    print(f"| {what} | {figure} |", flush=True)


def main() -> None:
    print(
        f"{psutil.cpu_count()} cores, {platform.system()} on {platform.machine()}, Python {platform.python_version()}\n"
    )
    print("| What | Result |\n| --- | --- |")
    with staged(SCENES) as stage:
        program(stage.root)
        prompts(stage)
        ports(stage)
        starship(stage)
        pure(stage)
        if sys.argv[1:]:
            themes(stage, Path(sys.argv[1]).resolve())


if __name__ == "__main__":
    main()
