"""clausewise book"""

from pathlib import Path

import click

from validator import files, limits
from validator.authoring.book import book
from validator.authoring.book.comparison import placement
from validator.authoring.book.instrument import read_instrument
from validator.cli import console, options
from validator.cli.settings import find_settings
from validator.errors import Diagnostic
from validator.reports.terminal import printable


@click.command("book")
@click.argument("name", metavar="ARRANGEMENT")
@click.option(
    "--clause", "clauses", metavar="CLAUSE", multiple=True,
    help="Only this clause, with what it depends on. It may be repeated.",
)  # fmt: skip
@click.option(
    "--instrument", "copy", type=click.Path(path_type=Path), metavar="FILE",
    help="Your own copy of the instrument, as text or PDF, to set beside the rules.",
)  # fmt: skip
@options.output_option
@options.library_options
def book_command(
    name: str,
    clauses: tuple[str, ...],
    copy: Path | None,
    output: Path | None,
    rules: Path | None,
    data: Path | None,
) -> None:
    """Write an arrangement's rules as one HTML file, to read or print."""
    library = options.open_library(rules, data).with_companions()
    rulebook = library.rulebook(name)
    console.refuse_to_overwrite(output, [*options.files_in_use(library), *filter(None, [copy])])
    instrument = read_instrument(files.read_bytes(copy, limits.INSTRUMENT_BYTES), str(copy)) if copy else None
    warnings: list[Diagnostic] = []
    standings = sign_off.of(rulebook) if (sign_off := find_settings().sign_off(warnings)) else []
    console.print_errors(warnings, "warning")
    page = book(rulebook, standings, clauses=clauses, instrument=instrument)
    # Bytes, because the page declares its encoding and the console's may differ.
    console.emit(page.encode(errors="backslashreplace"), output)
    if instrument:
        console.say(printable(placement(rulebook.arrangement, instrument, clauses)), err=True)
