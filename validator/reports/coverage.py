"""What a verdict rests on and what it leaves out, in a sentence each."""

from collections import Counter
from itertools import groupby

from validator.engine.findings import OnTrust, Result
from validator.errors import counted, listed
from validator.values.display import in_words

ON_TRUST, NOT_EXAMINED = "Taken on trust", "Not examined"
_ROWS_NAMED = 2


def coverage(result: Result) -> dict[str, str]:
    """Each sentence that there is cause to say, under its heading."""
    sentences = {ON_TRUST: _on_trust(result), NOT_EXAMINED: _not_examined(result)}
    if approvals := getattr(result, "approvals", None):
        from validator.reports.sign_off import in_brief  # A project with no approvals never loads it.

        sentences["Sign-off"] = in_brief(approvals)
    return {heading: sentence for heading, sentence in sentences.items() if sentence}


def _on_trust(result: Result) -> str:
    by_fact = [list(figures) for _, figures in groupby(result.on_trust, lambda figure: figure.fact)]
    return f"{listed(map(_figure, by_fact), most=len(by_fact))}." if by_fact else ""


def _figure(rows: list[OnTrust]) -> str:
    if len(rows) > _ROWS_NAMED:
        return f"{in_words(rows[0].fact)} (in {len(rows):,} rows)"
    values = (in_words(row.value) + (f" for {row.subject}" if row.subject else "") for row in rows)
    return f"{in_words(rows[0].fact)} ({', '.join(values)})"


def _not_examined(result: Result) -> str:
    if not result.not_examined:
        return ""
    parts = dict(Counter(part for duty in result.not_examined for part in duty.needs).most_common())
    outermost = [part for part in parts if not any(part.startswith(f"{other}.") for other in parts)]
    absent = listed((f"'{in_words(part)}'" for part in outermost), most=len(outermost))
    return f"{counted(len(result.not_examined), 'rule')}, as the document leaves out {absent}."
