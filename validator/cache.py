"""Keeps slow work (the parser's tables, a checked arrangement) in the user's own cache folder.

Entries are pickles, so they are read only from a folder that nobody else can write to.
Without such a folder everything still works, more slowly. A wheel brings entries of its own.
"""

import hashlib
import os
import pickle
import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache
from io import BytesIO
from pathlib import Path
from typing import TypeVar, cast

from validator.files import SHIPPED, write_atomically

T = TypeVar("T")

_ENTRIES_KEPT = 40
_PACKAGE = Path(__file__).parent
_SHIPPED_ENTRIES = _PACKAGE / "_shipped" / "checked"
_SHIPPED_PREFIX = f"{SHIPPED}{os.sep}"


def digest_of(inputs: Iterable[bytes]) -> str:
    """Of the inputs and this program, wherever that is installed."""
    digest = hashlib.sha256(_program_digest())
    for content in inputs:
        digest.update(hashlib.sha256(content).digest())
    return digest.hexdigest()


def cached(digest: str, build: Callable[[], T]) -> T:
    """What `build` returned the last time that the digest was the same."""
    with suppress(Exception):  # A missing or damaged entry can fail in any way; it is simply rebuilt.
        return cast(T, _loaded(_SHIPPED_ENTRIES / digest))
    if (folder := _folder()) is None:
        return build()
    # Such an entry names the shipped files by their whole paths.
    entry = folder / f"{digest_of([digest.encode(), os.fsencode(SHIPPED)])}.pickle"
    with suppress(Exception):
        return cast(T, _loaded(entry))
    result = build()
    with suppress(OSError, RecursionError):
        _store(entry, pickle.dumps(result, pickle.HIGHEST_PROTOCOL))
        _prune(folder)
    return result


def write_for_shipping(digest: str, result: object, folder: Path) -> None:
    _ShippingPickler(stored := BytesIO(), pickle.HIGHEST_PROTOCOL).dump(result)
    _store(folder / digest, stored.getvalue())


def shipped_name(path: str) -> str | None:
    """The name that a shipped file has wherever it is installed."""
    return path[len(_SHIPPED_PREFIX) :].replace(os.sep, "/") if path.startswith(_SHIPPED_PREFIX) else None


class _ShippingPickler(pickle.Pickler):
    def persistent_id(self, obj: object) -> str | None:
        return shipped_name(obj) if isinstance(obj, str) else None


class _Unpickler(pickle.Unpickler):
    def persistent_load(self, pid: str) -> str:
        return _SHIPPED_PREFIX + pid.replace("/", os.sep)


def _store(entry: Path, stored: bytes) -> None:
    write_atomically(entry, _checksum(stored) + b"\n" + stored)


def _loaded(entry: Path) -> object:
    checksum, _, stored = entry.read_bytes().partition(b"\n")
    if checksum != _checksum(stored):  # A damaged figure could still load, and change a verdict.
        raise pickle.UnpicklingError
    return _Unpickler(BytesIO(stored)).load()


def _checksum(content: bytes) -> bytes:
    return hashlib.sha256(content).hexdigest().encode()


def _folder() -> Path | None:
    try:
        base = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".cache"
        folder = Path(base, "clausewise")
        if not folder.is_absolute():
            return None
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        status = folder.stat()
    except (OSError, RuntimeError):
        return None
    if hasattr(os, "getuid") and (status.st_uid != os.getuid() or status.st_mode & 0o022):
        return None
    return folder


@cache
def _program_digest() -> bytes:
    digest = hashlib.sha256(repr(sys.version_info[:2]).encode())
    for source in sorted(_PACKAGE.rglob("*.py"), key=Path.as_posix):
        digest.update(source.read_bytes())
    return digest.digest()


def _prune(folder: Path) -> None:
    newest_first = sorted(folder.glob("*.pickle"), key=lambda entry: -entry.stat().st_mtime)
    for entry in newest_first[_ENTRIES_KEPT:]:
        entry.unlink(missing_ok=True)
