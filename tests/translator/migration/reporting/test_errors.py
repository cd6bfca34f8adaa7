"""An error that reaches the prompt is in the old shell's words, so it is announced."""

import pytest

from translator.migration.migrating import migrate


@pytest.mark.quick
@pytest.mark.parametrize(
    ("body", "said"),
    [
        ('if [[ $TMUX ]]; then echo "${teal?}t"; fi', ["nothing sets teal"]),
        ('teal=x; if [[ $TMUX ]]; then echo "${teal?}t"; fi', []),
        ('if [[ $GOROOT ]]; then echo "$("$GOROOT"/bin/go version 2>&1)"; fi', ["where go is missing"]),
        ('if [[ -x $GOROOT/bin/go ]]; then echo "$("$GOROOT"/bin/go version 2>&1)"; fi', []),
        ("nosuchprogram --version 2>&1", ["nosuchprogram is not installed here"]),
    ],
)
def test_errors_in_the_prompt(tmp_path, body, said):
    (file := tmp_path / "rc").write_text(f"part() {{ {body}; }}\nPS1='$(part)> '\n")
    losses = [found.message.partition(",")[0] for found in migrate(file, "bash").diagnostics if found.is_loss]
    assert losses == said
