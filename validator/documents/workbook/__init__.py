"""A whole document laid out over the sheets of a workbook."""
