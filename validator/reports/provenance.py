"""What a result was worked from, so that a report can be reproduced."""

from typing import NamedTuple

from validator.engine.judge import Case
from validator.version import __version__

PRODUCT = "clausewise"
MADE_BY = f"{PRODUCT} {__version__}"


class Digests(NamedTuple):
    """SHA-256, in hexadecimal. `input` is None for a document that came from no file."""

    input: str | None
    rules: str
    tables: str

    @classmethod
    def of(cls, case: Case) -> "Digests":
        return cls(
            case.wrapper_digest or case.source.digest, case.rulebook.rules_digest, case.rulebook.tables_digest
        )

    def named(self) -> dict[str, str]:
        return {name: digest for name, digest in self._asdict().items() if digest}
