"""The reader's own copy of an instrument, as pages of text."""

import io
import logging
from typing import NamedTuple

from validator import files
from validator.errors import ClausewiseError, Diagnostic, missing_extra

PAGE_BREAK = "\f"


class Instrument(NamedTuple):
    name: str
    text: str


def read_instrument(content: bytes, name: str) -> Instrument:
    """Text or a PDF, whatever the file is called."""
    is_pdf = b"%PDF-" in content[:1024]
    if content.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0", b"{\\rtf")):
        raise ClausewiseError(Diagnostic("This is neither text nor a PDF.", name, hint="Save it as either."))
    text = _pdf_text(content, name) if is_pdf else files.decode(content, name)
    if not text.strip():
        hint = "If it is a scan, run text recognition on it first." if is_pdf else None
        raise ClausewiseError(Diagnostic("The file holds no text.", name, hint=hint))
    return Instrument(name, text)


def _pdf_text(content: bytes, name: str) -> str:
    try:
        from pypdf import PdfReader
    except ImportError:
        raise missing_extra("Reading a PDF", "pdf") from None
    logging.getLogger("pypdf").setLevel(logging.CRITICAL)  # It logs each flaw that it has read past.
    try:
        return PAGE_BREAK.join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages)
    except Exception as error:  # A damaged file raises errors of many kinds, and not only pypdf's own.
        hint = "If it is damaged or locked, open it and save a copy as text."
        raise ClausewiseError(Diagnostic(f"The PDF cannot be read: {error}", name, hint=hint)) from None
