"""The manual says what the program does."""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from cli.main import COMMANDS
from cli.pages import PAGES
from dialects.reporting.diagnostics import ADVICE
from tools.reference import DOCS, PAGE_MAKERS

MANUAL = [DOCS.parent / "README.md", DOCS.parent / "CONTRIBUTING.md", *sorted(DOCS.glob("*.md"))]


def blocks(language):
    return [
        pytest.param(text, id=f"{page.stem}-{number}")
        for page in MANUAL
        for number, text in enumerate(re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.S))
    ]


def shell(command, home):
    environment = {**os.environ, "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    done = subprocess.run(
        ["bash", "-c", command], cwd=home, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    )
    return done.stdout


@pytest.mark.parametrize("example", blocks("console"))
def test_examples(home, example):
    commands = re.findall(r"(?m)^\$ (.*)", example)
    printed = shell("\n".join(commands), home)
    assert [line.rstrip() for line in printed.splitlines()] == re.sub(r"(?m)^\$ .*\n", "", example).splitlines()


def test_the_example_of_escapes_in_code(ptrans, home):
    page = (DOCS / "generated-code.md").read_text()
    before, after = (re.search(rf"```{shell}\n(.*?)```", page, re.S)[1] for shell in ("zsh", "bash"))
    (home / ".zshrc").write_text(before)
    assert after in ptrans("migrate").stdout


@pytest.mark.parametrize("example", blocks("pycon"))
def test_python_examples(example):
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(example, {}, "docs", None, 0))
    assert result.attempted
    assert not result.failed


@pytest.mark.parametrize("name", PAGE_MAKERS)
def test_generated_pages_are_current(name):
    assert (DOCS / name).read_text() == PAGE_MAKERS[name](), "run python -m tools.reference"


@pytest.mark.parametrize("code", ADVICE)
def test_each_code_has_a_page_whose_examples_hold(ptrans, home, code):
    def printed(command):
        """Where ptrans only comes last, the shell just works out its arguments, which is quicker."""
        if command.count("ptrans ") > 1 or not re.search(r"(?:^|; )ptrans (?!.* < )", command):
            return shell(command, home)
        done = ptrans(*shell(f"ptrans() {{ printf '%s\\0' \"$@\"; }}; {command}", home).split("\0")[:-1])
        return done.stdout + done.stderr

    assert f"[{code}]" in printed(PAGES[code].wrong)
    assert not re.search(rf"\[{code}\]|(?m:^ptrans:)|Traceback", printed(PAGES[code].right))


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_help_has_an_example(ptrans, command):
    assert f"Example:\n    ptrans {command}" in ptrans(*command.split(), "--help").stdout


@pytest.mark.parametrize("page", MANUAL, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text()):
        headings = re.findall(r"(?m)^#+ (.*)", (page.parent / file if file else page).read_text())
        assert not anchor or anchor in [heading.lower().replace(" ", "-").replace("`", "") for heading in headings]
