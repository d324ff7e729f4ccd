"""Editable Word files. The volume is joined from the chapters' own files."""

from collections.abc import Sequence
from dataclasses import replace

from rainatlas.pages.kit import PageContext
from rainatlas.pages.volume import lists_text
from rainatlas.render.chapter import Chapter, Cover

__all__ = ["chapter_docx", "volume_docx"]


def chapter_docx(
    chapter: Chapter,
    context: PageContext,
    reference: bytes | None = None,
    first_page: int | None = None,
) -> bytes:
    """`reference` is the user's document, whose styles, page, header and footer are kept."""
    from rainatlas.render.word.converting import convert, finish

    document = convert(chapter, context, reference)
    title = document.paragraphs[0].text
    first_page = first_page or context.config.documents.first_page
    return finish(document, title, first_page, context, own_page=reference is None)


def volume_docx(
    chapters: Sequence[bytes], cover: Cover, context: PageContext, reference: bytes | None = None
) -> bytes:
    """`chapters` come from `chapter_docx`, with the same reference document."""
    from rainatlas.render.word.contents import add_listings
    from rainatlas.render.word.converting import convert, finish
    from rainatlas.render.word.joining import join

    opening = cover.chapter(context)
    text = f"{opening.text}\n\n{lists_text(context)}"
    front = convert(replace(opening, text=text), context, reference)
    add_listings(front, chapters)
    title = context.config.title or context.tr("common.default_title")
    first_page = context.config.documents.first_page
    return join(finish(front, title, first_page, context, own_page=reference is None), chapters)
