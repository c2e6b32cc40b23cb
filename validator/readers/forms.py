"""Which form a file takes, told once from its name and its opening bytes."""

import re
from enum import Enum, auto
from pathlib import Path

from validator import files
from validator.readers import signatures, structured

OPENING_BYTES = 2**16
_NAMES_ITSELF = re.compile(r"""^[\s{,]*["']?(arrangement|kind)["']?\s*:""", re.MULTILINE)
# A line of cells. YAML has none such at its margin, though the notes above a table may look like YAML.
_TABLE_ROW = re.compile(r"^(?![-#{}\[\] ]|.*:).*[,;\t|]", re.MULTILINE)


class Form(Enum):
    DOCUMENT = auto()
    DELIMITED = auto()
    JSON_LINES = auto()
    WORKBOOK = auto()

    @property
    def is_text_table(self) -> bool:
        return self in (Form.DELIMITED, Form.JSON_LINES)


_FORMS = (
    dict.fromkeys(structured.SUFFIXES, Form.DOCUMENT)
    | dict.fromkeys((".csv", ".tsv"), Form.DELIMITED)
    | dict.fromkeys((".jsonl", ".ndjson"), Form.JSON_LINES)
    | dict.fromkeys((".xlsx", ".xlsm"), Form.WORKBOOK)
)
SUFFIXES = tuple(_FORMS)


def form_of(opening: bytes, file: str, *, kind_is_given: bool) -> Form:
    """A signature decides, then a known ending. Otherwise a table is what does not look like a document."""
    if signatures.is_binary(opening := opening[:OPENING_BYTES]):
        return Form.WORKBOOK
    if form := _FORMS.get(Path(file).suffix.lower()):
        return form
    text = opening.decode(files.likely_encodings(opening)[0], "replace").replace("\r", "\n").strip()
    first_line, _, rest = text.partition("\n")
    if text[:1] not in "{[" and _TABLE_ROW.search(text) and (kind_is_given or not _NAMES_ITSELF.search(text)):
        return Form.DELIMITED
    if not text or _NAMES_ITSELF.search(text) or '"arrangement"' in first_line:
        return Form.DOCUMENT
    if text[0] in "{[":
        more_lines = rest.lstrip()[:1] == "{" or (not rest and kind_is_given)
        return Form.JSON_LINES if first_line.rstrip().endswith("}") and more_lines else Form.DOCUMENT
    has_cells = re.search(r"[,;\t|]", text) and not re.match(r"(---|#|\w+:\s)", text)
    return Form.DELIMITED if has_cells else Form.DOCUMENT
