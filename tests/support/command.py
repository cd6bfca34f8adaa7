"""Runs the command in a new process that has its modules loaded already, since loading takes most of a short run."""

import multiprocessing
import os
import subprocess
import sys
import tempfile
from pathlib import Path

_ROOT = Path(__file__).parents[2]
_MODULES = [
    ".".join(file.relative_to(_ROOT).with_suffix("").parts).removesuffix(".__init__")
    for package in ("cli", "dialects", "translator")
    for file in sorted((_ROOT / package).rglob("*.py"))
]
_FORKS = multiprocessing.get_context("forkserver")
_FORKS.set_forkserver_preload([*_MODULES, "pytest"])


def run_forked(arguments, stdin, cwd, check=False):
    with tempfile.TemporaryDirectory() as folder:
        streams = [Path(folder, name) for name in ("stdin", "stdout", "stderr")]
        streams[0].write_text(stdin, errors="surrogateescape")
        process = _FORKS.Process(target=_command, args=(arguments, dict(os.environ), cwd, streams))
        process.start()
        process.join()
        printed = [file.read_text(errors="surrogateescape") for file in streams[1:]]
    done = subprocess.CompletedProcess(arguments, process.exitcode, *printed)
    if check:
        done.check_returncode()
    return done


def _command(arguments, environment, cwd, streams):
    from cli.start import run

    os.environ.clear()
    os.environ.update(environment)
    os.chdir(cwd)
    for number, file in enumerate(streams):
        os.dup2(os.open(file, os.O_RDWR | os.O_CREAT), number)
    sys.stdin = open(0, closefd=False)  # noqa: SIM115
    sys.argv = ["ptrans", *arguments]
    run()
