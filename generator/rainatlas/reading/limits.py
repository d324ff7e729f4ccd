"""Sizes past which a file is refused at once. Real files stay far below them."""

MEGABYTE = 1_000_000
FILE_BYTES = 800 * MEGABYTE
UNPACKED_BYTES = 800 * MEGABYTE
ARCHIVE_MEMBERS = 20_000
ROWS = 20_000_000
COLUMNS = 5_000
LINE_CHARACTERS = 1_000_000
CELLS = 30_000_000  # of a workbook, or of a text file whose rows must all be held at once
YEARS = 500  # from the first value of a record to its last
FIRST_YEAR, LAST_YEAR = 1600, 2400
