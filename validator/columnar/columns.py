"""The value of a term for many rows at once."""

import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, NamedTuple

import numpy as np

from validator.columnar.integers import Array
from validator.values.unknown import Maybe, Unknown, Value

_ZERO = bytes(8)
FEW = 64  # So many values cost less to go over in Python than a pass over the rows does.
# Each thread's last sorting into cases, as a table is often asked several things with the same keys.
# It keeps the keys, so that no other array can take one's identity.
_latest = threading.local()


class Mark(Enum):
    """What stands in a column in place of a value."""

    UNSURE = auto()  # Only the reference evaluator can say.
    ABSENT = auto()  # The row does not state this fact, or its list has no such item.
    PLAIN = auto()  # Among a column's exceptions: this row is not one.


UNSURE, ABSENT, PLAIN = Mark


class Key(NamedTuple):
    """A number for each row, from 0 to below `span`."""

    codes: Array
    span: int

    @classmethod
    def of(cls, numbers: Array) -> "Key":
        low, high = int(numbers.min()), int(numbers.max())
        if numbers.dtype != object and high - low < 2**31:
            return cls(np.subtract(numbers, low, dtype=np.intp), high - low + 1)
        distinct, codes = np.unique(numbers, return_inverse=True)
        return cls(codes, len(distinct))


class Column(ABC):
    __slots__ = ()

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def take(self, rows: Array) -> "Column": ...

    @abstractmethod
    def keys(self) -> list[Key]:
        """Rows that agree in every key have the same value."""

    @abstractmethod
    def values_at(self, rows: Array) -> list[Value]:
        """As the reference evaluator holds them."""

    @abstractmethod
    def where(self, test: Callable[[Value], bool]) -> Array:
        """The rows whose value passes a test. It must fail for every ordinary number, date and list."""

    def marked(self, mark: Value) -> Array:
        return self.where(lambda value: value is mark)


@dataclass(slots=True, eq=False)
class Coded(Column):
    """Any values at all, each held once. A row's code is the place of its value."""

    values: Sequence[Value]
    codes: Array

    @classmethod
    def same(cls, value: Value, size: int) -> "Coded":
        return cls((value,), np.ndarray((size,), np.intp, _ZERO, strides=(0,)))

    @classmethod
    def either(cls, mask: Array, no: Value = False, yes: Value = True) -> "Coded":
        count = np.count_nonzero(mask)
        if count in (0, len(mask)):
            return cls.same(yes if count else no, len(mask))
        return cls((no, yes), mask.astype(np.intp))

    @classmethod
    def of(cls, values: Sequence[Value], codes: Array) -> "Coded":
        """With repeated values made one, where that saves later work."""
        if len(values) == 1:
            return cls.same(values[0], len(codes))
        places: dict[Any, int] = {}
        recoded = [places.setdefault(identity(value), len(places)) for value in values]
        if len(places) == 1:
            return cls.same(values[0], len(codes))
        if len(values) <= max(8, len(places)):
            return cls(values, codes)
        return cls(list(dict(zip(recoded, values, strict=True)).values()), np.array(recoded).take(codes))

    @property
    def is_same(self) -> bool:
        return len(self.values) == 1

    def __len__(self) -> int:
        return len(self.codes)

    def take(self, rows: Array) -> "Coded":
        return Coded(self.values, self.codes[: len(rows)] if self.is_same else self.codes.take(rows))

    def keys(self) -> list[Key]:
        return [] if self.is_same else [Key(self.codes, len(self.values))]

    def values_at(self, rows: Array) -> list[Value]:
        return [self.values[code] for code in self.codes[rows].tolist()]

    def where(self, test: Callable[[Value], bool]) -> Array:
        passes = [test(value) for value in self.values]
        if (count := sum(passes)) in (0, len(passes)):
            return np.full(len(self), bool(count))
        return self.codes == passes.index(True) if count == 1 else np.array(passes).take(self.codes)

    def replaced(self, change: Callable[[Value], Value]) -> "Coded":
        return Coded.of([change(value) for value in self.values], self.codes)


def identity(value: Value) -> Any:
    if isinstance(value, (list, Maybe)):
        return type(value), *map(identity, value)
    return type(value), value


@dataclass(slots=True, eq=False, kw_only=True)
class Dense(Column):
    """Values held in arrays. Where `exceptions` is not PLAIN, it gives the value instead."""

    exceptions: Coded | None = None

    @abstractmethod
    def _keys(self, plain: Array | None) -> list[Key]: ...

    @abstractmethod
    def _values_at(self, rows: Array) -> Iterable[Value]: ...

    def exception_mask(self) -> Array:
        return self.where(lambda _: True)

    def excepted(self) -> Array | None:
        """The rows that are exceptions, if there are any."""
        if self.exceptions is None:
            return None
        mask = self.exception_mask()
        return mask if mask.any() else None

    def exceptions_at(self, rows: Array) -> Coded | None:
        return None if self.exceptions is None else self.exceptions.take(rows)

    def keys(self) -> list[Key]:
        if self.exceptions is None or (excepted := self.excepted()) is None:
            return self._keys(None)
        return self.exceptions.keys() + ([] if excepted.all() else self._keys(~excepted))

    def values_at(self, rows: Array) -> list[Value]:
        if self.exceptions is None:
            return list(self._values_at(rows))
        values = self.exceptions.values_at(rows)
        plain = iter(self._values_at(rows[[value is PLAIN for value in values]]))
        return [next(plain) if value is PLAIN else value for value in values]

    def where(self, test: Callable[[Value], bool]) -> Array:
        if self.exceptions is None:
            return np.zeros(len(self), bool)
        return self.exceptions.where(lambda value: value is not PLAIN and test(value))


def keys_of(arrays: Iterable[Array], plain: Array | None) -> list[Key]:
    """What lies in the rows that are not plain must not tell them apart."""
    return [Key.of(a if plain is None else np.where(plain, a, a[plain.argmax()])) for a in arrays]


def is_exception(value: Value) -> bool:
    return isinstance(value, (Mark, Unknown, Maybe))


def apart(column: Coded, filler: Value) -> tuple[list[Value], Coded | None]:
    """Its values with an ordinary one in place of each exception, and its exceptions."""
    if not any(map(is_exception, column.values)):
        return list(column.values), None
    filler = next((value for value in column.values if not is_exception(value)), filler)
    exceptions = Coded([value if is_exception(value) else PLAIN for value in column.values], column.codes)
    return [filler if is_exception(value) else value for value in column.values], exceptions


def cases(columns: Iterable[Column], size: int) -> tuple[Array, Array]:
    """Sorts rows by the values that they hold. Gives each row's case, and a row of each case."""
    keys = list({id(key.codes): key for column in columns for key in column.keys()}.values())  # noqa: SIM118
    if not keys:
        return Coded.same(None, size).codes, np.zeros(1, np.intp)
    if (ids := [id(key.codes) for key in keys]) != getattr(_latest, "identity", None):
        _latest.identity, _latest.keys, _latest.cases = ids, keys, _joint_cases(keys)
    found: tuple[Array, Array] = _latest.cases
    return found


def _joint_cases(keys: Sequence[Key]) -> tuple[Array, Array]:
    joint, span = keys[0]
    for key in keys[1:]:
        if span * key.span >= 2**62:
            joint, rows = _distinct(joint, span)
            span = len(rows)
        joint, span = joint * key.span + key.codes, span * key.span
    return _distinct(joint, span)


def _distinct(codes: Array, span: int) -> tuple[Array, Array]:
    if span > 8 * len(codes) + FEW:
        _, rows, cases = np.unique(codes, return_index=True, return_inverse=True)
        return cases, rows
    row_of = np.full(span, -1)
    row_of[codes] = np.arange(len(codes))
    found = row_of >= 0
    return (codes if found.all() else (found.cumsum() - 1).take(codes)), row_of[found]


def by_cases(function: Callable[..., Value], columns: Sequence[Column], size: int) -> Coded:
    """Calls a function of single values once for each distinct case. A case with a Mark is unsure."""
    varying = [column for column in columns if not (isinstance(column, Coded) and column.is_same)]
    if len(varying) == 1 and isinstance(only := varying[0], Coded) and len(only.values) <= 8:
        codes, first = only.codes, np.zeros(len(only.values), np.intp)
        values = [only.values if column is only else column.values_at(first) for column in columns]
    else:
        codes, rows = cases(varying, size)
        values = [column.values_at(rows) for column in columns]
    results = [
        function(*case) if Mark not in map(type, case) else UNSURE
        for case in (zip(*values, strict=True) if columns else [()])
    ]
    return Coded.of(results, codes)
