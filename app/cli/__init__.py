"""The command line."""

import sys


def main(arguments: list[str] | None = None) -> None:
    """Always ends in SystemExit: 0 when done, 2 for bad input, 130 after Ctrl-C."""
    try:
        # Imported here, so that Ctrl-C is as quiet during the imports as after them.
        from perno.cli.commands import run

        run(arguments)
    except KeyboardInterrupt:
        sys.exit(130)
