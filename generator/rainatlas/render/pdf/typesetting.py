"""From a chapter's HTML to its layout."""

import io

import pikepdf
from lxml.html import HtmlElement
from lxml.html.builder import CLASS, DIV, P

from rainatlas.pages.kit import PageContext
from rainatlas.render.chapter import Chapter
from rainatlas.render.fonts import REPERTOIRE
from rainatlas.render.pdf import engine
from rainatlas.render.pdf.forms import Forms
from rainatlas.render.pdf.galley import cut_into_pages
from rainatlas.render.pdf.layout import Index, Link, Spot, pack
from rainatlas.render.pdf.markup import add_running_heads, entries
from rainatlas.render.pdf.rows import Rows
from rainatlas.render.pdf.tables import fit_tables

_SPECIMENS = ("sans", "sans bold", "sans italic", "serif", "serif bold", "serif italic")
Rectangle = tuple[float, float, float, float]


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
        boxes: dict[str, tuple[int, Rectangle]] = {}
        links = []
        for number, page in enumerate(pages):
            for name, box in page.anchors.items():
                # A formula in a table's header comes again on each of its pages.
                key = f"{name} {number}" if name in forms.sources else name
                boxes.setdefault(key, (number, _in_points(box, height)))
            links += [Link(number, _in_points(box, height), to) for _, to, box, _ in page.links]
            page.links, page.anchors, page.bookmarks = [], {}, []  # they are made when binding
        drawn = galley.copy([galley.pages[0], *pages]).write_pdf()

    spots = {key: Spot(page, box[3]) for key, (page, box) in boxes.items() if " " not in key}
    listed = [entry for entry in listed if entry.id in spots]
    index = Index(chapter.name, chapter.station, len(pages), listed, spots, links)
    return pack(index, _completed(drawn, rows, forms, boxes))


def _in_points(box: Rectangle, height: float) -> Rectangle:
    left, top, right, bottom = box
    x1, y1, x2, y2 = (round(0.75 * n, 2) for n in (left, height - bottom, right, height - top))
    return x1, y1, x2, y2


def _completed(
    drawn: bytes, rows: Rows, forms: Forms, boxes: dict[str, tuple[int, Rectangle]]
) -> bytes:
    with pikepdf.open(io.BytesIO(drawn)) as pdf:
        del pdf.pages[0]  # the specimen
        pages = list(pdf.pages)
        operators: list[list[bytes]] = [[] for _ in pages]
        for key, (number, box) in boxes.items():
            if (name := key.partition(" ")[0]) in forms.sources:
                rectangle = pikepdf.Rectangle(*box)
                operators[number].append(forms.place(pdf, pages[number], name, rectangle))
        for page, more in zip(pages, operators, strict=True):
            page.Contents.write(
                b"".join([b"q\n", rows.fill(page.Contents.read_bytes()), b"\nQ\n", *more])
            )
        file = io.BytesIO()
        pdf.save(file, deterministic_id=True)
    return file.getvalue()
