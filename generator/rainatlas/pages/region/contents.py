"""Which regional pages an atlas has, and the making of each."""

from collections.abc import Mapping, Sequence

from rainatlas.analysis.region import RegionAnalysis
from rainatlas.analysis.report import StationReport
from rainatlas.config import Config
from rainatlas.pages.kit import Cell, Column, Draft, Page, PageContext, Place, Table
from rainatlas.wording import Markdown


def region_page_names(reports: Sequence[StationReport], config: Config) -> tuple[str, ...]:
    return ("index",)


def region_page_title(name: str, context: PageContext) -> str:
    if name == "index":
        return context.config.title or context.tr("common.default_title")
    return context.tr(f"region.title.{name}")


def region_page(
    region: RegionAnalysis,
    reports: Sequence[StationReport],
    context: PageContext,
    names: Mapping[str, str],
    place: Place,
) -> Page:
    tr = context.tr
    columns = [
        Column(tr("common.station"), [Cell(r.name, page=names.get(r.id)) for r in reports]),
        Column(tr("region.head.code"), [r.id for r in reports]),
        Column(tr("region.head.elevation"), [r.elevation for r in reports], tr.formats.num),
    ]
    stations = Table("stations", tr("region.stations"), columns, styles=("sortable", "long"))
    title = region_page_title(place.name, context)
    return Draft(context, place).finish("region/index.qmd.j2", title, stations=stations)


def region_pages(
    region: RegionAnalysis,
    reports: Sequence[StationReport],
    context: PageContext,
    names: Mapping[str, str],
) -> list[Page]:
    return [
        region_page(region, reports, context, names, Place(name))
        for name in region_page_names(reports, context.config)
    ]


def region_files(
    region: RegionAnalysis, reports: Sequence[StationReport], context: PageContext
) -> dict[str, bytes]:
    return {}


def summary(
    region: RegionAnalysis, reports: Sequence[StationReport], context: PageContext
) -> Markdown:
    return context.tr.markdown("region.count", n=len(reports))
