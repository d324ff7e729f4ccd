"""What the PDF and Word files share: the pages as numbered chapters, in the volume's order."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from rainatlas.building.cache import Blob
from rainatlas.building.request import EPOCH
from rainatlas.building.steps.general import CONCLUSION
from rainatlas.building.steps.pages import Sheet
from rainatlas.building.steps.settings import narrowed
from rainatlas.building.work import ATLAS, Job, Subject, Work
from rainatlas.config.stations import StationSettings
from rainatlas.pages.kit import PageContext
from rainatlas.pages.volume import chapter_numbers
from rainatlas.render.chapter import Chapter

Parts = tuple[str, bytes, Mapping[str, bytes], str, bool]  # those of a Chapter, as a task gets them


@dataclass(frozen=True)
class Source:
    """`own` may give a station's own files the chapter and page numbers of somebody's thesis."""

    name: str
    subject: Subject
    text: Blob
    note_pictures: Mapping[str, Blob]
    charts: Sequence[Job]
    number: str
    own: StationSettings

    def is_drawn(self) -> bool:
        return all(chart.output for chart in self.charts)

    def pictures(self, suffix: str) -> dict[str, Blob]:
        drawn = (file for chart in self.charts for file in chart.files.items())
        return {**self.note_pictures, **{p: blob for p, blob in drawn if p.endswith(suffix)}}

    def parts(self, suffix: str, number: str) -> tuple[object, ...]:
        return self.name, self.text, self.pictures(suffix), number, self.subject.station is not None


@dataclass(frozen=True)
class Volume:
    sources: Sequence[Source]
    summary: Blob | str
    logo: bytes | None
    context: PageContext
    epoch: str | None


def plan_volume(
    work: Work,
    sheets: Sequence[Sheet],
    region: Job,
    logo: bytes | None,
    context: PageContext,
    epoch: str | None,
) -> Volume:
    printed = {sheet.name: sheet for sheet in sheets if not sheet.placeholder}
    general = [name for name, sheet in printed.items() if sheet.subject.station is None]
    stations = [name for name, sheet in printed.items() if sheet.subject.station is not None]
    sources = []
    for name, number in chapter_numbers(general, stations, context.config).items():
        if sheet := printed.get(name):
            pictures = {p: blob for p, blob in sheet.files.items() if p.startswith("notes/")}
            own = context.config.station(sheet.subject.station or "")
            sources.append(
                Source(name, sheet.subject, sheet.text, pictures, sheet.charts, number, own)
            )
        elif name == CONCLUSION and name in region.values:
            text = work.cache.add(work.value(region, name))
            sources.append(Source(name, ATLAS, text, {}, (), number, StationSettings()))
    return Volume(sources, region.values.get("summary", ""), logo, narrowed(context), epoch)


def as_chapter(parts: Parts) -> Chapter:
    name, text, files, number, station = parts
    return Chapter(name, text.decode("utf-8"), files, number, station)


@contextmanager
def dated(epoch: str | None) -> Iterator[None]:
    """A worker on another machine does not share the build's environment."""
    before = os.environ.pop(EPOCH, None)
    os.environ.update({EPOCH: epoch} if epoch else {})
    try:
        yield
    finally:
        os.environ.pop(EPOCH, None)
        os.environ.update({} if before is None else {EPOCH: before})
