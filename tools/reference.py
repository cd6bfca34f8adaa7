"""Writes the pages of the manual that come from the code, the diagrams, and the README's picture.

python -m tools.reference
"""

import re
from collections.abc import Iterator

import dialects
from cli.pages import PAGES
from dialects.bash.code import known as bash_known
from dialects.bash.prompt import grammar as bash
from dialects.code.rules.table import COMMON
from dialects.code.writing.quoting import visible
from dialects.fish.prompt import marks
from dialects.prompt.ir import Prompt, Role, Style, ZeroWidth
from dialects.reporting.diagnostics import ADVICE, Report
from dialects.tcsh.prompt import grammar as tcsh
from dialects.zsh.code import known as zsh_known
from dialects.zsh.prompt import grammar as zsh
from tools import diagrams
from tools.diagrams import DOCS
from tools.picture import picture
from translator import parse
from translator.explanation.explaining import counterpart, meaning

_NOTICE = "<!-- Written by `python -m tools.reference`. -->"
_SHELL_CODE = """
This page lists what ptrans knows of the functions and hooks in a bash or zsh prompt. Statements, functions, quotes and
substitutions are always carried. For anything else, a translation counts as exact only if a row below has the
construct, and each row is tried on the real shells. Any other use is reported as
[untranslatable-code](diagnostics.md#untranslatable-code), with the name of the construct:

    `print -O` is not known to give the same in bash

The new shell may have limits of its own, which are reported too: see [fish](to-fish.md) and [tcsh](tcsh.md). In the
tables, a list is all of an array, a range of its elements, or the arguments, and a table is an associative array.
"""
_OTHER_BUILTINS = """
Builtins that ask about the system, such as `type`, `whence`, `jobs`, `dirs`, `kill -l` and `umask`, are written anew
where their output differs, and reported where it cannot be made the same. Those that only set up the interactive shell,
such as `alias`, `bindkey` and `complete`, are left out. A call of any other builtin is reported.

These differences are not reported, since they depend on values that ptrans cannot see:

- A number with a leading zero, or with a fraction, that comes from the environment or from a program.
- An empty operand of `[ … -eq … ]`, and `-nt` with a file that is missing.
- An `&` that a variable brings into a replacement in bash 5.2, and an empty variable as the pattern of one.
- bash 3.2 shows the backslash or the quotes in a replacement such as `"${PWD/#$HOME/\\~}"`.
"""

ESCAPES = {
    "zsh": [
        *(f"%{letter}" for letter in (*zsh.FACTS, *zsh.DIRECTORIES, "2~", "-2~", "M", "m", "2m", "-1m", "#")),
        *(f"%{letter}" for letter in (*zsh.CLOCKS, "D{%F}", "D{%f}", "D{%K}", "D{%L}", "D{%.}", "%", ")", "E")),
        *(f"%{letter}" for letter in ("B", "b", "S", "s", "U", "u", "F{red}", "F{#f80}", "F{%v}", "f", "K{236}", "k")),
        "%{\x1b[3m%}",
        "%{x%G%}",
        *(f"%(1{letter}.a.b)" for letter in zsh.TESTS),
        *("%-9(l.a.b)", "%9<..<%~", "%9>..>%~", "%[9<..]%~", "%-9<..<%~", "$name"),
    ],
    "bash": [
        *(f"\\{letter}" for letter in (*bash.FACTS, *"hHwW$", *bash.CLOCKS, "D{%F}", *"anr\\", "101")),
        r"\[\e[1;32m\]",
        r"\[\e[3m\]",
        "$name",
    ],
    "tcsh": [
        *(f"%{letter}" for letter in ("/", "~", "c", "c2", "c02", ".", "C", "C2", "C02", *tcsh.FACTS, *"MmtT@pP")),
        *(f"%{letter}" for letter in (*tcsh.DATES, "#", "%", "$name")),
        *("%Bx%b", "%Sx%s", "%Ux%u", "!", r"\n", r"\101", r"%{\e[1;32m%}x"),
    ],
}


def _code(text: str) -> str:
    return f"`{visible(text)}`".replace("|", r"\|") if text else ""


def escapes_page() -> str:
    lines = [
        "# Escapes",
        "",
        _NOTICE,
        "",
        "[The levels](commands.md#the-report) say how close a translation comes. An emulated escape becomes generated",
        "code, and the next column gives its nearest native spelling, which `--idiomatic` uses. fish has no",
        "escapes: its column has the commands that print the same, where they fit into a line.",
    ]
    for dialect, escapes in ESCAPES.items():
        other = dialects.usual_target(dialect)
        lines += [
            "",
            f"## {dialect} to {other}",
            "",
            f"| {dialect} | Meaning | Level | {other} | fish |",
            "| --- | --- | --- | --- | --- |",
        ]
        for escape in escapes:
            prompt = parse(escape, dialect)
            nearest = dialects.emitter(other).nearest(prompt, Role.MAIN, Report())
            cells = _code(escape), meaning(prompt.nodes[0]), counterpart(prompt)[1], _code(nearest), _in_fish(prompt)
            lines.append(f"| {' | '.join(cells)} |")
    return "\n".join([*lines, "", *_from_fish()]) + "\n"


def _in_fish(prompt: Prompt) -> str:
    """A style that no text follows would be left out."""
    if isinstance(prompt.nodes[0], (Style, ZeroWidth)) and not prompt.nodes[1:]:
        prompt = parse(f"{prompt.source.text}x", prompt.dialect)
    body = dialects.emitter("fish").nearest(prompt, Role.MAIN, Report())
    line = re.sub(r"^echo -ns? (-- )?(?!.*;)", "", "; ".join(map(str.strip, body.splitlines())))
    return _code(line) if len(line) < 80 else "several lines"


def _from_fish() -> Iterator[str]:
    yield from ("## fish to bash and zsh", "", "| fish | Meaning | bash | zsh |", "| --- | --- | --- | --- |")
    for words in (*marks.VALUES, marks.clock("%T"), marks.clock("%F")):
        prompt = parse(marks.mark(words), "fish")
        nearest = (dialects.emitter(other).nearest(prompt, Role.MAIN, Report()) for other in ("bash", "zsh"))
        yield f"| {_code(words)} | {meaning(prompt.nodes[0])} | {' | '.join(map(_code, nearest))} |"


def diagnostics_page() -> str:
    lines = [
        "# Diagnostic codes",
        "",
        _NOTICE,
        "",
        "`ptrans explain CODE` prints the same. Most codes say how a sound prompt was translated. Those with a wrong",
        "and a right example are mistakes in the prompt itself.",
    ]
    for code, page in PAGES.items():
        lines += [
            "",
            f"## {code}",
            "",
            f"{page.why} {ADVICE[code]}",
            "",
            "```sh",
            f"# {page.labels[0]}\n{page.wrong}\n# {page.labels[1]}\n{page.right}",
            "```",
        ]
    return "\n".join(lines) + "\n"


def shell_code_page() -> str:
    lines = ["# Shell code", "", _NOTICE, "", *_SHELL_CODE.strip().splitlines()]
    tables = {"bash and zsh": COMMON, "bash": bash_known.KNOWN, "zsh": zsh_known.KNOWN}
    for topic in COMMON:
        lines += ["", f"## {topic}", "", "| In | Construct | Which |", "| --- | --- | --- |"]
        for shells, table in tables.items():
            for row in table.get(topic, ()):
                form = row.form.format("…").replace("|", r"\|")
                lines.append(f"| {shells} | {form} | {' '.join(map(_code, row.items.split()))} |")
    lines += ["", "## Other builtins", "", *_OTHER_BUILTINS.strip().splitlines()]
    return "\n".join(lines) + "\n"


PAGE_MAKERS = {"escapes.md": escapes_page, "diagnostics.md": diagnostics_page, "shell-code.md": shell_code_page}

if __name__ == "__main__":
    for name, make in {**PAGE_MAKERS, "three-shells.svg": picture}.items():
        (DOCS / name).write_text(make(), encoding="utf-8")
    diagrams.write()
