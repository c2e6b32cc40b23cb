"""How a folder of rules is laid out: one folder per arrangement, beside the modules they share."""

from pathlib import Path

from validator import files
from validator.errors import ClausewiseError, Diagnostic

SUFFIX = ".rules"
COMPANION_SUFFIX = ".examples"
MODULES = "common"
TABLES = "tables"
SHIPPED_RULES = files.SHIPPED / "rules"


def visible_entries(folder: Path) -> list[Path]:
    """In name order, without hidden entries or the lock files that office programs leave."""
    try:
        return sorted(entry for entry in folder.iterdir() if not entry.name.startswith((".", "~$")))
    except OSError as error:
        raise ClausewiseError(
            Diagnostic(f"The folder cannot be read: {files.reason(error)}.", str(folder))
        ) from None


def files_under(folder: Path, suffixes: tuple[str, ...] | None = None) -> list[Path]:
    """Links to folders are followed, each only once."""
    found: list[Path] = []
    seen: set[Path] = set()
    waiting = [folder]
    while waiting:
        entry = waiting.pop()
        if not entry.is_dir():
            found += [entry] * (suffixes is None or entry.suffix.lower() in suffixes)
        elif entry.resolve() not in seen:
            seen.add(entry.resolve())
            waiting += reversed(visible_entries(entry))
    return found


def rule_files(folder: Path) -> list[Path]:
    return files_under(folder, (SUFFIX,))


def is_companion(path: str | Path) -> bool:
    return Path(path).suffix.lower() == COMPANION_SUFFIX


def companion_of(rule_file: Path) -> Path:
    """Where its examples are kept, if not in the file itself."""
    return rule_file.with_suffix(COMPANION_SUFFIX)


def refuse_stray_companions(paths: list[Path]) -> None:
    """Their examples would never be run."""
    expected = {companion_of(path) for path in paths if path.suffix.lower() == SUFFIX}
    hint = f"NAME{COMPANION_SUFFIX} goes beside NAME{SUFFIX}."
    strays = (path for path in paths if is_companion(path) and path not in expected)
    if faults := [Diagnostic("These examples have no rule file.", str(path), hint=hint) for path in strays]:
        raise ClausewiseError(*faults)


def arrangement_folders(root: Path) -> dict[str, Path]:
    folders = (entry for entry in visible_entries(root) if entry.is_dir() and entry.name != MODULES)
    return {folder.name: folder for folder in folders if rule_files(folder)}
