"""Writes a file under a name that someone typed, and only ever within a given folder."""

import re
from collections.abc import Sequence
from pathlib import Path

from validator import files
from validator.errors import ClausewiseError, Diagnostic

_LONGEST = 60
_NAME = re.compile(r"[^\W_](?:[\w .()-]*[\w)])?")
# Windows opens a device for these, whatever follows a dot.
_DEVICE = re.compile(r"(?:con|prn|aux|nul|(?:com|lpt)[0-9¹²³]) *(?:\..*)?", re.IGNORECASE)


class AlreadyThere(ClausewiseError):
    """A file has that name, and nobody has said to replace it."""


def checked_name(typed: str) -> str:
    name = typed.strip()
    if len(name) > _LONGEST or not _NAME.fullmatch(name) or ".." in name:
        message = (
            f"Use up to {_LONGEST} letters, digits, spaces and hyphens, starting with a letter or digit."
        )
        raise ClausewiseError(Diagnostic(message))
    if _DEVICE.fullmatch(name):
        raise ClausewiseError(Diagnostic("Windows keeps that name for itself. Choose another."))
    return name


def save(folder: Path, names: Sequence[str], content: bytes, *, replacing: bool = False) -> Path:
    """`names` lead from the folder to the file. No link on the way is followed."""
    path = folder.resolve().joinpath(*names)
    try:
        if path.is_symlink() or path.parent.resolve() != path.parent:
            raise ClausewiseError(Diagnostic("Nothing was saved, as that place is a link to another."))
        path.parent.mkdir(exist_ok=True)
        if path.exists() and not replacing:
            raise AlreadyThere(Diagnostic(f"There is a file called {path.name} already."))
        files.write_atomically(path, content)
    except (OSError, RuntimeError) as error:  # The second is a loop of links.
        raise ClausewiseError(Diagnostic(f"Nothing was saved: {files.reason(error)}.")) from None
    return folder.joinpath(*names)
