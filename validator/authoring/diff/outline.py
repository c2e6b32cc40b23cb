"""An arrangement as named entries, each with what it means and how it is worded."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from validator.authoring.diff.forms import Form, plain, series
from validator.authoring.diff.reduction import (
    CALENDAR,
    YEARS,
    Key,
    Reducer,
    cited,
    is_printed,
    type_form,
    words_of,
)
from validator.language.declarations import Definition, Fact, Origin, Provision, Shape
from validator.language.finding_shape import FINDING
from validator.language.model import Arrangement, Extract, Kind, Purpose, Rule
from validator.language.spans import Span
from validator.language.terms import Term
from validator.values.dates import MONTHS
from validator.values.display import for_people
from validator.values.types import YEAR, ListOf

Aspects = dict[str, Form | None]


@dataclass
class Entry:
    key: Key
    span: Span | None
    meaning: Aspects
    wording: Aspects
    uses: set[Key] = field(default_factory=set)  # By its meaning, not its wording.


def outline(arrangement: Arrangement) -> dict[Key, Entry]:
    entries: dict[Key, Entry] = {}
    for entry in _Outliner(arrangement).entries():
        name, count = entry.key.name, 1
        while entry.key in entries:  # Such as two fills of one fact, which are tried in order.
            count += 1
            entry.key = entry.key._replace(name=f"{name} ({count})")
        entries[entry.key] = entry
    return entries


def _text(text: str | None) -> Form | None:
    return plain(f'"{" ".join(text.split())}"') if text else None


def _texts(texts: list[str] | tuple[str, ...]) -> Form:
    return series([form for form in map(_text, texts) if form], unordered=True)


def _flag(holds: bool) -> Form:
    return plain("yes" if holds else "no")


class _Outliner:
    def __init__(self, arrangement: Arrangement) -> None:
        self._arrangement = arrangement
        self._reducer = Reducer(arrangement)

    def entries(self) -> Iterator[Entry]:
        arrangement = self._arrangement
        heading = {"title": _text(arrangement.title), "source": _text(arrangement.source)}
        yield Entry(Key("", "heading", ""), None, {}, heading | {"notices": _texts(arrangement.notices)})
        day, month = arrangement.year_opening.day, MONTHS[arrangement.year_opening.month - 1]
        yield Entry(YEARS, None, {"": plain(f"{day} {month}")}, {})
        if days := arrangement.business_days:
            uses = {Key("", "table", table.name) for table in days}
            tables: Aspects = {"holidays": plain(days.holidays.name), "years": plain(days.years.name)}
            yield Entry(CALENDAR, None, tables, {}, uses)
        for table in arrangement.tables.values():
            meaning = {"dated": _flag(table.shape.dated), **self._arranged(table.shape)}
            wording = {"description": _text(table.description)}
            yield self._entry(Key("", "table", table.name), table, meaning, wording)
            yield from self._members(table.shape)
        yield from map(self._definition, arrangement.definitions.values())
        for kind in arrangement.kinds.values():
            yield from self._kind(kind)
        yield from map(self._extract, arrangement.extracts)
        for clause in arrangement.clauses.values():
            wording = {"title": _text(clause.title), "not checked because": _texts(clause.unchecked)}
            wording["readings"] = _texts(clause.readings)
            yield Entry(Key("", "clause", clause.reference), clause.span, {}, wording)

    def _entry(self, key: Key, provision: Provision, meaning: Aspects, wording: Aspects) -> Entry:
        """It uses all that has been reduced since the entry before it."""
        uses, self._reducer.uses = self._reducer.uses, set()
        readings = [text for each in (provision, *provision.overrides) for text in each.readings]
        usual = {"clause": plain(provision.clause or "none"), "readings": _texts(readings)}
        return Entry(key, provision.span, meaning, usual | wording, uses)

    def _form(self, term: Term | None, *, printed: bool = False) -> Form | None:
        return self._reducer.form(term, printed=printed) if term else None

    def _kind(self, kind: Kind) -> Iterator[Entry]:
        main: Aspects = {"main list": plain(kind.main_list.name) if kind.main_list else None}
        yield self._entry(Key(kind.name, "kind", ""), kind, main, {"description": _text(kind.description)})
        yield from (self._rule(kind, rule) for rule in kind.rules)
        for shape in (kind.shape, *kind.shape.descendants()):
            yield from self._members(shape)
        meaning: Aspects
        for refusal in kind.refusals:
            meaning = {"about": self._reducer.subject(refusal.subject), "": self._form(refusal.condition)}
            key = Key(kind.name, "refusal", f"when {words_of(refusal.condition.span)}")
            yield self._entry(key, refusal, meaning, {"message": plain(words_of(refusal.message.span))})
        for figure in kind.figures:
            meaning = {"": self._form(figure.value), "relied on when": self._form(figure.condition)}
            key = self._reducer.key("figure", figure.subject, figure.name)
            yield self._entry(key, figure, meaning, {"fixed by": _text(figure.fixed_by)})
        for fill in kind.fills:
            meaning = {"": self._form(fill.value), "when": self._form(fill.condition)}
            meaning["only suggested"] = _flag(fill.is_suggestion)
            self._reducer.use(fill.subject, fill.fact)
            yield self._entry(self._reducer.key("fill", fill.subject, fill.fact.name), fill, meaning, {})
        for report in kind.reports:
            meaning = {"": self._form(report.value), "when": self._form(report.condition)}
            if hasattr(report.value.type, "dimension"):  # The output gives the bare number.
                meaning["given as"] = type_form(report.value.type)
            yield self._entry(Key(kind.name, "reported value", report.name), report, meaning, {})

    def _extract(self, extract: Extract) -> Entry:
        meaning: Aspects = {"order": plain(extract.largest_first or "the file's")}
        for number, drawing in enumerate(extract.drawings, 1):
            part, names = f"part {number}: " * (len(extract.drawings) > 1), (drawing.variable, FINDING.name)
            terms = {"rows": drawing.source, "where": drawing.condition, **drawing.columns}
            meaning |= {part + name: self._reducer.form(term, names) for name, term in terms.items() if term}
            meaning[f"{part}that fail"] = series([plain(rule.id) for rule in drawing.failing])
        key = Key(extract.kind.name if extract.kind else "", extract.use.value, extract.name)
        return self._entry(key, extract, meaning, {"description": _text(extract.description)})

    def _rule(self, kind: Kind, rule: Rule) -> Entry:
        meaning: Aspects = {
            "about": self._reducer.subject(rule.subject),
            "cross-check": _flag(rule.purpose is Purpose.CROSS_CHECK),
            "conditions": series([self._reducer.step(step) for step in rule.guards]),
            "requirements": series([self._reducer.step(step) for step in rule.requirements], unordered=True),
        }
        wording = {
            "clause": plain(rule.citation),
            "statement": _text(rule.statement),
            "pointing at": plain(words_of(rule.pointer.span)) if rule.pointer else None,
            "messages": series([plain(words_of(step.message.span)) for step in rule.steps if step.message]),
        }
        if rule.amendments:
            meaning["amendments"] = series([self._amendment(amendment) for amendment in rule.amendments])
            wording["statements as amended"] = _texts([amendment.statement for amendment in rule.amendments])
        name = f'{rule.id} about "{rule.about}"' if rule.about else rule.id
        return self._entry(Key(kind.name, "rule", name), rule, meaning, wording)

    def _amendment(self, amendment: Rule) -> Form:
        guards = series([self._reducer.step(step) for step in amendment.guards])
        requirements = series([self._reducer.step(step) for step in amendment.requirements], unordered=True)
        words = "; ".join(part.words for part in (*guards.parts, *requirements.parts))
        return cited(Form("amendment", (guards, requirements), words), amendment.citations)

    def _members(self, shape: Shape) -> Iterator[Entry]:
        yield from (self._fact(shape, fact) for fact in shape.facts.values())
        yield from map(self._definition, shape.definitions.values())
        if shape.preceding and shape.order:
            uses = {self._reducer.key("fact", shape, shape.order)}
            yield Entry(self._reducer.key("fact", shape, shape.preceding.name), None, {}, {}, uses)
        elif shape.preceding:
            ranks = series([self._reducer.form(each.body) for each in shape.preceding.ranked_by])
            key = self._reducer.key("fact", shape, shape.preceding.name)
            yield self._entry(key, shape.preceding, {"in order of": ranks}, {})

    def _definition(self, definition: Definition) -> Entry:
        meaning: Aspects = {
            "inputs": series([type_form(type_) for type_ in definition.parameters.values()]),
            "": self._reducer.form(definition.body, tuple(definition.parameters)),
        }
        key = self._reducer.key("definition", definition.subject, definition.name)
        return self._entry(key, definition, meaning, {})

    def _fact(self, shape: Shape, fact: Fact) -> Entry:
        key = self._reducer.key("fact", shape, fact.name)
        if fact.origin is Origin.GROUPED and shape.members and shape.members.rows and shape.parent:
            # A group's facts are copies, and their changes are told where they are declared.
            declared = shape.parent if fact is shape.members else shape.members.rows
            if fact is shape.members or fact.name in shape.keys:
                return Entry(key, None, {}, {}, {self._reducer.key("fact", declared, fact.name)})
        single = fact.type.item if isinstance(fact.type, ListOf) else fact.type
        default = self._form(fact.default.body, printed=is_printed(single)) if fact.default else None
        limits = [Form(limit, words=f"{limit[0]} {for_people(limit.value, single)}") for limit in fact.limits]
        meaning: Aspects = {
            "type": type_form(fact.type),
            "limits": series(sorted(limits, key=lambda limit: limit.words), unordered=True),
            "whole": _flag(fact.whole),
            "shared between files": plain("on request") if fact.only_on_request else _flag(fact.shared),
            "default": plain("empty") if fact.empty_by_default else default,
            "recorded as": self._form(fact.recorded.body) if fact.recorded else None,
        }
        if fact.carried and shape.order:
            meaning["carried from the preceding row"] = self._form(fact.carried.body)
            self._reducer.use(shape, shape.facts[shape.order])
            meaning["in order of"] = plain(shape.order)
        if fact.inner:
            meaning |= self._arranged(fact.inner)
        if single == YEAR:
            self._reducer.uses.add(YEARS)
        wording = {"description": _text(fact.description), "no range because": _text(fact.no_range_because)}
        return self._entry(key, fact, meaning, wording)

    def _arranged(self, shape: Shape) -> Aspects:
        for name in shape.keys:
            self._reducer.use(shape, shape.facts[name])
        if shape.members:
            self._reducer.use(shape, shape.members)
        return {
            "keyed by": plain(" and ".join(shape.keys)) if shape.keys else None,
            "in order of": plain(shape.order) if shape.order else None,
            "groups": plain(shape.members.name) if shape.members else None,
        }
