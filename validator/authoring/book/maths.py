"""Arithmetic as MathML. A browser never breaks a formula, so a long one is set as a run of short ones."""

import re
from collections.abc import Callable
from enum import IntEnum, auto
from typing import NamedTuple

from markupsafe import Markup

from validator.authoring.book.inlining import ARITHMETIC, phrase_of
from validator.language import terms
from validator.language.terms import Term

SIGNS = {"is": "=", "is not": "≠", "exceeds": ">", "is less than": "<", "is at least": "≥", "is at most": "≤"}
_SCRIPT = re.compile(r"([_^])(?:\{([^{}]*)\}|([^_^]+))")
_WIDEST = 56  # Characters that fit beside the instrument on a printed page.
_SIGN = r"((?:<mo\b[^>]*>[^<]*</mo>)*)"
_WORDS = re.compile(rf"{_SIGN}<mtext><span>(.*)</span></mtext>{_SIGN}", re.DOTALL)


class Rank(IntEnum):
    """How tightly a formula holds together."""

    OPEN = auto()  # A negative, or a sum over rows.
    SUM = auto()
    PRODUCT = auto()
    FRACTION = auto()
    BRACKETED = auto()
    ATOM = auto()


class Formula(NamedTuple):
    """A line may break between `pieces`."""

    pieces: tuple[Markup, ...]
    width: int
    rank: Rank = Rank.ATOM

    @property
    def row(self) -> Markup:
        return Markup("<mrow>{}</mrow>").format(Markup().join(self.pieces))

    @property
    def html(self) -> Markup:
        return Markup('<span class="formula">{}</span>').format(Markup("<wbr>").join(map(_set, self.pieces)))


def _set(piece: Markup) -> Markup:
    """Words that stand alone go outside the mathematics, where they can run on to the next line."""
    math = Markup('<math displaystyle="true">{}</math>').format
    if alone := _WORDS.fullmatch(piece):
        before, told, after = map(Markup, alone.groups())
        return (before and math(before)) + told + (after and math(after))
    return math(piece)


def words(html: Markup) -> Formula:
    piece = Markup("<mtext><span>{}</span></mtext>").format(html)
    return Formula((piece,), len(html.striptags()))


def symbol(notation: str, inputs: Markup | None = None) -> Formula:
    """`p_{t-1}^{ij}` has a subscript and a superscript. In either, `#` stands for the inputs."""
    base = re.split("[_^]", notation)[0]
    scripts = {mark: braced or bare for mark, braced, bare in _SCRIPT.findall(notation)}
    tag = {"": "mrow", "_": "msub", "^": "msup"}.get("".join(scripts), "msubsup")
    parts = [base, *(scripts[mark] for mark in "_^" if mark in scripts)]
    inner = Markup().join(
        Markup("<mtext>{}</mtext>").format(inputs)
        if inputs is not None and part == "#"
        else Markup("<mi>{}</mi>").format(part.replace("-", "−").replace("'", "′"))
        for part in parts
    )
    width = len(base) + max(map(len, scripts.values()), default=0)
    return Formula((Markup("<{0}>{1}</{0}>").format(tag, inner),), width)


def summed(term: Term) -> terms.Each | None:
    """The rows of a sum that can be set with a sigma."""
    rows = term.parts[0] if phrase_of(term) == "sum of" else None
    plain = isinstance(rows, terms.Each) and not rows.condition and phrase_of(rows.body) in ARITHMETIC
    return rows if plain and isinstance(rows, terms.Each) else None


def is_formula(term: Term) -> bool:
    return phrase_of(term) in ARITHMETIC or summed(term) is not None


class Maths:
    """`leaf` sets whatever is not arithmetic, and `rows` says what a sum runs over."""

    def __init__(self, leaf: Callable[[Term], Formula], rows: Callable[[terms.Each], Markup]) -> None:
        self._leaf, self._rows = leaf, rows

    def __call__(self, term: Term) -> Formula:
        if each := summed(term):
            sigma = Markup("<munder><mo>∑</mo><mtext>{}</mtext></munder>").format(self._rows(each))
            body = _at_least(Rank.PRODUCT, self(each.body))
            return Formula((sigma + body.pieces[0], *body.pieces[1:]), body.width + 12, Rank.OPEN)
        if not is_formula(term):
            return self._leaf(term)
        first, *others = map(self, term.parts)
        match phrase_of(term):
            case "minus":
                first = _at_least(Rank.FRACTION, first)
                signed = Markup('<mo form="prefix">−</mo>') + first.pieces[0]
                return Formula((signed, *first.pieces[1:]), first.width + 1, Rank.OPEN)
            case "square root of" if first.width <= _WIDEST:
                return Formula(
                    (Markup("<msqrt>{}</msqrt>").format(first.row),), first.width + 2, Rank.FRACTION
                )
            case "square root of":
                return _fenced(first, "√(", ")")._replace(rank=Rank.FRACTION)
            case "magnitude of":
                return _fenced(first, "|", "|")._replace(rank=Rank.ATOM)
            case "to the power of":
                base = _at_least(Rank.BRACKETED, first)
                power = Markup("<msup>{}{}</msup>").format(base.row, others[0].row)
                return Formula((power,), base.width + others[0].width, Rank.FRACTION)
            case "/" if (width := max(first.width, others[0].width)) <= _WIDEST:
                fraction = Markup("<mfrac>{}{}</mfrac>").format(first.row, others[0].row)
                return Formula((fraction,), width, Rank.FRACTION)
            case "/":
                sides = _at_least(Rank.FRACTION, first), _at_least(Rank.FRACTION, others[0])
                return joined(sides[0], "÷", sides[1], Rank.OPEN)
            case "*":
                left, right = (_at_least(Rank.PRODUCT, side) for side in (first, *others))
                abuts = left.pieces[-1].endswith(_CLOSED) and right.pieces[0].startswith(_OPENED)
                return joined(left, "" if abuts else "×", right, Rank.PRODUCT)
            case sign:
                left, right = _at_least(Rank.SUM, first), _at_least(Rank.PRODUCT, others[0])
                return joined(left, "+" if sign == "+" else "−", right, Rank.SUM)


_OPENED, _CLOSED = "<mrow><mo>(</mo>", "<mo>)</mo></mrow>"


def joined(left: Formula, sign: str, right: Formula, rank: Rank = Rank.OPEN) -> Formula:
    operator = Markup('<mo form="infix">{}</mo>').format(sign) if sign else Markup()
    pieces = (*left.pieces, operator + right.pieces[0], *right.pieces[1:])
    return Formula(pieces, left.width + right.width + 2 * len(sign), rank)


def _at_least(rank: Rank, formula: Formula) -> Formula:
    return formula if formula.rank >= rank else _fenced(formula, "(", ")")


def _fenced(formula: Formula, opening: str, closing: str) -> Formula:
    width = formula.width + 2
    if width <= _WIDEST:
        whole = Markup("<mrow><mo>{}</mo>{}<mo>{}</mo></mrow>").format(opening, formula.row, closing)
        return Formula((whole,), width, Rank.BRACKETED)
    fence = Markup('<mo class="wide" stretchy="false">{}</mo>').format
    pieces = [fence(opening) + formula.pieces[0], *formula.pieces[1:]]
    pieces[-1] += fence(closing)
    return Formula(tuple(pieces), width, Rank.BRACKETED)
