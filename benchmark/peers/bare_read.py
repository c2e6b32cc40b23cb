"""The limit: read the file with the library that is usual for its form, and judge nothing."""

import sys
from pathlib import Path

if __name__ == "__main__":
    path = Path(sys.argv[1])
    if path.suffix == ".csv":
        import pyarrow.csv

        pyarrow.csv.read_csv(path)
    elif path.suffix == ".xlsx":
        import python_calamine

        python_calamine.load_workbook(path).get_sheet_by_index(0).to_python()
    else:
        import json

        with path.open(encoding="utf-8") as file:
            json.load(file)
