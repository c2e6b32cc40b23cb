"""What could be typed at the cursor. The grammar gives the phrases, and the checker the names."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from validator.authoring.editor import unfinished
from validator.authoring.editor.lookup import names_for, place_at
from validator.authoring.editor.names import Meaning, Place
from validator.authoring.editor.project import Project
from validator.language import syntax
from validator.language.modules import module_names
from validator.language.spans import Span

_REACH = 200  # No name or phrase that is being typed began further back.
_WORD_SO_FAR = re.compile(r"(?:\bcommon/[\w/-]*|[\w.]*)\Z")
_OPEN_BRACE = re.compile(r"(?<!\{)(?:\{\{)*\{([^{}]*)\Z")
_LONGEST_PHRASE = 6  # In words.
_DECLARATIONS = (
    *(syntax.Fact, syntax.Section, syntax.List, syntax.Definition, syntax.Rule, syntax.Scenario),
    *(syntax.Unit, syntax.Carry, syntax.Group),
)


class Offer(NamedTuple):
    start: int  # It replaces the text from here to the cursor.
    meaning: Meaning


def offers(project: Project, path: Path, offset: int) -> list[Offer]:
    file = project.read(path)
    blocks = unfinished.blocks(file)
    block = next(block for block in reversed(blocks) if block.start <= offset)
    opening, symbol = block.start, "file"
    if text := unfinished.open_text_or_comment(file.text[block.start : offset]):
        if text.startswith("#") or not (brace := _OPEN_BRACE.search(text)):
            return []
        opening, symbol = offset - len(brace[1]), "placeholder"
    word = _WORD_SO_FAR.search(file.text, max(opening, offset - _REACH), offset)
    start = word.start() if word else offset
    accepted, _ = unfinished.following(file.text[opening:start], symbol)

    meanings: list[Meaning] = []
    if "MODULE" in accepted:
        meanings += (Meaning(name, "module", None) for name in module_names(project.roots(path)))
    for stand_in in (unfinished.STAND_INS[each] for each in unfinished.STAND_INS if each in accepted):
        if statements := _with_stand_in(block, start, offset, stand_in, in_text=symbol == "placeholder"):
            whole = project.trees.lenient(file)
            before = (node for node in whole.statements if node.span.start < block.start)
            after = (node for node in whole.statements if node.span.start >= block.end)
            tree = syntax.File(whole.span, (*before, *statements, *after))
            place = place_at(syntax.File(whole.span, statements), start)
            if place and not _is_being_declared(place):
                names = next(names_for(project, path, tree, place), None)
                meanings += names.at(place).values() if names else ()
    found = [Offer(start, meaning) for meaning in meanings]
    found += _phrases(Span(file, opening, offset), start, symbol)
    return list({(offer.start, offer.meaning.name): offer for offer in found}.values())


def _with_stand_in(
    block: Span, start: int, offset: int, stand_in: str, *, in_text: bool
) -> tuple[syntax.Node, ...]:
    """The statements with a name at the cursor. What follows is kept if it can be, as it may name a row."""
    text = block.file.text
    head, rest = text[:start] + stand_in, re.sub(r"^[\w.]*", "", text[offset : block.end])
    if in_text:
        written = head[head.rindex("{") :]
        brackets = ")" * (written.count("(") - written.count(")"))
        endings = [rest, "}" + rest, brackets + '}"']
    else:
        endings = [rest, rest.partition("\n")[0], ""]
    return next(filter(None, (unfinished.finished(block, head + ending) for ending in endings)), ())


def _is_being_declared(place: Place) -> bool:
    node, field = place.trail[-1]
    return isinstance(node, _DECLARATIONS) and field in ("name", "id", "parameters")


def _phrases(so_far: Span, word_start: int, symbol: str) -> Iterator[Offer]:
    """A phrase may have begun some words back, as in `is at le`."""
    text = so_far.file.text
    line_start = max(so_far.start, text.rfind("\n", 0, word_start) + 1, word_start - _REACH)
    earlier = [word.start() for word in re.compile(r"\b\w").finditer(text, line_start, word_start)]
    for start in (*earlier[-_LONGEST_PHRASE:], word_start):
        typed = re.sub(r"\s+", " ", text[start : so_far.end])
        for phrase in unfinished.following(text[so_far.start : start], symbol)[1]:
            if phrase[0].isalpha() and phrase.startswith(typed):
                yield Offer(start, Meaning(phrase, "phrase", None))
