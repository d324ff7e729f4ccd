"""Files made in memory, and what is read from them."""

import io
import tomllib
import zipfile
from xml.sax.saxutils import escape

import openpyxl

from rainatlas.config import Config
from rainatlas.reading import merge, read_file
from rainatlas.wording import translator


def read_all(files, settings=""):
    """Every sentence must also be fit to say, and every remedy fit to paste."""
    config = Config.model_validate(tomllib.loads(settings))
    parts = [
        read_file(name, content.encode() if isinstance(content, str) else content, config)
        for name, content in files.items()
    ]
    reading = merge(parts, config)
    for problem in reading.problems:
        assert problem.text(translator("en")) != problem.text(translator("fr"))
        Config.model_validate(tomllib.loads(problem.setting or ""))
    return reading


def read_one(content, name="gauge.csv", settings=""):
    return read_all({name: content}, settings and f'[files."*"]\n{settings}')


def values(record):
    if record.times is None:
        return record.values.tolist()
    return dict(zip(map(str, record.times), record.values.tolist(), strict=True))


def found(reading):
    return {(s.id, r.step): values(r) for s in reading.stations for r in s.records}


def only(reading):
    ((record,),) = (station.records for station in reading.stations)
    return record


def causes(reading, *levels):
    """The key and the line of each error and warning, or of each problem of these levels."""

    def key(cause):
        return key(cause.args["cause"]) if "cause" in cause.args else cause.key[len("reading.") :]

    wanted = levels or ("error", "warning")
    return [(key(p.cause), p.line) for p in reading.problems if p.level in wanted]


def xlsx(sheets, hidden=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in files.items():
            archive.writestr(name, member)
    return content.getvalue()


def ods(rows, repeat=1):
    def cell(value):
        if isinstance(value, int | float):
            return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
        text = f"<text:p>{escape(str(value))}</text:p>"
        return f'<table:table-cell office:value-type="string">{text}</table:table-cell>'

    opening = f'<table:table-row table:number-rows-repeated="{repeat}">'
    body = "".join(f"{opening}{''.join(map(cell, row))}</table:table-row>" for row in rows)
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Feuille1">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        }
    )
