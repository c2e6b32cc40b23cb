"""What the editor is told, without the protocol. In each text, | is the cursor."""

import json
from pathlib import PureWindowsPath

import pytest
from lsprotocol.types import Position
from pygls.workspace import PositionCodec

from support import HEADING, ROOT, write_rules
from validator.authoring.editor import project as projects
from validator.authoring.editor.completion import offers
from validator.authoring.editor.lookup import look_up
from validator.authoring.editor.positions import Lines, as_read, path_of
from validator.authoring.editor.problems import Examiner
from validator.authoring.editor.project import Project

DECLARED = """\
unit kg
table rates of rate keyed by zone
  fact zone is text
  fact price is measured in dollars
end
document letter "A letter"
fact stamp is text
document order "An order"
clause 1 "Orders"
fact placed_on is a date
fact amount is measured in dollars
section sender
  fact town is text
end
list parcels of parcel keyed by id
  fact id is text
  fact amount is measured in kg
end
define double for each parcel as amount * 2
scenario usual given placed_on is 1 July 2024
rule parcel.light for each parcel "Light" requires amount is at most 1 kg or else "Heavy"
"""


@pytest.fixture
def cursor(tmp_path):
    def placed(text):
        path = write_rules(tmp_path, "") / "trial" / "main.rules"
        whole = HEADING + DECLARED + text
        return Project({path: whole.replace("|", "")}), path, whole.index("|")

    return placed


@pytest.mark.parametrize(
    ("text", "offered", "withheld"),
    [
        ("define a as |", "placed_on;parcels;rates;sum of", "id;double;stamp;requires"),
        ("define a for each parcel as 2 * (|", "id;double;placed_on;parcel", "town"),
        ("define a (day is a date) as |\ndefine b as 1", "day;b", "id"),
        ("define a as sum of (| for each parcel)", "id;double", "town"),
        ("define a as sum of (amount for each parcel where |", "id", "town"),
        ("define a as sum of (amount for each parcel) + |", "amount", "id"),
        ("define a as (p's | for each p in parcels)", "id;double", "placed_on"),
        ("define a as sender's t|", "town", "amount"),
        ("define a as price from |", "rates", "amount"),
        ("define a as amount is at l|", "is at least", "is at most"),
        ("define a for each |", "parcel", "amount"),
        ("decide a for each parcel\n  when |", "id", "town"),
        ('rule a.b for each parcel "A"\n  requires d|\n\nclause 2', "double", "define"),
        ('rule a.b "A" requires yes or e|', "or else;or else review", "is"),
        ('rule a.b for each parcel "A" requires yes or else "It is {|', "double", "requires"),
        ('rule a.b for each parcel "A" requires yes or else "It is {|} now."', "double", "requires"),
        ('rule a.b "A" under |', "1", "amount"),
        ('rule a.b "A |', "", "amount;requires"),
        ("# define a as |", "", "amount;define"),
        ("fact a is measured in |", "kg;dollars", "amount"),
        ("fact |", "", "amount"),
        ("de|", "define;decide", "fact"),
        ("use common/c|", "common/calendar", "amount"),
        ('example "a" of |', "parcel.light;double", "amount"),
        ('example "a" given |', "id;usual;sender;rate", "double"),
        ('example "a" given sender (|', "town", "id"),
        ("fact bad is measured in furlongs\n) oops\ndefine c as nothing\ndefine a as |", "amount;c", "id"),
    ],
)
def test_completion(cursor, text, offered, withheld):
    names = {offer.meaning.name for offer in offers(*cursor(text))}
    assert set(filter(None, offered.split(";"))) <= names
    assert not names & set(withheld.split(";"))


def test_a_phrase_replaces_all_of_its_words_so_far(cursor):
    project, path, offset = cursor("define a as placed_on is on or b|")
    (start,) = (
        each.start for each in offers(project, path, offset) if each.meaning.name == "is on or before"
    )
    assert project.read(path).text[start:offset] == "is on or b"


@pytest.mark.parametrize(
    ("text", "declaration", "type_"),
    [
        ("define a as amo|unt", "fact amount is measured in dollars", "measured in dollars"),
        ("define a as sum of (amo|unt for each parcel)", "fact amount is measured in kg", "measured in kg"),
        ("define a for each parcel as dou|ble +", "define double", "measured in kg"),
        ("define a (amount is a date) as amo|unt", "define a (amount", "a date"),
        ('define a as pri|ce from rates for "x"', "fact price", "measured in dollars"),
        ('example "a" of parcel.li|ght expect pass', "rule parcel.light", "None"),
        ('example "a" given us|ual expect pass', "scenario usual", "None"),
        ('example "a" given amo|unt is 1 kg expect pass', "fact amount is measured in kg", "measured in kg"),
    ],
)
def test_a_name_means_its_nearest_declaration(cursor, text, declaration, type_):
    meaning = look_up(*cursor(text)).meaning
    assert meaning.span.file.text.split("\n")[meaning.span.line - 1].strip().startswith(declaration)
    assert str(meaning.type) == type_


def test_no_cursor_in_unfinished_text_breaks_it(cursor):
    text = 'rule a.b for each parcel "A" requires (id for each parcel) is empty or else "{sender\'s town}"'
    for length in range(0, len(text), 3):
        place = cursor(text[:length] + "|")
        assert all(offer.start <= place[2] for offer in offers(*place))
        assert (found := look_up(*place)) is None or found.meaning.name in text


def test_only_a_changed_file_is_parsed_again(tmp_path, monkeypatch):
    folder = write_rules(tmp_path, DECLARED) / "trial"
    examiner, first = Examiner(), Project({folder / "new.rules": "define a as 1"})
    examiner.problems(first)
    parsed, parse = [], projects.parse
    monkeypatch.setattr(projects, "parse", lambda file: parsed.append(file.path) or parse(file))
    (problem,) = examiner.problems(Project({folder / "new.rules": "define a as b"}, first.trees))
    assert (problem.diagnostic.message, parsed) == (
        "Nothing here is called 'b'.",
        [str(folder / "new.rules")],
    )


def test_a_module_is_checked_through_each_arrangement_that_uses_it(tmp_path):
    module = tmp_path / "common" / "shared.rules"
    module.parent.mkdir()
    module.write_text("")
    write_rules(tmp_path, 'document d "D" use common/shared fact size is a number', "one")
    write_rules(tmp_path, 'document d "D" use common/shared', "two")
    problems = Examiner().problems(Project({module: "define big as size exceeds 1"}))
    assert [(each.severity, each.through) for each in problems if each.diagnostic.file == str(module)] == [
        ("error", ("two",))
    ]


@pytest.mark.parametrize(("text", "severity"), [("unit kg", "note"), ("unit", "error")])
def test_a_file_of_no_arrangement_has_its_syntax_checked(tmp_path, text, severity):
    for path in (tmp_path / "alone.rules", path_of("untitled:Untitled-1")):
        assert [each.severity for each in Examiner().problems(Project({path: text}))] == [severity]


@pytest.mark.parametrize(("encoding", "character"), [("utf-8", 6), ("utf-16", 3), ("utf-32", 2)])
def test_positions_count_the_editors_units_and_only_the_protocols_line_ends(encoding, character):
    text = "a\u2028\fb\r\nc\r😀éx\n"
    lines, offset = Lines(text, PositionCodec(encoding)), as_read(text).index("x")
    assert lines.position(offset) == Position(2, character)
    assert lines.offset(Position(2, character)) == offset
    assert lines.offset(Position(2, 99)) == offset + 1


@pytest.mark.parametrize(
    ("uri", "path"),
    [
        ("file:///c%3A/My%20rules/a.rules", r"C:\My rules\a.rules"),
        ("file:///C:/My%20rules/a.rules", r"C:\My rules\a.rules"),
        ("file://office/share/a.rules", r"\\office\share\a.rules"),
    ],
)
def test_windows_uris(uri, path):
    assert PureWindowsPath(str(path_of(uri))) == PureWindowsPath(path)


def test_the_extension_names_the_grammar_and_the_files_that_it_has():
    folder = ROOT / "editors" / "vscode"
    manifest = json.loads((folder / "package.json").read_text())
    (grammar,), (language,) = manifest["contributes"]["grammars"], manifest["contributes"]["languages"]
    source = json.loads((ROOT / "grammar" / grammar["path"]).read_text(encoding="utf-8"))
    assert grammar["scopeName"] == source["scopeName"]
    assert language["extensions"] == [f".{suffix}" for suffix in source["fileTypes"]]
    assert (folder / manifest["main"]).is_file()
    assert json.loads((folder / language["configuration"]).read_text())["comments"] == {"lineComment": "#"}
