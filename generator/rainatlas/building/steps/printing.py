"""The PDF files. Small steps, so that a change which is not printed costs no new layout."""

import platform
import sys
from collections.abc import Callable, Mapping, Sequence

from rainatlas.building.cache import Blob
from rainatlas.building.executors import Call, Made, call
from rainatlas.building.stages import BIND, LAYOUT, LISTS, MARKUP, PDF, READ, Stage
from rainatlas.building.steps.chapters import Parts, Source, Volume, as_chapter, dated
from rainatlas.building.steps.general import CONCLUSION
from rainatlas.building.work import ATLAS, Job, Work
from rainatlas.pages.kit import PageContext
from rainatlas.render import pdf
from rainatlas.render.chapter import Cover
from rainatlas.wording import Markdown

VOLUME_PDF = "pdf/atlas.pdf"


def start_probe(work: Work) -> Job:
    """Its problems say why no PDF can be made. The answer holds for this installation alone."""
    return work.start(READ, ATLAS, call(_probe, platform.node(), sys.prefix))


def start_pdf(work: Work, volume: Volume) -> None:
    """The volume is bound from the chapters that could be made."""
    chapters = [_start_chapter(work, source, volume) for source in volume.sources]

    def gathered(name: str) -> list[Blob]:
        return [chapter.values[name] for chapter in chapters if chapter.output]

    def listing() -> Call | None:
        return call(_list, indexes, volume.context) if (indexes := gathered("index")) else None

    def binding() -> Call | None:
        cover = volume.summary, volume.logo, volume.context, volume.epoch
        return (
            call(_bind, lists.values["lists"], gathered("layout"), *cover) if lists.output else None
        )

    lists = work.start(LISTS, ATLAS, listing, chapters)
    work.start(BIND, ATLAS, binding, [lists])


def _start_chapter(work: Work, source: Source, volume: Volume) -> Job:
    """Returns the job whose layout goes in the volume."""
    context, own = volume.context, source.own

    def follow(stage: Stage, earlier: Job, task: Callable[[Blob], Call]) -> Job:
        def when_ended() -> Call | None:
            return task(earlier.values["layout"]) if earlier.output else None

        return work.start(stage, source.subject, when_ended, [earlier])

    def lay_out(number: str) -> Job:
        def when_drawn() -> Call | None:
            return (
                call(_mark_up, source.parts(".svg", number), context) if source.is_drawn() else None
            )

        markup = work.start(MARKUP, source.subject, when_drawn, source.charts)
        composed = follow(LAYOUT, markup, lambda frame: call(_compose, frame, context))

        def illustrating(pages: Blob) -> Call:
            return call(_illustrate, pages, markup.values["rows"], source.pictures(".svg"))

        return follow(PDF, composed, illustrating)

    bound = lay_out(source.number)
    if source.name != CONCLUSION:
        alone = lay_out(str(own.chapter)) if own.chapter else bound
        more = context, own.first_page, volume.epoch
        follow(PDF, alone, lambda layout: call(_print, source.name, layout, *more))
    return bound


def _probe(*installation: str) -> Made:
    problem = pdf.pango_problem()
    return Made(problems=(problem,), lasting=False) if problem else Made()


def _mark_up(parts: Parts, context: PageContext) -> Made:
    markup = pdf.mark_up(as_chapter(parts), context)
    return Made(values={"layout": markup.frame, "rows": markup.rows})


def _compose(frame: bytes, context: PageContext) -> Made:
    return Made(values={"layout": pdf.compose(frame, context)})


def _illustrate(pages: bytes, rows: bytes, pictures: Mapping[str, bytes]) -> Made:
    layout = pdf.illustrate(pages, rows, pictures)
    return Made(values={"layout": layout, "index": pdf.layout_index(layout)})


def _print(
    name: str, layout: bytes, context: PageContext, first_page: int | None, epoch: str | None
) -> Made:
    with dated(epoch):
        return Made({f"pdf/{name}.pdf": pdf.chapter_pdf(layout, context, first_page)})


def _list(indexes: Sequence[bytes], context: PageContext) -> Made:
    return Made(values={"lists": pdf.lists_layout(indexes, context)})


def _bind(
    lists: bytes,
    layouts: Sequence[bytes],
    summary: str,
    logo: bytes | None,
    context: PageContext,
    epoch: str | None,
) -> Made:
    cover = Cover(Markdown(summary), logo)
    with dated(epoch):
        return Made({VOLUME_PDF: pdf.volume_pdf(layouts, cover, context, lists=lists)})
