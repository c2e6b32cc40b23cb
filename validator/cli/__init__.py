"""The command line: a thin shell over the packages below it."""

import gc
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path

import click

from validator import files
from validator.__main__ import INTERRUPTED
from validator.cli.console import print_errors, silence
from validator.errors import OUT_OF_MEMORY, ClausewiseError, Diagnostic
from validator.reports.run import Status
from validator.version import __version__

# Each command's module, which is imported only when the command runs.
_COMMANDS = {
    "check": "check",
    "explain": "explain",
    "fill": "fill",
    "profile": "profile",
    "export": "export",
    "due": "due",
    "record": "record",
    "serve": "serve",
    "list": "describe",
    "template": "describe",
    "schema": "describe",
    "test": "test",
    "fmt": "fmt",
    "lint": "lint",
    "lsp": "lsp",
    "prove": "prove",
    "diff": "diff",
    "book": "book",
    "approve": "approvals",
    "approvals": "approvals",
}
_OBJECTS_BETWEEN_COLLECTIONS = 1_000_000  # Nearly all that a run makes lasts until it ends.


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = getattr(
            import_module(f"{__name__}.{_COMMANDS[cmd_name]}"), f"{cmd_name}_command"
        )
        return command

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with _ending_cleanly(ctx):  # --help and --version print from here.
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> None:
        with _ending_cleanly(ctx):
            super().invoke(ctx)


@contextmanager
def _ending_cleanly(ctx: click.Context) -> Iterator[None]:
    """Whatever goes wrong, the status is never one that a verdict would give."""
    try:
        yield
    except ClausewiseError as error:
        print_errors(error.diagnostics)
        ctx.exit(Status.ERROR)
    except KeyboardInterrupt:
        ctx.exit(INTERRUPTED)
    except MemoryError:
        print_errors([OUT_OF_MEMORY])
        ctx.exit(Status.ERROR)
    except OSError as error:
        silence(sys.stdout)
        if not isinstance(error, BrokenPipeError):
            print_errors([Diagnostic(f"Stopped: {files.reason(error)}.", error.filename)])
        ctx.exit(Status.ERROR)


@click.group(
    cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100}
)
@click.version_option(__version__, prog_name="clausewise", message="%(prog)s %(version)s")
def cli() -> None:
    """Check documents against access arrangements, exactly and clause by clause."""


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # numpy would start threads that it never needs here.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:  # The caller closed it.
            setattr(sys, name, Path(os.devnull).open(mode))  # noqa: SIM115
    if isinstance(raw := getattr(sys.stdout, "buffer", None), io.FileIO):
        # Under PYTHONUNBUFFERED, a write that is cut short raises no error.
        sys.stdout = open(raw.fileno(), "w", encoding=sys.stdout.encoding, closefd=False)  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows would give a file or a pipe the system's code page, which lacks most characters.
            is_chosen = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding=None if is_chosen else "utf-8", errors="backslashreplace")
    try:
        cli(prog_name="clausewise")
    except Exception as error:  # Python's own status for this is 1, which means that a rule failed.
        hint = "Please report it, with the command and its input."
        print_errors([Diagnostic(f"clausewise has a fault of its own: {error!r}.", hint=hint)])
        sys.exit(Status.ERROR)
    finally:
        gc.freeze()  # Or Python would go over every object once more as it ends.
