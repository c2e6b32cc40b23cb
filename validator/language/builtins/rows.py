"""Where a row stands: what a finding needs in order to name another row."""

from fractions import Fraction

from validator.language.builtins.entry import Builtin, Mismatch, TypeRule
from validator.language.declarations import Shape
from validator.values.types import NUMBER, TEXT, Type


def _of_a_row(gives: Type) -> TypeRule:
    def rule(given: Type) -> Type:
        if not (isinstance(given, Shape) and given.holder and given.holder.rows and not given.members):
            raise Mismatch("a row of one of the document's lists")
        return gives

    return rule


ENTRIES = [
    Builtin("file of", _of_a_row(TEXT), lambda row: row.read_from.file),
    Builtin("place of", _of_a_row(TEXT), lambda row: row.place),
    Builtin("position of", _of_a_row(NUMBER), lambda row: Fraction(row.path[-1] + 1)),
]
