"""The page writes only when asked, replaces only when told, and stays within the project's folder."""

import tomllib

import pytest
from web.visiting import Visitor, fields_of, text_of, verdict

BILL = {"arrangement": "multinet-2023", "kind": "statement_of_charges"}
EXPORT = "MIRN,Tariff Code,Start Date,End Date,Consumption,Amount ex GST\n"
EXPORT += "1,RES-M,2023-07-11,2023-09-08,20000,84.68\n"
DEVICES = ["CON", "nul.txt", "Com1", "LPT¹", "aux .b"]
ADD = "/record/multinet-2023/add"
TYPED = {"source": "A made-up list", "/year": "2024/25", "/rows/0/price": "50"}


def files_in(folder):
    return sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file())


def matched(visitor, **changes):
    screen = visitor.post("/work", {"file": ("july.csv", EXPORT), **BILL})
    if "/columns" not in screen.request.path:
        screen = visitor.get(f"{screen.request.path}/columns")
    return visitor.submit(screen, {"holds/4": "gas_gj", "unit/4": "MJ"} | changes)


def test_columns_can_be_matched_without_writing_anything(visitor):
    assert verdict(matched(visitor, name="billing", do="check")) == "pass"
    assert files_in(visitor.folder) == []


@pytest.mark.parametrize(
    ("changes", "words"),
    [({"holds/0": "charged"}, "“MIRN” holds this already"), ({"unit/5": "MJ"}, "not measured in MJ")],
)
def test_a_wrong_match_is_told_beside_its_column(visitor, changes, words):
    assert words in text_of(matched(visitor, **changes))


def test_a_profile_keeps_nothing_that_is_true_of_one_file_alone(visitor):
    matched(visitor, name="billing", do="save", **{"/about/total": "84.68"})
    profile = tomllib.loads((visitor.folder / "profiles" / "billing.toml").read_text(encoding="utf-8"))
    assert profile["codes"] == {"Tariff Code": {"RES-M": {"tariff": "R", "zone": "metro"}}}
    assert profile["columns"]["Consumption"] == {"fact": "gas_gj", "unit": "MJ"}
    assert "set" not in profile
    assert verdict(visitor.post("/work", {"file": ("august.csv", EXPORT), **BILL})) == "pass"


def test_a_profile_is_replaced_only_when_told(visitor):
    (path := visitor.folder / "profiles" / "billing.toml").parent.mkdir()
    path.write_text("# Mine\n")
    assert "already" in text_of(matched(visitor, name="billing", do="save"))
    assert path.read_text() == "# Mine\n"
    assert "Saved profiles" in text_of(matched(visitor, name="billing", do="save", replacing="on"))
    assert "MIRN" in path.read_text()


@pytest.mark.parametrize(
    "name",
    [
        "",
        "..",
        "../a",
        "..\\a",
        "a/b",
        "/a",
        "C:a",
        "a:b",
        "a..b",
        ".a",
        "a.",
        "a\0",
        "a\nb",
        "x" * 61,
        *DEVICES,
    ],
)
def test_a_name_that_is_not_a_plain_one_is_refused(visitor, tmp_path, name):
    assert matched(visitor, name=name, do="save", replacing="on").status_code == 422
    assert files_in(tmp_path) == []


@pytest.mark.parametrize("link", ["profiles", "profiles/billing.toml"])
def test_no_link_is_followed(visitor, tmp_path, link):
    (outside := tmp_path / "outside").mkdir()
    (visitor.folder / link).parent.mkdir(exist_ok=True)
    (visitor.folder / link).symlink_to(outside if link == "profiles" else outside / "billing.toml")
    assert "is a link" in text_of(matched(visitor, name="billing", do="save", replacing="on"))
    assert files_in(outside) == []


def test_typed_prices_are_recorded_once_confirmed_and_replaced_only_when_told(visitor):
    form = visitor.get(ADD, table="ancillary_prices")
    service = fields_of(form)["/rows/0/service"]
    preview = visitor.submit(form, TYPED)
    assert f"{service} $50.00 1 July 2024 30 June 2025" in text_of(preview)
    assert files_in(visitor.folder) == []
    visitor.submit(preview, {})
    table, settings = files_in(visitor.folder)
    assert (visitor.folder / settings).read_text() == 'data = "clausewise-data"\n'
    before = (visitor.folder / table).read_text()
    visitor = Visitor(visitor.folder, data=visitor.folder / "clausewise-data", has_settings=True)
    preview = visitor.submit(form, TYPED | {"/rows/0/price": "51"})
    assert visitor.submit(preview, {}).status_code == 422
    assert (visitor.folder / table).read_text() == before
    visitor.submit(preview, {"replacing": "1"})
    [table, _] = files_in(visitor.folder)
    assert "price: 51" in (visitor.folder / table).read_text()


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"source": " "}, "Say where the figures come from"),
        ({"/year": ""}, "Give the year"),
        ({"/rows/0/price": "-1"}, "must be at least"),
        ({"/rows/0/price": ""}, "Choose a file, or type the figures"),
    ],
)
def test_faulty_prices_are_not_offered(visitor, changes, words):
    response = visitor.submit(visitor.get(ADD, table="ancillary_prices"), TYPED | changes)
    assert (response.status_code, words in text_of(response)) == (422, True)


def test_a_document_that_fails_is_recorded_only_with_a_reason(visitor):
    proposal = "arrangement: multinet-2023\nkind: tariff_proposal\nyear: 2024/25\nsubmitted_on: 2024-03-01\n"
    proposal += "ancillary: [{service: special_meter_reading, proposed: 7.77}]\n"
    preview = visitor.post(ADD, {"source": "A made-up decision", "file": ("a.yaml", proposal)})
    assert visitor.submit(preview, {}).status_code == 422
    assert files_in(visitor.folder) == []
    visitor.submit(preview, {"despite": "Approved as it stood"})
    assert "Approved as it stood" in (visitor.folder / files_in(visitor.folder)[0]).read_text()
