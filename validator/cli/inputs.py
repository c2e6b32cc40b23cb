"""The documents that the command line names: files, folders and standard input."""

import sys
from pathlib import Path

from validator.cli.console import STANDARD
from validator.errors import ClausewiseError, Diagnostic, listed
from validator.language.layout import files_under
from validator.readers import forms, wrappers
from validator.readers.inputs import Input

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
    hint = f"Documents end in {listed((*forms.SUFFIXES, *wrappers.SUFFIXES), 'or', most=20)}."
    raise ClausewiseError(Diagnostic("No document was found in this folder.", str(path), hint=hint))


def _is_document(file: Path) -> bool:
    if file.suffix.lower() in wrappers.SUFFIXES:
        return wrappers.seems_to_wrap(file, forms.SUFFIXES)
    return file.suffix.lower() in forms.SUFFIXES


def input_at(path: Path) -> Input:
    return Input.of_stream(sys.stdin.buffer, _STDIN) if path == STANDARD else Input.of_path(path)
