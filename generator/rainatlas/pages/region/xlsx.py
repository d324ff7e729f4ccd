"""Plain tables as an Excel workbook."""

import datetime
import io
import math
from collections.abc import Mapping, Sequence
from typing import Any

from rainatlas.pages.results import ResultTable, Row

MOST_ROWS = 1_048_575  # under the header; a longer table goes on in another sheet
_CREATED = datetime.datetime(2000, 1, 1)  # today's date would change the file at every build
_FORMULA_SIGNS = ("=", "+", "-", "@")


class _Sheets:
    def __init__(self, book: Any) -> None:
        self._book = book
        self._heading = book.add_format({"bold": True, "bottom": 1})
        self._quoted = book.add_format({"quote_prefix": True})  # stays text once edited, too
        self._plain = book.add_format()
        self._depth = book.add_format({"num_format": "0.0"})

    def add(self, name: str, header: Sequence[str], rows: Sequence[Row]) -> None:
        sheet = self._book.add_worksheet(name)
        for column, heading in enumerate(header):
            texts = (row[column] for row in rows[:200] if isinstance(row[column], str))
            width = min(100, max(9, len(heading) + 2, *map(len, texts))) + 2
            style = self._depth if heading.endswith("_mm") else None
            sheet.set_column(column, column, width, style)
        sheet.write_row(0, 0, header, self._heading)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(rows), len(header) - 1)
        for row, values in enumerate(rows, 1):
            for column, value in enumerate(values):
                if isinstance(value, str):
                    self._text(sheet, row, column, value)
                elif isinstance(value, bool):
                    sheet.write_boolean(row, column, value)
                elif value is not None and math.isfinite(value):
                    sheet.write_number(row, column, value)

    def _text(self, sheet: Any, row: int, column: int, text: str) -> None:
        if text.startswith("<r>"):  # XlsxWriter would take it for markup of its own
            sheet.write_rich_string(row, column, text[0], self._plain, text[1:])
        elif text.lstrip().startswith(_FORMULA_SIGNS):
            sheet.write_string(row, column, text, self._quoted)
        else:
            sheet.write_string(row, column, text)


def xlsx_bytes(tables: Mapping[str, ResultTable]) -> bytes:
    """A sheet for each table. The same tables give the same bytes."""
    from xlsxwriter import Workbook

    file = io.BytesIO()
    # Rows are flushed as they come, or a national network would fill the memory.
    with Workbook(file, {"constant_memory": True}) as book:
        book.set_properties({"created": _CREATED})
        sheets = _Sheets(book)
        for name, table in tables.items():
            for part, start in enumerate(range(0, max(1, len(table.rows)), MOST_ROWS)):
                rows = table.rows[start : start + MOST_ROWS]
                sheets.add(f"{name}_{part + 1}" if part else name, table.header, rows)
    return file.getvalue()
