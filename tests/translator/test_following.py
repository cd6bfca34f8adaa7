"""`render` and `check` follow code as a migration does."""

from dialects.reporting.diagnostics import Source
from translator import Settings, Situation
from translator.checking.examining import examine_code
from translator.migration.setups import Setup
from translator.rendering.previewing import preview_of_code


def test_a_preview_knows_arguments_and_local_variables(real):
    text = """part=outer
precmd() {
  inner() { local part=$1; PS1+="$part " }
  PS1=
  () { inner $2 } one two
  PS1+="$part> "
}
"""
    drawn = preview_of_code(Setup(Source("rc", text), "zsh")).drawn(Situation())
    assert [drawn] == real.lines("zsh", text) == ["two outer> "]


def test_check_reads_what_a_tcsh_file_sources(tmp_path):
    (looks := tmp_path / "looks").write_text('set prompt = "$cwd> "\n')
    found = examine_code(Source("rc", f"source {looks}\n"), "tcsh", Settings(), is_file=True)
    assert [(fault.code, fault.span.source.name) for fault in found.diagnostics] == [
        ("frozen-substitution", str(looks))
    ]
