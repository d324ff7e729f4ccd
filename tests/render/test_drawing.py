import io

import numpy as np
import pytest
import vl_convert
from PIL import Image

from rainatlas.errors import BuildError
from rainatlas.pages.kit import Drawing
from rainatlas.render.drawing import draw
from rainatlas.render.svg import parse, to_png
from tests.render.samples import chart_files, drawing

DOTS = {
    "data": {"values": [{"x": x, "y": x * x % 7, "k": "ab"[x % 2]} for x in range(30)]},
    "mark": {"type": "point", "size": 200, "opacity": 0.5},
    "encoding": {
        "x": {"field": "x", "type": "quantitative"},
        "y": {"field": "y", "type": "quantitative", "title": 'Rain 1.23456 class="a"'},
        "color": {"field": "k"},
    },
}


def pixels(png):
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGB"), dtype=float)


def test_the_slim_svg_looks_like_the_one_that_vega_writes():
    whole, slim = vl_convert.vegalite_to_svg(DOTS), draw(Drawing("d", DOTS))["d.svg"].decode()
    before, after = (pixels(vl_convert.svg_to_png(svg)) for svg in (whole, slim))
    assert np.abs(before - after).mean() < 0.05
    assert len(slim) < 0.6 * len(whole)
    assert 'Rain 1.23456 class="a"' in slim


def test_a_chart_does_not_depend_on_those_drawn_before_it():
    first = draw(drawing())
    assert b"clip-path" in first["figures/p/line.svg"]
    assert draw(drawing()) == first


def test_the_png_is_sharp_on_white():
    picture = Image.open(io.BytesIO(chart_files()["figures/p/line.png"]))
    assert picture.width / (160 / 25.4) > 280
    assert picture.convert("RGB").getpixel((0, 0)) == (255, 255, 255)


def test_close_flat_colours_stay_apart():
    svg = b"""<svg xmlns="http://www.w3.org/2000/svg" width="40" height="20">
        <rect width="20" height="20" fill="#f7f5f0"/></svg>"""
    found = pixels(to_png(parse(svg, "map"), "map", few_colours=True))
    assert found[30, 30].tolist() == [0xF7, 0xF5, 0xF0]
    assert found[30, 90].tolist() == [255, 255, 255]


def test_a_wrong_chart_is_named():
    with pytest.raises(BuildError, match="figures/bad"):
        draw(Drawing("figures/bad", {"mark": "no such mark"}))


def test_an_svg_may_not_draw_a_file_from_the_disk(tmp_path):
    svg = f'<svg xmlns="http://www.w3.org/2000/svg"><image href="{tmp_path / "a.png"}"/></svg>'
    with pytest.raises(BuildError, match=r"a\.png"):
        parse(svg.encode(), "sketch.svg")


@pytest.mark.parametrize("font", ["", 'font-family="Absent"', 'style="font-family: Absent"'])
def test_text_is_drawn_whatever_font_it_asks_for(font):
    svg = f"""<svg xmlns="http://www.w3.org/2000/svg" width="40" height="20">
        <text y="15" {font}>Oued</text></svg>"""
    assert pixels(to_png(parse(svg.encode(), "sketch"), "sketch")).min() < 50
