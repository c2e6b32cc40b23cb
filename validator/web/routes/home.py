"""The first screen, which offers the jobs, and the screen on which a job's file is chosen."""

from flask import Blueprint, Response, request

from validator.errors import ClausewiseError, Diagnostic
from validator.language.model import Arrangement, Kind
from validator.web.context import arrangement_named, kind_named, project
from validator.web.faults import told_once
from validator.web.forms.settings import Settings
from validator.web.views import screen
from validator.web.wording import Words

routes = Blueprint("home", __name__)


@routes.get("/")
def index() -> str:
    """One faulty arrangement does not hide the others."""
    library = project().library
    sound: dict[str, Arrangement] = {}
    errors: list[Diagnostic] = []
    for name in library.folders:
        try:
            sound[name] = library.rulebook(name).arrangement
        except ClausewiseError as error:
            errors += error.diagnostics
    try:
        current = arrangement_named(request.args.get("arrangement"))
    except ClausewiseError as error:
        if not sound:
            raise
        errors, current = [*errors, *error.diagnostics], [*sound.values()][-1]
    return screen(
        "home.html",
        words=Words(current),
        arrangements=sound.values(),
        others=[kind for kind in current.kinds.values() if all(job.kind is not kind for job in current.jobs)],
        faults=told_once(errors),
        project=project(),
    )


@routes.get("/style.css")
def style() -> Response:
    return Response(screen("style.css"), mimetype="text/css")


@routes.get("/start/<arrangement>/<kind>")
def start(arrangement: str, kind: str) -> str:
    return start_screen(*kind_named(arrangement, kind))


def start_screen(arrangement: Arrangement, kind: Kind, about: Settings | None = None) -> str:
    words = Words(arrangement, kind)
    return screen(
        "start.html",
        words=words,
        about=(about or Settings("about", kind.shape, words)).controls if kind.main_list else [],
        takes_earlier=any(fact.shared for fact in kind.shape.stated),
    )
