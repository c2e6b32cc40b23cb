"""Sign-off. Above all, a clause whose meaning has changed must never show as approved."""

import json
import subprocess
import sys
from datetime import date
from pathlib import Path

import jsonschema
import pytest
import yaml

from support import ROOT, run, run_json, write_document
from validator.authoring.approvals.file import Approval, read_approvals
from validator.authoring.approvals.meaning import Meanings
from validator.authoring.approvals.revival import approved_rulebook
from validator.authoring.approvals.standing import standings
from validator.authoring.mutation.changes import changes_to
from validator.checking.pipeline import open_case
from validator.language.assembler import assemble
from validator.language.register import register
from validator.language.spans import RuleFile
from validator.readers.inputs import Input
from validator.rulebooks.library import Library
from validator.rulebooks.rulebook import Rulebook

PINNED = Path(__file__).with_name("approvals-format-1.toml")  # Never to be written again.
MAIN, FILE = Path("rules/ferry/main.rules"), Path("approvals.toml")
HEAD = """arrangement "Ferry by-law" source "Made up" years begin on 1 July
unit kg
unit tonnes is 1000 kg
unit km
table fares of fare keyed by deck, dated "Fares"
  fact deck is text
  fact price is measured in dollars
end
table holidays of holiday keyed by date
  fact date is a date
  fact name is text
  fact status is text
end
table known_years of known_year keyed by year
  fact year is a number
end
business days leave out holidays, in the years of known_years
document ticket "A ticket"
fact sailed is a date "The day of sailing"
fact refunded is a date
fact levy is a percentage
fact distance is measured in km
list loads of load keyed by id
  fact id is text
  fact deck is one of ("upper", "lower")
  fact weight is measured in kg, at least 0 kg, by default 50 kg
  fact paid is measured in dollars
  fact colour is text
end
group each load by deck into level
"""
# Clause 1 reaches all of these two, and nothing of OTHERS.
SHARED = """clause 9 "Definitions"
define is_heavy for each load as weight exceeds 2 tonnes
reading "A load of just two tonnes is light."
decide surcharge for each load
  when is_heavy and deck is "upper" then $7.50
  otherwise $0
the figure levy is fixed by "the harbour master" recorded as 3%
  checked by levy.right "The levy is the one on record."
"""
FARES = """clause 1 "Fares"
reading "A fare includes tax."
not checked because "Concessions are not recorded."
rule fare.right for each load "Each load pays its fare."
  applies when sailed is on or after 1 July 2020
  requires paid is at least (price from fares for deck on sailed + surcharge) * (1 + levy)
  or else "It paid {paid} for a {colour} load."
"""
OTHERS = """clause 2 "Refunds"
rule refund.prompt "A refund is prompt."
  applies when distance exceeds 1,000 km
  requires refunded is on or before 5 business days after sailed or else "Late."
clause 3 "Decks"
rule deck.load for each level "No deck is overloaded."
  requires sum of (weight for each load) is at most 9,000 kg or else "Heavy."
"""
RULES = HEAD + SHARED + FARES + OTHERS
PRICES = """table: fares
source: Made up
from: 2024-07-01
to: 2025-06-30
rows:
  - {deck: upper, price: 10.50}
  - {deck: lower, price: 8}
"""
TICKET = {
    "arrangement": "ferry",
    "kind": "ticket",
    "sailed": "2024-08-01",
    "distance": 5,
    "loads": [{"id": "a", "deck": "lower", "paid": "8.24"}],
}


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / ".git").mkdir()
    Path("rules/ferry/tables").mkdir(parents=True)
    Path("clausewise.toml").write_text('rules = "rules"\n')
    MAIN.write_text(RULES)
    Path("rules/ferry/tables/fares.yaml").write_text(PRICES)
    holidays = "table: holidays\nsource: Made up\nrows: [{date: 2024-12-25, name: Yule, status: proclaimed}]"
    Path("rules/ferry/tables/holidays.yaml").write_text(holidays)


@pytest.fixture
def signed():
    FILE.write_bytes(PINNED.read_bytes())


def approve(*clauses, by="The reviewer"):
    return run("approve", "ferry", *clauses, "--by", by, "--on", "2025-03-01")


def edit(old, new, path=MAIN):
    text = Path(path).read_text()
    assert text.count(old) == 1
    Path(path).write_text(text.replace(old, new))


def changes(*options):
    """By clause, for those that have changed."""
    result = run("approvals", "ferry", "--check", "--format", "json", *options)
    assert not result.stderr
    found = {c["clause"]: c["changes"] for c in json.loads(result.stdout)["clauses"] if c["changes"]}
    assert result.exit_code == bool(found)
    return found


def test_a_file_in_format_1_still_reads_as_approved(signed):
    assert run("approvals", "ferry", "--check").stdout.splitlines() == [
        "9  not approved",
        *(f"{clause}  approved by The reviewer on 1 March 2025" for clause in "123"),
        "ferry: 3 approved, 0 changed since, 1 not approved.",
    ]


def test_an_approval_is_recorded_beside_the_settings_and_dated_today(monkeypatch):
    monkeypatch.chdir("rules")
    before, result = date.today(), run("approve", "ferry", "1", "--by", 'The "first" reviewer')
    [approval] = read_approvals(Path("..") / FILE)
    assert before <= approval.on <= date.today()
    assert f'approved by The "first" reviewer on {approval.on.day} {approval.on:%B %Y}.' in result.stdout
    assert changes() == {}


@pytest.mark.parametrize(
    ("old", "new", "clauses", "told"),
    [
        ("2 tonnes", "3 tonnes", "1", "exceeds 3 tonnes"),
        (
            "1000 kg",
            "1016 kg",
            "1",
            "Unit tonnes now reads ‘unit tonnes is 1016 kg’, was ‘unit tonnes is 1000",
        ),
        ("50 kg", "60 kg", "13", "by default 60 kg"),
        ("at least 0 kg, ", "", "13", "at least 0 kg"),
        ("weight is measured in kg", "weight is measured in tonnes", "13", "measured in tonnes"),
        ("recorded as 3%", "recorded as 4%", "1", "Figure levy in ticket"),
        ("is light", "is heavy", "1", "is heavy"),
        ("includes tax", "excludes tax", "1", "excludes tax"),
        ("are not recorded", "are ignored", "1", "are ignored"),
        ('or else "Late."', 'or else review "Late."', "2", "or else review"),
        ("by deck into", "by colour into", "3", "by colour"),
        ("load keyed by id", "load keyed by id, shared between files", "13", "shared between files"),
        ("begin on 1 July", "begin on 1 June", "123", "1 June"),
        ('clause 3 "Decks"\n', "", "23", "The clause is no longer in the rules."),
        (
            "clause 3",
            'rule r.x "X" under 1(b) requires levy is 0 or else "No"\nclause 3',
            "12",
            "Now has rule r.x",
        ),
        ("clause 3", 'refuse when distance is 0 km saying "No"\nclause 3', "2", "Now has refusal when"),
        (
            "clause 3",
            "define levy for each load as 9%\nclause 3",
            "12",
            "Now has definition levy for each load",
        ),
    ],
)
def test_a_change_of_meaning_disturbs_just_the_clauses_that_reach_it(signed, old, new, clauses, told):
    edit(old, new)
    found = changes()
    assert list(found) == list(clauses)
    assert told in " ".join(line for lines in found.values() for line in lines)


def test_every_mutant_disturbs_the_clause_that_reaches_it_and_no_other(signed):
    rulebook, approvals = Library("rules").rulebook("ferry"), read_approvals(FILE)
    mutants = changes_to([rulebook.arrangement])
    starts = {"1": RULES.index(SHARED), "2": RULES.index("clause 2"), "3": RULES.index("clause 3")}
    disturbed = []
    for mutant in (m for m in mutants if m.span.file.text == RULES):
        start, end = mutant.span.start, mutant.span.end
        file = RuleFile("main.rules", RULES[:start] + mutant.new_words + RULES[end:])
        arrangement = assemble(Path("ferry"), [Path(file.path)], [], lambda _, file=file: file)
        found = standings(Rulebook(arrangement, rulebook.tables), approvals)
        # The one mutant above the clauses is the default weight.
        expected = [clause for clause, at in starts.items() if at <= start][-1:] or ["1", "3"]
        assert [each.clause for each in found if each.changes] == expected, mutant.new_words
        disturbed += expected
    assert len(disturbed) > 25
    assert set(disturbed) == set("123")


def test_what_is_not_meaning_disturbs_nothing(signed):
    for old, new in {
        "weight exceeds 2 tonnes": 'weight   # Not "mass"\n\n exceeds\t2 tonnes',
        '"A fare includes tax."': "“A fare\n   includes tax.”",
        "(1 + levy)": "( 1+levy )",
        "9,000": "9000",
        "at least 0 kg, by default 50 kg": 'by default 50 kg, often headed ("Mass"), at least 0 kg "Weight"',
        "It paid {paid} for a {colour} load.": "Too little over {distance}.",
        "Each load pays its fare.": "The fare is paid.",
        "The day of sailing": "When",
        '"Refunds"': '"Repayments"',
        "Ferry by-law": "By-law for ferries",
        "  fact colour is text\n": "  fact colour is text\n  fact owner is text\n",
        "fact levy is a percentage\n": "",
        "clause 9": 'fact levy is a percentage\nthe name levy reads "harbour levy"\nclause 9',
        '"Late."': '"Late."\nexample "Near" given distance is 1 km expect not applicable',
    }.items():
        edit(old, new)
    assert changes() == {}
    assert run("fmt").exit_code == 0
    assert changes() == {}


def test_statements_may_move_between_files_and_into_modules(signed):
    Path("rules/common").mkdir()
    Path("rules/common/shared.rules").write_text(SHARED)
    MAIN.write_text(HEAD + OTHERS)
    MAIN.with_name("z.rules").write_text(f"document ticket\n{FARES}use common/shared\n")
    assert changes() == {}


def test_new_rows_disturb_nothing_unless_they_override_approved_ones(signed):
    later = PRICES.replace("2025-06", "2026-06").replace("2024-07", "2025-07").replace("10.50", "11")
    Path("rules/ferry/tables/later.yaml").write_text(later)
    Path("data").mkdir()
    Path("data/more.yaml").write_text(later.replace("2026-06", "2027-06").replace("2025-07", "2026-07"))
    edit("10.50", "10.5", "rules/ferry/tables/fares.yaml")
    assert changes("--data", "data") == {}
    assert "(4 table rows added since)" in run("approvals", "ferry", "--data", "data").stdout
    Path("data/more.yaml").write_text(later.replace("2025-07-01", "2025-06-30"))
    told = (
        "the row upper from 2024-07-01 is overridden by the row upper from 2025-06-30: price is 11, was 10.5"
    )
    assert changes("--data", "data") == {"1": [f"In table fares, {told}"]}


@pytest.mark.parametrize(
    ("table", "old", "new", "clause", "told"),
    [
        ("fares", "10.50", "10.51", "1", "the row upper from 2024-07-01: price is 10.51, was 10.5"),
        ("fares", "8}", "8, to: 2025-06-29}", "1", "to is 2025-06-29, was 2025-06-30"),
        ("fares", "  - {deck: lower, price: 8}\n", "", "1", "the row lower from 2024-07-01 was removed"),
        ("holidays", "proclaimed", "cancelled", "2", "status is cancelled, was proclaimed"),
    ],
)
def test_a_changed_or_removed_row_is_a_change(signed, table, old, new, clause, told):
    edit(old, new, f"rules/ferry/tables/{table}.yaml")
    [(changed, [line])] = changes().items()
    assert (changed, line[-len(told) :]) == (clause, told)


OVERRIDES = [
    'exception to fare.right pass when distance is less than 2 km saying "Short."',
    'exception to fare.right review when colour is "red" saying "Red."',
    'exception to surcharge for each load when id is "mail" then $2',
    """amendment to fare.right when sailed is on or after 1 July 2030 "A flat fare."
      requires paid + so_far is at least $20 + toll or else "Too little." """,
]
USED = """
list loads of load, in order of id end
carry forward running for each load as so_far starting with $4
define running for each load as so_far + paid * 6
decide toll when distance exceeds 7 km then $5, under 5 otherwise $0
"""


@pytest.mark.parametrize(
    ("old", "new"),
    [("2 km", "3 km"), ("then $2", "then $3"), ("2030", "2031"), ("$4", "$5"), ("* 6", "* 7")],
)
def test_exceptions_amendments_and_carried_values_count_for_both_clauses(old, new):
    MAIN.write_text(RULES + "clause 4\n" + "\n".join(OVERRIDES) + USED)
    assert approve("1", "2", "4").exit_code == 0
    for approval in read_approvals(FILE):
        assert not any(each.changes for each in standings(approved_rulebook(approval), [approval]))
    MAIN.write_text(RULES + "clause 4\n" + "\n".join(reversed(OVERRIDES)) + USED)
    assert changes() == {}
    edit(old, new)
    assert list(changes()) == ["1", "4"]


def test_an_exception_covers_every_rule_that_it_is_to():
    rules = (f'rule a.b about "{n}" "A" requires distance exceeds {n} km or else "No"\n' for n in (61, 62))
    MAIN.write_text(RULES + "".join(rules) + 'clause 4 exception to a.b pass when levy is 0 saying "Free"')
    approve("4")
    edit("62 km", "63 km")
    assert list(changes()) == ["4"]


def test_a_row_of_a_decision_belongs_to_the_clause_that_it_cites():
    MAIN.write_text(RULES + USED)
    approve("5")
    edit("then $5", "then $6")
    assert list(changes()) == ["5"]


@pytest.mark.parametrize(("start", "changed"), [("2025-03-01", ["1"]), ("2025-03-02", [])])
def test_a_row_with_no_end_may_give_way_only_after_the_day_of_approval(start, changed):
    edit("2025-06-30", "no end", "rules/ferry/tables/fares.yaml")
    approve("1")
    assert len(approved_rulebook(read_approvals(FILE)[0]).tables["fares"]) == 2
    Path("data").mkdir()
    Path("data/new.yaml").write_text(PRICES.replace("2024-07-01", start).replace("10.50", "11"))
    assert list(changes("--data", "data")) == changed


def test_only_check_fails_on_a_change_and_the_hook_runs_it(signed):
    hooks = {hook["id"]: hook for hook in yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text())}
    entry = hooks["clausewise-approvals"]["entry"].split()[1:]
    assert run(*entry).exit_code == 0
    edit("5 business", "6 business")
    assert (run("approvals", "ferry").exit_code, (result := run(*entry)).exit_code) == (0, 1)
    assert "2  changed since it was approved by The reviewer on 1 March 2025" in result.stdout
    FILE.unlink()
    assert run(*entry).exit_code == 0


def test_approving_again_keeps_the_other_entries_and_every_comment(signed):
    edit('clause = "2"', 'clause = "2"  # Ask about "days"\n# Minute 12', FILE)
    edit(
        '[[approval]]\narrangement = "ferry"\nclause = "3"',
        '# Above\n[[approval]]\narrangement="ferry"\nclause="3"',
        FILE,
    )
    before = FILE.read_text()
    edit("5 business", "6 business")
    edit('"Late."', '"Late." reading "See # 4, \'\'\' and [[approval]] \\ here"')
    assert (
        approve("2", by="The second reviewer").exit_code == approve("2", "9", by="The third").exit_code == 0
    )
    after = FILE.read_text()
    assert after.startswith(before[: before.index('[[approval]]\narrangement = "ferry"\nclause = "2"')])
    assert before[before.index("# Above") :] in after
    assert after.count('# Ask about "days"\n# Minute 12\n') == 1
    assert [each.by for each in read_approvals(FILE)] == ["The reviewer", "The third"] * 2
    assert changes() == {}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format = 1", "format = 2", "in format 2"),
        ("format = 1", "format = true", "does not give its format"),
        ('clause = "2"', "clause = 2", "'clause' must be"),
        ('clause = "2"', 'clause = "2', "not valid TOML"),
        ('clause = "2"', 'klause = "2"', "Did you mean 'clause'?"),
    ],
)
def test_a_faulty_file_is_located_and_left_alone(signed, old, new, message):
    edit(old, new, FILE)
    text = FILE.read_text()
    for result in (run("approvals", "ferry"), approve("1")):
        assert result.exit_code == 2
        assert f"approvals.toml:{text.splitlines().index(new) + 1}  error" in result.stderr
        assert message in result.stderr
    assert FILE.read_text() == text
    status, report = run_json(write_document(Path("t.json"), TICKET))
    assert (status, len(report["warnings"]), "approvals" in report["documents"][0]) == (0, 1, False)


def test_a_file_saved_on_windows_reads_the_same():
    FILE.write_text(PINNED.read_text(encoding="utf-8"), encoding="utf-8-sig", newline="\r\n")
    assert "3 approved" in run("approvals", "ferry").stdout


@pytest.mark.parametrize(
    ("clauses", "by", "message"),
    [(["1", "7"], "A", "no clause '7'"), (["1(a)"], "A", "name 1."), (["1"], " ", "blank")],
)
def test_nothing_is_recorded_on_a_slip(clauses, by, message):
    result = approve(*clauses, by=by)
    assert (result.exit_code, message in result.stderr, FILE.exists()) == (2, True, False)


def test_reports_and_the_book_show_the_clauses_that_they_cite(signed):
    edit("9,000", "9,001")
    ticket = write_document(Path("t.json"), TICKET)
    status, report = run_json(ticket)
    jsonschema.validate(report, json.loads((ROOT / "validator/reports/report.schema.json").read_text()))
    assert status == 0
    assert report["documents"][0]["approvals"] == [  # Clause 2 does not apply to so short a trip.
        {"clause": clause, "status": state, "by": "The reviewer", "on": "2025-03-01"}
        for clause, state in (("1", "approved"), ("3", "changed since"))
    ]
    for form in ("text", "html"):
        assert "3 changed since approval; 1 approved." in run("check", ticket, "--format", form).stdout
    book = run("book", "ferry").stdout
    assert book.count("changed since it was approved by The reviewer on 1 March 2025") == 1
    assert run("check", ticket, "--output", FILE).exit_code == 2


def test_the_page_shows_them_too(signed):
    pytest.importorskip("flask")
    from validator.cli.settings import find_settings
    from validator.cli.waiving import ProjectWaivers
    from validator.web.app import create_app
    from validator.web.project import Project

    settings = find_settings()
    project = Project(Path.cwd(), lambda: ProjectWaivers(settings), Path("rules"), sign_off=settings.sign_off)
    app = create_app(lambda: project, 80)
    page = app.test_client().post(
        "/check?file=t.json", data=json.dumps(TICKET), headers={"Origin": "http://localhost"}
    )
    assert "1 and 3 approved." in page.text
    assert "approved by The reviewer" in app.test_client().get("/book/ferry").text


def test_with_no_approvals_nothing_is_said_or_loaded():
    ticket = write_document(Path("t.json"), TICKET)
    assert "Sign-off" not in run("book", "ferry").stdout
    command = [sys.executable, "-X", "importtime", "-m", "validator", "check", "--format", "json", ticket]
    result = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "validator.reports.run" in result.stderr
    assert not any(word in result.stdout + result.stderr for word in ("approvals", "sign_off"))


def test_the_approved_rules_judge_a_document_as_they_did_then(signed):
    edit("recorded as 3%", "recorded as 4%")
    edit("price: 8", "price: 9", "rules/ferry/tables/fares.yaml")
    library = Library("rules")
    library._loaded["ferry"] = approved_rulebook(read_approvals(FILE)[0])
    for paid, verdict in (("8.24", "pass"), ("8.23", "fail")):  # $8 and 3%.
        ticket = TICKET | {"loads": [{"id": "a", "deck": "lower", "paid": paid}]}
        del ticket["distance"]
        case = open_case(Input.of_bytes(json.dumps(ticket).encode(), "t.json"), library)
        assert case.result().verdict == verdict


def test_shipped_clauses_stand_alone_and_hold_all_that_they_use():
    """A statement that was missed would leave a name with no meaning, or with another."""
    rulebook = Library().rulebook("multinet-2023")
    meanings = Meanings(rulebook)
    clauses = [entry.reference for entry in register(rulebook.arrangement) if entry.rules]
    for clause in (*clauses[::8], "Annexure C"):
        meaning = meanings.of(clause)
        revived = approved_rulebook(Approval("multinet-2023", clause, "Nobody", date.min, meaning))
        assert Meanings(revived).of(clause) == meaning, clause


def test_the_project_ships_no_approval():
    assert not [*ROOT.glob("approvals.toml"), *(ROOT / "rules").rglob("approvals.toml")]
