"""Files to stations: bytes to a grid of cells, the grid to a table, cells to dates and depths."""

from rainatlas.reading.atlas import read
from rainatlas.reading.folder import input_files
from rainatlas.reading.result import Coverage, FileAccount, Reading, coverage

__all__ = ["Coverage", "FileAccount", "Reading", "coverage", "input_files", "read"]
