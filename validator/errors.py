"""One located diagnostic, for rule files, tables and documents alike."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

EXTRAS = {
    "fast": "numpy pyarrow",
    "lsp": "pygls",
    "pdf": "pypdf",
    "prove": "z3-solver",
    "web": "flask waitress",
    "xlsx": "XlsxWriter",
}
_FLAGS = {
    "arrangement": "--arrangement",
    "kind": "--kind ('clausewise list' shows the choices)",
    "decimal_mark": "--decimal-mark point or --decimal-mark comma",
    "date_order": "--date-order day-first or --date-order month-first",
}
_ABOUT_A_DRAFT = (
    "Here is a guess at what the columns hold. Save it with 'clausewise profile' and the same options,"
    " confirm each line, and check again with --profile."
)


@dataclass(frozen=True, slots=True)
class Diagnostic:
    """What is wrong (`message`), where, and what to do about it (`hint`)."""

    message: str
    file: str | None = None
    line: int | None = None
    column: int | None = None
    hint: str | None = None
    excerpt: str | None = field(default=None, compare=False, repr=False)  # The line, if it is to be shown.
    sheet: str | None = None  # Of a workbook, in which `line` is the row.
    unrelated: bool = False  # Whether the file shows no sign of being meant as a document.
    settled_by: tuple[str, ...] = ()  # The reading options that would settle it, which each shell words.
    draft: str | None = None  # A profile that might settle it.

    @property
    def place(self) -> str:
        return place_in(self.file, self.sheet, self.line, self.column)

    def within(self, file: str | None) -> "Diagnostic":
        """The same fault, laid at a file's door unless it already has a place."""
        return self if self.file else replace(self, file=file)

    @property
    def remedy(self) -> str:
        """The hint, and the options that would settle it, as the command has them."""
        flags = listed(_FLAGS[option] for option in self.settled_by)
        return " ".join(
            filter(None, [self.hint, flags and f"Say which with {flags}.", self.draft and _ABOUT_A_DRAFT])
        )

    @property
    def advice(self) -> str:
        return " ".join(filter(None, [self.message, self.remedy])) + (f"\n{self.draft}" if self.draft else "")

    def __str__(self) -> str:
        return f"{self.place}: {self.advice}" if self.place else self.advice


OUT_OF_MEMORY = Diagnostic("There is not enough memory for this input.")


class ClausewiseError(Exception):
    """A document, rule file, table or setting cannot be used. `diagnostics` lists each fault."""

    def __init__(self, *diagnostics: Diagnostic) -> None:
        super().__init__(*diagnostics)
        self.diagnostics = diagnostics

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


def install_line(extra: str) -> str:
    """It names the extra's own packages, so it works in any shell, wherever clausewise came from."""
    return f"pip install {EXTRAS[extra]}"


def missing_extra(what: str, extra: str) -> ClausewiseError:
    hint = f"Run: {install_line(extra)}"
    return ClausewiseError(
        Diagnostic(f"{what} needs the extra '{extra}', which is not installed.", hint=hint)
    )


def place_in(file: str | None, sheet: str | None, *position: int | None) -> str:
    """file:line:column, or file[sheet]:row."""
    name = f"{file}[{sheet}]" if sheet else file
    return ":".join(str(part) for part in (name, *position) if part is not None)


def nearest(word: str, known: Iterable[str]) -> str | None:
    """The known word that `word` most resembles, if any does."""
    from difflib import get_close_matches

    by_folded = {candidate.casefold(): candidate for candidate in known}
    matches = get_close_matches(word[:200].casefold(), by_folded, n=1)
    return by_folded[matches[0]] if matches else None


def suggestion(word: str, known: Iterable[str]) -> str | None:
    """A hint for a word that is not known: its nearest match, or else the whole choice."""
    known = list(dict.fromkeys(known))
    if match := nearest(word, known):
        return f"Did you mean {quoted(match)}?"
    return f"Use {listed(known, 'or', most=20)}." if known else None


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(words: Iterable[str], conjunction: str = "and", most: int = 8) -> str:
    """'a, b and c', cut short after `most` words."""
    words = list(words)
    if len(words) > most:
        words[most:] = [f"{len(words) - most:,} more"]
    if len(words) < 2:
        return "".join(words)
    return f"{', '.join(words[:-1])} {conjunction} {words[-1]}"


def quoted(text: str) -> str:
    return f"'{text}'" if len(text) <= 60 else f"'{text[:57]}...'"
