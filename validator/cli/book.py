"""clausewise book"""

from pathlib import Path

import click

from validator.authoring.book import book
from validator.cli import console, options
from validator.cli.settings import find_settings
from validator.errors import Diagnostic


@click.command("book")
@click.argument("name", metavar="ARRANGEMENT")
@options.output_option
@options.library_options
def book_command(name: str, output: Path | None, rules: Path | None, data: Path | None) -> None:
    """Write an arrangement's rules as one HTML file, to read or print."""
    library = options.open_library(rules, data).with_companions()
    rulebook = library.rulebook(name)
    console.refuse_to_overwrite(output, options.files_in_use(library))
    warnings: list[Diagnostic] = []
    standings = sign_off.of(rulebook) if (sign_off := find_settings().sign_off(warnings)) else []
    console.print_errors(warnings, "warning")
    # Bytes, because the page declares its encoding and the console's may differ.
    console.emit(book(rulebook, standings).encode(errors="backslashreplace"), output)
