"""The rulebook: an arrangement as one HTML page, for a reviewer to read beside the instrument."""

from collections.abc import Iterable
from functools import partial

from validator.authoring.book import contents, grids, trials
from validator.authoring.book.anchors import Anchors
from validator.authoring.book.listing import listing, place
from validator.authoring.book.prose import Prose
from validator.language.register import register
from validator.reports.pages import environment
from validator.reports.sign_off import Standing
from validator.rulebooks.rulebook import Rulebook


def book(rulebook: Rulebook, standings: Iterable[Standing] = ()) -> str:
    """The page needs no script and no other file. The same rules always give the same page."""
    arrangement = rulebook.arrangement
    entries = register(arrangement)
    chapters = contents.chapters(arrangement, entries)
    anchors = Anchors()
    facts = {kind: list(contents.facts(kind.shape)) for kind in arrangement.kinds.values()}
    for kind, rows in facts.items():
        anchors.add(kind, "document", kind.name)
        for path, fact in rows:
            anchors.add(fact, "fact", kind.name, *path)
    for table in arrangement.tables.values():
        anchors.add(table, "table", table.name)
        for column in table.shape.facts.values():
            anchors.add(column, "column", table.name, column.name)
    for chapter in chapters:
        anchors.add(chapter, "clause", chapter.reference)
        for provision in chapter.provisions:
            anchors.add(provision, contents.sort_of(provision), contents.name_of(provision))
    page = environment(__name__).get_template("book.html")
    return page.render(
        arrangement=arrangement,
        register=entries,
        chapters=chapters,
        standings={standing.clause: standing for standing in standings},
        readings=contents.readings(arrangement, chapters),
        facts=facts,
        grids={table: grids.grids(rulebook.tables[name]) for name, table in arrangement.tables.items()},
        trials=trials.trials(rulebook),
        scenarios=trials.scenarios(arrangement.files),
        digests={"rules": rulebook.rules_digest, "tables": rulebook.tables_digest},
        anchors=anchors,
        prose=Prose(anchors),
        listing=partial(listing, anchors=anchors),
        place=place,
        rule_under=contents.rule_under,
        sort_of=contents.sort_of,
        name_of=contents.name_of,
        kind_of=partial(contents.kind_of, arrangement),
        **contents.indexes(arrangement),
    )
