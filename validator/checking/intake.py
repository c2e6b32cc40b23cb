"""From a file of any accepted form to a case that is ready to be judged."""

import hashlib
import os
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from enum import Enum, auto
from functools import partial
from importlib.util import find_spec
from io import BytesIO
from pathlib import Path
from typing import BinaryIO

from validator import files, limits
from validator.documents.options import ReadOptions
from validator.documents.set_values import set_values
from validator.engine.judge import Case
from validator.errors import ClausewiseError, Diagnostic, install_line, quoted
from validator.readers import signatures, structured, wrappers
from validator.readers.source import Source
from validator.rulebooks.library import Library

# From about here, the columnar path repays the time that its libraries take to load.
MANY_ROWS, MANY_BYTES = 1000, 100_000
_OPENING_BYTES, _HELD_BYTES = 2**16, 2**24
_WITHOUT_EXTRA = f"A list this long is judged far faster with the extra 'fast'. Run: {install_line('fast')}"
_NO_OPTIONS = ReadOptions()
_NAMES_ITSELF = re.compile(r"""^[\s{,]*["']?(arrangement|kind)["']?\s*:""", re.MULTILINE)
# A line of cells. YAML has none such at its margin, though the notes above a table may look like YAML.
_TABLE_ROW = re.compile(r"^(?![-#{}\[\] ]|.*:).*[,;\t|]", re.MULTILINE)


class Form(Enum):
    DOCUMENT = auto()
    DELIMITED = auto()
    JSON_LINES = auto()
    WORKBOOK = auto()
    MESSAGE = auto()


_FORMS = (
    dict.fromkeys(structured.SUFFIXES, Form.DOCUMENT)
    | dict.fromkeys((".csv", ".tsv"), Form.DELIMITED)
    | dict.fromkeys((".jsonl", ".ndjson"), Form.JSON_LINES)
    | dict.fromkeys((".xlsx", ".xlsm"), Form.WORKBOOK)
)
SUFFIXES = tuple(_FORMS)
_TEXT_TABLES = (Form.DELIMITED, Form.JSON_LINES)


def open_file(path: Path, library: Library, options: ReadOptions = _NO_OPTIONS) -> Case:
    if path.is_file() and (case := _streamed(lambda: path.open("rb"), str(path), library, options)):
        return case
    is_table = _FORMS.get(path.suffix.lower()) in _TEXT_TABLES
    content = files.read_bytes(path, limits.TABLE_BYTES if is_table else limits.DOCUMENT_BYTES)
    return _whole(content, str(path), library, options)


def open_case(content: bytes, file: str, library: Library, options: ReadOptions = _NO_OPTIONS) -> Case:
    streamed = _streamed(partial(BytesIO, content), file, library, options)
    return streamed or _whole(content, file, library, options)


def open_stream(stream: BinaryIO, file: str, library: Library, options: ReadOptions) -> Case:
    """What is too long to hold is kept in a scratch file, as a table may be gone through more than once."""
    content = stream.read(_HELD_BYTES)
    if len(content) < _HELD_BYTES:
        return open_case(content, file, library, options)
    if _form_by_opening(content, file, options) not in _TEXT_TABLES:
        return _whole(files.read_stream(stream, file, limits.DOCUMENT_BYTES, content), file, library, options)
    from validator.readers.scratch import scratch_copy

    opener = scratch_copy(content, stream, file)
    if case := _streamed(opener, file, library, options):
        return case
    with opener() as copy:
        return _whole(copy.read(), file, library, options)


def case_of(source: Source, library: Library) -> Case:
    rulebook, kind = library.identify(source)
    lists = [f for f in kind.shape.stated if f.rows and isinstance(source.data.get(f.name), list | tuple)]
    longest = max(lists, key=lambda fact: len(source.data[fact.name]), default=None)
    if longest is None or len(source.data[longest.name]) < MANY_ROWS:
        return Case(source, rulebook, kind)
    if not _has_columnar_path():
        return Case(replace(source, notices=(*source.notices, _WITHOUT_EXTRA)), rulebook, kind)
    from validator.checking import long_intake

    return long_intake.listed(source, rulebook, kind, longest) or Case(source, rulebook, kind)


def _whole(content: bytes, file: str, library: Library, options: ReadOptions) -> Case:
    if not options.inner_name and (inner := wrappers.unwrapped(content, file)):
        case = _unwrapped(inner, file, library, options)
        case.wrapper_digest = hashlib.sha256(content).hexdigest()
        return case
    source = _source(content, file, library, options)
    return case_of(source.read_from(hashlib.sha256(content).hexdigest(), options.flags()), library)


def _unwrapped(inner: wrappers.Unwrapped, file: str, library: Library, options: ReadOptions) -> Case:
    holds = f"The message holds {quoted(inner.element or '')}"
    try:
        case = open_case(inner.content, file, library, replace(options, inner_name=inner.name))
    except ClausewiseError as error:
        if inner.element and (fault := error.diagnostics[0]).line is None:
            raise ClausewiseError(replace(fault, message=f"{holds}. {fault.message}")) from None
        raise
    if not options.kind and not inner.suits(case.kind.name):
        hint = f"Its columns are like those of {case.kind.name}. If it is one, say so with --kind."
        raise ClausewiseError(Diagnostic(f"{holds}, which is no known kind of document.", file, hint=hint))
    return case


def _streamed(opener: files.Opener, file: str, library: Library, options: ReadOptions) -> Case | None:
    try:
        with opener() as stream:
            opening, size = stream.read(_OPENING_BYTES), stream.seek(0, os.SEEK_END)
    except OSError as error:
        raise files.unreadable(file, error) from None
    if size < MANY_BYTES or (form := _form_by_opening(opening, file, options)) not in _TEXT_TABLES:
        return None
    if not _has_columnar_path():
        return None
    from validator.checking import long_intake
    from validator.readers.bulk.blocks import TextFile

    return long_intake.streamed(
        TextFile(opener, size, file), library, options, json_lines=form is Form.JSON_LINES
    )


def _form_by_opening(opening: bytes, file: str, options: ReadOptions) -> Form | None:
    for end in range(_OPENING_BYTES, _OPENING_BYTES - 4, -1):  # It may have been cut within a character.
        with suppress(ClausewiseError):
            return form_of(opening[:end], file, options)
    return None  # The whole file will say what is wrong.


def _has_columnar_path() -> bool:
    return all(map(find_spec, ("numpy", "pyarrow")))


def read_source(content: bytes, file: str, library: Library, options: ReadOptions = _NO_OPTIONS) -> Source:
    if inner := wrappers.unwrapped(content, file):
        content, options = inner.content, replace(options, inner_name=inner.name)
    return _source(content, file, library, options)


def _source(content: bytes, file: str, library: Library, options: ReadOptions) -> Source:
    form = form_of(content, file, options)
    if form is Form.DOCUMENT:
        return completed(structured.read_content(content, file), library, options)
    if form is Form.WORKBOOK:
        from validator.checking.workbook_intake import workbook_source

        return workbook_source(content, file, library, options)
    from validator.checking.table_intake import table_source

    text = files.decode(content, file)
    if not text.strip():
        raise ClausewiseError(Diagnostic("The file is empty.", file, 1))
    return table_source(text, file, library, options, json_lines=form is Form.JSON_LINES)


def form_of(content: bytes, file: str, options: ReadOptions) -> Form:
    """A signature decides, then a known ending. Otherwise a table is what does not look like a document."""
    signatures.refuse_foreign(content, file)
    if signatures.is_zip(content):
        return Form.WORKBOOK
    if wrappers.is_xml(content, options.inner_name or file):
        return Form.MESSAGE
    if form := _FORMS.get(Path(options.inner_name or file).suffix.lower()):
        return form
    text = files.decode(content, file)[: limits.VALUE_CHARACTERS].strip()
    first_line, _, rest = text.partition("\n")
    if text[:1] not in "{[" and _TABLE_ROW.search(text) and (options.kind or not _NAMES_ITSELF.search(text)):
        return Form.DELIMITED
    if not text or _NAMES_ITSELF.search(text) or '"arrangement"' in first_line:
        return Form.DOCUMENT
    if text[0] in "{[":
        one_per_line = first_line.rstrip().endswith("}") and (
            rest.lstrip()[:1] == "{" or (not rest and options.kind)
        )
        return Form.JSON_LINES if one_per_line else Form.DOCUMENT
    return (
        Form.DELIMITED
        if re.search(r"[,;\t|]", text) and not re.match(r"(---|#|\w+:\s)", text)
        else Form.DOCUMENT
    )


def completed(source: Source, library: Library, options: ReadOptions) -> Source:
    """What a document says of itself stands. The options supply only what it leaves out."""
    if not isinstance(source.data, Mapping):
        return source
    named = {"arrangement": options.arrangement, "kind": options.kind}
    if lacking := {field: name for field, name in named.items() if name and source.data.get(field) is None}:
        source = replace(source, data={**source.data, **lacking})
    if not options.settings or options.kind not in (None, source.data.get("kind")):
        return source
    rulebook, kind = library.identify(source)
    return replace(
        source, data=set_values(options.settings, rulebook.arrangement, kind).applied(source.data, kind)
    )
