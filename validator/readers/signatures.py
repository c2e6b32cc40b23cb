"""Files that show by their first bytes that they are not text."""

from validator.errors import ClausewiseError, Diagnostic

SAVE_AS = "Open it in your spreadsheet program, and save it as an Excel Workbook (.xlsx) or as CSV."
UNREADABLE_SUFFIXES = (".xls", ".xlsb", ".ods", ".fods", ".numbers")

_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
# The container of the older office formats, and of any workbook that needs a password to open.
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"


def is_zip(content: bytes) -> bool:
    return content.startswith(_ZIP)


def refuse_foreign(content: bytes, file: str) -> None:
    """Names a form that people often have and that cannot be read, and says how to save it."""
    if content.startswith(b"%PDF-"):
        what = "a PDF"
        hint = "Get the spreadsheet that it was made from, or enter its figures in a 'clausewise template'."
        hint += " Save that as .xlsx or CSV."
    elif not content.startswith(_COMPOUND_FILE):
        return
    elif "EncryptedPackage".encode("utf-16-le") in content:
        what, hint = "a workbook that is locked with a password", "Save a copy as .xlsx, with no password."
    else:
        what, hint = "an old Excel workbook (.xls) or another old Office file", SAVE_AS
    raise ClausewiseError(Diagnostic(f"This is {what}, which cannot be read.", file, hint=hint))
