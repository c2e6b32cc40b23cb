"""Options that several commands share."""

from collections.abc import Callable, Mapping
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from validator.cli.settings import APPROVALS, find_settings, settings_files
from validator.documents.options import ReadOptions
from validator.documents.set_values import parse_settings
from validator.language import layout
from validator.rulebooks.library import Library

if TYPE_CHECKING:
    from validator.drafting.starters import StarterFormat
    from validator.reports.formats import Format

Command = TypeVar("Command", bound=Callable[..., Any])


class _NamedPath(click.Path):
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if value == "":  # An unset shell variable must not stand for the current folder.
            self.fail("The name is empty.", param, ctx)
        return super().convert(value, param, ctx)


PATH = _NamedPath(path_type=Path, readable=False)

folder_argument = click.argument("folder", metavar="[DIR]", required=False, type=PATH)
output_option = click.option("--output", "-o", type=PATH, metavar="FILE", help="Write to this file instead.")
data_option = click.option(
    "--data",
    type=PATH,
    metavar="DIR",
    help="Table files that add rows: later prices, index numbers, holidays.",
)


def library_options(command: Command) -> Command:
    rules_help = "Arrangements that replace shipped ones of the same name, or add to them."
    return click.option("--rules", type=PATH, metavar="DIR", help=rules_help)(data_option(command))


def reading_options(command: Callable[..., None]) -> Callable[..., None]:
    """What a table cannot say for itself. The command is given them together, as `how`."""

    @click.option("--arrangement", metavar="NAME", help="For a table: the arrangement to judge it by.")
    @click.option("--kind", metavar="KIND", help="For a table: the kind of document that its rows make.")
    @click.option(
        "--set",
        "settings",
        metavar="FIELD=VALUE",
        multiple=True,
        help="A field of the document, or of each row that leaves it blank.",
    )
    @click.option(
        "--decimal-mark", type=click.Choice(["point", "comma"]), help="Where a table leaves it in doubt."
    )
    @click.option("--date-order", type=click.Choice(["day-first", "month-first"]), help="Of a table's dates.")
    @click.option("--profile", type=PATH, metavar="FILE", help="Says what a table's headings and codes mean.")
    @wraps(command)
    def with_reading_options(settings: tuple[str, ...], profile: Path | None, **given: Any) -> None:
        named = {name: given.pop(name) for name in ("arrangement", "kind", "decimal_mark", "date_order")}
        try:
            values = parse_settings(settings)
        except ValueError as fault:
            raise click.BadParameter(str(fault), param_hint="--set") from None
        how = ReadOptions(settings=values, **named)
        if profile:
            from validator.documents.profile import profile_at

            how = how.with_profile(profile_at(profile))
        command(how=how, **given)

    return with_reading_options


def open_library(rules: Path | None, data: Path | None) -> Library:
    return find_settings().library(rules, data)


def files_in_use(library: Library | None) -> list[Path]:
    """The rule files, tables, settings and approvals, which no output may replace."""
    settings = list(settings_files(Path.cwd()))
    approvals = [Path(APPROVALS), *(file.with_name(APPROVALS) for file in settings)]
    return [*(library.files() if library else []), *settings, *approvals]


def open_rules(folder: Path | None, rules: Path | None, data: Path | None) -> tuple[Library, list[str]]:
    """For the commands that work on rule files: the library, and the arrangements to work on."""
    folder = folder or rules
    if (
        folder
        and folder.name != layout.MODULES
        and any(p.suffix == layout.SUFFIX for p in layout.visible_entries(folder))
    ):
        own = folder if folder.name not in ("", "..") else folder.resolve()
        return open_library(own.parent, data).with_companions(), [own.name]
    library = open_library(folder, data).with_companions()
    every = list(library.folders)
    return library, [name for name in every if library.folders[name].parent == library.roots[0]] or every


def format_for(output: Path | None, formats: Mapping[str, "Format | StarterFormat"], otherwise: str) -> str:
    """The format that a file's ending stands for."""
    suffix = output.suffix.lower() if output else ""
    return next((name for name, form in formats.items() if suffix in form.suffixes), otherwise)
