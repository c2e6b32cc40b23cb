"""Holds a document's findings, and gives them back worst first. Very many wait in a scratch file."""

import heapq
import os
import pickle
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import IO, Any

from validator import files
from validator.engine.findings import Finding
from validator.errors import ClausewiseError, Diagnostic

_HELD, _RUN = 100_000, 2000  # Past so many findings in all, they go to disk in runs of this length.


class FindingStore(Sequence[Finding]):
    """Each rule's findings of one outcome come in the order of their rows, so these need only be merged."""

    def __init__(self, *, may_use_disk: bool) -> None:
        self._may_use_disk = may_use_disk
        self._latest: dict[tuple[int, int], list[Finding]] = {}
        self._offsets: dict[tuple[int, int], list[int]] = {}
        self._file: IO[bytes] | None = None
        self._count = 0

    def add(self, finding: Finding, rule_order: int) -> None:
        group = finding.outcome.rank, rule_order
        latest = self._latest.setdefault(group, [])
        latest.append(finding)
        self._count += 1
        if self._may_use_disk and self._count > _HELD and len(latest) >= _RUN:
            self._offsets.setdefault(group, []).append(self._stored(latest))
            latest.clear()

    def as_sequence(self) -> Sequence[Finding]:
        """A plain list, unless some are on disk."""
        return self if self._file else list(self)

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return list(self)[index]
        return next(islice(self, range(len(self))[index], None))

    def __iter__(self) -> Iterator[Finding]:
        return heapq.merge(*map(self._group, sorted(self._latest)), key=_order)

    def __del__(self) -> None:
        if self._file:
            self._file.close()

    def _group(self, group: tuple[int, int]) -> Iterator[Finding]:
        for offset in self._offsets.get(group, ()):
            assert self._file is not None
            self._file.seek(offset)
            yield from pickle.load(self._file)
        yield from sorted(self._latest[group], key=_order)

    def _stored(self, findings: list[Finding]) -> int:
        from tempfile import TemporaryFile

        try:
            self._file = self._file or TemporaryFile(buffering=0)  # noqa: SIM115
            offset, content = (
                self._file.seek(0, os.SEEK_END),
                memoryview(pickle.dumps(sorted(findings, key=_order))),
            )
            while content:
                content = content[self._file.write(content) :]
        except OSError as error:
            message = f"The findings cannot be written to a scratch file: {files.reason(error)}."
            raise ClausewiseError(Diagnostic(message)) from None
        return offset


def _order(finding: Finding) -> tuple[int, int]:
    return finding.outcome.rank, finding.line or 0
