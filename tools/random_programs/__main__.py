"""Puts random programs in a prompt, translates each to one other shell, and compares what the real shells print.

python -m tools.random_programs --count 5000
python -m tools.random_programs --first 17 --count 1 --show
python -m tools.random_programs --fuzz

Each fault is printed with the shortest program that still shows it, and makes the exit status 1.
"""

from __future__ import annotations

import argparse
import sys
import tempfile
from collections import Counter, defaultdict
from pathlib import Path

from tools.random_programs import drawing, judging
from tools.random_programs.generating import SHELLS
from tools.random_programs.judging import FAULTS, Outcome, Trial, Verdict
from tools.random_programs.shrinking import shrunk


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--first", type=int, default=0, metavar="SEED")
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--from", dest="sources", nargs="+", choices=SHELLS, default=SHELLS)
    parser.add_argument("--to", dest="targets", nargs="+", choices=SHELLS, default=SHELLS)
    parser.add_argument("--show", action="store_true", help="print each program, with the first loss that is reported")
    parser.add_argument("--whole", action="store_true", help="do not shrink the programs that show a fault")
    parser.add_argument("--fuzz", action="store_true", help="damage each program, and only look for crashes")
    return parser.parse_args()


def _shortest(trial: Trial, verdict: Verdict, home: Path) -> tuple[Trial, Outcome]:
    trial = trial._replace(is_varied=verdict is Verdict.UNSTEADY)
    program = shrunk(trial.program, lambda each: judging.judged(trial._replace(program=each), home).verdict is verdict)
    return trial._replace(program=program), judging.judged(trial._replace(program=program), home)


def _tried(seed: int, options: argparse.Namespace, home: Path) -> tuple[str, str, Outcome]:
    """The direction, the program and what came of it."""
    if options.fuzz:
        return judging.fuzzed(seed, options.sources)
    trial = judging.trial(seed, home, options.sources, options.targets)
    outcome = judging.judged(trial, home)
    if outcome.verdict in FAULTS and not options.whole:
        trial, outcome = _shortest(trial, outcome.verdict, home)
    return f"{trial.program.shell} to {trial.target}", trial.program.text, outcome


def main() -> bool:
    options = _options()
    tally: dict[str, Counter[Verdict]] = defaultdict(Counter)
    with tempfile.TemporaryDirectory() as folder:
        drawing.prepare(home := Path(folder))
        for seed in range(options.first, options.first + options.count):
            direction, text, (verdict, detail) = _tried(seed, options, home)
            tally[direction][verdict] += 1
            if verdict in FAULTS or options.show:
                print(f"=== {seed}, {direction}, {verdict.value}: {detail}\n{text}", flush=True)
    total = sum(tally.values(), Counter[Verdict]())
    for direction, counts in (*sorted(tally.items()), ("all", total)):
        print(f"{direction}: of {counts.total()}, " + ", ".join(f"{counts[v]} {v.value}" for v in Verdict if counts[v]))
    return any(total[verdict] for verdict in FAULTS)


if __name__ == "__main__":
    sys.exit(main())
