"""Each station's analysis and page, which depend on its own records and on its neighbours'."""

from collections.abc import Mapping, Sequence

from rainatlas.building.executors import Made, call, failure
from rainatlas.building.stages import WRITE
from rainatlas.building.steps.pages import as_made
from rainatlas.building.steps.reading import Network
from rainatlas.building.steps.settings import narrowed
from rainatlas.building.work import MEMORY, Job, Subject, Work
from rainatlas.pages.kit import Note, PageContext, Place
from rainatlas.station import Station


def start_stations(
    work: Work, network: Network, notes: Mapping[str, Note], context: PageContext
) -> dict[str, Job]:
    row = [None, *network.links.values(), None]
    jobs = {}
    for rank, (key, link) in enumerate(network.links.items()):
        near = network.neighbours[key]
        task = call(
            write_station,
            network.stations[key],
            [network.stations[other] for other in near],
            narrowed(context, [key, *near]),
            Place(link.page, row[rank], row[rank + 2], notes.get(key)),
        )
        jobs[key] = work.start_remembering(WRITE, Subject(station=key), task)
    return jobs


def write_station(
    station: Station,
    neighbours: Sequence[Station],
    context: PageContext,
    place: Place,
    earlier: Mapping[str, object] | None,
) -> Made:
    from rainatlas.analysis.memory import remembering
    from rainatlas.analysis.station import analyse_station
    from rainatlas.pages.station import station_page

    with remembering(earlier or {}) as memory:
        analysis = analyse_station(station, neighbours, context.config)
    results = {"report": analysis.report, "problems": analysis.problems, MEMORY: memory}
    try:
        page = station_page(analysis, context, place)
        made = as_made([page])
    except Exception as error:  # the results still serve the region and the downloads
        problem = Subject(station=station.id).failed(WRITE, failure(error).problem)
        return Made({}, results, (*analysis.problems, problem), lasting=False)
    unresolved = place.note.unresolved(page.text) if place.note else []
    return Made(made.files, {**made.values, **results}, (*analysis.problems, *unresolved))
