"""Imports run one way, and the slow ones only when they are needed."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

import dialects

ROOT = Path(__file__).parent.parent
SHELLS = [f"dialects.{name}" for name in dialects.NAMES]


def imports(package):
    for file in (ROOT / package.replace(".", "/")).rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text())):
            if isinstance(node, ast.Import):
                yield from ((file, alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield from ((file, f"{node.module}.{alias.name}") for alias in node.names)


@pytest.mark.parametrize(
    ("package", "forbidden"), [("dialects", ("translator", "cli", "typer")), ("translator", ("cli", "typer"))]
)
def test_imports_run_one_way(package, forbidden):
    assert [(file, name) for file, name in imports(package) if name.partition(".")[0] in forbidden] == []


@pytest.mark.parametrize("shell", SHELLS)
def test_only_the_registry_reaches_into_a_dialect(shell):
    outside = [
        (file, name)
        for package in ("dialects", "translator", "cli")
        for file, name in imports(package)
        if f"{name}.".startswith(f"{shell}.") and not file.is_relative_to(ROOT / shell.replace(".", "/"))
    ]
    assert outside == []


def test_a_plain_translation_loads_nothing_slow():
    script = "import atexit, sys; atexit.register(lambda: print(*sys.modules)); from cli.start import run; run()"
    done = subprocess.run(
        [sys.executable, "-c", script, "zsh-to-bash", "%9<<%~"], capture_output=True, text=True, check=True
    )
    assert "dialects.bash.emitting.emitter" in done.stdout.split()
    assert {"rich", "wcwidth", "pyte", "psutil", "pydantic", "dialects.code.reading.shfmt"} & set(
        done.stdout.split()
    ) == set()
