import pytest

from tests.support import run

UNTIDY = "unit\n  kg # caf\u00e9\nunit   g\n"
TIDY = "unit kg  # caf\u00e9\nunit g\n".encode()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_a_file_as_people_save_it(tmp_path, encoding, newline):
    path = tmp_path / "a.rules"
    path.write_text(UNTIDY, encoding=encoding, newline=newline)
    assert run("fmt", path).exit_code == 0
    assert path.read_bytes() == TIDY.replace(b"\n", newline.encode())
    assert list(tmp_path.iterdir()) == [path]
    assert run("fmt", "--check", tmp_path).exit_code == 0


def test_check_names_the_file_and_writes_nothing(tmp_path):
    (tmp_path / "a.rules").write_bytes(UNTIDY.encode())
    result = run("fmt", "--check", tmp_path)
    assert result.exit_code == 1
    assert "a.rules: would be laid out" in result.stdout
    assert (tmp_path / "a.rules").read_bytes() == UNTIDY.encode()


def test_a_faulty_file_is_left_and_the_rest_are_laid_out(tmp_path):
    (tmp_path / "a.rules").write_bytes(b"unit  kg\nunit )")
    (tmp_path / "b.rules").write_bytes(UNTIDY.encode())
    result = run("fmt", tmp_path)
    assert result.exit_code == 2
    assert "a.rules:2:" in result.stderr
    assert (tmp_path / "a.rules").read_bytes() == b"unit  kg\nunit )"
    assert (tmp_path / "b.rules").read_bytes() == TIDY


@pytest.mark.parametrize(
    ("name", "cause"), [("absent", "no such file"), ("notes.txt", "not a rule file"), (".", "no rule file")]
)
def test_nothing_to_lay_out_is_an_error(tmp_path, name, cause):
    (tmp_path / "notes.txt").write_text("unit  kg")
    result = run("fmt", "--check", tmp_path / name)
    assert result.exit_code == 2
    assert cause in result.stderr
