"""Recognises a copy of git's prompt script, and tells the versions that are in use apart."""

from __future__ import annotations

import re

TRAITS = "_ptrans_git_script"  # a variable that lists the traits of the script, once that is loaded
_SIGNS = {
    "names_rebase": r"\|REBASE-i",
    "reads_sequencer": r"__git_sequencer_status",
    "shows_sparse": r"\|SPARSE",
    "shows_conflict": r"\|CONFLICT",
    "ends_colours": r"\$flags_color\$s\$c_clear",
    "arrows_are_marks": r"\$s\$u\$p",
    "always_coloured": r"c_clear=\S*(\\001|\x01)",
}
EVERY_TRAIT = tuple(_SIGNS)
USUAL_TRAITS = ("reads_sequencer", "shows_sparse", "shows_conflict", "ends_colours", "arrows_are_marks")
_MARKS = "AM AM/REBASE BISECTING CHERRY-PICKING CONFLICT MERGING REBASE REBASE-i REBASE-m REVERTING SPARSE".split()
_SETTINGS = (
    "COMPRESSSPARSESTATE DESCRIBE_STYLE HIDE_IF_PWD_IGNORED OMITSPARSESTATE SHOWCOLORHINTS SHOWCONFLICTSTATE "
    "SHOWDIRTYSTATE SHOWSTASHSTATE SHOWUNTRACKEDFILES SHOWUPSTREAM STATESEPARATOR"
).split()
# What every version since 1.8.4 has. A copy in which the user has changed one of these is translated as it is.
_CONSTANTS = ('w="*"', 'i="+"', 'i="#"', 's="$"', 'p="<>"', "' (%s)'", '"GIT_DIR!"', "[31m", "[32m", "[1;34m")


def traits_of(text: str) -> list[str] | None:
    """None unless `text` holds the functions of a version that ptrans has a stand-in for."""
    if "__git_ps1_show_upstream" not in text:
        return None
    text = re.sub(r"(?m)^\s*#.*", "", text)
    marks, settings = re.findall(r'="\|([A-Z][\w/-]*)"', text), re.findall(r"GIT_PS1_(\w+)", text)
    if not (all(part in text for part in _CONSTANTS) and set(marks) <= set(_MARKS) and set(settings) <= set(_SETTINGS)):
        return None
    return [trait for trait, sign in _SIGNS.items() if re.search(sign, text)]
