"""From a chapter's frame to its pages."""

import io

import pikepdf

from rainatlas.pages.kit import PageContext
from rainatlas.render.pdf import engine
from rainatlas.render.pdf.forms import add_forms
from rainatlas.render.pdf.framing import Frame
from rainatlas.render.pdf.galley import cut_into_pages
from rainatlas.render.pdf.layout import Box, Index, Link, Rectangle, Spot, pack


def typeset(frame: Frame, context: PageContext) -> bytes:
    """The boxes of SVG pictures are left empty, and plain rows hold their markers."""
    with engine.session(frame.name):
        galley = engine.render(frame.html, context)
        pages = cut_into_pages(galley, frame.name)
        height = pages[0].height
        places, links = [], []
        for number, page in enumerate(pages):
            places += [(number, _in_points(box, height), id) for id, box in page.anchors.items()]
            links += [Link(number, _in_points(box, height), to) for _, to, box, _ in page.links]
            page.links, page.anchors, page.bookmarks = [], {}, []  # they are made when binding
        drawn = galley.copy([galley.pages[0], *pages]).write_pdf()

    spots = {id: Spot(page, box[3]) for page, box, id in reversed(places)}
    boxes = [Box(page, box, frame.pictures[id]) for page, box, id in places if id in frame.pictures]
    entries = [entry for entry in frame.entries if entry.id in spots]
    index = Index(frame.name, frame.station, len(pages), entries, spots, links, boxes)
    forms = [(page, box, frame.formula(id)) for page, box, id in places if id in frame.formulas]
    return pack(index, add_forms(_without_specimen(drawn), forms))


def _without_specimen(drawn: bytes) -> bytes:
    with pikepdf.open(io.BytesIO(drawn)) as pdf:
        del pdf.pages[0]
        for page in pdf.pages:
            page.Contents.write(b"q\n" + page.Contents.read_bytes() + b"\nQ")
        pdf.save(file := io.BytesIO(), compress_streams=False)
    return file.getvalue()


def _in_points(box: Rectangle, height: float) -> Rectangle:
    left, top, right, bottom = box
    x1, y1, x2, y2 = (round(0.75 * n, 2) for n in (left, height - bottom, right, height - top))
    return x1, y1, x2, y2
