"""What an export can say of the finding about a row."""

from validator.language.declarations import Fact, Shape
from validator.language.spans import RuleFile, Span
from validator.values.types import TEXT


class _FindingShape(Shape):
    def __reduce__(self) -> str:
        return "FINDING"  # There is only one, in a cached arrangement too.


# Beside a row that fails, `finding's message` and the like can be named.
FINDING = _FindingShape("finding")
FINDING.facts = {
    name: Fact(Span(RuleFile("", name), 0, len(name)), name, TEXT)
    for name in ("rule", "clause", "subject", "message")
}
