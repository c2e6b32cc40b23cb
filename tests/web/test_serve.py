"""The command that serves the page."""

import re
import signal
import socket
import subprocess
import sys
from contextlib import closing, contextmanager
from http.client import HTTPConnection

import pytest

from support import FIXTURES, run, write_rules
from validator import limits

# Any use of a temporary file fails the request. A shell may have told its background jobs to ignore Ctrl-C.
COMMAND = """
import signal, tempfile
from validator.cli import main
tempfile._mkstemp_inner = tempfile.TemporaryFile = None
signal.signal(signal.SIGINT, signal.default_int_handler)
main()
"""


@contextmanager
def serving(*arguments, cwd=None):
    command = [sys.executable, "-c", COMMAND, "serve", "--port", "0", *map(str, arguments)]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, cwd=cwd
    ) as server:
        try:
            yield server, int(re.search(r"http://127\.0\.0\.1:(\d+)/", server.stdout.readline())[1])
        finally:
            server.kill()


def ask(port, path, body=None, **headers):
    with closing(HTTPConnection("127.0.0.1", port)) as connection:
        headers["Origin"] = f"http://127.0.0.1:{port}"
        connection.request("GET" if body is None else "POST", path, body, headers)
        response = connection.getresponse()
        return response.status, response.read().decode()


def test_a_large_file_stays_in_memory_and_ctrl_c_stops_cleanly():
    proposal = (FIXTURES / "multinet-2023" / "tariff_proposal-two-faults.json").read_bytes()
    with serving() as (server, port):
        status, page = ask(port, "/check?file=a.json", proposal + b"\n" * 2 * limits.MEGABYTE)
        assert status == 200
        assert "outcome fail" in page
        assert ask(port, "/check", b"", **{"Content-Length": limits.DOCUMENT_BYTES + 1})[0] == 413
        server.send_signal(signal.SIGINT)
        assert server.communicate(timeout=60) == ("", "")
        assert server.returncode == 130


def test_settings_and_added_data_are_used(tmp_path):
    write_rules(tmp_path / "own", 'document order "An order"\nfact placed_on is a date\n')
    (tmp_path / "clausewise.toml").write_text('rules = "own"\n')
    proposal = (FIXTURES / "multinet-2023" / "tariff_proposal-needs-later-prices.yaml").read_bytes()
    with serving("--data", FIXTURES / "example-data", cwd=tmp_path) as (_, port):
        assert 'href="/book/trial"' in ask(port, "/")[1]
        assert '<span class="outcome pass">pass</span> a.yaml' in ask(port, "/check?file=a.yaml", proposal)[1]


def test_a_waiver_holds_only_for_an_exact_copy_of_its_file(tmp_path):
    proposal = (FIXTURES / "multinet-2023" / "tariff_proposal-wrong-rounding.yaml").read_bytes()
    (tmp_path / "a.yaml").write_bytes(proposal)
    (tmp_path / "clausewise.toml").write_text(
        '[[waivers]]\nfile = "a.yaml"\nrule = "ancillary.price"\n'
        'subject = "special_meter_reading"\nreason = "Agreed by letter."\n'
    )
    with serving(cwd=tmp_path) as (_, port):
        for route in ("/check", "/report/html"):
            assert "Agreed by letter." in ask(port, f"{route}?file=a.yaml", proposal)[1]
        for name, content in [("b.yaml", proposal), ("a.yaml", proposal.replace(b"7.77", b"9.99"))]:
            page = ask(port, f"/check?file={name}", content)[1]
            assert "outcome fail" in page
            assert "waived" not in page


def test_a_waiver_that_matches_nothing_is_told_of(tmp_path):
    proposal = (FIXTURES / "multinet-2023" / "tariff_proposal-wrong-rounding.yaml").read_bytes()
    (tmp_path / "a.yaml").write_bytes(proposal)
    (tmp_path / "clausewise.toml").write_text(
        '[[waivers]]\nfile = "a.yaml"\nrule = "ancillary.price"\nsubject = "disconnection"\nreason = "Old."\n'
    )
    with serving(cwd=tmp_path) as (_, port):
        for route in ("/check", "/report/html", "/report/json"):
            assert "matches nothing" in ask(port, f"{route}?file=a.yaml", proposal)[1]
            assert "matches nothing" not in ask(port, f"{route}?file=b.yaml", proposal)[1]


def test_a_busy_port_is_explained():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = run("serve", "--port", taken.getsockname()[1])
    assert result.exit_code == 2
    assert "another program is using it" in result.stderr
    assert "--port" in result.stderr


@pytest.mark.parametrize("package", ["flask", "waitress"])
def test_a_missing_extra_is_named(package, monkeypatch):
    monkeypatch.setitem(sys.modules, package, None)
    result = run("serve")
    assert result.exit_code == 2
    assert "pip install flask waitress" in result.stderr


def test_a_wrong_folder_of_rules_stops_the_command(tmp_path):
    result = run("serve", "--port", 0, "--rules", tmp_path)
    assert result.exit_code == 2
    assert "holds no arrangement" in result.stderr
