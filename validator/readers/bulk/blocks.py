"""A text file as blocks of whole lines, in UTF-8 and ending in line feeds, however it was saved."""

import codecs
import hashlib
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from validator import files, limits
from validator.errors import ClausewiseError, Diagnostic
from validator.readers.delimited import refuse_long_lines, too_long
from validator.readers.inputs import Input

_LONGEST_LINE = 4 * limits.VALUE_CHARACTERS  # In bytes, of which a character takes up to four.


class Block(NamedTuple):
    text: bytes
    lines: int

    @classmethod
    def of(cls, text: bytes) -> "Block":
        return cls(text, int(np.count_nonzero(np.frombuffer(text, np.uint8) == ord("\n"))))


class Lines:
    """A block's lines, going on into later blocks for as long as they are asked for."""

    def __init__(self, block: Block, later: Iterator[Block]) -> None:
        self._text, self._at = block.text, 0
        self._later = later

    @property
    def at_end_of_block(self) -> bool:
        return self._at == len(self._text)

    def rest_of_block(self) -> Block:
        return Block.of(self._text[self._at :])

    def __iter__(self) -> Iterator[str]:
        while not self.at_end_of_block or self._refilled():
            start, self._at = self._at, self._text.index(b"\n", self._at) + 1
            yield self._text[start : self._at].decode()

    def _refilled(self) -> bool:
        self._text, self._at = next(self._later, Block(b"", 0)).text, 0
        return bool(self._text)


class TextFile:
    """`digest` is known once it has been asked for. `share_read` is how far the last reading has got."""

    def __init__(self, file: Input) -> None:
        self.name, self._opener, self.size = file
        self.digest: str | None = None
        self.share_read = 0.0

    def blocks(self, size: int, *, with_digest: bool = False) -> Iterator[Block]:
        line, rest, chunks = 1, b"", self._counted(self._chunks(size))
        for text in self._with_line_feeds(self._as_utf_8(self._digested(chunks) if with_digest else chunks)):
            end = text.rfind(b"\n") + 1
            if end:
                block, rest = Block.of(b"".join((rest, memoryview(text)[:end]))), text[end:]
                self._refuse_long_lines(block.text, line)
                line += block.lines
                yield block
            elif len(rest := rest + text) > _LONGEST_LINE:
                raise too_long(self.name, line)
        if rest := rest.removesuffix(files.END_MARK.encode()):
            self._refuse_long_lines(rest, line)
            yield Block(rest + b"\n", 1)

    def _chunks(self, size: int) -> Iterator[bytes]:
        try:
            with self._opener() as stream:
                while chunk := stream.read(size):
                    yield chunk
        except OSError as error:
            raise files.unreadable(self.name, error) from None

    def _counted(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        done = 0
        for chunk in chunks:
            done += len(chunk)
            self.share_read = min(done / self.size, 1)
            yield chunk

    def _digested(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        digest = hashlib.sha256()
        for chunk in chunks:
            digest.update(chunk)
            yield chunk
        if self.digest not in (None, digest.hexdigest()):
            raise ClausewiseError(Diagnostic("The file changed while it was being checked.", self.name))
        self.digest = digest.hexdigest()

    def _as_utf_8(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        """ASCII is the same in each encoding that has no mark, so the choice waits for something else."""
        unmarked, decoder = len(self._encodings) > 1, None
        try:
            for chunk in chunks:
                if not (unmarked and chunk.isascii() and not (decoder and decoder.getstate()[0])):
                    decoder = decoder or codecs.getincrementaldecoder(self._encoding)()
                    chunk = decoder.decode(chunk).encode()
                if b"\0" in chunk:
                    raise files.not_text(self.name)
                yield chunk
            if decoder:
                yield decoder.decode(b"", final=True).encode()
        except UnicodeDecodeError:
            files.refuse_stray_bytes(self._chunks(limits.MEGABYTE), self._encoding, self.name)
            raise files.not_text(self.name) from None

    @cached_property
    def _encodings(self) -> tuple[str, ...]:
        return files.likely_encodings(next(self._chunks(4), b""))

    @cached_property
    def _encoding(self) -> str:
        """The first that fits the whole file. The last is taken on trust."""
        for encoding in self._encodings[:-1]:
            try:
                for _ in codecs.iterdecode(self._chunks(limits.MEGABYTE), encoding):
                    pass
            except UnicodeDecodeError:
                files.refuse_stray_bytes(self._chunks(limits.MEGABYTE), encoding, self.name)
                continue
            return encoding
        return self._encodings[-1]

    @staticmethod
    def _with_line_feeds(chunks: Iterator[bytes]) -> Iterator[bytes]:
        after_return = False
        for chunk in filter(None, chunks):
            text = chunk.removeprefix(b"\n") if after_return else chunk
            after_return = chunk.endswith(b"\r")
            yield text.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in text else text

    def _refuse_long_lines(self, text: bytes, first_line: int) -> None:
        half = limits.VALUE_CHARACTERS // 2
        if any(text.find(b"\n", start, start + half) < 0 for start in range(0, len(text) - half, half)):
            refuse_long_lines(text.decode(), self.name, first_line)
