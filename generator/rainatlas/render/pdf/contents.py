"""The volume's table of contents, and its lists of figures and tables."""

import re
from collections.abc import Iterator, Sequence

from lxml.html import HtmlElement
from lxml.html.builder import CLASS, SPAN, A, P

from rainatlas.config.documents import POINTS, DocumentSettings
from rainatlas.pages.kit import PageContext
from rainatlas.render.chapter import Chapter
from rainatlas.render.pdf.layout import SCHEME, Entry, Index
from rainatlas.render.pdf.markup import chapter_body, classed

LEADER = "_dots-"  # opens the id of the place where a row of dots starts
Chapters = Sequence[tuple[Index, int]]  # each with its first page
_END_OF_SENTENCE = re.compile(r"(?<=[^\W\d]{2}|.\)|\d\d)\.(?: (?=[A-ZÀ-Ý])|$)")


def front_body(front: Chapter, chapters: Chapters, context: PageContext) -> HtmlElement:
    body = chapter_body(front, context)
    detailed = sum(i.station for i, _ in chapters) <= context.config.documents.listed_stations
    for listing in classed(body, "div", "listing"):
        kind = listing.get("data-list") or listing.get("list", "")
        lines = list(_lines(kind, chapters, detailed))
        if not detailed and kind != "contents":
            lines.insert(0, P(context.tr("volume.abridged")))
        if not lines and (heading := listing.getprevious()) is not None and heading.tag == "h1":
            heading.drop_tree()
        for line in lines:
            listing.addprevious(line)
        listing.drop_tree()
    return body


def _lines(kind: str, chapters: Chapters, detailed: bool) -> Iterator[HtmlElement]:
    for index, first_page in chapters:
        deepest = 2 if detailed or not index.station else 1
        if deepest == 1 and kind != "contents":
            continue
        listed = [e for e in index.entries if e.kind == kind and e.level <= deepest]
        for entry in listed:
            line = _line(entry, index.name, first_page + index.spots[entry.id].page)
            if entry is listed[0]:
                line.classes.add("first" if len(listed) > 1 or kind != "contents" else "alone")
            yield line


def _line(entry: Entry, chapter: str, page: int) -> HtmlElement:
    """A caption is listed by its first sentence."""
    text = entry.text if entry.level else _END_OF_SENTENCE.split(entry.text)[0]
    line = A(SPAN(entry.number, CLASS("number")), text, CLASS(f"entry level-{entry.level}"))
    if entry.level != 1:
        line.append(SPAN(id=f"{LEADER}{chapter}-{entry.id}"))
    line.append(SPAN(str(page), CLASS("page")))
    line.set("href", f"{SCHEME}{chapter}#{entry.id}")
    return line


def leader(x: float, y: float, settings: DocumentSettings) -> bytes:
    """A row of dots up to the page number. WeasyPrint's own would set each dot as a text."""
    em = settings.font_size
    end = (settings.margins.left + settings.text_size[0]) * POINTS - 2.1 * em
    if end < x + em / 2:
        return b""
    line = f"{end:.2f} {y + 0.3 * em:.2f} m {x + em / 2:.2f} {y + 0.3 * em:.2f} l"
    return f"q 0.45 G 0.9 w 1 J [0 5] 0 d {line} S Q\n".encode()
