"""Arrow's arrays of strings, and the little that is done to them byte by byte."""

import re
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

Strings: TypeAlias = Any  # A pyarrow.StringArray with no nulls. pyarrow publishes no types.
Array: TypeAlias = NDArray[Any]

_WORD = 8
_TAILS = np.array([2 ** (8 * length) - 1 for length in range(_WORD + 1)], np.uint64)
_ODD = np.uint64(0x9E3779B97F4A7C15)  # 2**64 over the golden ratio, which spreads bits well.


def of(texts: Sequence[str]) -> Strings:
    encoded = [text.encode(errors="surrogatepass") for text in texts]
    return from_buffers(np.cumsum([0, *map(len, encoded)]), b"".join(encoded))


def texts(cells: Strings) -> list[str]:
    return [cell.decode(errors="surrogatepass") for cell in cells.view(pa.binary()).to_pylist()]


def from_buffers(starts: Array, content: bytes | Array) -> Strings:
    offsets = pa.py_buffer(starts.astype(np.int32, copy=False))
    return pa.StringArray.from_buffers(len(starts) - 1, offsets, pa.py_buffer(content))


def blanks(count: int) -> Strings:
    return from_buffers(np.zeros(count + 1), b"")


def joined(chunks: Any) -> Strings:
    return chunks.chunk(0) if chunks.num_chunks == 1 else chunks.combine_chunks()


def one_after_another(arrays: Sequence[Strings]) -> Strings:
    return pa.concat_arrays(arrays)


def buffers(cells: Strings) -> tuple[Array, Array]:
    """Where each cell starts and the last one ends, and the bytes of them all."""
    _, offsets, content = cells.buffers()
    starts = np.frombuffer(offsets, np.int32, len(cells) + 1, 4 * cells.offset)
    first, last = int(starts[0]), int(starts[-1])
    return starts - first if first else starts, np.frombuffer(content or b"", np.uint8)[first:last]


def lengths(cells: Strings) -> Array:
    return np.diff(buffers(cells)[0])


def is_visible(characters: Array) -> Array:
    """Which of these bytes are ASCII characters other than spaces and controls."""
    return (characters > ord(" ")) & (characters <= ord("~"))


def numbers(array: Any, kind: type) -> Array:
    """An Arrow array of numbers with no nulls, where it lies."""
    return np.frombuffer(array.buffers()[1], kind)[array.offset :][: len(array)]


def trimmed(cells: Strings) -> Strings | None:
    """Without the spaces around each, or None if one might still open or end with some other kind."""
    if is_visible(buffers(cells)[1]).all():
        return cells
    starts, content = buffers(cells := pc.ascii_trim_whitespace(cells))
    filled = np.flatnonzero(np.diff(starts))
    ends = np.concatenate([starts[filled], starts[filled + 1] - 1])
    return cells if is_visible(content[ends]).all() else None


def of_integers(wholes: Array) -> Strings:
    wholes = np.ascontiguousarray(wholes, np.int64)
    return pa.Array.from_buffers(pa.int64(), len(wholes), [None, pa.py_buffer(wholes)]).cast(pa.string())


def integers(digits: Strings) -> Array:
    return numbers(pc.cast(digits, pa.int64()), np.int64)


def iso_days(cells: Strings) -> Array | None:
    """Days since 1970 began, if every cell is a real date in the form 2024-04-03."""
    if not re.fullmatch(r"\d{4}-\d\d-\d\d", cells[0].as_py()) or lengths(cells).min() == 0:
        return None
    try:
        return numbers(pc.cast(cells, pa.date32()), np.int32)
    except pa.ArrowInvalid:
        return None


def mask(truths: Any) -> Array:
    return numbers(pc.cast(truths, pa.uint8()), np.bool_)


def take(cells: Strings, rows: Array) -> Strings:
    rows = np.ascontiguousarray(rows, np.int64)
    return cells.take(pa.Array.from_buffers(pa.int64(), len(rows), [None, pa.py_buffer(rows)]))


def encoded(cells: Strings) -> tuple[Strings, Array]:
    """The distinct cells, and the place of each cell among them."""
    starts, content = buffers(cells)
    if not len(content):
        return cells[:1], np.zeros(len(cells), np.intp)
    if len(content) == len(cells) and (np.diff(starts) == 1).all():  # Each is one byte, which is quicker.
        codes = content.astype(np.intp)
        found = np.flatnonzero(np.bincount(codes))
        places = np.zeros(found[-1] + 1, np.intp)
        places[found] = np.arange(len(found))
        return from_buffers(np.arange(len(found) + 1), found.astype(np.uint8)), places.take(codes)
    both = cells.dictionary_encode()
    return both.dictionary, numbers(both.indices, np.int32).astype(np.intp)


def matches(text: bytes, pattern: str) -> bool:
    """By RE2, whose time is in proportion to the text."""
    return bool(pc.match_substring_regex(as_one(text), pattern)[0].as_py())


def as_one(text: bytes) -> Strings:
    return from_buffers(np.array([0, len(text)]), text)


def hashes(cells: Strings) -> Array:
    """Equal cells have equal hashes. Others seldom do, but may."""
    starts, content = buffers(cells)
    padded = np.concatenate([content, np.zeros(_WORD, np.uint8)])
    word_at: Array = np.ndarray((len(content) + 1,), "<u8", padded, strides=(1,))
    left, at = np.diff(starts), starts[:-1].astype(np.intp)
    result, rows = left.astype(np.uint64), np.arange(len(cells))
    while len(at):
        own = slice(None) if len(at) == len(cells) else rows
        result[own] = mixed(result[own], word_at[at] & _TAILS.take(left, mode="clip"))
        if not (more := left > _WORD).all():
            rows, at, left = rows[more], at[more], left[more]
        at, left = at + _WORD, left - _WORD
    return result


def mixed(hashed: Array, words: Array | np.uint64) -> Array:
    product = (hashed * _ODD ^ words) * _ODD
    return np.asarray(product ^ (product >> np.uint64(32)))
