"""How long `clausewise lsp` takes to answer, as a client sees it: python -m benchmark.editor"""

import asyncio
import sys
from pathlib import Path
from statistics import median
from time import perf_counter

from lsprotocol import types
from pygls.lsp.client import LanguageClient

RULES = Path(__file__).resolve().parent.parent / "rules"
FILES = ("multinet-2023/04-pass-through.rules", "common/cpi.rules")
EDITS = 9


async def measure(path: Path) -> dict[str, list[float]]:
    client, uri, text = LanguageClient("benchmark", "1"), path.as_uri(), path.read_text(encoding="utf-8")
    checked: asyncio.Queue[int | None] = asyncio.Queue()
    times: dict[str, list[float]] = {}

    @client.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
    def _(params: types.PublishDiagnosticsParams) -> None:
        if params.uri == uri:
            checked.put_nowait(params.version)

    async def timed(what: str, answer) -> None:
        began = perf_counter()
        await answer
        times.setdefault(what, []).append(perf_counter() - began)

    def type_in(version: int, line: str) -> None:
        document = types.VersionedTextDocumentIdentifier(uri=uri, version=version)
        change = types.TextDocumentContentChangeWholeDocument(text + line)
        client.text_document_did_change(types.DidChangeTextDocumentParams(document, [change]))

    await client.start_io(sys.executable, "-m", "validator", "lsp")
    await client.initialize_async(types.InitializeParams(types.ClientCapabilities()))
    client.text_document_did_open(
        types.DidOpenTextDocumentParams(types.TextDocumentItem(uri, "clausewise", 0, text))
    )
    await timed("opening, to diagnostics", checked.get())
    for edit in range(1, EDITS + 1):
        type_in(2 * edit, f"define spare as {edit}")
        await timed("keystroke, to lint", checked.get())
        type_in(2 * edit + 1, line := f"define spare as {edit} + ")
        await timed("keystroke, to a syntax error", checked.get())
        end = types.Position(text.count("\n"), len(line))
        request = types.CompletionParams(types.TextDocumentIdentifier(uri), end)
        await timed("completion", client.text_document_completion_async(request))
    await client.shutdown_async(None)
    client.exit(None)
    await client.stop()
    return times


if __name__ == "__main__":
    for name in FILES:
        for what, seconds in asyncio.run(measure(RULES / name)).items():
            print(f"{name}  {what}: {median(seconds):.2f} s")
