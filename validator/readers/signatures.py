"""Files that show by their first bytes, or their name, that they cannot be read."""

import re
from pathlib import PurePath

from validator.errors import ClausewiseError, Diagnostic

SAVE_AS = "Open it in your spreadsheet program, and save it as an Excel Workbook (.xlsx) or as CSV."
UNREADABLE_SUFFIXES = (".xls", ".xlsb", ".ods", ".fods", ".numbers")

_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
# The container of the older office formats, and of any workbook that needs a password to open.
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
# Programs export these under the name .xls, as Excel opens them. Matched at the start, in any encoding.
_MARKUP = {
    "an XML Spreadsheet 2003": rb"<.*<(\w+:)?Workbook\s[^>]*urn:schemas-microsoft-com:office:spreadsheet",
    "a flat OpenDocument file (.fods)": rb"<.*<office:document\s",
    "a web page (HTML)": rb"(<[?!][^>]*>\s*)*<(html|head|meta|style|body|div|table)\b|MIME-Version:",
}
OPENING = 4096


def opening_of(content: bytes) -> bytes:
    """The first characters, without a mark or blanks, and with ASCII as ASCII whatever the encoding."""
    return content[:OPENING].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xfe\xff \t\r\n")


def is_zip(content: bytes) -> bool:
    return content.startswith(_ZIP)


def is_binary(opening: bytes) -> bool:
    return opening.startswith((*_ZIP, _COMPOUND_FILE, b"%PDF-"))


def refuse_foreign(content: bytes, file: str) -> None:
    """Names a form that people often have and that cannot be read, and says how to save it."""
    opening = opening_of(content)
    markup = [name for name, sign in _MARKUP.items() if re.match(sign, opening, re.IGNORECASE | re.DOTALL)]
    if PurePath(file).name.startswith("~$"):
        what, hint = (
            "Excel's lock file for a workbook that is open",
            "Check the workbook, whose name has no ~$.",
        )
    elif markup:
        what, hint = markup[0], SAVE_AS
    elif content.startswith(b"%PDF-"):
        what = "a PDF"
        hint = "Get the spreadsheet that it was made from, or enter its figures in a clausewise template."
        hint += " Save that as .xlsx or CSV."
    elif not content.startswith(_COMPOUND_FILE):
        return
    elif "EncryptedPackage".encode("utf-16-le") in content:
        what, hint = "a workbook that is locked with a password", "Save a copy as .xlsx, with no password."
    else:
        what, hint = "an old Excel workbook (.xls) or another old Office file", SAVE_AS
    raise ClausewiseError(Diagnostic(f"This is {what}, which cannot be read.", file, hint=hint))
