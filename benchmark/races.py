"""What is timed beside what."""

import sys
import zipfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from benchmark import marking
from benchmark.data import forms
from benchmark.data.files import cached
from benchmark.jobs import ARRANGEMENT, JOBS, Job
from benchmark.runs import ROOT, Command, run

CLAUSEWISE = Path(sys.executable).with_name("clausewise")
PROPOSAL = ROOT / "fixtures" / ARRANGEMENT / "tariff_proposal-within-the-caps.json"
FAILED, UNDECIDED = 1, 3


class Contender(NamedTuple):
    """Its time is also given as a multiple of that of each contender named in `against`."""

    name: str
    command: Command
    mark: Callable[[str], int] | None = None
    statuses: tuple[int, ...] = (0,)
    against: tuple[str, ...] = ()

    @property
    def is_ours(self) -> bool:
        return self.name.startswith("clausewise")


class Race(NamedTuple):
    title: str
    contenders: list[Contender]
    rounds: int = 5


class Setting(NamedTuple):
    rows: int | None  # In place of each race's own number.
    peers: Path
    scratch: Path

    def peer(self, module: str, *arguments: str | Path) -> Command:
        return [self.peers / "python", "-m", f"benchmark.peers.{module}", *arguments]


def _check(name: str, job: Job, mark: Callable[[str], int], *arguments: str | Path, against=()) -> Contender:
    command = [CLAUSEWISE, "check", *arguments, "--arrangement", ARRANGEMENT, "--kind", job.kind]
    return Contender(f"clausewise, {name}", command, mark, (0, FAILED, UNDECIDED), against)


def network(job: Job, setting: Setting) -> Race:
    file, book = cached(job.name, setting.rows or job.rows), setting.scratch / "findings.xlsx"
    of_json, of_text, of_peer = (
        partial(mark, file=file) for mark in (marking.of_json, marking.of_text, marking.of_peer)
    )
    brief = _check("ten findings as text", job, of_text, file.path, against=("OpenFisca",))
    rivals = ("OpenFisca", "zen-engine", "pyarrow's bare read", brief.name)
    return Race(
        f"{file.rows:,} {job.title}, {len(file.wrong_ids()):,} of them wrong",
        [
            _check("every finding as JSON", job, of_json, file.path, "--format", "json", against=rivals),
            _check(
                "every finding in a workbook",
                job,
                lambda _: marking.of_workbook(book, file),
                file.path,
                f"--output={book}",
                against=(brief.name,),
            ),
            brief,
            Contender(rivals[0], setting.peer("openfisca", job.name, file.path), of_peer),
            Contender(rivals[1], setting.peer("zen_engine", job.name, file.path), of_peer),
            Contender(rivals[2], setting.peer("bare_read", file.path)),
        ],
        rounds=4,
    )


def other_forms(setting: Setting) -> Race:
    file, contenders = cached("bills", setting.rows or 200_000), []
    for form, path, reader in (
        ("a workbook", forms.remade(file, ".xlsx", forms.as_workbook), "python-calamine's bare read"),
        ("a JSON document", forms.remade(file, ".json", forms.as_json), "`json.load`"),
    ):
        mark = partial(marking.of_text, file=file)
        contenders += [
            _check(f"from {form}", JOBS["bills"], mark, path, against=(reader,)),
            Contender(reader, setting.peer("bare_read", path)),
        ]
    return Race(f"{file.rows:,} lines in other forms, reported as text", contenders, rounds=4)


def one_cause(setting: Setting) -> Race:
    file, job = cached("bills", setting.rows or 300_000), JOBS["bills"]
    whole = _check("nothing missing", job, partial(marking.of_text, file=file), file.path)
    lacking = {
        "no gas column": forms.remade(file, ".no-gas.csv", forms.without_gas),
        "no schedule of prices": forms.remade(file, ".no-schedule.csv", forms.without_schedule),
    }
    mark = partial(marking.of_undecided, file=file)
    others = (_check(name, job, mark, path, against=(whole.name,)) for name, path in lacking.items())
    return Race(f"{file.rows:,} lines, reported as text", [whole, *others])


def own_export(setting: Setting) -> Race:
    file, job, profile = (
        cached("bills", setting.rows or 1_000_000),
        JOBS["bills"],
        setting.scratch / "profile.toml",
    )
    profile.write_text(forms.PROFILE, encoding="utf-8")
    theirs = [forms.remade(file, ".theirs.csv", forms.as_another_systems), "--profile", profile]
    of_json = partial(marking.of_json, file=file)
    plain = _check("a plain check as JSON", job, of_json, file.path, "--format", "json")
    export = [CLAUSEWISE, "export", "disputes", *theirs, "--arrangement", ARRANGEMENT, "--kind", job.kind]
    return Race(
        f"{file.rows:,} lines of another system's export",
        [
            plain,
            _check("through a profile", job, of_json, *theirs, "--format", "json", against=(plain.name,)),
            Contender(
                "clausewise, its disputes as CSV",
                export,
                partial(marking.of_disputes, file=file),
                against=(plain.name,),
            ),
        ],
    )


def one_proposal(setting: Setting) -> Race:
    """From the package as pip installs it, with an empty cache each time."""
    site, schema = setting.scratch / "site", setting.scratch / "schema.json"
    run([sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", setting.scratch])
    with zipfile.ZipFile(next(setting.scratch.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    run([sys.executable, "-m", "compileall", "-q", site])
    schema.write_text(run([CLAUSEWISE, "schema", ARRANGEMENT, "tariff_proposal"]).output, encoding="utf-8")
    empty = 'XDG_CACHE_HOME=$(mktemp -d "$0.XXXXXX") PYTHONPATH="$0" exec "$@"'
    check = ["/bin/sh", "-c", empty, site, CLAUSEWISE, "check", PROPOSAL]
    peer = Contender(
        "check-jsonschema", [setting.peers / "check-jsonschema", "--schemafile", schema, PROPOSAL]
    )
    own_rules = ["--rules", ROOT / "rules"]
    return Race(
        "One proposal",
        [
            Contender("clausewise, first check after installing", check, against=(peer.name,)),
            Contender("clausewise, first check with `--rules`", [*check, *own_rules], against=(peer.name,)),
            Contender("clausewise, with its cache", [CLAUSEWISE, "check", PROPOSAL], against=(peer.name,)),
            peer,
        ],
    )


RACES = {name: partial(network, job) for name, job in JOBS.items()} | {
    "forms": other_forms,
    "cause": one_cause,
    "export": own_export,
    "proposal": one_proposal,
}
