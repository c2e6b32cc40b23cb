"""Puts approved figures on record: chosen or typed, shown in full, and written once confirmed."""

from flask import Blueprint, redirect, request, url_for
from flask.typing import ResponseReturnValue

from validator.documents.options import ReadOptions
from validator.errors import ClausewiseError, Diagnostic
from validator.reports.holdings import holdings
from validator.web import uploads
from validator.web.context import desk, project
from validator.web.faults import told_once
from validator.web.forms import editing
from validator.web.forms.controls import Layout
from validator.web.forms.entries import entered, without_blank_rows
from validator.web.forms.table_rows import TYPED, TableForm
from validator.web.offers import Offer, shown_rows
from validator.web.views import screen
from validator.web.wording import Words
from validator.web.work import Work

routes = Blueprint("record", __name__)


@routes.get("/record/<arrangement>")
def index(arrangement: str) -> str:
    rulebook = project().library.rulebook(arrangement)
    held = sorted(holdings(rulebook), key=lambda each: not each[1].shape.dated)
    return screen("record.html", words=Words(rulebook.arrangement), held=held, folder=_folder())


@routes.route("/record/<arrangement>/add", methods=["GET", "POST"])
def add(arrangement: str) -> ResponseReturnValue:
    """With no table, it takes an approved document."""
    rulebook, fields = project().library.rulebook(arrangement), request.form
    table, then = request.args.get("table"), request.args.get("then", "")
    form = TableForm(rulebook, table) if table else None
    words, work = form.words if form else Words(rulebook.arrangement), desk().find(then, Work)
    data = (entered(fields, form.shape, words) if fields else form.blank()) if form else {}
    action, _, target = fields.get("do", "").partition(" ")
    notes, focus, errors, upload, lacks_source = {}, None, list[Diagnostic](), None, False
    if form and action in ("add", "remove"):
        focus = (editing.add_row if action == "add" else editing.remove_row)(data, form.shape, target)
    elif fields:
        upload = next(iter(uploads.chosen("file")), None)
        options = ReadOptions(arrangement, settings=form.settings(data) if form else {})
        if form:
            data = without_blank_rows(data, form.shape)
            notes = form.notes(data, with_rows=upload is None)
            upload = upload or form.as_sheet(data)
        elif work and not upload:
            upload, options = work.upload, work.options
        lacks_source = not fields.get("source", "").strip()
        try:
            if not upload:
                raise ClausewiseError(
                    Diagnostic("Choose a file, or type the figures." if form else "Choose a file.")
                )
            if not (notes or lacks_source):
                offer = Offer.of(
                    upload, options, table, fields["source"], project().keeper.library, then if form else ""
                )
                offer.plan(project().keeper, replacing=True)
                return redirect(url_for("record.preview", token=desk().put(offer, len(upload.content))), 303)
        except ClausewiseError as error:
            errors = list(error.diagnostics)
    markup = screen(
        "record_add.html",
        words=words,
        table=form and rulebook.arrangement.tables[form.table],
        panel=form and Layout(words, notes).panel(data, form.shape),
        notes=notes,
        focus=focus,
        work=work,
        is_typed=bool(fields) and (upload is None or upload.name == TYPED),
        source=fields.get("source", ""),
        lacks_source=lacks_source,
        faults=told_once(errors, words, upload and upload.name, "row"),
    )
    return markup, 422 if notes or errors or lacks_source else 200


@routes.route("/record/offer/<token>", methods=["GET", "POST"])
def preview(token: str) -> ResponseReturnValue:
    offer, fields, here = desk().get(token, Offer), request.form, project()
    words = Words(here.library.rulebook(offer.entries.arrangement).arrangement)
    despite = fields.get("despite", "").strip()
    plan = offer.plan(here.keeper, replacing=True, despite=despite)
    replacements = [each.words for change in plan.changes for each in change.replacements]
    lacks_consent = bool(replacements) and fields.get("replacing") != str(len(replacements))
    lacks_reason = bool(offer.unmet) and not despite
    is_asked = request.method == "POST"
    written: list[str] = []
    if is_asked and not (lacks_consent or lacks_reason):
        plan.carry_out()
        written = [
            f"{'Wrote' if text else 'Removed'} {here.shown(path)}" for path, text in plan.texts.items()
        ]
        if written and here.lacks_settings:
            written.append(f"Wrote {here.shown(here.write_settings())}, which says where the record is kept")
    markup = screen(
        "record_preview.html",
        words=words,
        offer=offer,
        plan=plan,
        tables=[shown_rows(change, words) for change in plan.changes if change.rows],
        paths=list(map(here.shown, plan.texts)),
        replacements=replacements,
        lacks_consent=is_asked and lacks_consent,
        lacks_reason=is_asked and lacks_reason,
        despite=despite,
        written=written,
        project=here,
        work=desk().find(offer.then, Work),
    )
    return markup, 422 if is_asked and (lacks_consent or lacks_reason) else 200


def _folder() -> str:
    return str(project().folder / project().record_folder)
