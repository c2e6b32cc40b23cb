"""The limits past which input is refused. docs/limits.md states them for users."""

MEGABYTE = 1_000_000

DOCUMENT_BYTES = 200 * MEGABYTE
TABLE_BYTES = 2**62
RULE_FILE_BYTES = MEGABYTE
INSTRUMENT_BYTES = 50 * MEGABYTE
VALUE_CHARACTERS = MEGABYTE
UNPACKED_BYTES = 2000 * MEGABYTE
UNPACKED_RATIO = 200
WORKBOOK_PARTS = 10_000
# A stray cell far to the right makes its row long. A sheet's gaps are limited, past each row's free ones.
EMPTY_CELLS = 10_000_000
EMPTY_CELLS_FREE = 100
NESTING = 64
# A definition's nesting added to that of the definitions it uses. Keeps evaluation off Python's own limit.
TOTAL_NESTING = 200
ALIAS_EXPANSION = 100
NUMBER_DIGITS = 60
NUMBER_EXPONENT = 60
# The size of a product or power, so that no rule can run without end.
RESULT_BITS = 200_000
FIRST_YEAR = 1900
LAST_YEAR = 2100
ERRORS_PER_FILE = 50
