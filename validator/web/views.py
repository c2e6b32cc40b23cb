"""Responses: a screen from its template, or a file to save."""

import re
from decimal import Decimal
from io import BytesIO
from typing import Any

from flask import Response, send_file, url_for

from validator import limits
from validator.authoring.book.anchors import anchor
from validator.errors import counted
from validator.reports.pages import environment, spelt_out
from validator.values.dates import long_date

_OUTCOMES = {
    "fail": "Breaks a rule",
    "unknown": "Needs more facts",
    "review": "Needs a person's judgment",
    "pass": "Meets every rule that was checked",
}


def screen(name: str, /, **context: Any) -> str:
    return _PAGES.get_template(name).render({"words": None} | context)


def download(content: str | bytes, stem: str, ending: str) -> Response:
    """Only the letters and digits of `stem` reach the header."""
    body = f"{content}\n".encode(errors="backslashreplace") if isinstance(content, str) else content
    name = f"{file_stem(stem)}.{ending}"
    return send_file(BytesIO(body), "application/octet-stream", as_attachment=True, download_name=name)


def file_stem(words: str) -> str:
    return "-".join(re.findall(r"[^\W_]+", words))[:100] or "document"


def _money(amount: str | Decimal, signed: bool = False) -> str:
    value = Decimal(amount)
    places = min(max(-int(value.as_tuple().exponent), 2), 4)
    return f"{'−' if value < 0 else '+' * (signed and value > 0)}${abs(value):,.{places}f}"


_PAGES = environment("validator.web")
_PAGES.finalize = spelt_out
_PAGES.filters.update(counted=counted, long_date=long_date, money=_money, grouped="{:,}".format)
_PAGES.tests.update(within=lambda name, holder: f"{name}/".startswith(f"{holder}/"))
_PAGES.globals.update(anchor=anchor, url=url_for, limit=limits.DOCUMENT_BYTES, meanings=_OUTCOMES)
