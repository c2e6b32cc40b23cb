"""What every HTML page shares: escaping, a frame and a style sheet."""

import re

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from validator.errors import listed
from validator.reports.coverage import coverage
from validator.reports.terminal import printable
from validator.reports.text import cited
from validator.reports.working_text import notes_on
from validator.values.display import Message, Stated, sentence_case
from validator.version import __version__


def environment(*packages: str) -> Environment:
    """Finds templates in each package's `templates` folder, then here. A page extends `page.html`."""
    pages = Environment(
        loader=ChoiceLoader([PackageLoader(package) for package in (*packages, __name__)]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    pages.globals.update(version=__version__, notes_on=notes_on, coverage=coverage)
    pages.filters.update(words=words, cited=cited, listed=listed, sentence_case=sentence_case)
    return pages


def spelt_out(value: object) -> object:
    """Escaping leaves control characters, and marks that reorder text, so they are spelt out."""
    if isinstance(value, Markup):
        return value
    return printable(value.words if isinstance(value, Message) else str(value))


def words(name: str) -> str:
    """A lone letter in a name is a label, as in "part B", unless it is the article."""
    if isinstance(name, Stated):
        return name.words
    return re.sub(r"(?<=_)[b-z](?![a-z0-9])", lambda letter: letter[0].upper(), name).replace("_", " ")
