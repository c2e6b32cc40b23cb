"""Excel workbooks (xlsx, ECMA-376), as sheets of text."""
