"""The `ptrans` command. Its packages have plain names, so it takes them from beside itself, not from PYTHONPATH."""

import os
import sys
from importlib.machinery import ModuleSpec, PathFinder


class _OwnPackages:
    @staticmethod
    def find_spec(name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        is_own = name in ("cli", "dialects", "translator")
        return PathFinder.find_spec(name, [os.path.dirname(__file__)]) if is_own else None


def run() -> None:
    sys.meta_path.insert(0, _OwnPackages)
    from cli.start import run as start

    start()
