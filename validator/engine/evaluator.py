"""The reference evaluator: it walks a checked term, and gives an exact value or an Unknown."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import pairwise
from typing import Any, Self

from validator import limits
from validator.documents.records import Record
from validator.engine.lookups import keys_in_words
from validator.engine.matching import LONG_LIST, match_in
from validator.engine.pool import Pool
from validator.language import terms
from validator.language.declarations import SUBJECT, Definition, Fact, Origin, Shape
from validator.rulebooks.rulebook import Rulebook
from validator.rulebooks.tables import Tables
from validator.values.calendar import Calendar, Holiday
from validator.values.dates import long_date
from validator.values.display import for_people
from validator.values.logic import Truth, all_of
from validator.values.types import Text
from validator.values.unknown import Cause, Gap, Maybe, Path, Unknown, Value, gaps_in, one_of, undefined

Variables = dict[str, Value]
_GAPS_CARRIED = 20


class Evaluator:
    def __init__(self, tables: Tables, calendar: Calendar) -> None:
        self.tables = tables
        self.calendar = calendar
        self._memo: dict[Any, Any] = {}  # For definitions that are about no record.
        # Totals over a list too long to hold, worked out as its rows went by, and the holidays they met.
        self.totals: dict[terms.Term, tuple[Value, tuple[Holiday, ...]]] = {}

    @classmethod
    def of(cls, rulebook: Rulebook) -> Self:
        return cls(rulebook.tables, rulebook.calendar())

    def afresh(self) -> "Evaluator":
        """One that remembers nothing but the totals."""
        evaluator = Evaluator(self.tables, self.calendar.afresh())
        evaluator.totals = self.totals
        return evaluator

    def evaluate(self, term: terms.Term, variables: Variables) -> Value:
        return _MEANINGS[type(term)](self, term, variables)

    def about(self, term: terms.Term, record: Record) -> Value:
        return self.evaluate(term, {SUBJECT: record})

    def wording(self, term: terms.Term, record: Record) -> str:
        """A message, with "(unknown)" for each value in it that is not known."""
        return for_people(self.about(term, record), term.type)

    def records(self, shape: Shape, document: Record) -> Iterator[Record | Unknown]:
        """Every record of a shape in the document, and an Unknown for each list that is absent."""
        if shape.parent is None or shape.holder is None:
            yield document
            return
        for parent in self.records(shape.parent, document):
            held = parent if isinstance(parent, Unknown) else self.read(parent, shape.holder)
            yield from held if isinstance(held, list) else [held]

    # Facts

    def read(self, record: Record, fact: Fact) -> Value:
        """What the document states; or else the record; or else the default; or else an Unknown."""
        if fact.name in record.values:
            return record.values[fact.name]
        if fact.recorded:
            value = self.call(fact.recorded, record.enclosing(fact.recorded.subject), ())
            if not isinstance(value, Unknown):
                return value
        if fact.carried:
            return self._brought_forward(record, fact)
        if fact.default:
            return self.call(fact.default, record, ())
        if fact.origin is Origin.PRECEDING:
            earlier = self._preceding(record)
            return none_before(record.shape) if earlier is None else earlier
        if isinstance(fact.type, Shape):
            return record.memo.setdefault(fact, Record(fact.type, {}, record, (*record.path, fact.name)))
        if fact.rows and fact.rows.members:
            if fact not in record.memo:
                record.memo[fact] = self._groups(record, fact.rows, fact.rows.members)
            return record.memo[fact]
        if fact.empty_by_default:
            return []
        return not_stated(fact, record.subject or "", record.path)

    def _brought_forward(self, row: Record, fact: Fact) -> Value:
        """Goes back to the last row that is worked out, and then forward in a loop, however long the list."""
        assert fact.default is not None
        assert fact.carried is not None
        waiting: list[tuple[Record, Record | Unknown | None]] = []
        reached: Record | Unknown | None = row
        while isinstance(reached, Record) and fact not in reached.memo:
            # Only a row that looks ahead finds this still here.
            reached.memo[fact] = undefined(f"{fact.name} depends on itself, through a later row"), ()
            waiting.append((reached, reached := self._preceding(reached)))
        skipped = self.calendar.skipped
        for later, earlier in reversed(waiting):
            mark = len(skipped)
            if isinstance(earlier, Record):
                value = self.call(fact.carried, earlier, ())
            else:
                value = self.call(fact.default, later, ()) if earlier is None else earlier
            later.memo[fact] = _bounded(value, fact), tuple(dict.fromkeys(skipped[mark:]))
            del skipped[mark:]
        value, holidays = row.memo[fact]
        skipped += holidays
        return value

    def _preceding(self, row: Record) -> Record | Unknown | None:
        shape, parent = row.shape, row.parent
        assert parent is not None
        assert shape.holder is not None
        if shape.order is None:
            return Pool.of(parent, shape.holder, parent.values[shape.holder.name]).preceding(row, self.call)
        if shape.preceding not in parent.memo:
            ranks = {
                other: self.read(other, shape.facts[shape.order])
                for other in parent.values[shape.holder.name]
            }
            gaps = gaps_in(ranks.values())
            parent.memo[shape.preceding] = (
                dict.fromkeys(ranks, Unknown(gaps))
                if gaps
                else {later: earlier for earlier, later in pairwise(sorted(ranks, key=ranks.__getitem__))}
            )
        earlier: Record | Unknown | None = parent.memo[shape.preceding].get(row)
        return earlier

    def _groups(self, parent: Record, shape: Shape, members: Fact) -> list[Record] | Unknown:
        rows = self.read(parent, parent.shape.facts[members.name])
        if isinstance(rows, Unknown):
            return rows
        groups: dict[tuple[Value, ...], Record] = {}
        keys = [tuple(self.read(row, row.shape.facts[key]) for key in shape.keys) for row in rows]
        if gaps := gaps_in(value for key in keys for value in key):
            return Unknown(gaps)
        for row, key in zip(rows, keys, strict=True):
            if key not in groups:  # A group stands where its first row does.
                groups[key] = Record(
                    shape, {**dict(zip(shape.keys, key, strict=True)), members.name: []}, parent, row.path
                )
            groups[key].values[members.name].append(row)
        return list(groups.values())

    def candidates(self, term: terms.Each, items: list[Value], variables: Variables) -> list[Value]:
        """For a look-up: the rows in reach, less any that an index shows cannot meet the condition."""
        source, is_short = term.source, len(items) < LONG_LIST
        if (
            not isinstance(source, terms.Field)
            or not source.fact.rows
            or (is_short and not source.fact.shared)
        ):
            return items
        holder = self.evaluate(source.record, variables)
        pool = Pool.of(holder, source.fact, items)
        if (is_short and len(pool.lists) == 1) or (match := match_in(term)) is None:
            return items
        wanted = self.evaluate(match.wanted, variables)
        return pool.candidates(
            term, wanted, holder, lambda row: self.evaluate(match.key, {term.variable: row})
        )

    # Definitions

    def call(self, definition: Definition, record: Record | None, arguments: tuple[Value, ...]) -> Value:
        memo = self._memo if record is None else record.memo
        key = (definition, *map(memo_key, arguments)) if arguments else definition
        skipped = self.calendar.skipped
        if (known := memo.get(key)) is not None:
            skipped += known[1]
            return known[0]
        mark = len(skipped)
        variables = dict(zip(definition.parameters, arguments, strict=True))
        variables[SUBJECT] = record
        value = self.evaluate(definition.body, variables)
        memo[key] = value, tuple(dict.fromkeys(skipped[mark:]))
        return value

    # One method for each kind of term

    def _constant(self, term: terms.Constant, _: Variables) -> Value:
        return term.value

    def _variable(self, term: terms.Variable, variables: Variables) -> Value:
        value = variables[term.name]
        for _ in range(term.levels_up):
            value = value if isinstance(value, Unknown) else value.parent
        return value

    def _field(self, term: terms.Field, variables: Variables) -> Value:
        record = self.evaluate(term.record, variables)
        return Unknown(record.gaps) if isinstance(record, Unknown) else self.read(record, term.fact)

    def _given(self, term: terms.Given, variables: Variables) -> Truth:
        record = self.evaluate(term.field.record, variables)
        if isinstance(record, Unknown):
            return Unknown(record.gaps)
        if term.field.fact.origin is Origin.PRECEDING:
            earlier = self._preceding(record)
            return earlier if isinstance(earlier, Unknown) else earlier is not None
        return term.field.fact.name in record.values

    def _call(self, term: terms.Call, variables: Variables) -> Value:
        record = self.evaluate(term.record, variables) if term.record else None
        if isinstance(record, Unknown):
            return Unknown(record.gaps)
        return self.call(
            term.definition, record, tuple([self.evaluate(a, variables) for a in term.arguments])
        )

    def _apply(self, term: terms.Apply, variables: Variables) -> Value:
        if term in self.totals:
            value, holidays = self.totals[term]
            self.calendar.skipped += holidays
            return value
        builtin, operands, all_known = term.builtin, [], True
        for operand in term.operands:
            value = self.evaluate(operand, variables)
            if value is builtin.settled_by:
                return value
            all_known = all_known and not isinstance(value, Unknown)
            operands.append(value)
        meaning = builtin.meaning if all_known else builtin.uncertain
        if meaning is None:
            return Unknown(gaps_in(operands))
        try:
            if builtin.needs_calendar:
                return meaning(self.calendar, [operand.type for operand in term.operands], *operands)
            return meaning(*operands)
        except (ArithmeticError, ValueError) as fault:
            return no_value(term, fault)

    def _items(self, term: terms.Items, variables: Variables) -> Value:
        return [self.evaluate(item, variables) for item in term.items]

    def _each(self, term: terms.Each, variables: Variables) -> Value:
        source = self.evaluate(term.source, variables)
        if isinstance(source, Unknown):
            return Unknown(source.gaps)
        return self.listed(term, self.candidates(term, source, variables), variables)

    def listed(self, term: terms.Each, items: list[Value], variables: Variables) -> list[Value]:
        results, inner = [], dict(variables)
        for item in items:
            inner[term.variable], belongs = item if isinstance(item, Maybe) else (item, True)
            if term.condition:
                belongs = all_of((belongs, self.evaluate(term.condition, inner)))
            if belongs is not False:
                value = self.evaluate(term.body, inner)
                results.append(value if belongs is True else Maybe(value, belongs))
        return results

    def _choice(self, term: terms.Choice, variables: Variables) -> Value:
        """A row that may or may not hold leaves its value open, beside those of the rows below it."""
        doubts, candidates, last = [], [], term.otherwise
        for condition, result in term.rows:
            holds = self.evaluate(condition, variables)
            if holds is True:
                last = result
                break
            if holds is not False:
                doubts.append(holds)
                candidates.append(self.evaluate(result, variables))
        value = self.evaluate(last, variables)
        return one_of([*candidates, value], gaps_in(doubts)) if doubts else value

    def _rows(self, term: terms.Rows, _: Variables) -> Value:
        return self.tables[term.table.name]

    def _lookup(self, term: terms.Lookup, variables: Variables) -> Value:
        key = tuple([self.evaluate(part, variables) for part in term.keys])
        day = self.evaluate(term.day, variables) if term.day else None
        if gaps := gaps_in((*key, day)):
            return Unknown(gaps)
        if row := self.tables[term.table.name].find(key, day):
            return row
        if day and not self.tables[term.table.name].covers(day):  # The key is beside the point.
            return Unknown((Gap(Cause.TABLE, term.table.name, long_date(day)),))
        wanted = keys_in_words(term.table.shape, key, term)
        when = f" on {for_people(day, term.day.type)}" if term.day else ""
        return Unknown((Gap(Cause.TABLE, term.table.name, f"{wanted}{when}".removeprefix(" on ")),))

    def _wording(self, term: terms.Wording, variables: Variables) -> Value:
        words, values = [], []
        for piece in term.pieces:
            if isinstance(piece, str):
                words.append(piece)
            else:
                values.append(self.evaluate(piece[0], variables))
                words.append(for_people(values[-1], piece[1]))
        gaps = gaps_in(values)
        return Unknown(gaps, wording="".join(words)) if gaps else "".join(words)


def _bounded(value: Value, fact: Fact) -> Value:
    """So that what is carried cannot grow without limit from row to row."""
    figures = (value.low, value.high) if isinstance(value, Unknown) else (value,)
    sizes = (max(abs(f.numerator), f.denominator).bit_length() for f in figures if isinstance(f, Fraction))
    if max(sizes, default=0) > limits.RESULT_BITS:
        return undefined(f"{fact.name} is out of range")
    if isinstance(value, Unknown) and len(value.gaps) > _GAPS_CARRIED:
        return Unknown(value.gaps[:_GAPS_CARRIED])
    return value


def not_stated(fact: Fact, subject: str, record: Path) -> Unknown:
    choices = frozenset(fact.type.choices) if isinstance(fact.type, Text) and fact.type.closed else None
    gap = Gap(Cause.FACT, fact.name, subject, (*record, fact.name))
    return Unknown((gap,), fact.bound(lower=True), fact.bound(lower=False), choices)


def none_before(shape: Shape) -> Unknown:
    return undefined(f"no {shape.name} comes before the first")


def no_value(term: terms.Term, fault: ArithmeticError | ValueError) -> Unknown:
    if isinstance(fault, ZeroDivisionError):
        return undefined(f"'{term.span.words}' divides by zero")
    if isinstance(fault, OverflowError | ValueError):
        return undefined(f"'{term.span.words}' is out of range")
    return undefined(f"'{term.span.words}' has no value, as {fault}")


def memo_key(argument: Value) -> Any:
    """Two printed figures of equal value are different arguments if their precision differs."""
    if isinstance(argument, list | Maybe):
        return tuple(map(memo_key, argument))
    return argument, getattr(argument, "step", None)


_MEANINGS: dict[type, Callable[[Evaluator, Any, Variables], Value]] = {
    terms.Constant: Evaluator._constant,
    terms.Variable: Evaluator._variable,
    terms.Field: Evaluator._field,
    terms.Given: Evaluator._given,
    terms.Call: Evaluator._call,
    terms.Apply: Evaluator._apply,
    terms.Items: Evaluator._items,
    terms.Each: Evaluator._each,
    terms.Choice: Evaluator._choice,
    terms.Rows: Evaluator._rows,
    terms.Lookup: Evaluator._lookup,
    terms.Wording: Evaluator._wording,
}
