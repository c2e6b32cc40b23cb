"""Checks the shipped arrangements while a wheel is built, so that its first run need not."""

import sys
from pathlib import Path

from validator import cache
from validator.rulebooks.library import Library

if __name__ == "__main__":
    library = Library(companions=False)
    for folder in library.folders.values():
        cache.write_for_shipping(library.digest(folder), library.build(folder), Path(sys.argv[1]))
