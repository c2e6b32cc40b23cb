"""What differs on Windows, as far as it can be shown elsewhere."""

import mimetypes
import os
import re
import shlex
import tomllib
from types import SimpleNamespace

import pytest

from support import ROOT, RULES, register, run, run_process, write_document
from validator.documents import options
from validator.errors import EXTRAS
from validator.web.app import create_app


def test_a_hint_names_the_packages_of_its_extra():
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["optional-dependencies"]
    assert {
        extra: " ".join(re.match(r"[\w-]+", each)[0] for each in needs)
        for extra, needs in declared.items()
        if extra not in ("dev", "bench")
    } == EXTRAS


def test_no_install_line_has_single_quotes():
    files = [ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("validator/**/*.py")]
    assert [file.name for file in files if "pip install '" in file.read_text(encoding="utf-8")] == []


@pytest.mark.parametrize(
    ("word", "in_cmd"),
    [
        ("share=50%", "share=50%"),
        ("zone=Yarra Valley", '"zone=Yarra Valley"'),
        ("id=O'Neil&Co", '"id=O\'Neil&Co"'),
        ("price=$1,200", '"price=$1,200"'),
        ('id=2" main\\', '"id=2"" main\\\\"'),
    ],
)
def test_a_shown_word_can_be_typed(word, in_cmd, monkeypatch):
    monkeypatch.setattr(options, "os", SimpleNamespace(name="posix"))
    assert shlex.split(options.as_typed(word)) == [word]
    assert options.as_typed(word).startswith("'") == ("$" in word or '"' in word)
    monkeypatch.setattr(options, "os", SimpleNamespace(name="nt"))
    assert options.as_typed(word) == in_cmd


def test_a_redirected_report_is_utf_8_whatever_the_locale(tmp_path):
    narrow = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0", "PYTHONIOENCODING": ""}
    path = write_document(tmp_path / "a.json", register(id="é≥", gas_gj=15000))
    assert "é≥" in run_process("check", path, env=os.environ | narrow).stdout.decode()


def test_the_script_keeps_its_type_whatever_the_registry_says():
    mimetypes.add_type("text/plain", ".js")
    client = create_app(None, 80).test_client()
    with client.get("/static/page.js") as response:
        assert response.mimetype == "text/javascript"


def test_a_clone_with_crlf_is_laid_out_already(tmp_path):
    (tmp_path / "a.rules").write_text((RULES / "common/energy.rules").read_text(), newline="\r\n")
    assert run("fmt", "--check", tmp_path).exit_code == 0
