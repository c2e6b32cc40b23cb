"""Checked terms in plain words. Brackets stay wherever the words alone could be grouped two ways."""

from collections.abc import Iterable

from markupsafe import Markup, escape

from validator.authoring.book.anchors import Anchors
from validator.language import terms
from validator.language.declarations import Fact, Origin, Shape
from validator.language.terms import Term
from validator.reports.pages import words
from validator.values.display import for_people
from validator.values.types import TRUTH, ListOf, Text, Type

_SIGNS = {"+": "plus", "-": "minus", "*": "times", "/": "divided by"}
_LISTS = {"and": "all of these hold:", "or": "at least one of these holds:"}
_LIST_FORMS = {"all of": _LISTS["and"], "any of": _LISTS["or"]}
_WITHOUT_ARTICLE = (*_LIST_FORMS, "unknown because")


class Prose:
    def __init__(self, anchors: Anchors) -> None:
        self._link = anchors.link

    def block(self, term: Term) -> Markup:
        """With `and`, `or` and the rows of a decision set out as lists."""
        if isinstance(term, terms.Apply) and term.builtin.phrase in _LISTS:
            return _LISTS[term.builtin.phrase] + _list("ul", map(self.block, term.operands))
        if isinstance(term, terms.Apply) and term.operator.words in _LIST_FORMS:
            items = term.operands[0]
            if isinstance(items, terms.Items):
                return _LIST_FORMS[term.operator.words] + _list("ul", map(self.block, items.items))
        if isinstance(term, terms.Choice) and not _is_fallback(term):
            rows = [
                Markup("if {}, then {};").format(self.inline(condition), self.inline(result))
                for condition, result in term.rows
            ]
            otherwise = Markup("otherwise, {}.").format(self.inline(term.otherwise))
            return "the first of these that applies:" + _list("ol", [*rows, otherwise])
        return self.inline(term)

    def inline(self, term: Term) -> Markup:
        match term:
            case terms.Constant() if isinstance(term.type, Text):
                return Markup("“{}”").format(term.value)
            case terms.Constant():
                return escape(term.span.words.strip('"“”'))
            case terms.Variable():
                return escape(words(term.span.words))
            case terms.Field():
                return self._field(term)
            case terms.Given():
                return self.inline(term.field) + " is given"
            case terms.Call():
                name = self._owned(
                    term, term.record, self._link(term.definition, words(term.definition.name))
                )
                return name + self._inputs(term.definition.parameters, term.arguments)
            case terms.Apply():
                return self._apply(term)
            case terms.Items():
                return Markup("({})").format(Markup("; ").join(map(self.inline, term.items)))
            case terms.Each():
                return self._each(term)
            case terms.Choice() if _is_fallback(term):
                fact, fallback = self.inline(term.rows[0][1]), self._grouped(term.otherwise)
                return Markup("{} if it is given, and otherwise {}").format(fact, fallback)
            case terms.Rows():
                return self._link(term.table, words(term.table.name))
            case terms.Lookup():
                day = " on " + self._grouped(term.day) if term.day else ""
                table = self._link(term.table, words(term.table.name))
                return "the table of " + table + self._inputs(term.table.shape.keys, term.keys) + day
            case terms.Wording():
                pieces = (
                    piece if isinstance(piece, str) else Markup("[{}]").format(self.inline(piece[0]))
                    for piece in term.pieces
                )
                return Markup("“{}”").format(Markup().join(pieces))
        return self.block(term)

    def nature(self, fact: Fact) -> Markup:
        """A fact's type, limits and default."""
        item = fact.type.item if isinstance(fact.type, ListOf) else fact.type
        parts: list[str] = [_type(fact.type), *(["whole"] if fact.whole else [])]
        if fact.origin is Origin.GROUPED and fact.rows:
            parts.append(f"grouped by {words(' and '.join(fact.rows.keys))}")
        parts += (f"{limit.phrase} {for_people(limit.value, item)}" for limit in fact.limits)
        if fact.no_range_because:
            parts.append(f"with no range ({fact.no_range_because})")
        if fact.recorded:
            parts.append("if absent, as on record")
        if fact.default:
            parts.append("by default " + self.inline(fact.default.body))
        if fact.empty_by_default:
            parts.append("by default empty")
        return Markup(", ").join(parts)

    def _field(self, term: terms.Field) -> Markup:
        if term.fact.origin is Origin.PRECEDING:
            return "the preceding " + self.inline(term.record)
        name = self._link(term.fact, words(term.fact.name))
        if isinstance(term.record, terms.Lookup):
            return Markup("the {} in {}").format(name, self.inline(term.record))
        return self._owned(term, term.record, name)

    def _owned(self, term: Term, owner: Term | None, name: Markup) -> Markup:
        if owner is None or owner.span == term.span:  # The rule leaves the owner unsaid.
            return name
        return Markup("{}’s {}").format(self._grouped(owner), name)

    def _inputs(self, names: Iterable[str], values: tuple[Term, ...]) -> Markup:
        pairs = [
            self.inline(value) if value.span.words == name else f"{words(name)}: " + self.inline(value)
            for name, value in zip(names, values, strict=True)
        ]
        return Markup(" ({})").format(Markup("; ").join(pairs)) if pairs else Markup()

    def _each(self, term: terms.Each) -> Markup:
        if term.source.span.words == term.variable:
            rows = "each " + self._link(getattr(term.source, "fact", None), words(term.variable))
        else:
            rows = f"each {words(term.variable)} in " + self._grouped(term.source)
        if term.condition:
            rows += " where " + self.inline(term.condition)
        if isinstance(term.body, terms.Variable) and term.body.span.words == term.variable:
            return Markup("({})").format(rows)
        return Markup("({}, for {})").format(self.inline(term.body), rows)

    def _apply(self, term: terms.Apply) -> Markup:
        phrase, first = term.operator.words, term.operands[0]
        if phrase == "is not given" and isinstance(first, terms.Given):
            return self.inline(first.field) + " is not given"
        operands = [self.inline(o) if _reads_plainly(term, o) else self._grouped(o) for o in term.operands]
        if _is_prefix(term):
            opening = {"not": "it is not so that", "-": "minus"}.get(phrase, f"the {phrase}")
            opening = phrase if phrase in _WITHOUT_ARTICLE else opening
            return f"{opening} " + Markup(" and ").join(operands)
        if len(operands) == 1:
            return operands[0] + f" {phrase}"
        return escape(f" {_SIGNS.get(phrase, phrase)} ").join(operands)

    def _grouped(self, term: Term) -> Markup:
        closed = (
            isinstance(term, terms.Apply)
            and _is_prefix(term)
            and term.operator.words.endswith((" of", " in"))
        )
        compound = isinstance(term, terms.Apply | terms.Choice | terms.Given)
        if compound and not (closed and isinstance(term.parts[0], terms.Items | terms.Each)):
            return Markup("({})").format(self.inline(term))
        return self.inline(term)


def _reads_plainly(outer: terms.Apply, operand: Term) -> bool:
    """Whether an operand can go without brackets."""
    phrase = outer.operator.words
    inner = operand.operator.words if isinstance(operand, terms.Apply) else None
    if phrase in _LISTS:
        return inner not in (*_LISTS, "not") and not isinstance(operand, terms.Choice)
    if _is_prefix(outer) or not isinstance(operand, terms.Apply):
        return False
    if outer.type == TRUTH:
        return operand.type != TRUTH
    chained = {phrase, inner} <= {"+", "-"} or phrase == inner == "*"
    return chained and operand is outer.operands[0] and not _is_prefix(operand)


def _is_prefix(term: terms.Apply) -> bool:
    return term.operator.start == term.span.start


def _is_fallback(term: terms.Choice) -> bool:
    """Written with `or failing that`, whose one row tests the very fact that it gives."""
    condition, result = term.rows[0]
    return isinstance(condition, terms.Given) and condition.field is result


def _list(tag: str, items: Iterable[Markup]) -> Markup:
    return Markup("<{0}>{1}</{0}>").format(tag, Markup().join(map(Markup("<li>{}</li>").format, items)))


def _type(type_: Type) -> str:
    match type_:
        case Shape():
            return "a section"
        case ListOf(Shape() as row):
            return f"a list, one row for each {words(row.name)}"
        case ListOf(item):
            return f"a list, each {_type(item)}"
        case Text(choices, closed) if choices:
            return f"{'one' if closed else 'usually one'} of " + ", ".join(
                f"“{choice}”" for choice in choices
            )
    return str(type_)
