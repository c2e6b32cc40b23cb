"""What is in hand between requests. It is held in memory, and the least recently used goes first."""

import secrets
import threading
from typing import TypeVar

from flask import abort

from validator import limits

Held = TypeVar("Held")

MOST_HELD = 12
_GONE = "clausewise no longer holds this. It keeps only your latest work, and none once it stops."


class Desk:
    def __init__(self) -> None:
        self._held: dict[str, tuple[object, int]] = {}
        self._lock = threading.Lock()

    def put(self, item: object, size: int) -> str:
        """`size` counts the bytes of its files. Gives the token that it is known by."""
        token = secrets.token_urlsafe(12)
        with self._lock:
            while self._held and (
                len(self._held) >= MOST_HELD
                or size + sum(own for _, own in self._held.values()) > limits.DOCUMENT_BYTES
            ):
                del self._held[next(iter(self._held))]
            self._held[token] = item, size
        return token

    def find(self, token: str, type_: type[Held]) -> Held | None:
        with self._lock:
            if token not in self._held:
                return None
            item, _ = self._held[token] = self._held.pop(token)
        return item if isinstance(item, type_) else None

    def get(self, token: str, type_: type[Held]) -> Held:
        return self.find(token, type_) or abort(404, _GONE)
