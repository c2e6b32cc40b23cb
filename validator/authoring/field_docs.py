"""Writes each arrangement's reference page from its declared facts. `make docs` runs it."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import click

from validator.documents.guidance import when_absent
from validator.errors import ClausewiseError, listed
from validator.files import reason, write_atomically
from validator.language.declarations import Fact, Shape, Table
from validator.language.model import Arrangement, Kind, Purpose, Rule
from validator.rulebooks.library import Library
from validator.values.display import for_people
from validator.values.types import NUMBER, PERCENTAGE, TRUTH, ListOf, Quantity, Text, Type

_MARKUP = str.maketrans({mark: f"\\{mark}" for mark in "\\`*[]<>|$&"})


def page(arrangement: Arrangement) -> str:
    """Markdown: the kinds of document, then the reference tables."""
    kinds = arrangement.kinds.values()
    blocks = [
        "<!-- Written by `make docs` from the rule files. Edit those, not this page. -->",
        f"# Documents under `{arrangement.name}`",
        _plain(arrangement.title),
        *(f"> {_plain(notice)}" for notice in arrangement.notices),
        "A field that is left out takes its default, if it has one. "
        "[Checking documents](../checking.md#documents) covers the fields that every document has, "
        "and how values may be spelt.",
        _grid(["Kind", "What it is"], ([f"[`{k.name}`](#{k.name})", _plain(k.description)] for k in kinds)),
        *(block for kind in kinds for block in _kind(kind)),
    ]
    if arrangement.tables:
        blocks += ["## Tables", "These are [the record](../the-record.md), to which you can add rows."]
        blocks += (block for table in arrangement.tables.values() for block in _table(table))
    return "\n\n".join(filter(None, blocks)) + "\n"


def _kind(kind: Kind) -> Iterator[str]:
    yield f"## `{kind.name}`"
    yield _plain(kind.description)
    yield _grid(["Field", "Type", "Limits", "Default", "Meaning"], _fields(kind.shape))
    checks = [rule for rule in kind.rules if rule.purpose is Purpose.CROSS_CHECK]
    yield _grid(["Rule", "Clause", "For each", "Requires"], (_rule(r) for r in kind.rules if r not in checks))
    yield _grid(["Cross-check", "Rests on", "For each", "Requires"], map(_rule, checks))
    figures = ([f"`{f.name}`", _plain(f.fixed_by), _plain(f.citation)] for f in kind.figures)
    yield _grid(["Figure", "Fixed by", "Clause"], figures)
    values = ([f"`{r.name}`", _plain(r.clause or ""), _type(r.value.type)] for r in kind.reports)
    yield _grid(["Reported value", "Clause", "Type"], values)


def _table(table: Table) -> Iterator[str]:
    yield f"### `{table.name}`"
    yield _plain(table.description)
    yield _grid(["Column", "Type", "Limits", "Default", "Meaning"], _fields(table.shape))


def _rule(rule: Rule) -> list[str]:
    subject = rule.subject.name if rule.subject.parent else "document"
    return [f"`{rule.id}`", _plain(rule.citation), subject.replace("_", " "), _plain(rule.statement)]


def _fields(shape: Shape, prefix: str = "") -> Iterator[list[str]]:
    for fact in shape.stated:
        name = f"{prefix}{fact.name}{'[]' if isinstance(fact.type, ListOf) else ''}"
        label = f"`{name}` (key)" if fact.name in shape.keys else f"`{name}`"
        yield [label, _type(fact.type), _limits(fact), _default(fact), _plain(fact.description)]
        if fact.inner:
            yield from _fields(fact.inner, f"{name}.")


def _type(type_: Type) -> str:
    match type_:
        case Shape():
            return "section"
        case ListOf(item):
            return "list" if isinstance(item, Shape) else f"list: {_type(item)}"
        case Text(choices, closed) if choices:
            options = listed((f"`{choice}`" for choice in choices), "or", most=len(choices))
            return options if closed else f"text, usually {options}"
        case Quantity():
            return type_.unit or str(PERCENTAGE if type_.percentage else NUMBER).removeprefix("a ")
    return "true or false" if type_ == TRUTH else str(type_).removeprefix("a ")


def _limits(fact: Fact) -> str:
    type_ = fact.type.item if isinstance(fact.type, ListOf) else fact.type
    bounds = [f"{limit.phrase} {for_people(limit.value, type_)}" for limit in fact.limits]
    bounds += [f"None. {fact.no_range_because}"] if fact.no_range_because else []
    return _plain(", ".join(["whole", *bounds] if fact.whole else bounds))


def _default(fact: Fact) -> str:
    return "empty" if fact.empty_by_default else _plain(when_absent(fact))


def _grid(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A Markdown table, without the columns that no row fills."""
    columns = [column for column in zip(headings, *rows, strict=True) if any(column[1:])]
    lines = zip(*((heading, "---", *cells) for heading, *cells in columns), strict=True)
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _plain(text: str) -> str:
    return " ".join(text.split()).translate(_MARKUP)


@click.command()
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path), default="docs/documents")
def main(folder: Path) -> None:
    """Write ARRANGEMENT.md in FOLDER (by default docs/documents) for each shipped arrangement."""
    library = Library()
    try:
        pages = {name: page(library.rulebook(name).arrangement) for name in library.folders}
        folder.mkdir(parents=True, exist_ok=True)
        for name, text in pages.items():
            write_atomically(folder / f"{name}.md", text.encode())
    except ClausewiseError as error:
        raise click.ClickException(str(error)) from None
    except OSError as error:
        raise click.ClickException(f"{folder} cannot be written: {reason(error)}.") from None


if __name__ == "__main__":
    main()
