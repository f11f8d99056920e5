"""The `dimtex` command. The wheel runs it from the module, and so holds the engine only once."""

import signal
import sys

from . import _native


def main() -> None:
    """Run the command line of this process, and exit with the command's status."""
    # Python's handler only notes a Ctrl-C, for Python code that would not run before the end.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(_native.command(["dimtex", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
