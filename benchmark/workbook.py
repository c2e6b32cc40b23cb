"""Bill lines in a workbook: checked, and merely read by python-calamine."""

from pathlib import Path
from tempfile import TemporaryDirectory

import pyarrow.csv
import xlsxwriter

from benchmark.contenders import JUDGED, ROUNDS, check_command
from benchmark.data.files import DataFile, cached
from benchmark.goals import Goal
from benchmark.jobs import JOBS
from benchmark.report import MIB, goal_table, table
from benchmark.runs import best_runs, run

ROWS = 200_000
BARE_READ = "import sys, python_calamine as c; c.load_workbook(sys.argv[1]).get_sheet_by_index(0).to_python()"


def workbook_section(rows: int, peers: Path) -> str:
    lines = pyarrow.csv.read_csv(cached("bills", rows).path)
    with TemporaryDirectory() as folder:
        file = DataFile(Path(folder, "bills.xlsx"), rows)
        with xlsxwriter.Workbook(file.path, {"default_date_format": "d/mm/yyyy"}) as book:
            sheet = book.add_worksheet("lines")
            for column, name in enumerate(lines.column_names):
                sheet.write_column(0, column, [name, *lines[name].to_pylist()])
        commands = [check_command(JOBS["bills"], file), [peers / "python", "-c", BARE_READ, file.path]]
        run([peers / "python", "-c", "import python_calamine"])  # Its absence has the status of a breach.
        ours, bare = best_runs(commands, JUDGED, ROUNDS)
    runs = {"clausewise": ours, "Bare read (python-calamine)": bare}
    figures = ([name, f"{best.seconds:.2f}", f"{best.peak_bytes // MIB:,}"] for name, best in runs.items())
    return "\n\n".join(
        [
            f"### A workbook of {rows:,} bill lines",
            table(["Contender", "Seconds", "Peak MiB"], figures),
            goal_table([Goal("Time, times the bare read's", ours.seconds / bare.seconds, "at most", 2.5)]),
        ]
    )
