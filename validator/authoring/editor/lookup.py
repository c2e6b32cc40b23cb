"""What the name under the cursor means."""

import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from validator.authoring.editor.names import Meaning, Names, Place, places_in
from validator.authoring.editor.project import Project, identity
from validator.errors import ClausewiseError
from validator.language import syntax
from validator.language.modules import module_file
from validator.language.spans import RuleFile, Span
from validator.values.types import Text

_MOST_LINES_SHOWN = 12
_MARKDOWN = re.compile(r"[\\`*_\[\]<>&#|~!$]")


class Found(NamedTuple):
    written: Span
    meaning: Meaning
    clauses: tuple[str, ...] = ()  # Each with its title, if it has one.


def place_at(tree: syntax.File, offset: int) -> Place | None:
    places = (place for node in tree.statements if _touches(node.span, offset) for place in places_in(node))
    touching = [place for place in places if _touches(place.name.span, offset)]
    return max(touching, key=lambda place: place.name.text[0].isalnum(), default=None)


def names_for(project: Project, path: Path, tree: syntax.File, place: Place) -> Iterator[Names]:
    """Once for each arrangement and kind of document that reads the statement. `tree` is the file's."""

    def tree_of(file: RuleFile) -> syntax.File:
        is_own = file.text == tree.span.file.text and identity(file.path) == identity(path)
        return tree if is_own else project.trees.lenient(file)

    with suppress(ClausewiseError):
        for user in project.users(path, tree_of):
            for placed in user.statements:
                if placed.node is place.trail[0][0]:
                    with suppress(ClausewiseError):
                        yield Names(user, placed)


def look_up(project: Project, path: Path, offset: int) -> Found | None:
    tree = project.trees.lenient(project.read(path))
    if place := place_at(tree, offset):
        for names in names_for(project, path, tree, place):
            meanings = names.at(place)
            paragraph_of = place.name.text.partition("(")[0]
            if meaning := meanings.get(place.name.text) or meanings.get(paragraph_of):
                cited = () if meaning.role == "clause" else names.citations(meaning)
                return Found(place.name.span, meaning, tuple(_titled(each, names) for each in cited))
    for use in (node for node in tree.statements if isinstance(node, syntax.Use)):
        if _touches(use.span, offset) and (file := module_file(use.module, project.roots(path))):
            return Found(use.span, Meaning(use.module, "module", Span(project.read(file), 0, 0)))
    return None


def described(found: Found) -> str:
    """In Markdown, in which the rule file's own words stay plain text."""
    meaning = found.meaning
    parts = [f"{meaning.role} `{meaning.name}`" + (f": {_plain(type_of(meaning))}" if meaning.type else "")]
    if meaning.description:
        parts.append(_plain(meaning.description))
    if meaning.span and meaning.role in ("definition", "scenario", "unit"):
        lines = meaning.span.text.split("\n")
        shown = lines[:_MOST_LINES_SHOWN] + ["..."] * (len(lines) > _MOST_LINES_SHOWN)
        fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", meaning.span.text))])
        parts.append("\n".join([f"{fence}clausewise", *shown, fence]))
    if found.clauses:
        parts.append(_plain(f"Clause {'; '.join(found.clauses)}"))
    if meaning.span:
        parts.append(_plain(f"{Path(meaning.span.file.path).name}, line {meaning.span.line}"))
    return "\n\n".join(parts)


def type_of(meaning: Meaning) -> str:
    """With its unit, or the texts that it may be."""
    if isinstance(meaning.type, Text) and meaning.type.choices:
        choices = ", ".join(f'"{choice}"' for choice in meaning.type.choices)
        return f"{'' if meaning.type.closed else 'usually '}one of ({choices})"
    return str(meaning.type or meaning.role)


def _titled(reference: str, names: Names) -> str:
    clauses = names.arrangement.clauses
    candidates = (clauses.get(each) for each in (reference, reference.partition("(")[0]))
    title = next((clause.title for clause in candidates if clause and clause.title), None)
    return f"{reference}, {title}" if title else reference


def _touches(span: Span, offset: int) -> bool:
    return span.start <= offset <= span.end


def _plain(text: str) -> str:
    return _MARKDOWN.sub(r"\\\g<0>", text)
