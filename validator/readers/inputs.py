"""A file's bytes, wherever they come from, which can be read more than once."""

from functools import partial
from io import BytesIO
from pathlib import Path
from typing import BinaryIO, NamedTuple

from validator import files, limits
from validator.readers.forms import form_of

_HELD_BYTES = 2**24


class Input(NamedTuple):
    """`name` is what reports call it."""

    name: str
    opener: files.Opener
    size: int

    @classmethod
    def of_path(cls, path: Path) -> "Input":
        try:
            if path.is_file():
                return cls(str(path), lambda: path.open("rb"), path.stat().st_size)
            with path.open("rb") as stream:
                return cls.of_stream(stream, str(path))
        except (OSError, ValueError) as error:
            raise files.unreadable(str(path), error) from None

    @classmethod
    def of_bytes(cls, content: bytes, name: str) -> "Input":
        return cls(name, partial(BytesIO, content), len(content))

    @classmethod
    def of_stream(cls, stream: BinaryIO, name: str) -> "Input":
        """What is too long to hold is kept in a scratch file."""
        content = stream.read(_HELD_BYTES)
        if len(content) < _HELD_BYTES:
            return cls.of_bytes(content, name)
        if not form_of(content, name, kind_is_given=True).is_text_table:  # Only a table may be of any length.
            return cls.of_bytes(content + stream.read(limits.DOCUMENT_BYTES), name)
        from validator.readers.scratch import scratch_copy

        return cls(name, *scratch_copy(content, stream, name))

    def opening(self, size: int) -> bytes:
        try:
            with self.opener() as stream:
                return stream.read(size)
        except OSError as error:
            raise files.unreadable(self.name, error) from None

    def content(self, limit: int) -> bytes:
        if self.size > limit or len(content := self.opening(self.size + 1)) > limit:
            raise files.too_large(self.name, limit)
        return content
