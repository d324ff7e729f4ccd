"""Hostile names and ids, from the station files to the published pages."""

import html
import json
import re

from tests.building.atlases import errors, snapshot, write_catalogue, write_station

NAMES = ["../x", "CON", "a/b", "<script>", "{{< env HOME >}}", "Aïn", "Ain", "ain", "الجلفة"]


def shown(markup):
    return html.unescape(re.sub(r"<[^>]+>", "", markup)).replace("\u2060", "").strip()


def test_they_give_safe_distinct_addresses_and_appear_as_typed(atlas):
    for file in atlas.stations.glob("*.csv"):
        file.unlink()
    # Records too short to be fitted, whose pages cost little.
    for rank, name in enumerate(NAMES):
        write_station(atlas.stations, f"{rank}.csv", name, rank, years=2)
    write_catalogue(atlas.stations, [(name, name, "", "") for name in NAMES])
    built = atlas.build()

    assert (errors(built), sorted(built.stations)) == ([], sorted(NAMES))
    assert sorted(path.name for path in atlas.site.parent.iterdir()) == ["site", "stations"]
    paths = list(snapshot(atlas.site))
    assert all(re.fullmatch(r"[\w./-]+", path, re.ASCII) for path in paths)
    assert len({path.casefold() for path in paths}) == len(paths)

    home = built.home.read_text("utf-8")
    for name, address in built.stations.items():
        page = (atlas.site / f"_site/{address}.html").read_text("utf-8")
        assert shown(re.search(r"<h1.*?</h1>", page, re.DOTALL)[0]) == name
        assert name in map(shown, re.findall(f'<a href="{address}.html".*?</a>', home))
        assert "{{<" not in (atlas.site / f"{address}.qmd").read_text("utf-8")
    results = json.loads((atlas.site / "_site/data/results.json").read_bytes())
    assert sorted((s["id"], s["name"]) for s in results["stations"]) == sorted(
        zip(NAMES, NAMES, strict=True)
    )
