"""clausewise serve"""

from functools import partial
from importlib.util import find_spec
from pathlib import Path

import click

from validator.cli import console, options
from validator.cli.settings import find_settings
from validator.cli.waiving import ProjectWaivers
from validator.errors import missing_extra


@click.command("serve")
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8750,
    metavar="N",
    help="The port to listen on: 8750 unless given, or 0 for any that is free.",
)
@options.library_options
def serve_command(port: int, rules: Path | None, data: Path | None) -> None:
    """Check documents in a browser, on a page that only this computer can reach."""
    if not (find_spec("flask") and find_spec("waitress")):
        raise missing_extra("The page", "web")
    from validator.web.app import create_app
    from validator.web.project import Project
    from validator.web.server import serve

    def open_project() -> Project:
        settings = find_settings()
        return Project(
            settings.file.parent.resolve() if settings.file else Path.cwd(),
            partial(ProjectWaivers, settings),
            rules or settings.rules,
            (folder := data or settings.data) and folder.absolute(),
            has_settings=settings.file is not None,
            sign_off=settings.sign_off,
        )

    names = ", ".join(open_project().library.folders)  # A wrong folder or setting stops the command here.
    serve(
        partial(create_app, open_project),
        port,
        lambda address: console.say(f"Open {address} to check documents against {names}. Ctrl-C stops."),
    )
