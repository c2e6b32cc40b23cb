"""A long table gives what a short one would, however it is saved and wherever its batches end."""

import json
from collections import Counter
from random import Random

import pytest
from both_paths import agreed
from hypothesis import given, settings
from hypothesis import strategies as st

from support import FIXTURES
from validator.documents.options import ReadOptions
from validator.engine.tally import Listing
from validator.rulebooks.library import Library

LIBRARY = Library()
BILLS = ReadOptions("multinet-2023", "statement_of_charges")
HEADER = ["id", "Tariff", "zone", "from", "to", "Gas (GJ)", "disconnected_days", "metered", "charged"]

# For each column: cells as usually written, as less usually written, and faulty.
CELLS = {
    "Tariff": (["R", "C"], ["r", " C ", "L", ""], ["X"]),
    "zone": (["metro", "gippsland"], ["Yarra Valley", "METRO", ""], ["moon"]),
    "from": (
        ["2023-07-10", "2023-06-20"],
        ["10/07/2023", "13/07/2023", "20230710", "10-Jul-23", ""],
        ["07/13/2023"],
    ),
    "to": (
        ["2023-09-08", "2023-11-01"],
        ["8/9/2023", "8 September 2023", "2024-07-03"],
        ["2023-02-30", "2023-01-01"],
    ),
    "Gas (GJ)": (
        ["20", "5.000", "1.007", "400"],
        [
            "1,234.5",
            "0020",
            "2e1",
            "+20",
            ".5",
            "5.",
            " 20\xa0",
            "",
            "20.000000000000000000001",
            '="20"',
            "0.000",
        ],
        ["-1", "0,123", "1,23", "NaN", "1e999", "2 0", "٢٠", "20%", "9" * 61],
    ),
    "disconnected_days": (["0", ""], ["3", "3.0"], ["1.5", "400"]),
    "metered": (["", "true"], ["No", "Y", "0"], ["maybe"]),
    "charged": (
        ["84.68", "53.44", "439.13"],
        ["$84.68", "(12.30)", "−5", "$1,084.68", "84.680", ""],
        ["$", "8.4.6"],
    ),
}
ODD_IDS = [
    "é{}",
    " {} ",
    '="0{}"',
    "a,{}",
    'say "{}"',
    "two\nlines{}",
    "+{}",
    "\xa0{}",
    "{}" + "x" * 30,
    "true",
]
FAULTY_IDS = ["", "5.31E+09", "1", " 1"]


def table(random):
    """Rows of cells. Most tables are sound, some have odd spellings, and some have faults."""
    odd, faulty = random.choice([0, 0.03, 0.3]), random.choice([0, 0, 0.01])

    def pick(usual, unusual, wrong):
        draw = random.random()
        return random.choice(wrong if draw < faulty else unusual if draw < odd else usual)

    rows = []
    for number in range(random.randint(0, 30)):
        name = pick(["{}"], ODD_IDS, FAULTY_IDS).format(number)
        rows.append([name, *(pick(*CELLS[heading]) for heading in HEADER[1:])])
        if random.random() < odd / 3:
            rows.append(
                random.choice([[], [""] * len(HEADER), [" ", "\xa0"] + [""] * 7, ["Total"] + [""] * 8])
            )
        if random.random() < faulty * 2:
            rows[-1] = random.choice([rows[-1][:-1], [*rows[-1], "extra"]])
    return rows + random.choice(
        [[], [], [["Total"] + [""] * 7 + ["9"]], [["", "TOTALS:"] + [""] * 7, [], [""] * 9]]
    )


def as_csv(random, rows):
    separator, quote_all = random.choice(",,;\t"), random.random() < 0.2
    if separator == ";" and random.random() < 0.5:
        rows = [[cell.translate(str.maketrans(".,", ",.")) for cell in row] for row in rows]

    def cell(text):
        needs_quotes = quote_all or separator in text or "\n" in text or ('"' in text and text[0] != "=")
        return '"{}"'.format(text.replace('"', '""')) if needs_quotes else text

    title, trailing = random.choice([[], [], [["Bills for July"], []]]), random.choice(["", "", separator])
    unit = random.choice(["GJ", "GJ", "MJ", "TJ"])
    header = [heading.replace("GJ", unit) for heading in HEADER]
    text = "\n".join(separator.join(map(cell, row)) + trailing for row in [*title, header, *rows])
    text += random.choice(["\n", "\n", "", "\n\n"]) + '"never closed' * (random.random() < 0.02)
    encoding = random.choice(["utf-8", "utf-8", "utf-8-sig", "utf-16", "cp1252"])
    return text.replace("\n", random.choice(["\n", "\r\n", "\r"])).encode(encoding, errors="replace")


def as_json_lines(random, rows):
    def value(cell):
        try:
            json.loads(cell, parse_constant=int)
        except ValueError:
            return json.dumps(cell or None, ensure_ascii=random.random() < 0.5)
        return cell if random.random() < 0.8 else json.dumps(cell)

    gap, sparse = random.choice(["", " "]), random.random() < 0.5
    lines = []
    for row in rows:
        pairs = [
            (k, c) for k, c in zip([*HEADER, "remark"], row, strict=False) if c or k == "id" or not sparse
        ]
        pairs += [("zone", "")] * (random.random() < 0.003)
        members = f",{gap}".join(f'"{key}":{gap}{value(cell)}' for key, cell in pairs)
        lines.append(f"{{{members}}}" if row else "")
    return "\n".join(lines).encode()


def compared(seed, block_bytes, writer, name):
    random = Random(seed)
    options = ReadOptions(
        BILLS.arrangement,
        BILLS.kind,
        random.choice([{}, {"zone": "metro", "total": "5"}]),
        decimal_mark=random.choice([None] * 8 + ["point", "comma"]),
        date_order=random.choice([None] * 8 + ["day-first", "month-first"]),
    )
    content, listings = writer(random, table(random)), (Listing(most=0), Listing())
    decided, same = agreed(
        content, name, LIBRARY, options, listings, block_bytes=block_bytes, as_if_large=seed % 3
    )
    return Counter(by_column=decided, judged=hasattr(same[0], "verdict"), refused=hasattr(same[0], "hint"))


@pytest.mark.parametrize(("writer", "name"), [(as_csv, "a.csv"), (as_json_lines, "a.jsonl")])
def test_any_table_gives_the_same_findings_or_errors(writer, name):
    seen = Counter()

    @settings(max_examples=40)
    @given(st.integers(0, 2**32), st.sampled_from([61, 300, 1000, 100_000]))
    def agree(seed, block_bytes):
        seen.update(compared(seed, block_bytes, writer, name))

    agree()
    assert seen["judged"] > 10
    assert seen["refused"] > 3
    assert seen["by_column"] > 100


@pytest.mark.parametrize("path", sorted(FIXTURES.glob("*-20*/*.*")), ids=lambda path: path.name)
def test_each_fixture_gives_the_same(path):
    arrangement, kind = path.parent.name, path.name.split("-")[0].split(".")[0]
    options = ReadOptions(arrangement, kind) if path.suffix == ".csv" else ReadOptions()
    _, (result, *_) = agreed(path.read_bytes(), path.name, LIBRARY, options, rows=3, block_bytes=700)
    assert result.kind == kind
