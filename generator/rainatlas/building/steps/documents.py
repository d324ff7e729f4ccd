"""The PDF and Word files: one for each page, and the volumes that are bound from them."""

import os
import platform
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from rainatlas.building.cache import Blob
from rainatlas.building.executors import Call, Made, call
from rainatlas.building.request import EPOCH
from rainatlas.building.stages import BIND, LAYOUT, PDF, READ, WORD, Stage
from rainatlas.building.steps.general import CONCLUSION
from rainatlas.building.steps.pages import Sheet
from rainatlas.building.steps.settings import narrowed
from rainatlas.building.work import ATLAS, Job, Subject, Work
from rainatlas.config.stations import StationSettings
from rainatlas.pages.kit import PageContext
from rainatlas.pages.volume import chapter_numbers
from rainatlas.render.chapter import Chapter, Cover
from rainatlas.wording import Markdown

VOLUMES = ("pdf/atlas.pdf", "docx/atlas.docx")


@dataclass(frozen=True)
class Press:
    """What the documents of a build share."""

    context: PageContext
    logo: bytes | None
    reference: bytes | None  # the author's Word file
    epoch: str | None


@dataclass(frozen=True)
class _Source:
    name: str
    subject: Subject
    text: Blob
    pictures: Mapping[str, Blob]
    charts: Sequence[Job]

    def task(
        self, function: Callable[..., Made], suffix: str, number: str, *more: object
    ) -> Callable[[], Call | None]:
        """With the charts in one format. A chapter that lacks a chart is not printed."""

        def when_drawn() -> Call | None:
            if not all(chart.output for chart in self.charts):
                return None
            drawn = {p: b for c in self.charts for p, b in c.files.items() if p.endswith(suffix)}
            station = self.subject.station is not None
            chapter = self.name, self.text, {**self.pictures, **drawn}, number, station
            return call(function, chapter, *more)

        return when_drawn


def start_probe(work: Work) -> Job:
    """Its problems say why no PDF can be made. The answer holds for this installation alone."""
    return work.start(READ, ATLAS, call(_probe, platform.node(), sys.prefix))


def start_documents(
    work: Work, general: Sequence[Sheet], stations: Sequence[Sheet], region: Job, press: Press
) -> None:
    context = press.context
    sources = {s.name: _source(s) for s in (*general, *stations) if not s.placeholder}
    if CONCLUSION in region.values:
        text = work.cache.add(work.value(region, CONCLUSION))
        sources[CONCLUSION] = _Source(CONCLUSION, ATLAS, text, {}, ())
    names = ([s.name for s in sheets if s.name in sources] for sheets in (general, stations))
    numbers = chapter_numbers(next(names), next(names), context.config)
    chapters = [(sources[name], number) for name, number in numbers.items() if name in sources]
    summary = region.values.get("summary", "")
    shared = narrowed(context)

    def bind(function: Callable[..., Made], parts: Sequence[Job], *more: object) -> None:
        def when_made() -> Call | None:
            made = [part.values["chapter"] for part in parts if part.output]
            return call(function, made, summary, press.logo, shared, *more) if made else None

        work.start(BIND, ATLAS, when_made, parts)

    if context.pdf:
        bind(_bind_pdf, [_start_pdf(work, *c, press, shared) for c in chapters], press.epoch)
    if context.docx:
        parts = [_start_word(work, *chapter, press, shared) for chapter in chapters]
        bind(_bind_word, parts, press.reference, press.epoch)


def _source(sheet: Sheet) -> _Source:
    pictures = {path: blob for path, blob in sheet.files.items() if path.startswith("notes/")}
    return _Source(sheet.name, sheet.subject, sheet.text, pictures, sheet.charts)


def _own(source: _Source, press: Press) -> StationSettings:
    """A station's own files may carry the chapter and page numbers of somebody's thesis."""
    key = source.subject.station
    return StationSettings() if key is None else press.context.config.station(key)


def _start(work: Work, stage: Stage, source: _Source, task: Callable[[], Call | None]) -> Job:
    return work.start(stage, source.subject, task, source.charts)


def _start_pdf(work: Work, source: _Source, number: str, press: Press, shared: PageContext) -> Job:
    """Returns the layout that goes in the volume."""
    own = _own(source, press)
    bound = alone = _start(work, LAYOUT, source, source.task(_lay_out, ".svg", number, shared))
    if own.chapter and str(own.chapter) != number:
        alone = _start(
            work, LAYOUT, source, source.task(_lay_out, ".svg", str(own.chapter), shared)
        )

    def when_laid_out() -> Call | None:
        if not alone.output:
            return None
        layout = alone.values["chapter"]
        return call(_print, source.name, layout, shared, own.first_page, press.epoch)

    if source.name != CONCLUSION:
        work.start(PDF, source.subject, when_laid_out, [alone])
    return bound


def _start_word(work: Work, source: _Source, number: str, press: Press, shared: PageContext) -> Job:
    """Returns the chapter that goes in the volume."""

    def start(number: str, first_page: int | None, published: bool) -> Job:
        more = shared, press.reference, first_page, published, press.epoch
        return _start(work, WORD, source, source.task(_write_word, ".png", number, *more))

    own = _own(source, press)
    if apart := bool(own.chapter or own.first_page):
        start(str(own.chapter or number), own.first_page, True)
    return start(number, None, not apart and source.name != CONCLUSION)


_Parts = tuple[str, bytes, Mapping[str, bytes], str, bool]


def _chapter(parts: _Parts) -> Chapter:
    name, text, files, number, station = parts
    return Chapter(name, text.decode("utf-8"), files, number, station)


@contextmanager
def _dated(epoch: str | None) -> Iterator[None]:
    """A worker on another machine does not share the build's environment."""
    before = os.environ.pop(EPOCH, None)
    os.environ.update({EPOCH: epoch} if epoch else {})
    try:
        yield
    finally:
        os.environ.pop(EPOCH, None)
        os.environ.update({} if before is None else {EPOCH: before})


def _probe(*installation: str) -> Made:
    from rainatlas.render.pdf import pango_problem

    problem = pango_problem()
    return Made(problems=(problem,), lasting=False) if problem else Made()


def _lay_out(parts: _Parts, context: PageContext) -> Made:
    from rainatlas.render.pdf import lay_out

    return Made(values={"chapter": lay_out(_chapter(parts), context)})


def _print(
    name: str, layout: bytes, context: PageContext, first_page: int | None, epoch: str | None
) -> Made:
    from rainatlas.render.pdf import chapter_pdf

    with _dated(epoch):
        return Made({f"pdf/{name}.pdf": chapter_pdf(layout, context, first_page)})


def _bind_pdf(
    layouts: Sequence[bytes],
    summary: str,
    logo: bytes | None,
    context: PageContext,
    epoch: str | None,
) -> Made:
    from rainatlas.render.pdf import volume_pdf

    with _dated(epoch):
        return Made({VOLUMES[0]: volume_pdf(layouts, Cover(Markdown(summary), logo), context)})


def _write_word(
    parts: _Parts,
    context: PageContext,
    reference: bytes | None,
    first_page: int | None,
    published: bool,
    epoch: str | None,
) -> Made:
    from rainatlas.render.word import chapter_docx

    chapter = _chapter(parts)
    with _dated(epoch):
        content = chapter_docx(chapter, context, reference, first_page)
    return Made({f"docx/{chapter.name}.docx": content} if published else {}, {"chapter": content})


def _bind_word(
    chapters: Sequence[bytes],
    summary: str,
    logo: bytes | None,
    context: PageContext,
    reference: bytes | None,
    epoch: str | None,
) -> Made:
    from rainatlas.render.word import volume_docx

    cover = Cover(Markdown(summary), logo)
    with _dated(epoch):
        return Made({VOLUMES[1]: volume_docx(chapters, cover, context, reference)})
