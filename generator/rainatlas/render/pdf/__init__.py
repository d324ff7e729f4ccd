"""PDF chapters and the volume.

A chapter is laid out once, without page numbers. Its own file and the volume are both bound from
that layout. Nothing here imports WeasyPrint before it is needed, since Pango may be missing.
"""

from collections.abc import Sequence

from rainatlas.pages.kit import PageContext
from rainatlas.render.chapter import Chapter, Cover
from rainatlas.render.pdf.pango import pango_problem

__all__ = ["chapter_pdf", "lay_out", "pango_problem", "volume_pdf"]


def lay_out(chapter: Chapter, context: PageContext) -> bytes:
    """The costly step. The result is for `chapter_pdf` and `volume_pdf` to read."""
    from rainatlas.render.pdf.markup import chapter_body
    from rainatlas.render.pdf.typesetting import typeset

    return typeset(chapter_body(chapter, context), chapter, context)


def chapter_pdf(layout: bytes, context: PageContext, first_page: int | None = None) -> bytes:
    from rainatlas.render.pdf.binding import Book
    from rainatlas.render.pdf.layout import read_index

    book = Book(context)
    book.add(layout, first_page or context.config.documents.first_page)
    return book.finish(read_index(layout).entries[0].text)


def volume_pdf(layouts: Sequence[bytes], cover: Cover, context: PageContext) -> bytes:
    """Only the front matter is laid out here. Its Roman numbers move no chapter's pages."""
    from rainatlas.render.pdf.binding import Book
    from rainatlas.render.pdf.contents import front_body
    from rainatlas.render.pdf.layout import read_index
    from rainatlas.render.pdf.typesetting import typeset

    chapters, page = [], context.config.documents.first_page
    for index in map(read_index, layouts):
        chapters.append((index, page))
        page += index.pages
    front = cover.chapter(context)
    book = Book(context)
    book.add(typeset(front_body(front, chapters, context), front, context), 1, roman=True)
    for layout, (_, first_page) in zip(layouts, chapters, strict=True):
        book.add(layout, first_page)
    return book.finish(context.config.title or context.tr("common.default_title"))
