import json

import pytest
from web.visiting import Visitor, text_of

from support import FIXTURES, run
from validator.reports.row_keys import key_wording
from validator.rulebooks.library import Library


@pytest.mark.parametrize(
    "text", ["2024/25", "$/GJ", "R/2024", "mine/block_1", "R/metro.csv", "files/R/metro", "A-R/metro"]
)
def test_what_is_no_declared_key_stays_as_it_is(text):
    assert key_wording(Library().rulebook("multinet-2023").arrangement, None)(text) == text


def test_a_key_is_worded_for_a_reader_and_kept_for_whoever_edits_the_file(tmp_path):
    document = json.loads((FIXTURES / "multinet-2023" / "tariff_proposal-within-the-caps.json").read_bytes())
    left_out = {"tariff": "R", "zone": "yarra_valley", "component": "block_2"}
    document["haulage"] = [row for row in document["haulage"] if not left_out.items() <= row.items()]
    (path := tmp_path / "proposal.json").write_text(json.dumps(document))
    assert ": R/yarra_valley/block_2." in run("check", path).stdout
    assert ": R Yarra Valley block 2." in run("check", path, "--format", "html").stdout
    assert ": R Yarra Valley block 2." in text_of(Visitor(tmp_path).post("/check", path.read_bytes()))
