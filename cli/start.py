"""The entry point."""

import gc


def run() -> None:
    # Imports make no garbage, and looking for it would take a tenth of a short run. Parsing makes plenty.
    gc.disable()
    from cli.main import main

    gc.freeze()
    gc.set_threshold(5_000, 20, 100)
    gc.enable()
    try:
        main()
    finally:
        gc.freeze()
