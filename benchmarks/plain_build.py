"""The baseline of build_speed.py: the same charts and chapters, made the plain way.

One process; `Chart.save` for each chart's SVG and PNG; WeasyPrint on the untouched SVG. The
statistics, the text, the charts' specs and the stylesheet are rainatlas's own. It makes no web
page, volume, download, methods or data chapter, all of which the real build does make.

    python benchmarks/plain_build.py STATIONS OUT
"""

import base64
import json
import sys
import time
from collections import Counter
from contextlib import contextmanager
from pathlib import Path

import altair as alt
import ziamath
from altair.utils.schemapi import debug_mode
from lxml import html

from rainatlas.analysis.region import analyse_region
from rainatlas.analysis.station import analyse_station
from rainatlas.building.addresses import page_name
from rainatlas.config import load_config
from rainatlas.pages.kit import PageContext, Place
from rainatlas.pages.region import region_page, region_page_names
from rainatlas.pages.station import station_page
from rainatlas.reading import read
from rainatlas.render.chapter import Chapter
from rainatlas.render.drawing import PNG_SCALE
from rainatlas.render.pdf import engine
from rainatlas.render.pdf.markup import chapter_body, classed
from rainatlas.series import nearest

SECONDS = Counter()
# Altair's own chart classes, less their constructors, which refuse layers given as dictionaries.
KINDS = {
    key: type("Chart", (alt.TopLevelMixin, schema), {})
    for key, schema in {
        "layer": alt.TopLevelLayerSpec,
        "vconcat": alt.TopLevelVConcatSpec,
        "hconcat": alt.TopLevelHConcatSpec,
        "concat": alt.TopLevelConcatSpec,
        "mark": alt.TopLevelUnitSpec,
    }.items()
}


@contextmanager
def timed(step):
    start = time.perf_counter()
    yield
    SECONDS[step] += time.perf_counter() - start


def chart_of(spec):
    """An Altair chart with this spec. `Chart.from_dict` would cost what no plain user pays."""
    with debug_mode(False):
        return next(kind for key, kind in KINDS.items() if key in spec)(**spec)


def pages(folder, context):
    config = context.config
    with timed("read"):
        stations = {station.id: station for station in read(folder, config).stations}
        neighbours = nearest(list(stations.values()), config)
    names, reports = {key: page_name(key) for key in stations}, []
    for key, station in stations.items():
        with timed("write"):
            analysis = analyse_station(station, [stations[n] for n in neighbours[key]], config)
            page = station_page(analysis, context, Place(names[key]))
        reports.append(analysis.report)
        yield page
    with timed("write"):
        region = analyse_region(reports, config)
        regional = [
            region_page(region, reports, context, names, Place(name))
            for name in region_page_names(reports, config)
        ]
    yield from regional


def write_pdf(chapter, context, file):
    """WeasyPrint draws the charts, sizes the tables and breaks the pages."""
    body = chapter_body(chapter, context)
    for caption in classed(body, "p", "continued"):  # only of use to rainatlas's own page breaks
        caption.drop_tree()
    for formula in classed(body, "span", "math"):
        svg = ziamath.Latex(formula.text_content()[2:-2], size=15).svg()
        formula.tag, formula.text = "img", None
        formula.set("src", inline(svg.encode()))
    for image in body.iter("img"):
        if image.get("src") in chapter.files:
            image.set("src", inline(chapter.files[image.get("src")]))
    engine.render(html.tostring(body, encoding="unicode"), context).write_pdf(file)


def inline(svg):
    return f"data:image/svg+xml;base64,{base64.b64encode(svg).decode()}"


def main(folder, out):
    context = PageContext(load_config(folder))
    for number, page in enumerate(pages(folder, context), 1):
        pictures = {}
        for drawing in page.drawings:
            chart, svg = chart_of(drawing.spec), out / f"{drawing.path}.svg"
            svg.parent.mkdir(parents=True, exist_ok=True)
            with timed("svg"):
                chart.save(svg)
            with timed("png"):
                chart.save(svg.with_suffix(".png"), scale_factor=PNG_SCALE)
            pictures[f"{drawing.path}.svg"] = svg.read_bytes()
        station = page.name.startswith("station")
        with timed("pdf"):
            chapter = Chapter(page.name, page.text, pictures, str(number), station)
            out.mkdir(exist_ok=True)
            write_pdf(chapter, context, out / f"{page.name}.pdf")
    print(json.dumps({"seconds": SECONDS}))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
