"""The rulebook: an arrangement, or some of its clauses, as one HTML page to read beside the instrument."""

from collections.abc import Iterable, Sequence
from functools import partial

from markupsafe import Markup

from validator.authoring.book import contents, grids, trials
from validator.authoring.book.chapters import Chapter, Contents, chosen, cited_by, clause_of
from validator.authoring.book.comparison import Comparison
from validator.authoring.book.inlining import Inliner
from validator.authoring.book.instrument import Instrument
from validator.authoring.book.leaves import leaves
from validator.authoring.book.listing import listing, place
from validator.authoring.book.names import Names, the
from validator.authoring.book.needs import changes_by
from validator.authoring.book.prose import Prose, sentence
from validator.language.declarations import Provision
from validator.language.register import register
from validator.reports.pages import environment, spelt_out
from validator.reports.sign_off import Standing
from validator.rulebooks.rulebook import Rulebook


def book(
    rulebook: Rulebook,
    standings: Iterable[Standing] = (),
    *,
    clauses: Sequence[str] = (),
    instrument: Instrument | None = None,
) -> str:
    """The whole book or, with `clauses`, a review pack of those alone.

    The page needs no script and no other file. The same rules always give the same page.
    """
    arrangement = rulebook.arrangement
    is_pack = bool(clauses)
    entries = chosen(register(arrangement), clauses)
    names = Names(arrangement)
    inliner = Inliner(names)
    held = Contents(arrangement, entries, names, inliner, is_pack=is_pack)
    comparison = Comparison(arrangement, instrument) if instrument else None
    chapters = [
        chapter
        for chapter in held.chapters
        if is_pack or chapter.items or chapter.readings or (comparison and chapter.reference)
    ]
    facts = contents.facts_by_kind(arrangement, held.facts if is_pack else None)
    tables = [
        table
        for table in arrangement.tables.values()
        if not is_pack or table in held.tables or clause_of(table.clause) in (e.reference for e in entries)
    ]
    anchors = contents.anchors(chapters, facts, tables)
    plain = Prose(anchors, names, inliner, lambda _: False)

    def marking(chapter: Chapter, provision: Provision) -> Prose:
        return (
            Prose(anchors, names, inliner, partial(comparison.lacks, chapter, provision))
            if comparison
            else plain
        )

    told = [item.provision for chapter in chapters for item in chapter.items]
    values = {
        "arrangement": arrangement,
        "is_pack": is_pack,
        "register": entries,
        "chapters": chapters,
        "told": told,
        "standings": {standing.clause: standing for standing in standings},
        "comparison": comparison,
        "readings": contents.readings(arrangement),
        "facts": facts,
        "grids": {table: grids.grids(rulebook.tables[table.name]) for table in tables},
        "trials": trials.trials(rulebook, {*told, *(() if is_pack else facts)}),
        "scenarios": [] if is_pack else trials.scenarios(arrangement.files),
        "digests": {"rules": rulebook.rules_digest, "tables": rulebook.tables_digest},
        "anchors": anchors,
        "names": names,
        "plain": plain,
        "marking": marking,
        "listing": partial(listing, anchors=anchors),
        "kind_of": partial(contents.kind_of, arrangement),
    }
    pages = environment(__name__)
    pages.filters.update(spelt_out=spelt_out, the=the, sentence=sentence)
    pages.globals.update(
        place=place,
        changes_by=changes_by,
        cited_by=cited_by,
        rule_under=contents.rule_under,
        sort_of=contents.sort_of,
        name_of=contents.name_of,
    )
    texts = [
        Markup(pages.get_template("chapter.html").render(values, chapter=chapter)) for chapter in chapters
    ]
    return pages.get_template("book.html").render(values, texts=texts, leaves=leaves(texts))
