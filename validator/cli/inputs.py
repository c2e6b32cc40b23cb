"""The documents that the command line names: files, folders and standard input."""

import sys
from pathlib import Path

from validator import files, limits
from validator.checking import intake
from validator.cli.console import STANDARD
from validator.documents.options import ReadOptions
from validator.engine.judge import Case
from validator.errors import ClausewiseError, Diagnostic, listed
from validator.language.layout import files_under
from validator.readers import signatures, structured
from validator.readers.source import Source
from validator.rulebooks.library import Library

_STDIN = "<stdin>"


def documents_at(path: Path) -> list[Path]:
    """The file itself, or every document in a folder and the folders under it."""
    if path == STANDARD or not path.is_dir():
        return [path]
    if found := files_under(path, intake.SUFFIXES):
        return found
    hint = f"Documents end in {listed(intake.SUFFIXES, 'or')}."
    raise ClausewiseError(Diagnostic("No document was found in this folder.", str(path), hint=hint))


def unread_spreadsheets_at(path: Path) -> list[Path]:
    """Those in a folder that `documents_at` leaves out."""
    return files_under(path, signatures.UNREADABLE_SUFFIXES) if path != STANDARD and path.is_dir() else []


def content_of(path: Path) -> tuple[bytes, str]:
    """A file's bytes, and the name that it goes by in reports."""
    if path == STANDARD:
        return files.read_stream(sys.stdin.buffer, _STDIN, limits.DOCUMENT_BYTES), _STDIN
    return files.read_bytes(path, limits.DOCUMENT_BYTES), str(path)


def read_input(path: Path) -> Source:
    return structured.read_content(*content_of(path))


def open_input(path: Path, library: Library, options: ReadOptions) -> Case:
    if path == STANDARD:
        return intake.open_stream(sys.stdin.buffer, _STDIN, library, options)
    return intake.open_file(path, library, options)
