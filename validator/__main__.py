"""Where the command starts. Loading takes much of a short run, so Ctrl-C may come during it."""

import sys

INTERRUPTED = 130


def main() -> None:
    try:
        from validator import cli

        cli.main()
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)


if __name__ == "__main__":
    main()
