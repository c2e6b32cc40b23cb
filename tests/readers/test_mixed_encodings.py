"""Short and long files make the same choice between UTF-8 and Windows-1252."""

import pytest

from validator import ClausewiseError, files, limits
from validator.checking import pipeline
from validator.documents.options import ReadOptions
from validator.readers.bulk.blocks import TextFile
from validator.readers.inputs import Input
from validator.rulebooks.library import Library


def whole(content):
    return files.decode(content, "a.csv")


def streamed(content):
    blocks = TextFile(Input.of_bytes(content, "a.csv")).blocks(5)
    return b"".join(block.text for block in blocks).decode()


@pytest.fixture(params=[whole, streamed])
def read(request):
    return request.param


@pytest.mark.parametrize("chunk_bytes", [1, 3, 1000])
@pytest.mark.parametrize("end", [b"\n", b"\r\n", b"\r"])
@pytest.mark.parametrize(
    ("lines", "stray", "sound"),
    [
        ([b"id", "Café".encode(), b"x", b"Jo\x92s", b""], 4, 2),
        ([b"id", b"Caf\xe9", b"Jo\x92s", "Jo’s".encode(), b""], 2, 4),
        ([b"\xef\xbb\xbfid", b"x", b"Caf\xe9", b""], 3, 1),
        ([b"id", "Māori".encode(), "Café".encode()[:-1]], 3, 2),
    ],
)
def test_a_stray_byte_in_utf_8_is_refused_at_its_line(
    read, lines, stray, sound, end, chunk_bytes, monkeypatch
):
    monkeypatch.setattr(files, "MEGABYTE", chunk_bytes)
    monkeypatch.setattr(limits, "MEGABYTE", chunk_bytes)
    with pytest.raises(ClausewiseError, match=f"a.csv:{stray}: The file is in UTF-8, as line {sound} shows"):
        read(end.join(lines))


@pytest.mark.parametrize("text", ["Café\nJo’s\n", "CAFÉ’S\nCafé\n", "«\xa0café\xa0»\n"])
def test_windows_1252_is_read_even_where_some_is_utf_8_by_chance(read, text):
    assert read(text.encode("cp1252")) == text


@pytest.mark.parametrize("padding", ["", "x", "xx"])
def test_a_long_table_streams_wherever_its_opening_ends(padding):
    rows = "".join(f"{'€' * 5000}{number:03},C\n" for number in range(10))
    content = f"id,assigned_tariff\n{padding}{rows}".encode()
    options = ReadOptions("multinet-2023", "delivery_points")
    assert pipeline.open_case(Input.of_bytes(content, "<stdin>"), Library(), options).is_batched
