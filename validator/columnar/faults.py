"""The faults of a document that is unsound outside its long list, with those of the list among them."""

from functools import partial

from validator.columnar.keys import KeySet
from validator.columnar.rows.long_list import LongList
from validator.columnar.scanner import Scanner
from validator.documents.records import Record
from validator.language.declarations import DOCUMENT_EXTRAS, Shape
from validator.values.dates import DayOfYear


def refuse_in_order(long_list: LongList, shape: Shape, year_opening: DayOfYear) -> None:
    """Raises what the binder would, if it were given the whole document."""
    scanner = Scanner(long_list, Record(shape, {}, None, ()), year_opening)
    bind = partial(scanner.binder.record, shape=shape, parent=None, path=(), extras=DOCUMENT_EXTRAS)
    fields = list(long_list.source.data.items())
    place = [name for name, _ in fields].index(long_list.fact.name)
    bind(dict(fields[:place]))
    for _ in KeySet(scanner).admitted(len, lambda _: None):
        pass
    bind(dict(fields[place + 1 :]))
    scanner.binder.finish()
