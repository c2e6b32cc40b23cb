"""The language server: it speaks the protocol, and leaves each answer to the modules beside it."""

import asyncio
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import redirect_stdout, suppress
from pathlib import Path

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from validator import files, limits
from validator.authoring.editor.completion import offers
from validator.authoring.editor.lookup import described, look_up, type_of
from validator.authoring.editor.outline import Entry, outline
from validator.authoring.editor.positions import Lines, as_read, path_of
from validator.authoring.editor.problems import Examiner, Problem
from validator.authoring.editor.project import Project, Trees, identity
from validator.authoring.formatting import formatted
from validator.errors import ClausewiseError, listed
from validator.version import __version__

PAUSE = 0.15  # In seconds: how long typing must stop before the rules are checked.

_SEVERITIES = {
    "error": types.DiagnosticSeverity.Error,
    "warning": types.DiagnosticSeverity.Warning,
    "note": types.DiagnosticSeverity.Information,
}
# Each role's icon, by a name that SymbolKind and CompletionItemKind share.
_ICONS = defaultdict(
    lambda: "Variable",
    dict.fromkeys(("list", "section", "table", "record", "group"), "Struct")
    | dict.fromkeys(("example", "scenario"), "Event")
    | {"clause": "Module", "module": "File", "document": "Class", "fact": "Field", "unit": "Constant"}
    | {"definition": "Function", "rule": "Method", "phrase": "Keyword"},
)


class RuleServer(LanguageServer):
    def __init__(self, rules: Path | None, data: Path | None) -> None:
        # Whole texts are asked for, as pygls would also take a form feed or U+2028 for the end of a line.
        super().__init__("clausewise", __version__, types.TextDocumentSyncKind.Full)
        self._rules, self._data = rules, data
        self._trees, self._examiner = Trees(), Examiner()
        self._worker = ThreadPoolExecutor(1)  # So that a check does not hold up other answers.
        self._checking: asyncio.Task[None] | None = None
        self._changes = 0
        self._published: set[str] = set()
        self.was_shut_down = False

    def project(self) -> Project:
        documents = self.workspace.text_documents.values()
        unsaved = {path_of(document.uri): as_read(document.source) for document in documents}
        return Project(unsaved, self._trees, self._rules, self._data)

    def lines(self, uri: str) -> Lines:
        text = ""
        if uri in (document.uri for document in self.workspace.text_documents.values()):
            text = self.workspace.get_text_document(uri).source
        else:
            with suppress(ClausewiseError):
                text = files.decode(files.read_bytes(path_of(uri), limits.DOCUMENT_BYTES), uri)
        return Lines(text, self.workspace.position_codec)

    def uri_of(self, file: str) -> str:
        """An open file keeps the editor's own spelling, such as `c%3A` for a drive."""
        for document in self.workspace.text_documents.values():
            if identity(path_of(document.uri)) == identity(file):
                return str(document.uri)
        return Path(file).absolute().as_uri()

    def check_soon(self) -> None:
        self._changes += 1
        if self._checking:
            self._checking.cancel()
        self._checking = asyncio.create_task(self._check(self._changes))

    def tell(self, message: str) -> None:
        self.window_show_message(types.ShowMessageParams(types.MessageType.Error, message))

    async def _check(self, change: int) -> None:
        await asyncio.sleep(PAUSE)
        try:
            problems = await asyncio.wrap_future(
                self._worker.submit(self._examiner.problems, self.project(), lambda: self._changes != change)
            )
            self._publish(problems or [])
        except Exception as error:  # Silence would look like rules without a fault.
            self.tell(f"clausewise has a fault of its own, and could not check the rules: {error!r}.")

    def _publish(self, problems: list[Problem]) -> None:
        versions = {document.uri: document.version for document in self.workspace.text_documents.values()}
        by_uri: dict[str, list[Problem]] = {uri: [] for uri in (*versions, *self._published)}
        for problem in problems:
            by_uri.setdefault(self.uri_of(problem.diagnostic.file or ""), []).append(problem)
        for uri, own in by_uri.items():
            lines = self.lines(uri)
            diagnostics = [_diagnostic(problem, lines) for problem in own]
            self.text_document_publish_diagnostics(
                types.PublishDiagnosticsParams(uri=uri, diagnostics=diagnostics, version=versions.get(uri))
            )
        self._published = {uri for uri, own in by_uri.items() if own}


def _diagnostic(problem: Problem, lines: Lines) -> types.Diagnostic:
    fault = problem.diagnostic
    return types.Diagnostic(
        range=lines.word_at(fault.line or 1, fault.column or 1),
        message=fault.advice + (f" (As used by {listed(problem.through)}.)" if problem.through else ""),
        severity=_SEVERITIES[problem.severity],
        source="clausewise",
    )


def _changed(ls: RuleServer, _: object) -> None:
    ls.check_soon()


def _shut_down(ls: RuleServer, _: object) -> None:
    ls.was_shut_down = True


def _cursor(
    ls: RuleServer, params: types.HoverParams | types.DefinitionParams | types.CompletionParams
) -> tuple[Project, Path, int]:
    uri = params.text_document.uri
    return ls.project(), path_of(uri), ls.lines(uri).offset(params.position)


def _hover(ls: RuleServer, params: types.HoverParams) -> types.Hover | None:
    with suppress(ClausewiseError):  # Here and below: the diagnostics say why a file cannot be read.
        if found := look_up(*_cursor(ls, params)):
            written = ls.lines(params.text_document.uri).range(found.written.start, found.written.end)
            return types.Hover(types.MarkupContent(types.MarkupKind.Markdown, described(found)), written)
    return None


def _definition(ls: RuleServer, params: types.DefinitionParams) -> types.Location | None:
    with suppress(ClausewiseError):
        if (found := look_up(*_cursor(ls, params))) and (span := found.meaning.span):
            uri = ls.uri_of(span.file.path)
            return types.Location(uri, ls.lines(uri).range(span.start, span.start))
    return None


def _completion(ls: RuleServer, params: types.CompletionParams) -> types.CompletionList | None:
    with suppress(ClausewiseError):
        project, path, offset = _cursor(ls, params)
        lines = ls.lines(params.text_document.uri)
        items = [
            types.CompletionItem(
                label=meaning.name,
                kind=types.CompletionItemKind[_ICONS[meaning.role]],
                detail=type_of(meaning),
                documentation=meaning.description or None,
                sort_text=f"{rank:05}",
                text_edit=types.TextEdit(lines.range(start, offset), meaning.name),
            )
            for rank, (start, meaning) in enumerate(offers(project, path, offset))
        ]
        return types.CompletionList(is_incomplete=False, items=items)
    return None


def _outline(ls: RuleServer, params: types.DocumentSymbolParams) -> list[types.DocumentSymbol] | None:
    project, lines = ls.project(), ls.lines(params.text_document.uri)

    def symbol(entry: Entry) -> types.DocumentSymbol:
        return types.DocumentSymbol(
            name=entry.name,
            detail=entry.detail or None,
            kind=types.SymbolKind[_ICONS[entry.role]],
            range=lines.range(entry.span.start, entry.span.end),
            selection_range=lines.range(entry.name_span.start, entry.name_span.end),
            children=[*map(symbol, entry.children)],
        )

    with suppress(ClausewiseError):
        return [*map(symbol, outline(project.trees.lenient(project.read(path_of(params.text_document.uri)))))]
    return None


def _formatting(ls: RuleServer, params: types.DocumentFormattingParams) -> list[types.TextEdit] | None:
    uri = params.text_document.uri
    before = ls.workspace.get_text_document(uri).source
    try:
        after = formatted(ls.project().read(path_of(uri)))
    except ClausewiseError as error:
        ls.tell(f"Not laid out. {error}")
        return None
    if before.partition("\n")[0].endswith("\r"):
        after = after.replace("\n", "\r\n")
    return [] if after == before else [types.TextEdit(ls.lines(uri).range(0, len(before)), after)]


def serve(rules: Path | None, data: Path | None) -> bool:
    """On standard input and output, until the editor ends it. Gives whether that was done in good order."""
    server = RuleServer(rules, data)
    for event in (
        types.TEXT_DOCUMENT_DID_OPEN,
        types.TEXT_DOCUMENT_DID_CHANGE,
        types.TEXT_DOCUMENT_DID_SAVE,
        types.TEXT_DOCUMENT_DID_CLOSE,
        types.WORKSPACE_DID_CHANGE_WATCHED_FILES,
    ):
        server.feature(event)(_changed)
    server.feature(types.SHUTDOWN)(_shut_down)
    server.feature(types.TEXT_DOCUMENT_HOVER)(_hover)
    server.feature(types.TEXT_DOCUMENT_DEFINITION)(_definition)
    triggers = types.CompletionOptions(trigger_characters=["{", "/"])
    server.feature(types.TEXT_DOCUMENT_COMPLETION, triggers)(_completion)
    server.feature(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)(_outline)
    server.feature(types.TEXT_DOCUMENT_FORMATTING)(_formatting)
    # pygls closes the stream that it is given, so it gets one of its own.
    with open(sys.stdout.fileno(), "wb", closefd=False) as channel, redirect_stdout(sys.stderr):
        server.start_io(sys.stdin.buffer, channel)
    return server.was_shut_down
