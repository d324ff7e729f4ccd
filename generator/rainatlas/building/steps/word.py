"""The Word files: one for each page, and the volume that is joined from them."""

from collections.abc import Sequence

from rainatlas.building.executors import Call, Made, call
from rainatlas.building.stages import BIND, WORD
from rainatlas.building.steps.chapters import Parts, Source, Volume, as_chapter, dated
from rainatlas.building.steps.general import CONCLUSION
from rainatlas.building.work import ATLAS, Job, Work
from rainatlas.pages.kit import PageContext
from rainatlas.render.chapter import Cover
from rainatlas.render.word import chapter_docx, volume_docx
from rainatlas.wording import Markdown

VOLUME_DOCX = "docx/atlas.docx"


def start_word(work: Work, volume: Volume, reference: bytes | None) -> None:
    """`reference` is the author's own Word file, whose styles are taken over."""
    shared = volume.context, reference, volume.epoch
    chapters = [_start_chapter(work, source, shared) for source in volume.sources]

    def joining() -> Call | None:
        made = [chapter.values["chapter"] for chapter in chapters if chapter.output]
        return call(_join, made, volume.summary, volume.logo, *shared) if made else None

    work.start(BIND, ATLAS, joining, chapters)


def _start_chapter(work: Work, source: Source, shared: tuple[object, ...]) -> Job:
    """Returns the job whose chapter goes in the volume."""

    def start(number: str, first_page: int | None, published: bool) -> Job:
        def when_drawn() -> Call | None:
            parts = source.parts(".png", number)
            return (
                call(_write, parts, first_page, published, *shared) if source.is_drawn() else None
            )

        return work.start(WORD, source.subject, when_drawn, source.charts)

    own = source.own
    if apart := bool(own.chapter or own.first_page):
        start(str(own.chapter or source.number), own.first_page, True)
    return start(source.number, None, not apart and source.name != CONCLUSION)


def _write(
    parts: Parts,
    first_page: int | None,
    published: bool,
    context: PageContext,
    reference: bytes | None,
    epoch: str | None,
) -> Made:
    chapter = as_chapter(parts)
    with dated(epoch):
        content = chapter_docx(chapter, context, reference, first_page)
    return Made({f"docx/{chapter.name}.docx": content} if published else {}, {"chapter": content})


def _join(
    chapters: Sequence[bytes],
    summary: str,
    logo: bytes | None,
    context: PageContext,
    reference: bytes | None,
    epoch: str | None,
) -> Made:
    cover = Cover(Markdown(summary), logo)
    with dated(epoch):
        return Made({VOLUME_DOCX: volume_docx(chapters, cover, context, reference)})
