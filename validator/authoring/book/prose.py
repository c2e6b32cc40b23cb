"""Checked terms in plain words. Brackets stay wherever the words alone could be grouped two ways."""

import re
from collections.abc import Callable, Iterable
from itertools import groupby

from markupsafe import Markup, escape

from validator.authoring.book import maths
from validator.authoring.book.anchors import Anchors
from validator.authoring.book.inlining import Inliner, is_fallback, is_figure, is_unsaid, phrase_of
from validator.authoring.book.names import Named, Names, the
from validator.language import terms
from validator.language.builtins.conditions import UNDECIDED
from validator.language.declarations import SUBJECT, Definition, Fact, Origin, Shape
from validator.language.model import Purpose, Rule, Step
from validator.language.terms import Term
from validator.values.display import for_people
from validator.values.types import TRUTH, ListOf, Text, Type

_LEADS = {"and": "all of these hold:", "or": "at least one of these holds:"}
_JOINTS = {"and": "and", "or": "or", "all of": "and", "any of": "or"}
_TESTS = {
    "is held": "can be found from the tables",
    "is not held": "cannot be found from the tables",
    "is known": "can be worked out",
    "is not known": "cannot be worked out",
}
_DENIALS = {"is": "is not", "is one of": "is not one of", "is within": "is not within"}
_VERB = re.compile(r"\b(is|are|was|were|has|have|had|may|must|can|follows|completes|gives)\b")
_LONG = 150  # Characters past which joined conditions are set out as a list.


class Prose:
    """`is_stray` says whether a figure is to be marked as missing from its clause."""

    def __init__(
        self, anchors: Anchors, names: Names, inliner: Inliner, is_stray: Callable[[terms.Constant], bool]
    ) -> None:
        self._link = anchors.link
        self._names = names
        self._inliner = inliner
        self._is_stray = is_stray
        self._maths = maths.Maths(self._leaf, self._rows)

    def block(self, term: Term) -> Markup:
        """With longer conditions set out as lists, and a decision as a table."""
        return self._block(self._inliner(term))

    def inline(self, term: Term) -> Markup:
        return self._inline(self._inliner(term))

    def conditions(self, conditions: Iterable[Term]) -> Markup:
        """All of them must hold."""
        worked = [self._inliner(condition) for condition in conditions]
        return self._block(worked[0]) if len(worked) == 1 else self._set_out("and", worked)

    @staticmethod
    def guard_runs(rule: Rule) -> list[list[Step]]:
        """Its guards in order. Those in a row that say when it applies are told as one."""
        # Those that `checked by` implies say only that there are two figures to compare.
        written = (
            guard
            for guard in rule.guards
            if rule.purpose is not Purpose.RECORD or guard.span.file == rule.span.file
        )
        return [list(run) for _, run in groupby(written, lambda guard: guard if guard.on else None)]

    def duty(self, term: Term) -> Markup:
        """A sentence which says that a condition must hold."""
        return sentence(self._duty(self._inliner(term)))

    def _duty(self, term: Term) -> Markup:
        if isinstance(term, terms.Given):
            return self._inline(term.field) + " must be given"
        if isinstance(term, terms.Apply) and not self._is_equation(term):
            verb, _, rest = term.builtin.phrase.partition(" ")
            if verb in ("is", "exceeds") and term.builtin.phrase not in _TESTS:
                must = "must exceed" if verb == "exceeds" else f"must be {rest}".replace("be not", "not be")
                return self._infix(term, must.strip())
        if isinstance(term, terms.Apply) and self._is_equation(term):
            return Markup('this must hold: <div class="display">{}</div>').format(self._inline(term))
        if phrase_of(term) == "not" and not isinstance(term.parts[0], terms.Given):
            return "it must not be the case that " + self._block(term.parts[0])
        return "it must be the case that " + self._block(term)

    def heading(self, definition: Definition) -> Markup:
        """What a definition defines, with its inputs."""
        inputs = [Markup("<var>{}</var>").format(self._names.words(name)) for name in definition.parameters]
        name = Markup("<dfn>{}</dfn>").format(self._names.label(definition))
        if symbol := self.symbol(definition):
            name += Markup(", {},").format(symbol)
        if len(inputs) > 1:
            return name + Markup(" ({})").format(Markup("; ").join(inputs))
        return name + _link_word(self._names.label(definition)) + inputs[0] if inputs else name

    def symbol(self, thing: Named) -> Markup:
        notation = self._names.symbol(thing)
        inputs = map(self._names.words, thing.parameters if isinstance(thing, Definition) else ())
        return maths.symbol(notation, escape(", ".join(inputs))).html if notation else Markup()

    def nature(self, fact: Fact) -> Markup:
        """A fact's type, limits and default."""
        item = fact.type.item if isinstance(fact.type, ListOf) else fact.type
        parts: list[str] = [self._type(fact.type), *(["whole"] if fact.whole else [])]
        if fact.origin is Origin.GROUPED and fact.rows:
            parts.append(f"grouped by {' and '.join(map(self._names.words, fact.rows.keys))}")
        elif fact.rows and fact.rows.order:
            parts.append(f"in order of {self._names.label(fact.rows.facts[fact.rows.order])}")
        parts += (f"{limit.phrase} {for_people(limit.value, item)}" for limit in fact.limits)
        if fact.recorded:
            parts.append("if absent, as on record")
        if fact.carried and fact.default:
            before, first = self.inline(fact.carried.body), self.inline(fact.default.body)
            parts.append(
                Markup("carried forward: {} of the row before, or in the first row {}").format(before, first)
            )
        elif fact.default:
            parts.append("by default " + self.inline(fact.default.body))
        if fact.empty_by_default:
            parts.append("by default empty")
        return Markup(", ").join(parts)

    # Lists and tables

    def _block(self, term: Term) -> Markup:
        if joined := _joined(term):
            return self._set_out(*joined)
        if isinstance(term, terms.Choice) and not is_fallback(term):
            row = Markup("<tr><td>{}</td><td>{}</td></tr>").format

            def value(result: Term) -> Markup:
                cited = ", ".join(term.citations.get(result, ()))
                return self._block(result) + (
                    Markup(' <span class="aside">(under {})</span>').format(cited) if cited else ""
                )

            rows = [row(self._block(condition), value(result)) for condition, result in term.rows]
            rows.append(row("otherwise", value(term.otherwise)))
            head = Markup("<thead><tr><th>In the first case that fits</th><th>It is</th></tr></thead>")
            return Markup('<table class="decision">{}{}</table>').format(head, Markup().join(rows))
        return self._inline(term)

    def _set_out(self, joint: str, conditions: Iterable[Term]) -> Markup:
        flat: list[Term] = []
        for condition in conditions:
            inner = _joined(condition)
            flat += inner[1] if inner and inner[0] == joint else [condition]
        line = self._chain(joint, flat)
        if len(line.striptags()) <= _LONG and not any(map(_joined, flat)):
            return line
        items = Markup().join(Markup("<li>{}</li>").format(self._block(condition)) for condition in flat)
        return _LEADS[joint] + Markup("<ul>{}</ul>").format(items)

    def _chain(self, joint: str, conditions: Iterable[Term]) -> Markup:
        told = (self._bracketed(each) if _trails(each) else self._inline(each) for each in conditions)
        return Markup(" <b>{}</b> ").format(joint).join(told)

    # Running words

    def _inline(self, term: Term) -> Markup:
        match term:
            case terms.Constant():
                return self._constant(term)
            case terms.Variable() if isinstance(term.type, Shape):
                name = term.type.name if term.name == SUBJECT or term.levels_up else term.name
                return escape(the(self._names.words(name, term.type)))
            case terms.Variable():
                return Markup("<var>{}</var>").format(self._names.words(term.name))
            case terms.Field():
                return self._field(term)
            case terms.Given():
                return self._inline(term.field) + self._given(term.field, "")
            case terms.Call():
                return self._call(term)
            case terms.Apply():
                return self._maths(term).html if maths.is_formula(term) else self._apply(term)
            case terms.Items():
                return Markup("({})").format(Markup("; ").join(map(self._inline, term.items)))
            case terms.Each() if _is_bare(term):
                return "the list of " + self._rows(term)
            case terms.Each():
                return Markup("the list of {}, for {}").format(self._grouped(term.body), self._rows(term))
            case terms.Choice() if is_fallback(term):
                fact, fallback = self._inline(term.rows[0][1]), self._grouped(term.otherwise)
                return Markup("{} if it is given, and otherwise {}").format(fact, fallback)
            case terms.Choice():
                return self._block(term)
            case terms.Rows():
                return "the table of " + self._link(term.table, self._names.words(term.table.name))
            case terms.Lookup():
                day = " on " + self._last(term.day) if term.day else ""
                table = self._link(term.table, self._names.words(term.table.name))
                return "the table of " + table + self._inputs(term.table.shape.keys, term.keys) + day
            case terms.Wording():
                pieces = (piece if isinstance(piece, str) else self._gap(piece[0]) for piece in term.pieces)
                return Markup("“{}”").format(Markup().join(pieces))
        return Markup("<code>{}</code>").format(term.span.words)

    def _gap(self, term: Term) -> Markup:
        """A value within a text."""
        body = term.definition.body if isinstance(term, terms.Call) else term
        if isinstance(body, terms.Constant) and isinstance(body.type, Text):
            return escape(body.value)
        return Markup("[{}]").format(self._inline(term))

    def _constant(self, term: terms.Constant) -> Markup:
        if isinstance(term.type, Text):
            return Markup("“{}”").format(term.value)
        form = "<mark>{}</mark>" if self._is_stray(term) else '<span class="amount">{}</span>'
        return Markup(form).format(term.span.words.strip('"“”'))

    def _given(self, field: terms.Field, denial: str) -> str:
        if field.fact.origin is Origin.PRECEDING:
            return " does not exist" if denial else " exists"
        return f" is {denial}given"

    def _field(self, term: terms.Field) -> Markup:
        if term.fact.origin is Origin.PRECEDING:
            same = [self._names.words(ranking.name) for ranking in term.fact.ranked_by[1:]]
            row = self._inline(term.record)
            told = (
                row.replace("the ", "the preceding ", 1)
                if row.startswith("the ")
                else "the row before " + row
            )
            return told + "".join(f" with the same {key}" for key in same)
        if isinstance(term.record, terms.Lookup):
            column = self._link(term.fact, self._names.label(term.fact))
            return Markup("the {} in {}").format(column, self._inline(term.record))
        symbol = self.symbol(term.fact)
        return self._named(term, term.fact) + (" " + symbol if symbol else "")

    def _call(self, term: terms.Call) -> Markup:
        definition = term.definition
        name, symbol = self._named(term, definition), self._symbolic(term)
        if is_figure(definition):
            return Markup("{} ({})").format(name, self._inline(definition.body))
        if symbol:
            return name + " " + symbol.html
        if len(term.arguments) == 1 and name.endswith(("</a>", self._names.label(definition))):
            return name + _link_word(self._names.label(definition)) + self._last(term.arguments[0])
        return name + self._inputs(definition.parameters, term.arguments)

    def _named(self, term: terms.Field | terms.Call, thing: Named) -> Markup:
        label = self._names.label(thing)
        name, owner = self._link(thing, label), self._owner(term, thing)
        if term.type != TRUTH:
            if owner:
                return Markup("{}’s {}").format(owner, self._link(thing, label.removeprefix("the ")))
            if isinstance(thing, Fact) and thing.rows:
                return Markup("the “{}” list").format(name)
            return the(label).removesuffix(label) + name
        verb = _VERB.search(label)
        if verb and not verb.start() and term.record and self._names.holder(thing) and _is_row(term.record):
            return self._grouped(term.record) + " " + name
        told = name if verb and verb.start() else Markup("“{}” holds").format(name)
        return told + " for " + owner if owner else told

    def _owner(self, term: terms.Field | terms.Call, thing: Named) -> Markup | None:
        """Whose it is, unless that goes without saying."""
        record = term.record
        if record is None:
            return None
        if self._names.says_whose(thing) and _is_in_reach(term):
            return None
        if is_unsaid(term):
            return self._inline(record) if self._names.is_ambiguous(thing) else None
        if isinstance(record, terms.Field) and _is_in_reach(term):  # The nearest section is enough.
            return escape(the(self._names.label(record.fact)))
        return self._grouped(record)

    def _inputs(self, names: Iterable[str], values: tuple[Term, ...]) -> Markup:
        if len(values) == 1:
            return " for " + self._last(values[0])
        pairs = []
        for name, value in zip(map(self._names.words, names), map(self._inline, values), strict=True):
            is_plain = value.striptags() in (name, the(name))
            pairs.append(value if is_plain else Markup("<var>{}</var>: {}").format(name, value))
        return Markup(" ({})").format(Markup("; ").join(pairs)) if pairs else Markup()

    def _rows(self, term: terms.Each, which: str = "each") -> Markup:
        source, name = term.source, self._names.words(term.variable)
        rows = escape(f"{which} {name}")
        if source.span.words != term.variable or not isinstance(source, terms.Field | terms.Rows):
            rows = Markup("{} <var>{}</var> in {}").format(which, name, self._grouped(source))
        elif isinstance(source, terms.Rows):
            rows += " in " + self._inline(source)
        elif _is_row(source.record):
            rows += " of " + self._inline(source.record)
        return rows + " where " + self._grouped_if_joined(term.condition) if term.condition else rows

    def _apply(self, term: terms.Apply) -> Markup:
        phrase, first = term.builtin.phrase, term.operands[0]
        if joined := _joined(term):
            return self._chain(*joined)
        if phrase == "not":
            if isinstance(first, terms.Given):
                return self._inline(first.field) + self._given(first.field, "not ")
            if isinstance(first, terms.Apply) and first.builtin.phrase in _DENIALS:
                return self._infix(first, _DENIALS[first.builtin.phrase])
            return "it is not so that " + (self._bracketed(first) if _trails(first) else self._inline(first))
        if phrase in UNDECIDED:
            return f"{phrase.removesuffix(' because')}, because " + self._inline(first)
        if isinstance(first, terms.Each) and _is_prefix(term):
            return self._over_rows(phrase, first)
        if self._is_equation(term):
            left, right = map(self._maths, term.operands)
            return maths.joined(left, maths.SIGNS[phrase], right).html
        if _is_prefix(term):
            opening = f"{phrase} " if phrase in _JOINTS else f"the {phrase} "
            return opening + Markup(" and ").join(
                [*map(self._grouped, term.operands[:-1]), self._last(term.operands[-1])]
            )
        return self._infix(term, _TESTS.get(phrase, term.operator.words))

    def _over_rows(self, phrase: str, rows: terms.Each) -> Markup:
        if phrase in _JOINTS:
            which = self._rows(rows, "every" if phrase == "all of" else "at least one")
            return Markup("for {}, {}").format(which, self._grouped_if_joined(rows.body))
        if phrase == "number of" and _is_bare(rows):
            return "the count of " + self._rows(rows, "every")
        return Markup("the {} {}, over {}").format(phrase, self._grouped(rows.body), self._rows(rows))

    def _infix(self, term: terms.Apply, phrase: str) -> Markup:
        def told(operand: Term, otherwise: Callable[[Term], Markup]) -> Markup:
            is_compared = term.type == TRUTH and operand.type != TRUTH and not _trails(operand)
            return self._inline(operand) if is_compared else otherwise(operand)

        first, *others = term.operands
        return Markup(" ").join([told(first, self._grouped), phrase, *(told(o, self._last) for o in others)])

    def _last(self, term: Term) -> Markup:
        """At the end of a phrase, "the … of …" needs no brackets."""
        is_noun = isinstance(term, terms.Call) or (
            isinstance(term, terms.Apply) and _is_prefix(term) and len(term.operands) == 1
        )
        is_plain = is_noun and term.type != TRUTH and not _trails(term)
        return self._inline(term) if is_plain else self._grouped(term)

    def _grouped(self, term: Term) -> Markup:
        return self._inline(term) if self._is_closed(term) else self._bracketed(term)

    def _grouped_if_joined(self, term: Term) -> Markup:
        return self._bracketed(term) if _joined(term) else self._inline(term)

    def _bracketed(self, term: Term) -> Markup:
        return Markup("({})").format(self._inline(term))

    def _is_closed(self, term: Term) -> bool:
        """Whether no words before or after it could be taken for a part of it."""
        match term:
            case terms.Apply() if maths.is_formula(term):
                return self._maths(term).rank >= maths.Rank.FRACTION
            case terms.Apply():
                return _is_prefix(term) and isinstance(term.parts[0], terms.Items) and not _joined(term)
            case terms.Call():
                return len(term.arguments) != 1 or self._symbolic(term) is not None
            case terms.Field():
                return not isinstance(term.record, terms.Lookup)
        return not isinstance(term, terms.Choice | terms.Given | terms.Each)

    # Formulas

    def _is_equation(self, term: terms.Apply) -> bool:
        """A comparison is set with its sign only when there is a formula on each side."""
        return term.builtin.phrase in maths.SIGNS and all(map(maths.is_formula, term.operands))

    def _leaf(self, term: Term) -> maths.Formula:
        if symbol := self._symbolic(term):
            return symbol
        if isinstance(term, terms.Call) and is_figure(term.definition):
            term = term.definition.body
        told = self._grouped(term)
        return maths.words(told.removeprefix("the ") if isinstance(term, terms.Field | terms.Call) else told)

    def _symbolic(self, term: Term) -> maths.Formula | None:
        """A symbol does not say whose it is, so another row's fact keeps its words."""
        if not (isinstance(term, terms.Field | terms.Call) and _is_in_reach(term)):
            return None
        notation = self._names.symbol(term.fact if isinstance(term, terms.Field) else term.definition)
        inputs = term.arguments if isinstance(term, terms.Call) else ()
        if not notation or (inputs and not re.search(r"[_^](#|\{#\})", notation)):
            return None
        told = (
            escape(value.value) if isinstance(value, terms.Constant) and isinstance(value.type, Text)
            else self._inline(value)
            for value in inputs
        )  # fmt: skip
        return maths.symbol(notation, Markup(", ").join(told))

    def _type(self, type_: Type) -> str:
        match type_:
            case Shape():
                return "a section"
            case ListOf(Shape() as row):
                return f"a list, one row for each {self._names.words(row.name, row)}"
            case ListOf(item):
                return f"a list, each {self._type(item)}"
            case Text(choices, closed) if choices:
                quoted = ", ".join(f"“{choice}”" for choice in choices)
                return f"{'one' if closed else 'usually one'} of {quoted}"
        return str(type_)


def sentence(told: Markup) -> Markup:
    """With a capital, unless it opens with a symbol or an input."""
    return Markup(re.sub(r"^((?:<a [^>]*>|<dfn>|\s)*)([a-z])", lambda m: m[1] + m[2].upper(), told))


def _link_word(label: str) -> str:
    """What stands between a definition and its one input."""
    return " " if re.search(r" (for|by|at|in|from|of|on|like|with|after|before)$", label) else " for "


def _joined(term: Term) -> tuple[str, tuple[Term, ...]] | None:
    """The joining word and the conditions, however `and` or `or` is written."""
    phrase = phrase_of(term)
    if phrase in _LEADS:
        return _JOINTS[phrase], term.parts
    if phrase in _JOINTS and isinstance(term.parts[0], terms.Items):
        return _JOINTS[phrase], term.parts[0].parts
    return None


def _trails(term: Term) -> bool:
    """Whether it ends in a condition or an alternative that could swallow the words after it."""
    if _joined(term) or isinstance(term, terms.Choice | terms.Each):
        return True
    if not isinstance(term, terms.Apply) or maths.is_formula(term):
        return False
    denies = phrase_of(term) == "not" and not isinstance(term.parts[0], terms.Given)
    denies = denies and phrase_of(term.parts[0]) not in _DENIALS
    return denies or (_is_prefix(term) and isinstance(term.parts[0], terms.Each))


def _is_prefix(term: terms.Apply) -> bool:
    return term.operator.start == term.span.start


def _is_bare(rows: terms.Each) -> bool:
    return isinstance(rows.body, terms.Variable) and rows.body.name == rows.variable


def _is_row(record: Term) -> bool:
    return isinstance(record.type, Shape) and record.type.parent is not None


def _is_in_reach(term: terms.Field | terms.Call) -> bool:
    """Whether it belongs to the record at hand, or to one of that record's sections."""
    record = term.record
    if isinstance(record, terms.Field):
        return record.fact.origin is Origin.STATED and _is_in_reach(record)
    return is_unsaid(term)
