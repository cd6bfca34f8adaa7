"""Words, as the real fish reads them."""

import random
import subprocess

from dialects.code.writing.quoting import Expansion
from dialects.fish.emitting.words import Single, word
from translator.shells.process import find_shell

EXPANSIONS = {
    Expansion("$name"): "N",
    Expansion("$list[2]"): "b",
    Expansion("$list[$(echo 1)]"): "a",
    Expansion("$(echo x)"): "x",
    Expansion("$(echo '$' \\))"): "$ )",
    Expansion('$(echo "$name)" "$(echo y)")'): "N) y",
    Single("$name"): "N",
    Single('$(echo "\'")'): "'",
}
TEXTS = [*"()'\"$\\#[]{}*~ ;a-\n\x1bé", "$ ", " #", "$(", "[1]"]


def test_any_pieces_make_one_word_that_passes_the_syntax_check():
    choose = random.Random(1).choices
    cases = [choose([*EXPANSIONS, *EXPANSIONS, *TEXTS], k=length) for length in range(9) for _ in range(500)]
    script = "set name N; set list a b\n" + "".join(f"printf '%s\\0' {word(pieces)}\n" for pieces in cases)
    done = subprocess.run([find_shell("fish"), "--no-config"], input=script, capture_output=True, text=True)
    shown = ["".join(EXPANSIONS[piece] if isinstance(piece, Expansion) else piece for piece in case) for case in cases]
    assert (done.stderr, done.stdout.split("\0")[:-1]) == ("", shown)
