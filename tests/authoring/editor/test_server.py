"""pygls's own client drives `clausewise lsp`, in a process of its own."""

import asyncio
import json
import sys

import pytest
from lsprotocol import types as t
from pygls.lsp.client import LanguageClient

from support import FIXTURES, HEADING, ROOT, run, run_process, write_rules

MODULE = """\
unit kg

fact weight is measured in kg, at least 0 kg "What the *parcel* weighs"
"""
MAIN = f"""\
{HEADING}
document parcel "A parcel"

clause 2.1 "Weight"

use common/weights

rule parcel.light "😀 A parcel is light."
  requires weight is at most 20 kg
    or else "😀😀 It weighs {{weight}}."
"""
EXAMPLES = """\
document parcel

example "light" of parcel.light given weight is 20 kg expect pass

example "heavy" of parcel.light given weight is 21 kg expect fail
"""


class Editor:
    def __init__(self, root):
        self.root, self.client = root, LanguageClient("test", "1")
        self.loop = asyncio.new_event_loop()
        self.shown, self.messages, self.garbled, self.checked = {}, [], [], []
        self.versions, self.count = {}, 0
        self.client.report_server_error = lambda error, _: self.garbled.append(error)
        self.client.feature(t.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)(lambda params: self._note(params))
        self.client.feature(t.WINDOW_SHOW_MESSAGE)(lambda params: self.messages.append(params.message))
        self.wait(self.client.start_io(sys.executable, "-m", "validator", "lsp", "--stdio", cwd=ROOT))
        self.ask("initialize", t.InitializeParams(t.ClientCapabilities()))

    def _note(self, params):
        self.shown[params.uri] = list(params.diagnostics)
        self.checked.append((params.uri, params.version))

    def wait(self, awaitable):
        return self.loop.run_until_complete(asyncio.wait_for(awaitable, 60))

    def ask(self, method, params):
        async def asking():
            return await getattr(self.client, f"{method}_async")(params)

        return self.wait(asking())

    def uri(self, name):
        return (self.root / name).as_uri()

    def at(self, name, line, character):
        return {
            "text_document": t.TextDocumentIdentifier(self.uri(name)),
            "position": t.Position(line, character),
        }

    def type(self, name, *texts):
        """Gives the file each text in turn, and waits until the last has been checked."""
        uri = self.uri(name)

        async def typing():
            for text in texts:
                self.count += 1
                if uri in self.versions:
                    document = t.VersionedTextDocumentIdentifier(uri=uri, version=self.count)
                    change = t.TextDocumentContentChangeWholeDocument(text)
                    self.client.text_document_did_change(t.DidChangeTextDocumentParams(document, [change]))
                else:
                    item = t.TextDocumentItem(uri, "clausewise", self.count, text)
                    self.client.text_document_did_open(t.DidOpenTextDocumentParams(item))
                self.versions[uri] = self.count
            while (uri, self.count) not in self.checked:
                await asyncio.sleep(0.01)

        self.wait(typing())
        self.ask("text_document_hover", t.HoverParams(**self.at(name, 0, 0)))  # The other files' came first.

    def close(self, name):
        async def closing():
            document = t.TextDocumentIdentifier(self.uri(name))
            self.client.text_document_did_close(t.DidCloseTextDocumentParams(document))

        self.wait(closing())
        del self.versions[self.uri(name)]

    def marks(self, name):
        return [
            (each.severity, each.range.start.line, each.range.start.character, each.range.end.character)
            for each in self.shown.get(self.uri(name), [])
        ]

    def quit(self):
        async def leaving():
            await self.client.shutdown_async(None)
            self.client.exit(None)
            await self.client.stop()

        self.wait(leaving())
        self.loop.close()


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    root = write_rules(tmp_path_factory.mktemp("my rulés"), MAIN, heading="")
    (root / "trial" / "main.examples").write_text(EXAMPLES, encoding="utf-8")
    (root / "common").mkdir()
    (root / "common" / "weights.rules").write_text(MODULE, encoding="utf-8")
    editor = Editor(root)
    yield editor
    editor.quit()
    assert editor.garbled == []


@pytest.fixture
def editor(running):
    for name in ("common/weights.rules", "trial/main.examples"):
        if running.uri(name) in running.versions:
            running.close(name)
    running.type("trial/main.rules", MAIN)
    assert not any(running.shown.values())
    return running


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_an_error_in_unsaved_text_is_marked_in_utf16_units_and_then_cleared(editor, ending):
    editor.type("trial/main.rules", "\ufeff" + MAIN.replace("{weight}", "{wieght}").replace("\n", ending))
    # Four spaces, 'or else "', two characters of two units each, and ' It weighs {'.
    assert editor.marks("trial/main.rules") == [(t.DiagnosticSeverity.Error, 10, 29, 35)]
    assert "Did you mean 'weight'?" in editor.shown[editor.uri("trial/main.rules")][0].message
    editor.type("trial/main.rules", MAIN.replace("\n", ending))
    assert editor.marks("trial/main.rules") == []


def test_a_burst_of_typing_is_checked_once(editor):
    before = len(editor.checked)
    editor.type("trial/main.rules", *(MAIN + "define spare as 12"[:length] for length in range(1, 19)))
    assert len(editor.checked) == before + 1
    assert editor.marks("trial/main.rules") == [(t.DiagnosticSeverity.Warning, 11, 0, 6)]


def test_a_module_is_checked_through_its_user_and_closing_it_clears_what_it_broke(editor):
    editor.type("common/weights.rules", MODULE + "fact colour is text\n")
    assert editor.marks("common/weights.rules") == [(t.DiagnosticSeverity.Warning, 3, 5, 11)]
    editor.close("trial/main.rules")
    editor.type("common/weights.rules", MODULE.replace("weight", "mass"))
    assert editor.marks("trial/main.rules") == [(t.DiagnosticSeverity.Error, 9, 11, 17)]
    editor.close("common/weights.rules")
    editor.type("trial/main.examples", EXAMPLES)
    assert not any(editor.shown.values())


def test_a_companion_is_checked_with_its_rule_file(editor):
    editor.type("trial/main.examples", EXAMPLES.replace("21 kg", "21 days"))
    assert editor.marks("trial/main.examples") == [(t.DiagnosticSeverity.Error, 4, 48, 50)]


def test_hover_gives_type_unit_description_and_clause(editor):
    hover = editor.ask("text_document_hover", t.HoverParams(**editor.at("trial/main.rules", 10, 29)))
    assert hover.contents.value.split("\n\n") == [
        "fact `weight`: measured in kg",
        r"What the \*parcel\* weighs",
        "Clause 2.1, Weight",
        "weights.rules, line 3",
    ]
    assert hover.range == t.Range(t.Position(10, 29), t.Position(10, 35))


@pytest.mark.parametrize(("line", "character", "target"), [(9, 12, (2, 5)), (6, 8, (0, 0)), (9, 33, (0, 0))])
def test_definition_crosses_use(editor, line, character, target):
    place = t.DefinitionParams(**editor.at("trial/main.rules", line, character))
    location = editor.ask("text_document_definition", place)
    assert (location.uri, location.range.start) == (editor.uri("common/weights.rules"), t.Position(*target))


def test_completion_on_a_line_that_does_not_parse(editor):
    editor.type("trial/main.rules", MAIN + "define heavy as (1 kg + we")
    answer = editor.ask(
        "text_document_completion", t.CompletionParams(**editor.at("trial/main.rules", 11, 26))
    )
    item = next(item for item in answer.items if item.label == "weight")
    assert (item.detail, item.text_edit.range.start) == ("measured in kg", t.Position(11, 24))


def test_outline_is_by_clause_even_with_a_syntax_error(editor):
    editor.type("trial/main.rules", MAIN + '\n) (\nclause 3 "Size"\nfact size is a number\n')
    document = t.TextDocumentIdentifier(editor.uri("trial/main.rules"))
    symbols = editor.ask("text_document_document_symbol", t.DocumentSymbolParams(document))
    assert [(each.name, each.detail, [child.name for child in each.children]) for each in symbols] == [
        ("parcel", "A parcel", []),
        ("2.1", "Weight", ["common/weights", "parcel.light"]),
        ("3", "Size", ["size"]),
    ]


def test_formatting_keeps_line_endings_and_leaves_broken_text(editor):
    document = t.TextDocumentIdentifier(editor.uri("common/weights.rules"))
    request = t.DocumentFormattingParams(document, t.FormattingOptions(2, True))
    editor.type("common/weights.rules", MODULE.replace(" is ", "   is ").replace("\n", "\r\n"))
    (edit,) = editor.ask("text_document_formatting", request)
    assert edit.new_text == MODULE.replace("\n", "\r\n")
    assert edit.range == t.Range(t.Position(0, 0), t.Position(3, 0))
    editor.type("common/weights.rules", "fact is")
    assert not editor.ask("text_document_formatting", request)
    assert editor.messages.pop().startswith("Not laid out.")


def test_only_the_protocol_reaches_standard_output():
    def framed(**message):
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        return b"Content-Length: %d\r\n\r\n%b" % (len(body), body)

    asked = framed(id=1, method="initialize", params={"capabilities": {}}) + framed(
        id=2, method="nonsense", params={}
    )
    ended = run_process(
        "lsp", input=asked + framed(id=3, method="shutdown") + framed(method="exit"), cwd=ROOT
    )
    rest, answered = ended.stdout, []
    while rest:
        header, rest = rest.split(b"\r\n\r\n", 1)
        length = int(header.split(b"\r\n")[0].removeprefix(b"Content-Length: "))
        answered.append(json.loads(rest[:length]).get("id"))
        rest = rest[length:]
    assert ([each for each in answered if each], ended.returncode) == ([1, 2, 3], 0)


def test_check_does_not_import_pygls(monkeypatch):
    monkeypatch.setenv("PYTHONPROFILEIMPORTTIME", "1")
    document = FIXTURES / "multinet-2023" / "tariff_proposal-wrong-rounding.yaml"
    imports = run_process("check", document, text=True, cwd=ROOT).stderr
    assert "validator.rulebooks" in imports
    assert "pygls" not in imports
    assert "lsprotocol" not in imports


def test_without_the_extra_it_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "pygls", None)
    result = run("lsp")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "pip install pygls" in result.stderr
