"""From a chapter's HTML to its layout."""

import io

import pikepdf
from lxml.html import HtmlElement
from lxml.html.builder import CLASS, DIV, P

from rainatlas.pages.kit import PageContext
from rainatlas.render.chapter import Chapter
from rainatlas.render.fonts import REPERTOIRE
from rainatlas.render.pdf import engine
from rainatlas.render.pdf.contents import LEADER, leader
from rainatlas.render.pdf.forms import Forms
from rainatlas.render.pdf.galley import cut_into_pages
from rainatlas.render.pdf.layout import Index, Link, Rectangle, Spot, pack
from rainatlas.render.pdf.markup import add_running_heads, entries
from rainatlas.render.pdf.sharing import SharedFonts
from rainatlas.render.pdf.tables import fit_tables

_SPECIMENS = ("sans", "sans bold", "sans italic", "serif", "serif bold", "serif italic")


def _specimen(in_rows: set[str]) -> HtmlElement:
    """A first page, which puts the usual glyphs in the embedded fonts and is then thrown away."""
    rare = P(" ".join(sorted(in_rows - set(REPERTOIRE))), CLASS("sans"))
    return DIV(*(P(REPERTOIRE, CLASS(face)) for face in _SPECIMENS), rare, CLASS("specimen"))


def typeset(body: HtmlElement, chapter: Chapter, context: PageContext) -> bytes:
    listed = entries(body)
    add_running_heads(body)
    forms = Forms(chapter, context.config.documents)
    forms.take_pictures(body)
    forms.take_formulas(body)
    rows = fit_tables(body, context)
    body.set("class", "galley")
    body.insert(0, _specimen(rows.characters))

    with engine.session(chapter.name):
        galley = engine.render(body, chapter, context)
        pages = cut_into_pages(galley, chapter.name)
        height = pages[0].height
        places, links = [], []
        for number, page in enumerate(pages):
            places += [(number, id, _in_points(box, height)) for id, box in page.anchors.items()]
            links += [Link(number, _in_points(box, height), to) for _, to, box, _ in page.links]
            page.links, page.anchors, page.bookmarks = [], {}, []  # they are made when binding
        drawn = galley.copy([galley.pages[0], *pages]).write_pdf()

    additions: list[list[bytes]] = [[] for _ in pages]
    with pikepdf.open(io.BytesIO(drawn)) as pdf:
        del pdf.pages[0]  # the specimen
        resources, spots = pdf.pages[0].Resources, {}  # which all the pages share
        for number, name, box in places:
            if name in forms.sources:
                additions[number].append(forms.place(pdf, resources, name, box))
            elif name.startswith(LEADER):
                additions[number].append(leader(box[0], box[1], context.config.documents))
            else:
                spots.setdefault(name, Spot(number, box[3]))
        for sheet, more in zip(pdf.pages, additions, strict=True):
            content = rows.fill(sheet.Contents.read_bytes())
            sheet.Contents.write(b"".join([b"q\n", content, b"\nQ\n", *more]))
        SharedFonts().share(resources)
        pdf.save(file := io.BytesIO(), deterministic_id=True)

    listed = [entry for entry in listed if entry.id in spots]
    index = Index(chapter.name, chapter.station, len(pages), listed, spots, links)
    return pack(index, file.getvalue())


def _in_points(box: Rectangle, height: float) -> Rectangle:
    left, top, right, bottom = box
    x1, y1, x2, y2 = (round(0.75 * n, 2) for n in (left, height - bottom, right, height - top))
    return x1, y1, x2, y2
