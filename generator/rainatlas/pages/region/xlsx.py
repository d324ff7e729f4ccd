"""Plain tables as an Excel workbook (ECMA-376).

A network's tables hold millions of cells and are written again after each corrected value. The
spreadsheet libraries take six times as long as these few lines, as they make an object of each.
"""

import io
import math
import re
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice
from typing import Any
from xml.sax.saxutils import escape

from rainatlas.pages.results import ResultTable, Row

MOST_ROWS = 1_048_575  # under the header; a longer table goes on in another sheet
MOST_LETTERS = 32_767

_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_FONT = '<font>{}<sz val="11"/><name val="Calibri"/></font>'
_HEADING, _QUOTED, _DEPTH = ' s="1"', ' s="2"', ' s="3"'
_STYLES = (
    f'<styleSheet {_MAIN}><numFmts><numFmt numFmtId="164" formatCode="0.0"/></numFmts>'
    f"<fonts>{_FONT.format('')}{_FONT.format('<b/>')}</fonts>"
    '<fills><fill><patternFill patternType="none"/></fill>'
    '<fill><patternFill patternType="gray125"/></fill></fills>'
    "<borders><border><left/><right/><top/><bottom/><diagonal/></border></borders>"
    '<cellStyleXfs><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs><cellXfs>'
    + "".join(
        f'<xf numFmtId="{number}" fontId="{font}" fillId="0" borderId="0" xfId="0"{more}/>'
        for number, font, more in (
            (0, 0, ""),
            (0, 1, ' applyFont="1"'),
            (0, 0, ' quotePrefix="1"'),  # stays text even once edited
            (164, 0, ' applyNumberFormat="1"'),
        )
    )
    + '</cellXfs><cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>'
    "</styleSheet>"
)
# What XML cannot hold is written _xHHHH_, and so is the first letter of what looks like that.
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


class _Texts(dict[str, str]):
    """The cell of each text, which refers to its rank among the workbook's texts."""

    def __missing__(self, text: str) -> str:
        style = _QUOTED if text.lstrip().startswith(("=", "+", "-", "@")) else ""
        self[text] = f'<c t="s"{style}><v>{len(self)}</v></c>'
        return self[text]

    def xml(self) -> Iterator[str]:
        yield f"<sst {_MAIN}>"
        for text in self:
            safe = _UNWRITABLE.sub(lambda m: f"_x{ord(m[0]):04X}_", escape(text[:MOST_LETTERS]))
            yield f'<si><t xml:space="preserve">{safe}</t></si>'
        yield "</sst>"


def _cells(values: Iterable[Any], style: str, texts: _Texts) -> Iterator[str]:
    for value in values:
        if isinstance(value, str):
            yield texts[value]
        elif isinstance(value, bool):
            yield f'<c t="b"><v>{value:d}</v></c>'
        elif value is None or not math.isfinite(value):
            yield "<c/>"
        else:
            yield f"<c{style}><v>{value:.10g}</v></c>"


def _letters(column: int) -> str:
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)


def _sheet(header: Sequence[str], rows: Sequence[Row], texts: _Texts) -> Iterator[str]:
    area = f"A1:{_letters(len(header) - 1)}{len(rows) + 1}"
    yield f'<worksheet {_MAIN}><dimension ref="{area}"/><sheetViews><sheetView workbookViewId="0">'
    yield '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>'
    yield "</sheetView></sheetViews><cols>"
    for column, heading in enumerate(header):
        lengths = [len(row[column]) for row in rows[:500] if isinstance(row[column], str)]
        width = min(100, max(10, len(heading) + 2, *lengths) + 3)
        yield f'<col min="{column + 1}" max="{column + 1}" width="{width}" customWidth="1"/>'
    headings = "".join(texts[heading].replace("<c", f"<c{_HEADING}") for heading in header)
    yield f'</cols><sheetData><row r="1">{headings}</row>'
    columns = [
        _cells(values, _DEPTH if heading.endswith("_mm") else "", texts)
        for heading, values in zip(header, zip(*rows, strict=True), strict=False)
    ]
    for number, cells in enumerate(zip(*columns, strict=True), 2):
        yield f'<row r="{number}">{"".join(cells)}</row>'
    yield f'</sheetData><autoFilter ref="{area}"/></worksheet>'


def _relations(targets: Iterable[tuple[str, str]]) -> Iterator[str]:
    yield f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">'
    for number, (kind, path) in enumerate(targets, 1):
        yield f'<Relationship Id="rId{number}" Type="{_RELATIONS}/{kind}" Target="{path}"/>'
    yield "</Relationships>"


def _content_types(parts: Iterable[tuple[str, str]]) -> Iterator[str]:
    yield f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
    yield '<Default Extension="xml" ContentType="application/xml"/><Default Extension="rels" '
    yield 'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
    for kind, path in (("sheet.main", "workbook.xml"), *parts):
        yield f'<Override PartName="/xl/{path}" ContentType="{_TYPE}.{kind}+xml"/>'
    yield "</Types>"


def _workbook(sheets: Mapping[str, tuple[Sequence[str], Sequence[Row]]]) -> Iterator[str]:
    yield f'<workbook {_MAIN} xmlns:r="{_RELATIONS}"><bookViews><workbookView/></bookViews><sheets>'
    for number, name in enumerate(sheets, 1):
        yield f'<sheet name="{name}" sheetId="{number}" r:id="rId{number}"/>'
    yield "</sheets><definedNames>"
    for index, (name, (header, rows)) in enumerate(sheets.items()):
        yield f'<definedName name="_xlnm._FilterDatabase" localSheetId="{index}" hidden="1">'
        yield f"'{name}'!$A$1:${_letters(len(header) - 1)}${len(rows) + 1}</definedName>"
    yield "</definedNames></workbook>"


def _store(archive: zipfile.ZipFile, path: str, xml: Iterable[str]) -> None:
    entry = zipfile.ZipInfo(path)  # dated 1980, and the same on every system
    entry.compress_type, entry.create_system = zipfile.ZIP_DEFLATED, 0
    pieces = chain(['<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'], xml)
    with archive.open(entry, "w") as file:
        while text := "".join(islice(pieces, 2000)):
            file.write(text.encode("utf-8"))


def xlsx_bytes(tables: Mapping[str, ResultTable]) -> bytes:
    """A sheet for each table, named by a plain word. No text is ever taken for a formula."""
    sheets = {
        f"{name}_{part + 1}" if part else name: (table.header, table.rows[at : at + MOST_ROWS])
        for name, table in tables.items()
        for part, at in enumerate(range(0, max(1, len(table.rows)), MOST_ROWS))
    }
    paths = [f"worksheets/sheet{number + 1}.xml" for number in range(len(sheets))]
    parts = [("worksheet", path) for path in paths]
    parts += [("styles", "styles.xml"), ("sharedStrings", "sharedStrings.xml")]
    file, texts = io.BytesIO(), _Texts()
    with zipfile.ZipFile(file, "w") as archive:
        _store(archive, "[Content_Types].xml", _content_types(parts))
        _store(archive, "_rels/.rels", _relations([("officeDocument", "xl/workbook.xml")]))
        _store(archive, "xl/workbook.xml", _workbook(sheets))
        _store(archive, "xl/_rels/workbook.xml.rels", _relations(parts))
        _store(archive, "xl/styles.xml", [_STYLES])
        for path, (header, rows) in zip(paths, sheets.values(), strict=True):
            _store(archive, f"xl/{path}", _sheet(header, rows, texts))
        _store(archive, "xl/sharedStrings.xml", texts.xml())
    return file.getvalue()
