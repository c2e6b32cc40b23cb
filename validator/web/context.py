"""What a route can reach: the project, the desk, and the arrangement that its address names."""

import re
from collections.abc import Callable
from typing import NamedTuple

from flask import current_app, g

from validator.language.model import Arrangement, Kind
from validator.web.desk import Desk
from validator.web.project import Project


class Shared(NamedTuple):
    open_project: Callable[[], Project]
    desk: Desk


def project() -> Project:
    """Opened afresh for each request, so that a change to the rules or the record is seen at once."""
    if "project" not in g:
        g.project = _shared().open_project()
    opened: Project = g.project
    return opened


def desk() -> Desk:
    return _shared().desk


def arrangement_named(name: str | None) -> Arrangement:
    """With no name, the current one, which is taken to be that with the latest year in its name."""
    library = project().library
    return library.rulebook(name or max(library.folders, key=_years_in)).arrangement


def kind_named(arrangement: str, kind: str) -> tuple[Arrangement, Kind]:
    return (found := arrangement_named(arrangement)), found.kind(kind)


def _years_in(name: str) -> list[str]:
    return re.findall(r"\d{4}", name)


def _shared() -> Shared:
    shared: Shared = current_app.extensions["clausewise"]
    return shared
