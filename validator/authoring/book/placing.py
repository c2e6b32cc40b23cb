"""Finds each clause of the register in an instrument's text.

Every line that could be a clause's heading is scored. The best run of them that keeps the register's order is
taken, so that a line of the contents or a cross-reference loses to the heading itself.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from validator.authoring.book.instrument import PAGE_BREAK
from validator.language.register import Entry

_MARKUP = re.compile(r"~~.*?~~|</?\w+>|\(#\)|[*#|\[\]\\]")
_STYLED = re.compile("[\ufb00-\ufb06\U0001d400-\U0001d7ff]+")  # Ligatures, and the letters of formulas.
_PAGE_NUMBER = re.compile(r"(?i)page \d+( of \d+)?")
_ENDS_IN_A_PAGE = re.compile(r"[^\W\d].*(?: |\.\.)\d{1,3}$")
_LEADS_TO_A_REFERENCE = re.compile(r"(?i)\b(clauses?|sections?|paragraphs?|see|in|under|with|to|of)$")
_OPENS_A_PARAGRAPH = re.compile(r"\(?(\w|[ivx]+|\d+)[.)] |[b-z] |[-–•|] ")
_SMALL_WORDS = {"a", "an", "and", "for", "in", "of", "on", "or", "the", "to"}
_LONGEST_HEADING = 160
_FULL_LINE = 60
_EDGE = 2  # Lines at the top and bottom of a page that may be a running header.


class Passage(NamedTuple):
    """A clause's own words, up to the next clause that was found."""

    heading: str
    paragraphs: list[str]
    is_doubtful: bool  # Its heading shares no word with the register's title.


class _Line(NamedTuple):
    text: str
    plain: str
    is_furniture: bool


class _Heading(NamedTuple):
    entry: int
    line: int
    score: float
    is_doubtful: bool


def passages(text: str, register: list[Entry]) -> dict[str, Passage]:
    """By reference. A clause that could not be placed is left out."""
    lines = _lines(text)
    headings = _weighed(list(_candidates(lines, register)), lines, register)
    # The register sorts schedules and appendices by name, which need not be the instrument's order.
    series = groupby(headings, lambda heading: re.split(r"[\d ]", register[heading.entry].reference)[0])
    by_line = {heading.line: heading for _, run in series for heading in _best_run(list(run))}
    starts = sorted(by_line)
    return {
        register[by_line[start].entry].reference: Passage(
            lines[start].plain, _paragraphs(lines[start + 1 : end]), by_line[start].is_doubtful
        )
        for start, end in zip(starts, [*starts[1:], len(lines)], strict=False)
    }


def _lines(text: str) -> list[_Line]:
    texts: list[str] = []
    breaks = [0]
    for page in _STYLED.sub(lambda match: unicodedata.normalize("NFKC", match[0]), text).split(PAGE_BREAK):
        own = [" ".join(line.split()) for line in page.splitlines() if line.strip()]
        for position, line in enumerate(own):
            at_edge = PAGE_BREAK in text and position in (0, len(own) - 1)
            if _PAGE_NUMBER.fullmatch(line) or (at_edge and line.isdigit()):
                breaks.append(len(texts))
            else:
                texts.append(line)
        breaks += [len(texts)] * (PAGE_BREAK in text)
    edges = {at for gap in breaks for at in range(max(gap - _EDGE, 0), min(gap + _EDGE, len(texts)))}
    forms = {at: re.sub(r"(?i)page \d+|(?<=[^\d.] )\d+$", "", texts[at]) for at in edges}
    repeats = Counter(forms.values())
    return [
        _Line(line, " ".join(_MARKUP.sub(" ", line).split()), at in edges and repeats[forms[at]] >= 3)
        for at, line in enumerate(texts)
    ]


def _candidates(lines: list[_Line], register: list[Entry]) -> Iterator[_Heading]:
    short = [(at, line.plain) for at, line in enumerate(lines) if len(line.plain) <= _LONGEST_HEADING]
    for position, entry in enumerate(register):
        name = entry.reference.rpartition(", ")[2]
        word, _, number = name.rpartition(" ")
        mark = re.escape(number)
        if word:  # "Part B: Appendix 1" has words before it, and "A.1" has lost its own.
            bare = "?" if "." in number else ""
            mark = rf"(?:(?:[A-Z]\w+(?: \w:)? )?(?i:{re.escape(word)}) ){bare}{mark}"
        leading = re.compile(
            rf"(?:(?i:clause|section) )?{mark}\.?(?:$|(?: ?[-–—:] ?| )(?P<title>[A-Z‘“\"].*))"
        )
        trailing = re.compile(rf"(?P<title>[A-Z].*) {re.escape(number)}")  # A number from the margin.
        for at, plain in short:
            if number not in plain:
                continue
            first = leading.fullmatch(plain)
            if not (match := first or trailing.fullmatch(plain)):
                continue
            title = match["title"] or (lines[at + 1].plain if at + 1 < len(lines) else "")
            likeness = _likeness(entry.title, title)
            # A whole number could be a paragraph's, a footnote's or a page's.
            least = 0 if first and match["title"] and not name.isdigit() else 0.3
            is_alone = first and word and not plain.endswith(".")
            if likeness >= least or is_alone or (first and not entry.title):
                yield _Heading(position, at, 1 + 2 * likeness, bool(entry.title) and not likeness)


def _likeness(expected: str | None, found: str) -> float:
    ours, theirs = (
        {word[:5] for word in re.findall(r"\w+", title.lower()) if word not in _SMALL_WORDS}
        for title in (expected or "", found)
    )
    return 2 * len(ours & theirs) / (len(ours) + len(theirs) or 1)


def _weighed(headings: list[_Heading], lines: list[_Line], register: list[Entry]) -> list[_Heading]:
    """Leaves out the contents, and marks down what reads like a sentence, a list or a running header."""
    references = {heading.line: register[heading.entry].reference for heading in headings}
    paged = {at for at, line in enumerate(lines) if _ENDS_IN_A_PAGE.search(line.plain[-_LONGEST_HEADING:])}
    listed = paged & references.keys()
    kept = []
    for heading in headings:
        at, reference = heading.line, register[heading.entry].reference
        if at in listed and listed & {at - 2, at - 1, at + 1, at + 2}:
            continue
        before, plain = lines[at - 1].plain if at else "", lines[at].plain
        faults = (
            at + 1 in references and not references[at + 1].startswith(reference),
            plain.endswith((".", ",", ";")) and " " in plain,
            _LEADS_TO_A_REFERENCE.search(before) is not None,
        )
        if not all(faults[1:]):
            score = heading.score * 0.4 ** sum(faults) * (0.9 if lines[at].is_furniture else 1)
            kept.append(heading._replace(score=score))
    return kept


def _best_run(headings: list[_Heading]) -> list[_Heading]:
    """The highest total score with clauses and lines both in order. A tie goes to the earlier line."""
    runs: list[tuple[float, list[_Heading]]] = [(0, [])]
    for heading in headings:
        before = (
            (total, run)
            for total, run in runs
            if not run or (run[-1].entry < heading.entry and run[-1].line < heading.line)
        )
        total, run = max(before, key=lambda pair: pair[0])
        runs.append((total + heading.score, [*run, heading]))
    return max(runs, key=lambda pair: pair[0])[1]


def _paragraphs(lines: list[_Line]) -> list[str]:
    """Joins the lines that were broken only by the width of the page."""
    paragraphs: list[str] = []
    runs_on = False
    for text in (line.text for line in lines if not line.is_furniture):
        if runs_on and not _OPENS_A_PARAGRAPH.match(text):
            paragraphs[-1] += f" {text}"
        else:
            paragraphs.append(text)
        runs_on = len(text) >= _FULL_LINE and not text.endswith((".", ":", ";", "|"))
    return paragraphs
