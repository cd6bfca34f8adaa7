"""For `--run`: has fish list its functions and variables, and turns the lists into code that sets them."""

from __future__ import annotations

import re
from pathlib import Path

from dialects.fish.emitting.words import quote
from dialects.plan.startup import Listing

HEADING = "# All that fish had after loading\n"
_HERE = Path(__file__).parent
_OWN_VERSIONS = (
    *(file.stem for file in _HERE.parent.glob("stand_ins/*.fish")),
    *"prompt_hostname set_color fish_is_root_user fish_add_path fish_title".split(),
    *(f"fish_{kind}_key_bindings" for kind in ("default", "vi", "hybrid")),
)
_SET_BY_FISH = re.compile(
    r"_|CMD_DURATION|COLUMNS|LINES|PATH|PWD|history|(pipe)?status|status_generation|last_pid|argv"
    r"|fish_(function_path|complete_path|bind_mode|kill_signal)|__fish_(?!git_prompt_|prompt_)\w+"
)


def _code(before: str, functions: str, variables: str) -> str:
    earlier = set(before.split("\n"))
    new = (
        line for line in variables.split("\n") if line not in earlier and not _SET_BY_FISH.fullmatch(line.split(" ")[0])
    )
    return HEADING + "".join(f"set -g {line}\n" for line in new) + functions


def _typed() -> str:
    script = quote(str(_HERE / "listing.fish")).replace("{", "{{").replace("}", "}}")
    return f"set --global --long >{{0}}\nsource {script} {{file}} {{1}} {{2}} {' '.join(_OWN_VERSIONS)}; exec true\n"


LISTING = Listing(("--no-config", "--private", "--interactive"), _typed(), 3, _code)
