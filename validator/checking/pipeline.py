"""Opens a file, identifies it, binds it and chooses its path: once, for the command, the page and Python."""

import hashlib
from collections.abc import Mapping
from dataclasses import replace
from importlib.util import find_spec
from typing import TYPE_CHECKING, NamedTuple

from validator import files, limits
from validator.documents.options import ReadOptions
from validator.documents.set_values import set_values
from validator.drafting.template import with_sample_notice
from validator.engine.judge import Case
from validator.errors import ClausewiseError, Diagnostic, install_line, quoted
from validator.readers import signatures, structured, wrappers
from validator.readers.forms import OPENING_BYTES, Form, form_of
from validator.readers.inputs import Input
from validator.readers.source import Source
from validator.rulebooks.library import Library

if TYPE_CHECKING:
    from validator.drafting.profiles import Draft

# From about here, the columnar path repays the time that its libraries take to load.
MANY_ROWS, MANY_BYTES = 1000, 100_000
_WITHOUT_EXTRA = f"A list this long is judged far faster with the extra 'fast'. Run: {install_line('fast')}"
_BYTES_PROFILED = 2**24
_NO_OPTIONS = ReadOptions()


class _Opened(NamedTuple):
    """`file` is what a wrapper holds, if there is one."""

    file: Input
    form: Form
    inner: wrappers.Unwrapped | None = None
    wrapper_digest: str | None = None


def open_case(file: Input, library: Library, options: ReadOptions = _NO_OPTIONS) -> Case:
    file, form, inner, wrapper_digest = _opened(file, options)
    holds = f"The message holds {quoted(inner.element)}" if inner and inner.element else None
    try:
        case = _streamed(file, form, library, options) or case_of(
            _whole(file, form, library, options), library
        )
    except ClausewiseError as error:
        if holds and (fault := error.diagnostics[0]).line is None:
            raise ClausewiseError(replace(fault, message=f"{holds}. {fault.message}")) from None
        raise
    if inner and not options.kind and not inner.suits(case.kind.name):
        hint = f"Its columns are like those of {case.kind.name}."
        raise ClausewiseError(
            Diagnostic(
                f"{holds}, which is no known kind of document.", file.name, hint=hint, settled_by=("kind",)
            )
        )
    case.wrapper_digest = wrapper_digest
    return case


def read_source(file: Input, library: Library, options: ReadOptions = _NO_OPTIONS) -> Source:
    """The whole of it, as plain data."""
    return _whole(*_opened(file, options)[:2], library, options)


def drafted_profile(file: Input, library: Library, options: ReadOptions) -> "Draft":
    from validator.checking import tables
    from validator.drafting.profiles import draft_profile
    from validator.readers.xlsx.cells import Workbook

    file, form, *_ = _opened(file, options)
    if form is Form.DOCUMENT:
        raise ClausewiseError(Diagnostic("A profile is for a table, and this is not one.", file.name))
    if form is Form.WORKBOOK:
        sheets = Workbook(file.content(limits.DOCUMENT_BYTES), file.name).sheets()[0]
    else:
        content = file.opening(_BYTES_PROFILED)
        whole_lines = content if len(content) == file.size else content[: content.rfind(b"\n")]
        sheets = tables.sheets_in(files.decode(whole_lines, file.name), file.name, form)
    arrangement, kind = tables.identify(sheets, file.name, library, options)
    if not (sheets and kind.main_list and kind.main_list.rows):
        raise tables.not_a_list(kind, file.name)
    return draft_profile(sheets, arrangement, kind, options.settings)


def content_of(file: Input, options: ReadOptions = _NO_OPTIONS) -> bytes:
    """Its bytes, out of any wrapper."""
    return _opened(file, options).file.content(limits.DOCUMENT_BYTES)


def case_of(source: Source, library: Library) -> Case:
    rulebook, kind = library.identify(source)
    lists = [f for f in kind.shape.stated if f.rows and isinstance(source.data.get(f.name), list | tuple)]
    longest = max(lists, key=lambda fact: len(source.data[fact.name]), default=None)
    if longest is None or len(source.data[longest.name]) < MANY_ROWS:
        return Case(source, rulebook, kind)
    if not _has_columnar_path():
        return Case(replace(source, notices=(*source.notices, _WITHOUT_EXTRA)), rulebook, kind)
    from validator.checking import long_lists

    return long_lists.listed(source, rulebook, kind, longest) or Case(source, rulebook, kind)


def completed(source: Source, library: Library, options: ReadOptions) -> Source:
    """What a document says of itself stands. The options supply only what it leaves out."""
    if not isinstance(source.data, Mapping):
        return source
    named = {"arrangement": options.arrangement, "kind": options.kind}
    if lacking := {field: name for field, name in named.items() if name and source.data.get(field) is None}:
        source = replace(source, data={**source.data, **lacking}, text=None)
    if not options.settings or options.kind not in (None, source.data.get("kind")):
        return source
    rulebook, kind = library.identify(source)
    values = set_values(options.settings, rulebook.arrangement, kind)
    return replace(source, data=values.applied(source.data, kind), text=None)


def _opened(file: Input, options: ReadOptions) -> _Opened:
    opening, name, inner, digest = file.opening(OPENING_BYTES), file.name, None, None
    if signatures.is_binary(opening) or wrappers.is_xml(opening, name):
        opening = file.content(limits.DOCUMENT_BYTES)
        if inner := wrappers.unwrapped(opening, name):
            opening, name, digest = inner.content, inner.name, hashlib.sha256(opening).hexdigest()
        file = Input.of_bytes(opening, file.name)
    signatures.refuse_foreign(opening, file.name)
    return _Opened(file, form_of(opening, name, kind_is_given=bool(options.kind)), inner, digest)


def _streamed(file: Input, form: Form, library: Library, options: ReadOptions) -> Case | None:
    if not (form.is_text_table and file.size >= MANY_BYTES and _has_columnar_path()):
        return None
    from validator.checking import long_lists

    return long_lists.streamed(file, form, library, options)


def _whole(file: Input, form: Form, library: Library, options: ReadOptions) -> Source:
    content = file.content(limits.TABLE_BYTES if form.is_text_table else limits.DOCUMENT_BYTES)
    if form is Form.DOCUMENT:
        source = completed(structured.read_content(content, file.name), library, options)
    elif form is Form.WORKBOOK:
        from validator.checking.workbooks import workbook_source

        source = workbook_source(content, file.name, library, options)
    else:
        from validator.checking.tables import table_source

        source = table_source(content, file.name, form, library, options)
    return with_sample_notice(source).read_from(hashlib.sha256(content).hexdigest(), options.flags())


def _has_columnar_path() -> bool:
    return all(map(find_spec, ("numpy", "pyarrow")))
