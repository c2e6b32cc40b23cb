"""A copy of a stream that can be read again and again."""

import io
import os
import shutil
import tempfile
import weakref
from typing import IO, Any, BinaryIO

from validator.errors import ClausewiseError, Diagnostic
from validator.files import Opener, reason


def scratch_copy(opening: bytes, rest: BinaryIO, file: str) -> tuple[Opener, int]:
    """The copy and its size. It has no name on disk, so nothing is left behind however the program ends."""
    try:
        copy = tempfile.TemporaryFile()  # noqa: SIM115
        copy.write(opening)
        shutil.copyfileobj(rest, copy)
        copy.flush()
    except OSError as error:
        raise ClausewiseError(
            Diagnostic(f"It cannot be copied to a scratch file: {reason(error)}.", file)
        ) from None

    def opener() -> BinaryIO:
        return io.BufferedReader(_OwnPlace(copy))

    weakref.finalize(opener, copy.close)
    return opener, copy.tell()


class _OwnPlace(io.RawIOBase):
    """Reads an open file from a place of its own, so that several readers can share the file."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file, self._place = file, 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        self._file.seek(self._place)
        self._place = self._file.seek(offset, whence)
        return self._place

    def readinto(self, buffer: Any) -> int:
        self._file.seek(self._place)
        content = self._file.read(len(buffer))
        buffer[: len(content)] = content
        self._place += len(content)
        return len(content)
