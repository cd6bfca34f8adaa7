import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, settings

from tests.support.command import run_forked
from tests.support.real import SCENES, Real
from translator.verification.stage import staged

# PTRANS_EXAMPLES=500 makes a long run of the property tests. Only that shrinks a failure, which can take minutes.
settings.register_profile(
    "seeded",
    max_examples=int(os.environ.get("PTRANS_EXAMPLES", "25")),
    phases=list(Phase) if "PTRANS_EXAMPLES" in os.environ else [Phase.explicit, Phase.generate],
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def quick_tests_start_no_shell(request, monkeypatch):
    """The only program that they may start is the parser."""
    if not request.node.get_closest_marker("quick"):
        return
    assert "real" not in request.fixturenames
    start = subprocess.Popen.__init__

    def checked(self, args, *rest, **options):
        if Path(args[0]).name != "shfmt":
            pytest.fail(f"a quick test starts {args[0]}")
        start(self, args, *rest, **options)

    monkeypatch.setattr(subprocess.Popen, "__init__", checked)


@pytest.fixture(scope="session")
def real():
    with staged(SCENES) as stage:
        for name in ("VIRTUAL_ENV", "VIRTUAL_ENV_PROMPT"):
            stage.environment.pop(name, None)
        yield Real(stage)


@pytest.fixture
def home(tmp_path, monkeypatch):
    folder = tmp_path / "home"
    folder.mkdir()
    monkeypatch.setenv("HOME", str(folder))
    monkeypatch.setenv("TERM", "xterm-256color")
    for name in ("ZDOTDIR", "XDG_CONFIG_HOME", "SHELL"):
        monkeypatch.delenv(name, raising=False)
    return folder


@pytest.fixture
def old_bash(tmp_path, monkeypatch):
    """The real bash, but for what it says its version is."""
    program = tmp_path / "old-bash"
    version = '[ "$1" != --version ] || exec echo "GNU bash, version 3.1(1)-release"'
    program.write_text(f'#!/bin/sh\n{version}\nexec {shutil.which("bash")} "$@"\n')
    program.chmod(0o755)
    monkeypatch.setenv("PTRANS_BASH", str(program))


@pytest.fixture
def ptrans(home):
    """Runs the command in an empty home folder. With options such as `env`, the installed one is started anew."""

    def run(*arguments, stdin="", check=False, **options):
        arguments = list(map(str, arguments))
        if not options:
            return run_forked(arguments, stdin, home, check)
        command = [Path(sys.executable).with_name("ptrans"), *arguments]
        return subprocess.run(
            command, input=stdin, capture_output=True, text=True, errors="surrogateescape", cwd=home, check=check,
            **options,
        )  # fmt: skip

    return run
