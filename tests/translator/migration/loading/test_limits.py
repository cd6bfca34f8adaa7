"""Any rc file gets an answer or a clear refusal, in bounded memory."""

import resource
import subprocess
import sys

import pytest

from dialects.code import nodes as code
from dialects.code.evaluating.constants import Constants
from dialects.code.evaluating.evaluator import Evaluator, Unknown
from dialects.code.reading.scripts import read_file, read_script
from dialects.reporting.diagnostics import NOWHERE, Source
from translator.migration.migrating import migrate


def migrated(tmp_path, *lines, name=".bashrc"):
    (tmp_path / name).write_text("\n".join(lines) + "\n")
    return migrate(tmp_path / name)


def losses(translation):
    return [found.message for found in translation.diagnostics if found.is_loss]


GROWTH = {
    "lines": ["pad=-", *["pad=l$pad$pad"] * 70],
    "array": ["pad=(1 2)", 'for n in {1..64}; do pad+=("${pad[@]}"); done'],
    "replacement": ["pad=oooooooo", *["pad=${pad//o/$pad}"] * 8],
    "range": ["for pad in {1..88888888888}; do :; done"],
    "product": ["pad=(" + "{x,y,z}" * 30 + ")"],
}


@pytest.mark.parametrize("kind", GROWTH)
def test_a_value_that_outgrows_the_budget_is_a_loss_and_spares_the_new_shell(tmp_path, kind):
    translation = migrated(tmp_path, *GROWTH[kind], 'PS1="<$pad>"')
    assert any("pad" in message and "KiB" in message for message in losses(translation))
    done = subprocess.run(
        ["zsh", "-fc", f"ulimit -v 400000\n{translation.code}\nprint ok"], capture_output=True, text=True, timeout=60
    )
    assert done.stdout.endswith("ok\n")


@pytest.mark.parametrize("kind", GROWTH)
def test_it_is_not_reported_where_the_prompt_does_not_need_it(tmp_path, kind):
    assert not migrated(tmp_path, *GROWTH[kind], r"PS1='\u> '").diagnostics


@pytest.mark.parametrize(
    "lines",
    [
        ["for a in {1..300}; do for b in {1..300}; do n=$a$b; done; done"],
        ["n0=1", *(f"n{i + 1}=n{i}*n{i}" for i in range(50)), "n=$((n50))"],
    ],
)
def test_slow_work_is_left_to_the_new_shell(tmp_path, lines):
    translation = migrated(tmp_path, *lines, 'PS1="$n> "')
    assert any("takes long" in found.message for found in translation.diagnostics)
    # No rule covers a formula in a variable, however quick it is.
    assert all(loss.startswith("text that is worked out as a number") for loss in losses(translation))


@pytest.mark.parametrize("pattern", ["*o*o*o*o*o*o*o*o*o*k", "+(o|oo)k", "*(*(o))k"])
def test_a_pattern_that_backtracks_without_end_is_not_tried(pattern):
    with pytest.raises(Unknown):
        Evaluator("bash", Constants({})).matches("o" * 300, (code.Literal(pattern, quoted=False),))


@pytest.mark.parametrize("shell", ["bash", "zsh"])
@pytest.mark.parametrize(
    "word", ["{998..1003}", "{3..-2}", "{08..11}", "{10..1..4}", "{a..e}", "x{a,b{1,2}}y{,z}", "'{a,b}'{c,d}", "{a}"]
)
def test_braces_expand_as_in_the_shell(shell, word):
    line = f"printf '%s\\n' {word}"
    words = read_script(line, shell, NOWHERE)[0].command.words[2:]
    real = subprocess.run([shell, "-c", line], capture_output=True, text=True).stdout.split()
    assert Evaluator(shell, Constants({})).fields(*words) == real


def test_a_long_file_is_read_in_pieces_that_keep_their_places():
    block = "if [ ${{v:1:2}} ]; then\nv{0}='é\nx={0}\n'\ncat <<END\nplain\nEND\nfi\n# about {0}\nw={0}\n"
    text = "".join(block.format(n) for n in range(1500)) + "echo )\nlast=1\n"
    statements = read_file(Source("rc", text), "bash")
    assert [s.span.text for s in statements[1:3000:2]] == [f"w={n}" for n in range(1500)]
    assert [s.comments for s in statements[1:3000:2]] == [(f" about {n}",) for n in range(1500)]
    assert isinstance(statements[-2].command, code.Unreadable)
    assert (statements[-1].span.text, statements[-1].span.line) == ("last=1", 15002)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("".join(f"export SETTING_{n}=/opt/tool/{n}\n" for n in range(12_000)), "%n> "),
        ("echo" + " w" * 1_500_000 + "\n", "a statement is too large"),
    ],
    ids=["many statements", "one statement"],
)
def test_a_large_file_under_a_cap_on_memory(tmp_path, text, said):
    (tmp_path / ".bashrc").write_text(text + "PS1='\\u> '\n")
    program = "import pathlib, translator.migration.migrating as m; print(m.migrate(pathlib.Path('.bashrc')).code)"
    done = subprocess.run(
        [sys.executable, "-c", program],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (1500 * 2**20,) * 2),
    )
    assert said in done.stdout + done.stderr
