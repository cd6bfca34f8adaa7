"""Records what the real powerlevel10k draws for the settings in the tests, which have to do without it.

python -m tools.p10k_screens PATH/TO/powerlevel10k [NAME...]
"""

import sys
from pathlib import Path

from tests.support import powerlevel10k as tests
from tools.collection import add_git_daemon, rc_with


def main() -> None:
    if len(sys.argv) < 2:
        raise SystemExit(__doc__)
    with tests.world() as stage:
        add_git_daemon(stage)
        for name in sys.argv[2:] or tests.NAMES:
            rc = rc_with(Path(sys.argv[1]).resolve(), str(tests.settings_file(name)))
            tests.screens_file(name).write_text(tests.screens(stage, name, "zsh", rc), encoding="utf-8")


if __name__ == "__main__":
    main()
