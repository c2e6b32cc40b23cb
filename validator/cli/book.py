"""clausewise book"""

from pathlib import Path

import click

from validator.authoring.book import book
from validator.cli import console, options


@click.command("book")
@click.argument("name", metavar="ARRANGEMENT")
@options.output_option
@options.library_options
def book_command(name: str, output: Path | None, rules: Path | None, data: Path | None) -> None:
    """Write an arrangement's rules as one HTML file, to read or print."""
    library = options.open_library(rules, data).with_companions()
    rulebook = library.rulebook(name)
    console.refuse_to_overwrite(output, options.files_in_use(library))
    # Bytes, because the page declares its encoding and the console's may differ.
    console.emit(book(rulebook).encode(errors="backslashreplace"), output)
