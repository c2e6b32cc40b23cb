"""Where something stands in a rule file."""

from typing import NamedTuple

from validator.errors import ClausewiseError, Diagnostic


class RuleFile(NamedTuple):
    path: str
    text: str


class Span(NamedTuple):
    file: RuleFile
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.file.text[self.start : self.end]

    @property
    def words(self) -> str:
        """The text on one line."""
        return " ".join(self.text.split())

    @property
    def line(self) -> int:
        return self.file.text.count("\n", 0, self.start) + 1

    @property
    def column(self) -> int:
        return self.start - self.file.text.rfind("\n", 0, self.start)

    def holds(self, other: "Span") -> bool:
        return self.file.path == other.file.path and self.start <= other.start and other.end <= self.end

    def diagnostic(self, message: str, hint: str | None = None) -> Diagnostic:
        excerpt = self.file.text[self.start - self.column + 1 :].partition("\n")[0]
        return Diagnostic(message, self.file.path, self.line, self.column, hint, excerpt)

    def error(self, message: str, hint: str | None = None) -> ClausewiseError:
        return ClausewiseError(self.diagnostic(message, hint))

    def __repr__(self) -> str:
        return f"{self.file.path}:{self.line}:{self.column}"
