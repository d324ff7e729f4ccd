"""From a chapter's HTML to its layout."""

import io

import pikepdf
from lxml.html import HtmlElement
from lxml.html.builder import CLASS, DIV, P

from rainatlas.pages.kit import PageContext
from rainatlas.render.fonts import ITALIC_REPERTOIRE, REPERTOIRE
from rainatlas.render.pdf import engine
from rainatlas.render.pdf.contents import set_entries
from rainatlas.render.pdf.forms import add_forms
from rainatlas.render.pdf.formulas import take_formulas
from rainatlas.render.pdf.galley import cut_into_pages
from rainatlas.render.pdf.layout import Box, Index, Link, Rectangle, Spot, pack
from rainatlas.render.pdf.markup import add_running_heads, entries
from rainatlas.render.pdf.rows import MARK, Rows
from rainatlas.render.pdf.tables import fit_tables

_SPECIMENS = ("sans", "sans bold", "sans italic", "serif", "serif bold", "serif italic")


def _specimen(in_rows: set[str]) -> HtmlElement:
    """A first page, which puts the usual glyphs in the embedded fonts and is then thrown away."""
    rare = P(" ".join(sorted(in_rows - set(REPERTOIRE))), CLASS("sans"))
    lines = (P(ITALIC_REPERTOIRE if "italic" in f else REPERTOIRE, CLASS(f)) for f in _SPECIMENS)
    return DIV(*lines, rare, CLASS("specimen"))


def typeset(body: HtmlElement, name: str, station: bool, context: PageContext) -> bytes:
    """The boxes of SVG pictures are left empty."""
    settings, listed = context.config.documents, entries(body)
    add_running_heads(body)
    pictures = {box.get("id"): box.get("data-picture") for box in body.xpath(".//*[@data-picture]")}
    formulas = take_formulas(body, settings)
    # A user's styles may change the font, and a text that holds a marker would be taken for one.
    restyled = any(sheet in engine.STYLESHEETS for sheet, _ in context.templates.overrides)
    rows = Rows(enabled=not restyled and MARK not in body.text_content())
    fit_tables(body, settings, rows)
    set_entries(body, settings, rows)
    body.set("class", "galley")
    body.insert(0, _specimen(rows.characters))

    with engine.session(name):
        galley = engine.render(body, context)
        pages = cut_into_pages(galley, name)
        height = pages[0].height
        places, links = [], []
        for number, page in enumerate(pages):
            places += [(number, _in_points(box, height), id) for id, box in page.anchors.items()]
            links += [Link(number, _in_points(box, height), to) for _, to, box, _ in page.links]
            page.links, page.anchors, page.bookmarks = [], {}, []  # they are made when binding
        drawn = galley.copy([galley.pages[0], *pages]).write_pdf()

    spots = {id: Spot(page, box[3]) for page, box, id in reversed(places)}
    boxes = [Box(page, box, pictures[id]) for page, box, id in places if id in pictures]
    index = Index(
        name, station, len(pages), [e for e in listed if e.id in spots], spots, links, boxes
    )
    forms = [(page, box, formulas[id]) for page, box, id in places if id in formulas]
    return pack(index, add_forms(_with_rows(drawn, rows), forms))


def _with_rows(drawn: bytes, rows: Rows) -> bytes:
    with pikepdf.open(io.BytesIO(drawn)) as pdf:
        del pdf.pages[0]  # the specimen
        for page in pdf.pages:
            page.Contents.write(b"q\n" + rows.fill(page.Contents.read_bytes()) + b"\nQ")
        pdf.save(file := io.BytesIO(), compress_streams=False)
    return file.getvalue()


def _in_points(box: Rectangle, height: float) -> Rectangle:
    left, top, right, bottom = box
    x1, y1, x2, y2 = (round(0.75 * n, 2) for n in (left, height - bottom, right, height - top))
    return x1, y1, x2, y2
