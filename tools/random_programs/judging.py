"""Compares a program with its translation, and its translation with that of a program that means the same."""

from __future__ import annotations

import re
import signal
import traceback
from enum import Enum
from pathlib import Path
from random import Random
from typing import NamedTuple

from dialects.reporting.diagnostics import Source
from tools.random_programs import generating
from tools.random_programs.drawing import Drawn, drawn
from tools.random_programs.generating import FUNCTIONS, SHELLS, Program
from translator import InputError, Translation
from translator.migration.migrating import migrate_setup
from translator.migration.setups import Setup

_LONGEST_PROMPT = 2000
_MOST_UNFIT = 50
_CPU_SECONDS = 20  # for one translation
# It is long, and names much that an analysis might look for in the text.
_COMMENT = f"# no $status, $? or return in {FUNCTIONS[0]}: s=1 (( n++ )) 'eval \"`{{ {'and so on ' * 20}\n\n"
_SIGNS = (*"'\"`\\$(){}[]", "${", "$(", "$((", *";&|<>#\n=")


class Verdict(Enum):
    SAME = "same"
    ANNOUNCED = "announced"
    FALSE_ALARM = "false alarm"
    UNANNOUNCED = "unannounced"
    UNSTEADY = "changed by a comment or a name"
    CRASH = "crash"
    UNFIT = "unfit"  # the original itself prints an error


FAULTS = (Verdict.UNANNOUNCED, Verdict.UNSTEADY, Verdict.CRASH)


class Outcome(NamedTuple):
    verdict: Verdict
    detail: str = ""


class Trial(NamedTuple):
    program: Program
    target: str
    is_varied: bool  # whether it is also translated with comments, and with other names


def trial(seed: int, home: Path, sources: tuple[str, ...] = SHELLS, targets: tuple[str, ...] = SHELLS) -> Trial:
    """The first program from this seed that its own shell runs without an error."""
    random = Random(seed)
    source, target = random.choice([(old, new) for old in sources for new in targets if old != new])
    is_varied = random.random() < 0.1
    for _ in range(_MOST_UNFIT):
        program = generating.program(source, random)
        if _prompts(program, home):
            return Trial(program, target, is_varied)
    raise RuntimeError(f"{source} runs none of the programs: {drawn(source, program.text, home)}")


def judged(trial: Trial, home: Path) -> Outcome:
    if not (wanted := _prompts(trial.program, home)):
        return Outcome(Verdict.UNFIT)
    try:
        return _compared(trial, wanted, home)
    except Exception:
        return _crash()


def fuzzed(seed: int, sources: tuple[str, ...] = SHELLS) -> tuple[str, str, Outcome]:
    """A damaged program, which is never run, with its shell. It must get an answer or a clear error."""
    random = Random(seed)
    source, target = random.choice([(old, new) for old in sources for new in SHELLS if old != new])
    text = generating.program(source, random).text
    for _ in range(random.randint(1, 3)):
        start, other = random.randrange(len(text)), random.randrange(len(text))
        new = random.choice(("", random.choice(_SIGNS), text[other : other + 6]))
        text = text[:start] + new + text[start + random.choice((0, 1, 1, 4)) :]
    try:
        return source, text, Outcome(Verdict.SAME if _translated(text, source, target) else Verdict.ANNOUNCED)
    except Exception:
        return source, text, Outcome(Verdict.CRASH, f"to {target}: {_crash().detail}")


def _crash() -> Outcome:
    return Outcome(Verdict.CRASH, " ".join(traceback.format_exc(limit=-1).split()[4:]))


def _prompts(program: Program, home: Path) -> tuple[str, ...]:
    prompts, errors = drawn(program.shell, program.text, home)
    return prompts if len(prompts) == 2 and not errors and len(prompts[1]) < _LONGEST_PROMPT else ()


def _translated(text: str, source: str, target: str) -> Translation | None:
    signal.signal(signal.SIGVTALRM, _give_up)
    signal.setitimer(signal.ITIMER_VIRTUAL, _CPU_SECONDS)
    try:
        return migrate_setup(Setup(Source(f"random.{source}", text), source), target)
    except InputError:
        return None
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


def _give_up(*_: object) -> None:
    raise TimeoutError(f"no answer in {_CPU_SECONDS} seconds of the processor's time")


def _agree(shown: Drawn, wanted: tuple[str, ...], target: str) -> bool:
    """tcsh is given a blank in front of a newline, which cannot be seen, so that it sends the colours before it."""
    unseen = " +(?=\n)" if target == "tcsh" else "(?!)"
    return not shown.errors and [re.sub(unseen, "", each) for each in shown.prompts] == [
        re.sub(unseen, "", each) for each in wanted
    ]


def _compared(trial: Trial, wanted: tuple[str, ...], home: Path) -> Outcome:
    program, target = trial.program, trial.target
    if not (translation := _translated(program.text, program.shell, target)):
        return Outcome(Verdict.ANNOUNCED, "refused")
    shown = drawn(target, translation.code, home)
    is_same = _agree(shown, wanted, target)
    if translation.is_exact and not is_same:
        return Outcome(Verdict.UNANNOUNCED, f"wanted {wanted}, got {shown.prompts} {shown.errors[:200]!r}")
    if trial.is_varied and (change := _unsteadiness(trial, translation, wanted, home)):
        return Outcome(Verdict.UNSTEADY, change)
    if translation.is_exact:
        return Outcome(Verdict.SAME)
    loss = next(found.message for found in translation.diagnostics if found.is_loss)
    return Outcome(Verdict.FALSE_ALARM if is_same else Verdict.ANNOUNCED, loss)


def _unsteadiness(trial: Trial, plain: Translation, wanted: tuple[str, ...], home: Path) -> str:
    program = trial.program
    variants = {
        "comments and blank lines": program.tree.text(_COMMENT) + "\n",
        "shorter names for the functions": re.sub(r"\b(f)irst_part\b|\b(s)econd_part\b", r"\1\2p", program.text),
    }
    for change, text in variants.items():
        varied = _translated(text, program.shell, trial.target)
        if not varied or varied.is_exact != plain.is_exact:
            return f"with {change}, {'a loss is reported' if plain.is_exact else 'the report is another'}"
        if varied.is_exact and not _agree(shown := drawn(trial.target, varied.code, home), wanted, trial.target):
            return f"with {change}: wanted {wanted}, got {shown.prompts} {shown.errors[:200]!r}"
    return ""
