"""The docs say what the product does."""

import re
import shlex
import shutil
from fractions import Fraction
from pathlib import Path

import pytest

from support import FIXTURES, ROOT, load_rules, run
from validator import limits
from validator.authoring.field_docs import page
from validator.cli import cli
from validator.documents.spelling import read_value
from validator.rulebooks.library import Library
from validator.values import types
from validator.values.dates import DayOfYear
from validator.values.display import for_programs

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]
JOBS = {  # The exit status of each command in the walk-through
    "Check a bill": [0, 0, 1, 0],
    "Prepare a proposal": [0, 0, 0, 0, 0, 0, 0],
    "Check a register": [1],
    "Report an event": [0],
    "Ask about credit support": [0],
    "See what is due": [0, 0],
    "Add approved prices": [0, 0, 0],
}


def text_of(path):
    return path.read_text(encoding="utf-8")


def blocks(path, language):
    found = re.findall(rf"^```{language}\n(.*?)^```", text_of(path), re.MULTILINE | re.DOTALL)
    assert found
    return found


def as_pattern(shown):
    """A line of `...` stands for any lines, and `...` within a line for any part of it."""
    return "".join(
        r"(?:.*\n)*" if line == "..." else ".*".join(map(re.escape, line.split("..."))) + r"\n"
        for line in shown.splitlines()
    )


def follow(text):
    """Runs each command that the text shows, holds it to the output shown, and gives the exit statuses."""
    statuses = []
    sessions = "".join(re.findall(r"^```console\n(.*?)^```", text, re.MULTILINE | re.DOTALL))
    for step in re.split(r"^\$ ", sessions, flags=re.MULTILINE)[1:]:
        command, shown = step.split("\n", 1)
        program, *arguments = shlex.split(command)
        if program == "cat":
            assert text_of(Path(*arguments)) == shown
            continue
        result = run(*arguments)
        assert re.fullmatch(as_pattern(shown), result.output), f"$ {command}\n{result.output}"
        if "--output" in arguments:
            assert Path(arguments[arguments.index("--output") + 1]).stat().st_size
        statuses.append(result.exit_code)
    return statuses


@pytest.mark.parametrize("name", ["README.md", "docs/automation.md", "docs/keeping-rules.md"])
def test_output_shown_is_the_real_output(name, monkeypatch):
    monkeypatch.chdir(FIXTURES / "multinet-2023")
    assert follow(text_of(ROOT / name)) == [1]


@pytest.mark.parametrize("jobs", [*([job] for job in JOBS), list(JOBS)], ids=" then ".join)
def test_walk_throughs_hold_alone_and_in_turn(jobs, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(FIXTURES / "two-years", tmp_path / "practice"))
    sections = dict(part.split("\n", 1) for part in text_of(DOCS / "jobs.md").split("\n## ")[1:])
    assert list(sections) == list(JOBS)
    for job in jobs:
        assert follow(sections[job]) == JOBS[job]


def test_python_example_holds(monkeypatch):
    monkeypatch.chdir(ROOT)
    for code in blocks(DOCS / "automation.md", "python"):
        assert "assert " in code
        exec(code, {})


def test_every_command_and_option_of_check_is_documented():
    text = "".join(map(text_of, PAGES))
    options = [flag for option in cli.get_command(None, "check").params for flag in option.opts]
    wanted = [f"clausewise {name}" for name in cli.list_commands(None)]
    wanted += [f"`{flag}" for flag in options if flag.startswith("--")]
    assert [words for words in wanted if words not in text] == []


def test_every_flag_that_is_mentioned_exists():
    flags = {
        name: {
            flag
            for option in cli.get_command(None, name).params
            for flag in option.opts + option.secondary_opts
        }
        for name in cli.list_commands(None)
    }
    text = "".join(map(text_of, PAGES))
    assert set(re.findall(r"`(--[a-z-]+)", text)) - set().union(*flags.values()) == set()
    commands = re.findall(rf"(?:`|clausewise )({'|'.join(flags)}) ([^`\n]*)", text)
    used = {(name, flag) for name, rest in commands for flag in re.findall("--[a-z-]+", rest)}
    assert used
    assert {(name, flag) for name, flag in used if flag not in flags[name]} == set()


def test_the_readme_names_every_arrangement_and_kind():
    library = Library()
    kinds = {kind for name in library.folders for kind in library.rulebook(name).arrangement.kinds}
    section = text_of(ROOT / "README.md").partition("## What it checks")[2].partition("\n## ")[0]
    first_cells = "".join(re.findall(r"^\|(.*?)\|", section, re.MULTILINE))
    assert set(re.findall("`(.+?)`", first_cells)) == {*library.folders, *kinds}


def test_spellings_are_read_as_stated():
    declared = {
        "number": types.NUMBER,
        "dollars": types.DOLLARS,
        "percentage": types.PERCENTAGE,
        "date": types.DATE,
        "year": types.YEAR,
        "true or false": types.TRUTH,
        "choice": types.Text(("metro", "yarra_valley"), closed=True),
    }
    table = text_of(DOCS / "checking.md").partition("| Type | Spellings")[2].partition("\n\n")[0]
    rows = [line.strip("| ").split(" | ") for line in table.splitlines()[2:]]
    assert {row[0] for row in rows} == set(declared)
    for name, spellings, meaning in rows:
        for spelling in re.findall("`(.+?)`", spellings):
            value = read_value(spelling, declared[name], DayOfYear(7, 1))
            if isinstance(value, Fraction):
                assert value == Fraction(meaning), spelling
            else:
                assert for_programs(value, declared[name]) == meaning, spelling


def test_limits_are_those_in_force():
    stated = [
        f"table file | {limits.DOCUMENT_BYTES // limits.MEGABYTE} MB",
        f"| {limits.UNPACKED_BYTES // 10**9} GB, {limits.UNPACKED_RATIO} times",
        f"{limits.WORKBOOK_PARTS:,} parts",
        f"beyond {limits.EMPTY_CELLS_FREE} in each row | {limits.EMPTY_CELLS:,} |",
        f"settings file | {limits.RULE_FILE_BYTES // limits.MEGABYTE} MB",
        f"| {limits.VALUE_CHARACTERS:,} characters",
        f"| {limits.NESTING} levels",
        f"| {limits.TOTAL_NESTING} levels",
        f"| {limits.ALIAS_EXPANSION} times",
        f"digits | {limits.NUMBER_DIGITS} |",
        f"±{limits.NUMBER_EXPONENT} |",
        f"| {limits.RESULT_BITS:,} bits",
        f"| {limits.FIRST_YEAR} to {limits.LAST_YEAR}",
        f"after {limits.ERRORS_PER_FILE} errors",
    ]
    assert [words for words in stated if words not in text_of(DOCS / "limits.md")] == []


def test_links_lead_to_files():
    links = [(path, to) for path in PAGES for to in re.findall(r"\]\(([^):#]+)[#)]", text_of(path))]
    assert links
    assert [(path.name, to) for path, to in links if not (path.parent / to).exists()] == []


def test_links_lead_to_headings():
    def anchors(path):
        headings = re.findall(r"^#+ (.*)", text_of(path), re.MULTILINE)
        return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}

    links = [
        (path.name, path.parent / (to or path.name), anchor)
        for path in PAGES
        for to, anchor in re.findall(r"\]\(([^):#]*)#([^)]+)\)", text_of(path))
    ]
    assert links
    assert [(name, to.name, anchor) for name, to, anchor in links if anchor not in anchors(to)] == []


def test_field_docs_are_current():
    library = Library()
    current = {name: page(library.rulebook(name).arrangement) for name in library.folders}
    written = {path.stem: text_of(path) for path in (DOCS / "documents").glob("*.md")}
    assert written == current, "Run `make docs`."


def test_field_docs_state_what_is_declared(tmp_path):
    rules = """
    document order "An order"
    fact placed_on is a date "Either <b> | or *not*"
    list lines of line keyed by id, by default empty
      fact id is text
      fact price is measured in dollars, at least $0, by default $5
    end
    clause 1.2
    rule order.price for each line "No line is dear."
      requires price is at most $9
        or else "Too dear."
    """
    lines = page(load_rules(tmp_path, rules).arrangement).splitlines()
    assert r"| `placed_on` | date |  |  | Either \<b\> \| or \*not\* |" in lines
    assert "| `lines[]` | list |  | empty |  |" in lines
    assert "| `lines[].id` (key) | text |  |  |  |" in lines
    assert r"| `lines[].price` | dollars | at least \$0.00 | \$5 |  |" in lines
    assert "| `order.price` | 1.2 | line | No line is dear. |" in lines
