"""The entry point."""

import gc


def run() -> None:
    # A short run makes little garbage, and looking for it would take a tenth of its time.
    gc.set_threshold(200_000)
    from cli.main import main

    try:
        main()
    finally:
        gc.freeze()
