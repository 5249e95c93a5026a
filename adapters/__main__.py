"""The entry point of ``pushover-mn``. It owns its process, which a program that calls ``cli.main`` does not."""

import atexit
import gc
import signal

from . import cli

# A command keeps nearly all that it makes. At Python's usual 700, looking for garbage takes a tenth of a table's time.
_OBJECTS_BETWEEN_COLLECTIONS = 200_000


def main() -> None:
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)  # nor is it worth a last look on the way out
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    cli.main(prog_name="pushover-mn")


if __name__ == "__main__":
    main()
