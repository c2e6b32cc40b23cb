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
from validator.readers import structured, wrappers
from validator.readers.source import Source
from validator.rulebooks.library import Library

_STDIN = "<stdin>"


def files_at(path: Path) -> tuple[list[Path], list[Path]]:
    """The documents under a folder, and its other files. A file that is named is a document."""
    if path == STANDARD or not path.is_dir():
        return [path], []
    found = {file: _is_document(file) for file in files_under(path)}
    return [file for file in found if found[file]], [file for file in found if not found[file]]


def documents_at(path: Path) -> list[Path]:
    return some(files_at(path)[0], path)


def some(documents: list[Path], path: Path) -> list[Path]:
    if documents:
        return documents
    hint = f"Documents end in {listed((*intake.SUFFIXES, *wrappers.SUFFIXES), 'or', most=20)}."
    raise ClausewiseError(Diagnostic("No document was found in this folder.", str(path), hint=hint))


def _is_document(file: Path) -> bool:
    if file.suffix.lower() in wrappers.SUFFIXES:
        return wrappers.seems_to_wrap(file, intake.SUFFIXES)
    return file.suffix.lower() in intake.SUFFIXES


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
