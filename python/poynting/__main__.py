"""The `poynting` command."""

import signal
import sys

from . import _native


def main() -> int:
    """Runs the command on this process's arguments, and gives its exit status."""
    # Python would hear of Ctrl-C only once the command is over.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.command(["poynting", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
