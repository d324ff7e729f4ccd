"""Sizes past which a file is refused at once. Real files stay far below them."""

MEGABYTE = 1_000_000
FILE_BYTES = 800 * MEGABYTE
UNPACKED_BYTES = 800 * MEGABYTE
ARCHIVE_MEMBERS = 20_000
ROWS = 20_000_000
COLUMNS = 5_000
CELLS = 30_000_000  # held in memory at once: a whole workbook, or the columns used of a text file
YEARS = 500  # from the first value of a record to its last
FIRST_YEAR, LAST_YEAR = 1600, 2400
