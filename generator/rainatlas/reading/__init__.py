"""Files to stations: bytes to a grid of cells, the grid to a table, cells to dates and depths."""

from rainatlas.reading.atlas import read
from rainatlas.reading.file import FilePart, read_file
from rainatlas.reading.folder import input_files, load
from rainatlas.reading.merging import merge
from rainatlas.reading.result import Coverage, FileAccount, Reading, coverage

__all__ = [
    "Coverage",
    "FileAccount",
    "FilePart",
    "Reading",
    "coverage",
    "input_files",
    "load",
    "merge",
    "read",
    "read_file",
]
