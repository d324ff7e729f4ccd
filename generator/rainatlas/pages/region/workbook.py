"""Every result table in one Excel workbook."""

import datetime
import io
import math
from collections.abc import Mapping, Sequence
from typing import Any

import xlsxwriter

from rainatlas.pages.kit import PageContext
from rainatlas.pages.results import RESULT_TABLES, ResultTable, Row
from rainatlas.version import __version__
from rainatlas.wording.catalog import capital

MOST_ROWS = 1_048_575  # under the header; a longer table goes on in another sheet
_CREATED = datetime.datetime(2000, 1, 1)  # today's date would change the file at every build
_FORMULA_SIGNS = ("=", "+", "-", "@")


class _Book:
    def __init__(self, file: io.BytesIO) -> None:
        # Rows are flushed as they come, or a national network would fill the memory.
        self.book: Any = xlsxwriter.Workbook(file, {"constant_memory": True})
        self._heading = self.book.add_format({"bold": True, "bottom": 1})
        self._quoted = self.book.add_format({"quote_prefix": True})  # stays text once edited, too
        self._plain = self.book.add_format()
        self._depth = self.book.add_format({"num_format": "0.0"})

    def _text(self, sheet: Any, row: int, column: int, text: str) -> None:
        if text.startswith("<r>"):  # XlsxWriter would take it for markup of its own
            sheet.write_rich_string(row, column, text[0], self._plain, text[1:])
        elif text.lstrip().startswith(_FORMULA_SIGNS):
            sheet.write_string(row, column, text, self._quoted)
        else:
            sheet.write_string(row, column, text)

    def sheet(self, name: str, header: Sequence[str], rows: Sequence[Row]) -> None:
        sheet = self.book.add_worksheet(name)
        for column, heading in enumerate(header):
            texts = (row[column] for row in rows[:200] if isinstance(row[column], str))
            width = min(100, max(9, len(heading) + 2, *map(len, texts))) + 2
            sheet.set_column(
                column, column, width, self._depth if heading.endswith("_mm") else None
            )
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


def workbook(tables: Mapping[str, ResultTable], context: PageContext) -> bytes:
    """The first sheet says what the others hold, in the language of the atlas."""
    tr, config = context.tr, context.config
    title = config.title or tr("common.default_title")
    keys = {n: f"data.download.{n}" if n in RESULT_TABLES else f"region.file.{n}" for n in tables}
    about: list[Row] = [(name, capital(tr(key))) for name, key in keys.items() if key in tr]
    about += [("", ""), (f"rainatlas {__version__}", tr("region.file.about", config=config))]
    if config.simulated:
        about.append((tr("common.simulated.title"), tr("common.simulated.text")))

    file = io.BytesIO()
    book = _Book(file)
    book.book.set_properties({"title": title, "author": config.author or "", "created": _CREATED})
    book.sheet("about", (tr("region.file.sheet"), tr("region.file.content")), about)
    for name, table in tables.items():
        for part, start in enumerate(range(0, max(1, len(table.rows)), MOST_ROWS)):
            rows = table.rows[start : start + MOST_ROWS]
            book.sheet(f"{name}_{part + 1}" if part else name, table.header, rows)
    book.book.close()
    return file.getvalue()
