"""Arrays that are added to batch by batch."""

import numpy as np

from validator.readers.bulk import strings
from validator.readers.bulk.strings import Array, Strings

# A block this large comes straight from the system. It costs nothing until it is used, and leaves no hole.
_FIRST_BYTES = 2**25
_MOST_TEXT = 2**31 - 1


class Growing:
    def __init__(self, kind: type) -> None:
        self._room: Array = np.empty(_FIRST_BYTES, np.uint8).view(kind)
        self._size = 0

    @property
    def array(self) -> Array:
        return self._room[: self._size]

    def add(self, more: Array) -> None:
        end = self._size + len(more)
        if end > len(self._room):
            room = np.empty(2 * end, self._room.dtype)
            room[: self._size] = self.array
            self._room = room
        self._room[self._size : end] = more
        self._size = end


class GrowingStrings:
    def __init__(self) -> None:
        self._starts, self._content = Growing(np.int32), Growing(np.uint8)
        self._starts.add(np.zeros(1))

    @property
    def cells(self) -> Strings:
        return strings.from_buffers(self._starts.array, self._content.array)

    def add(self, cells: Strings) -> None:
        starts, content = strings.buffers(cells)
        if len(self._content.array) + len(content) > _MOST_TEXT:
            raise MemoryError
        self._starts.add(starts[1:] + len(self._content.array))
        self._content.add(content)
