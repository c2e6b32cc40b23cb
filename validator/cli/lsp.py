"""clausewise lsp"""

import gc
from importlib.util import find_spec
from pathlib import Path

import click

from validator.cli import options
from validator.cli.settings import find_settings
from validator.errors import missing_extra

_OBJECTS_BETWEEN_COLLECTIONS = 50_000  # Unlike the other commands, this one runs all day.


@click.command("lsp")
@click.option("--stdio", is_flag=True, hidden=True, expose_value=False)  # Many editors add it.
@options.library_options
def lsp_command(rules: Path | None, data: Path | None) -> None:
    """Serve an editor of rule files, by the Language Server Protocol on standard input and output."""
    if not find_spec("pygls"):
        raise missing_extra("The language server", "lsp")
    from validator.authoring.editor.server import serve

    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS, 2, 2)
    settings = find_settings()
    in_good_order = serve(rules or settings.rules, data or settings.data)
    raise click.exceptions.Exit(0 if in_good_order else 1)  # As the protocol asks.
