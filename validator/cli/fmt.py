"""clausewise fmt"""

import os
import sys
from pathlib import Path

import click

from validator import files, limits
from validator.authoring.formatting import formatted
from validator.cli import console, options
from validator.errors import ClausewiseError, Diagnostic, counted
from validator.language import layout
from validator.language.spans import RuleFile
from validator.reports.run import Status


@click.command("fmt")
@click.argument("paths", metavar="[DIR|FILE]...", nargs=-1, type=options.PATH)
@click.option("--check", is_flag=True, help="Write nothing, and exit with 1 if a file would change.")
def fmt_command(paths: tuple[Path, ...], check: bool) -> None:
    """Give rule files the standard layout.

    The default is the project's own rules if its settings name them, or else the shipped rules.
    """
    pen = console.pen_for(sys.stdout)
    verb = "would be laid out" if check else "laid out"
    changed: list[bool] = []
    faulty = False
    found = (file for path in paths or options.open_library(None, None).roots[:1] for file in _files_at(path))
    for file in dict.fromkeys(found):
        try:
            changed.append(_lay_out(file, write=not check))
        except ClausewiseError as error:
            console.print_errors(error.diagnostics)
            faulty = True
            continue
        if changed[-1]:
            console.say(f"{pen(str(file), 'strong')}: {verb}")
    console.say(f"{counted(sum(changed), 'file')} {verb}, {changed.count(False)} unchanged")
    raise click.exceptions.Exit(
        Status.ERROR if faulty else Status.FAILED if check and any(changed) else Status.OK
    )


def _files_at(path: Path) -> list[Path]:
    if not path.exists():
        raise ClausewiseError(Diagnostic("There is no such file or folder.", str(path)))
    if found := layout.files_under(path, (layout.SUFFIX, layout.COMPANION_SUFFIX)):
        return found
    message = "This folder holds no rule file." if path.is_dir() else "This is not a rule file."
    raise ClausewiseError(Diagnostic(message, str(path), hint=f"A rule file's name ends in {layout.SUFFIX}."))


def _lay_out(path: Path, *, write: bool) -> bool:
    """Whether the file's layout differed from the standard."""
    before = files.read_bytes(path, limits.RULE_FILE_BYTES)
    after = formatted(RuleFile(str(path), files.decode(before, str(path)))).encode()
    if before.replace(b"\0", b"").partition(b"\n")[0].endswith(b"\r"):  # As git checks it out on Windows.
        after = after.replace(b"\n", b"\r\n")
    if len(after) > limits.RULE_FILE_BYTES:
        message = "The file is left as it is: once laid out, it would be too large to read."
        raise ClausewiseError(Diagnostic(message, str(path), hint="Split it in two."))
    if write and after != before:
        if not os.access(path, os.W_OK):
            raise ClausewiseError(Diagnostic("The file is read-only.", str(path)))
        console.emit(after, path)
    return after != before
