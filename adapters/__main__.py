"""The entry point of ``pushover-mn``. It owns its process, which a program that calls ``cli.main`` does not."""

import atexit
import gc
import os
import signal
import sys

# A command keeps nearly all that it makes. At Python's usual 700, looking for garbage takes a tenth of a table's time.
_OBJECTS_BETWEEN_COLLECTIONS = 200_000


def main() -> None:
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)  # nor is it worth a last look on the way out
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        from . import cli  # here, since Ctrl-C may come during the imports

        cli.main(prog_name="pushover-mn")
    except KeyboardInterrupt:
        is_japanese = "ja" in (*sys.argv, os.environ.get("PUSHOVER_MN_LANG")) or "--lang=ja" in sys.argv
        print("エラー：中断しました。" if is_japanese else "error: interrupted.", file=sys.stderr)
        sys.exit(130)


if __name__ == "__main__":
    main()
