"""Small chapters, and ways to read the PDF and Word files made from them."""

import io
import re
import zipfile
from functools import cache

import altair as alt
import pypdf
import pypdfium2
import pytest
from lxml import etree
from PIL import Image

from rainatlas.charts.theme import Plot, layer, rows
from rainatlas.config import Config
from rainatlas.pages.kit import Drawing, PageContext
from rainatlas.render.chapter import Chapter
from rainatlas.render.drawing import draw
from rainatlas.render.pdf import pango_problem
from rainatlas.wording import Templates, translator

needs_pango = pytest.mark.skipif(pango_problem() is not None, reason="Pango is not installed")
MM = 72 / 25.4
PROSE = "The rain of one year tells little about that of the next, or so the tests say. " * 5
SPACES = {
    "w": "http://schemas.openxmlformats.org/wordprocessingml/2006/main",
    "m": "http://schemas.openxmlformats.org/officeDocument/2006/math",
    "r": "http://schemas.openxmlformats.org/officeDocument/2006/relationships",
    "wp": "http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing",
}


def context(overrides=(), **settings):
    return PageContext(Config(**settings), Templates(tuple(overrides)))


def drawing(depths=(1, 3, 2)):
    up = alt.Y("y:Q", title="Depth axis", scale=alt.Scale(domain=(0, 4)))
    chart = layer("a").mark_line(clip=True).encode(x="x:Q", y=up)
    plot = Plot(chart, {"a": rows(x=range(len(depths)), y=depths)})
    return Drawing("figures/p/line", plot.spec(translator()))


@cache
def chart_files(depths=(1, 3, 2)):
    return draw(drawing(depths))


def png(size=(60, 40)):
    Image.new("RGB", size, "teal").save(file := io.BytesIO(), "PNG")
    return file.getvalue()


def figure(name):
    return f"\n\n![Chart {name}](figures/p/line.svg){{#fig-{name}}}\n\n"


def table(name, length=3, width=2, style=""):
    lines = [
        ["Station", *(f"Head{j}" for j in range(width))],
        [":--", *["--:"] * width],
        *([f"row{i}x", *(f"{1000 + 7 * i + j}.5" for j in range(width))] for i in range(length)),
    ]
    body = "\n".join(f"| {' | '.join(line)} |" for line in lines)
    return f"\n\n::: {{.table-block {style}}}\n{body}\n\n: Values {name} {{#tbl-{name}}}\n:::\n\n"


def chapter(body, name="one", number="3", title="Ghrib", files=None):
    text = f'---\ntitle: "{title}"\n---\n\n{body}\n'
    return Chapter(name, text, chart_files() if files is None else files, number, station=True)


def reader(pdf):
    return pypdf.PdfReader(io.BytesIO(pdf))


def page_texts(pdf):
    """With every kind of space as one plain space."""
    with pypdfium2.PdfDocument(pdf) as document:
        texts = [page.get_textpage().get_text_range() for page in document]
    return [re.sub(r"\s+", " ", text.replace("\ufffe", "")) for text in texts]


def ink(pdf, page, top=0, bottom=0):
    """The left, top, right and bottom of what is drawn, in points from the upper left corner."""
    with pypdfium2.PdfDocument(pdf) as document:
        picture = document[page].render(grayscale=True).to_pil().convert("L")
    picture.paste(255, (0, 0, picture.width, int(top)))
    picture.paste(255, (0, picture.height - int(bottom), picture.width, picture.height))
    return picture.point(lambda level: 255 * (level < 235)).getbbox()


def parts(docx):
    with zipfile.ZipFile(io.BytesIO(docx)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def find(docx, path, part="document"):
    return etree.fromstring(parts(docx)[f"word/{part}.xml"]).xpath(path, namespaces=SPACES)


def paragraphs(docx, style):
    found = find(docx, f"//w:p[w:pPr/w:pStyle/@w:val='{style}']")
    texts = ("".join(p.xpath(".//w:t/text()", namespaces=SPACES)) for p in found)
    return [re.sub(r"\s", " ", text) for text in texts]
