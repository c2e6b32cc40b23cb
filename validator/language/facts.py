"""Declarations of facts, sections, lists, groups and tables, made into shapes."""

from collections.abc import Callable
from dataclasses import replace

from validator.errors import listed, quoted, suggestion
from validator.language import syntax
from validator.language.declarations import (
    DOCUMENT_EXTRAS,
    FIRST_DAY,
    LAST_DAY,
    RECORD_EXTRAS,
    Definition,
    Fact,
    Limit,
    Origin,
    Shape,
)
from validator.language.expressions import ExpressionChecker
from validator.language.quantities import Units
from validator.language.scope import Scope
from validator.language.terms import Constant
from validator.values.types import DATE, NEVER_KNOWN, PERIOD, TEXT, YEAR, ListOf, Quantity, Text, Type

_BOUNDS = ("at least", "at most", "above", "below")
_LIST_OPTIONS = (
    "by default empty",
    "in order of",
    "the main list",
    "recognised by its header",
    "shared between files",
    "shared between files on request",
)


class FactDeclarer:
    """`defer` is handed each default, to be checked once all names are known."""

    def __init__(
        self,
        units: Units,
        checker: ExpressionChecker,
        defer: Callable[[Definition, syntax.Expression, Type | None], None],
    ) -> None:
        self._units = units
        self._checker = checker
        self._defer = defer

    def declare(self, node: syntax.Member, shape: Shape) -> Fact:
        if isinstance(node, syntax.Fact):
            fact = self._value(node, shape)
            return _narrowed(shape, fact, node) or add_fact(shape, fact)
        fact = self._holder(node, shape)
        assert fact.inner is not None
        for member in node.members:
            self.declare(member, fact.inner)
        if isinstance(node, syntax.List):
            _refuse_other_options(node.options, _LIST_OPTIONS, "a list")
            fact.empty_by_default |= has_option(node, "by default empty")
            fact.only_on_request |= has_option(node, "shared between files on request")
            fact.shared |= fact.only_on_request or has_option(node, "shared between files")
            if fact.shared and shape.parent:
                raise node.name.span.error("Only a list of the document itself can be shared between files.")
            self._arrange(node, fact.inner)
        return fact

    def table(self, node: syntax.List) -> Shape:
        _refuse_other_options(node.options, ("dated",), "a table")
        shape = Shape(node.item.text, dated=has_option(node, "dated"))
        if not (node.keys or shape.dated):
            raise node.name.span.error(
                "Nothing tells this table's rows apart.", "Add 'keyed by ...' or ', dated'."
            )
        if shape.dated:
            add_fact(shape, Fact(node.span, FIRST_DAY, DATE, "The first day on which the row is in force"))
            add_fact(shape, Fact(node.span, LAST_DAY, DATE, "The last day on which the row is in force"))
        for member in node.members:
            if not isinstance(member, syntax.Fact):
                raise member.span.error("A table holds only facts.")
            self.declare(member, shape)
        self._arrange(node, shape)
        return shape

    def group(self, node: syntax.Group, rows: Shape) -> Fact:
        assert rows.parent is not None
        assert rows.holder is not None
        shape = Shape(node.name.text, rows.parent, keys=tuple(key.text for key in node.keys))
        for key in node.keys:
            add_fact(
                shape, replace(_single_value(key, rows), span=key.span, default=None, origin=Origin.GROUPED)
            )
        shape.members = add_fact(shape, replace(rows.holder, span=node.span, origin=Origin.GROUPED))
        shape.holder = Fact(node.span, f"{node.name.text} groups", ListOf(shape), origin=Origin.GROUPED)
        return add_fact(rows.parent, shape.holder)

    def carried(self, node: syntax.Carry, shape: Shape) -> Fact:
        """Its type is that of its start, and is filled in when that is checked."""
        if not shape.order:
            raise node.subject.span.error(
                "Only an ordered list can carry a value forward.",
                "The whole list must be 'in order of' one fact.",
            )
        name = node.name.text
        description = (
            f"{node.carried.text} of the preceding {shape.name}, starting with {node.start.span.words}"
        )
        fact = add_fact(shape, Fact(node.span, name, NEVER_KNOWN, description, origin=Origin.CARRIED))
        fact.default, fact.carried = (
            Definition(node.span, name, shape, {}),
            Definition(node.span, name, shape, {}),
        )
        self._defer(fact.default, node.start, None)
        self._defer(fact.carried, node.carried, None)
        return fact

    def _holder(self, node: syntax.Section | syntax.List, parent: Shape) -> Fact:
        """A section or list that is declared again gains the new members."""
        is_list = isinstance(node, syntax.List)
        name = node.item.text if isinstance(node, syntax.List) else node.name.text
        earlier = parent.facts.get(node.name.text)
        if earlier and earlier.inner and earlier.inner.name == name and is_list == bool(earlier.rows):
            earlier.description = node.description or earlier.description
            return earlier
        shape = Shape(name, parent)
        shape.holder = Fact(
            node.name.span, node.name.text, ListOf(shape) if is_list else shape, node.description or ""
        )
        return add_fact(parent, shape.holder)

    def _arrange(self, node: syntax.List, shape: Shape) -> None:
        shape.options += tuple(option.span for option in node.options)
        if node.keys:
            shape.keys = tuple(_single_value(key, shape).name for key in node.keys)
        for key in node.keys:
            if shape.facts[key.text].default:
                raise key.span.error("A key cannot have a default: each row must state its own.")
        for option in node.options:
            if isinstance(option.value, syntax.Name):
                shape.preceding = Fact(option.span, f"preceding {shape.name}", shape, origin=Origin.PRECEDING)
                if option.key is None:
                    shape.order = _single_value(option.value, shape).name
                    continue
                for name, type_ in ((option.value, DATE), (option.key, TEXT)):
                    shape.preceding.ranked_by += (ranking := Definition(name.span, name.text, shape, {}),)
                    self._defer(ranking, name, type_)

    def _value(self, node: syntax.Fact, shape: Shape) -> Fact:
        type_ = self._units.type(node.type)
        single = type_.item if isinstance(type_, ListOf) else type_
        allowed = [
            "by default empty" if isinstance(type_, ListOf) else "by default",
            "for the record",
            "often headed",
        ]
        if isinstance(single, Quantity):
            allowed += [*_BOUNDS, "whole", "as printed", "with no range because"]
            single = replace(single, printed=single.printed or has_option(node, "as printed"))
            type_ = ListOf(single) if isinstance(type_, ListOf) else single
        elif single in (DATE, YEAR):
            allowed += _BOUNDS
        elif isinstance(single, ListOf) or single == PERIOD:
            raise node.name.span.error(f"A document cannot state a fact that is {type_}.")
        _refuse_other_options(node.options, tuple(allowed), f"a fact that is {type_}")
        fact = Fact(
            node.name.span, node.name.text, type_, node.description or "", whole=has_option(node, "whole")
        )
        fact.empty_by_default = has_option(node, "by default empty")
        fact.for_the_record = has_option(node, "for the record")
        for option in node.options:
            fact.often_headed += option.texts
            if option.reason is not None:
                fact.no_range_because = option.reason
            elif option.value and option.phrase in _BOUNDS:
                fact.limits += (self._limit(option.phrase, option.value, single),)
            elif option.value:
                fact.default = Definition(option.span, fact.name, shape, {})
                self._defer(fact.default, option.value, type_)
        if fact.limits and fact.no_range_because is not None:
            raise node.name.span.error("This fact has a limit, but also says why it has no range.")
        return fact

    def _limit(self, phrase: str, node: syntax.Expression, type_: Type) -> Limit:
        is_plain = isinstance(node, syntax.Number | syntax.Literal | syntax.Wording)
        if is_plain and isinstance(term := self._checker.of_type(node, type_, Scope()), Constant):
            return Limit(phrase, term.value)
        raise node.span.error(
            "A fact's limit is a plain figure or date.", "To compare two facts, use 'refuse when'."
        )


def has_option(node: syntax.Fact | syntax.List, phrase: str) -> bool:
    return any(option.phrase == phrase for option in node.options)


def _narrowed(shape: Shape, fact: Fact, node: syntax.Fact) -> Fact | None:
    """A text that is declared again with fewer usual values offers only those."""
    earlier = shape.facts.get(fact.name)
    match earlier.type if earlier else None, fact.type:
        case Text(usual, False) as wide, Text(fewer, False) if earlier and fewer and set(fewer) < set(usual):
            if node.options:
                raise node.options[0].span.error("A fact that is declared again keeps its first options.")
            others = tuple(choice for choice in usual if choice not in fewer)
            earlier.type = Text(fewer, also_read=others + wide.also_read)
            earlier.description = fact.description or earlier.description
            return earlier
    return None


def add_fact(shape: Shape, fact: Fact) -> Fact:
    if fact.name in (RECORD_EXTRAS if shape.parent else DOCUMENT_EXTRAS):
        raise fact.span.error(
            f"{quoted(fact.name)} is kept for every document's own use.", "Choose another name."
        )
    if earlier := shape.facts.get(fact.name):
        raise fact.span.error(f"{quoted(fact.name)} is declared twice.", f"The first is at {earlier.span!r}.")
    shape.facts[fact.name] = fact
    return fact


def _single_value(name: syntax.Name, shape: Shape) -> Fact:
    facts = {key: fact for key, fact in shape.facts.items() if not isinstance(fact.type, Shape | ListOf)}
    if name.text not in facts:
        raise name.span.error(
            f"A {shape.name} has no fact called {quoted(name.text)}.", suggestion(name.text, facts)
        )
    return facts[name.text]


def _refuse_other_options(options: tuple[syntax.Option, ...], allowed: tuple[str, ...], what: str) -> None:
    seen = set()
    for option in options:
        if option.phrase not in allowed:
            choices = listed((f"'{phrase}'" for phrase in allowed), "or")
            raise option.span.error(f"'{option.phrase}' does not suit {what}.", f"Use {choices}.")
        if option.phrase in seen:
            raise option.span.error(f"'{option.phrase}' is said twice.")
        seen.add(option.phrase)
