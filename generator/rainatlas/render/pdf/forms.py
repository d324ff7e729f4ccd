"""Charts and formulas as ready-made PDF forms. WeasyPrint only leaves room for them."""

import io
import re
from functools import lru_cache

import pikepdf
from lxml import etree
from lxml.html import HtmlElement

from rainatlas.charts.theme import FONT
from rainatlas.config.documents import POINTS, DocumentSettings
from rainatlas.render.chapter import Chapter, is_svg
from rainatlas.render.fonts import CHART_REPERTOIRE
from rainatlas.render.pdf.layout import Rectangle
from rainatlas.render.pdf.markup import classed
from rainatlas.render.svg import SVG, parse, to_pdf

_TALLEST = 0.8  # of the text's height, which leaves room for a caption
_FORMULA_EM = 100
_PRIMER = re.compile(rb"q\nBT\n[^\n]* -9999 Tm\n.*?\nET\nQ\n", re.DOTALL)
_MATH_SIZE = 1.03  # STIX has a smaller eye than the text face


class Forms:
    """Replaces SVG pictures and formulas by empty boxes, then fills those in the PDF."""

    def __init__(self, chapter: Chapter, settings: DocumentSettings) -> None:
        self._chapter, self._settings = chapter, settings
        self._width, self._height = (length * POINTS for length in settings.text_size)
        self.sources: dict[str, bytes] = {}  # by the id of the box
        self._opened: dict[bytes, tuple[pikepdf.Pdf, pikepdf.Object]] = {}

    def _box(self, element: HtmlElement, pdf: bytes, style: str) -> None:
        self.sources[name := f"_form{len(self.sources)}"] = pdf
        element.tag, element.text = "span", None
        element.set("id", name)
        element.set("style", style)

    def take_pictures(self, body: HtmlElement) -> None:
        for image in list(body.iter("img")):
            path = image.get("src", "")
            if path.startswith("data:") or not is_svg(picture := self._chapter.picture(path)):
                continue
            pdf = _picture(picture, path)
            with pikepdf.open(io.BytesIO(pdf)) as document:
                width, height = (0.75 * float(side) for side in document.pages[0].mediabox[2:])
            asked = re.search(r"width:\s*([\d.]+)(%|cm|mm|in)", image.get("style", ""))
            units = {"%": self._width / 100, "cm": 10 * POINTS, "mm": POINTS, "in": 72}
            wanted = float(asked[1]) * units[asked[2]] if asked else width
            tallest = 80 if "logo" in image.classes else _TALLEST * self._height
            scale = min(min(wanted, self._width) / width, tallest / height)
            image.classes.add("picture")
            self._box(image, pdf, f"width:{width * scale:.2f}pt;height:{height * scale:.2f}pt")

    def take_formulas(self, body: HtmlElement) -> None:
        """One that cannot be set is shown as its TeX, as on the site."""
        for span in classed(body, "span", "math"):
            tex = span.text_content()[2:-2]
            if (formula := _formula(tex, "inline" in span.classes)) is None:
                span.tag, span.text = "code", tex
                continue
            pdf, width, height, depth = formula
            room = self._width / self._settings.font_size - 4  # in ems, less the number's
            scale = min(_MATH_SIZE, room / width)
            style = f"width:{width * scale:.3f}em;height:{height * scale:.3f}em"
            span.set("data-ems", f"{width * scale:.3f}")
            self._box(span, pdf, f"{style};vertical-align:{-depth * scale:.3f}em")

    def place(
        self, pdf: pikepdf.Pdf, resources: pikepdf.Object, name: str, corners: Rectangle
    ) -> bytes:
        """The operators that draw a form in its box."""
        if (source := self.sources[name]) not in self._opened:
            document = pikepdf.open(io.BytesIO(source))
            self._opened[source] = document, pdf.copy_foreign(_as_form(document))
        form = self._opened[source][1]
        box = pikepdf.Rectangle(*corners)
        resources.XObject[f"/{name}"] = form
        width, height = float(form.BBox[2]), float(form.BBox[3])
        scale = min(box.width / width, box.height / height)
        x = box.llx + (box.width - scale * width) / 2
        return f"q {scale:.5f} 0 0 {scale:.5f} {x:.2f} {box.lly:.2f} cm /{name} Do Q\n".encode()


def _picture(svg: bytes, path: str) -> bytes:
    root = parse(svg, path)
    if any(text.get("font-family") == FONT for text in root.iter(f"{SVG}text")):
        primer = etree.Element(f"{SVG}text", {"font-family": FONT, "y": "-9999"})
        primer.text = CHART_REPERTOIRE
        root.insert(0, primer)
    return to_pdf(root, path)


def _as_form(document: pikepdf.Pdf) -> pikepdf.Object:
    """The converter repeats itself for each glyph and each mark, which a volume cannot afford."""
    page = document.pages[0]
    content, resources = _PRIMER.sub(b"", page.Contents.read_bytes()), page.Resources
    content = content.replace(b"\nET\nQ\nq\nBT\n", b"\n").replace(b"\n1 0 0 1 0 0 cm\n", b"\n")
    if "/XObject" not in resources and "/Pattern" not in resources:
        given = resources.get("/ExtGState", pikepdf.Dictionary())
        states = {key.encode(): state.unparse(resolved=True) for key, state in given.items()}
        first = {state: key for key, state in reversed(states.items())}
        content = re.sub(rb"(?m)^/\w+(?= gs$)", lambda key: first[states[key[0]]], content)
        kept = {key.decode(): pikepdf.Object.parse(state) for state, key in first.items()}
        resources.ExtGState = pikepdf.Dictionary(kept)
        resources.ColorSpace = pikepdf.Dictionary(cs0=pikepdf.Name.DeviceRGB)
    form = document.make_stream(content)
    form.Type, form.Subtype = pikepdf.Name.XObject, pikepdf.Name.Form
    form.BBox, form.Resources = page.mediabox, resources
    return form


@lru_cache(maxsize=512)
def _formula(tex: str, inline: bool) -> tuple[bytes, float, float, float] | None:
    """The PDF, then the width, the height and the depth below the line, in ems."""
    from ziamath.zmath import Latex  # most chapters have no formula

    try:
        svg = Latex(tex, size=_FORMULA_EM, inline=inline).svg()
    except Exception:  # its parsers raise many unrelated classes
        return None
    root = parse(svg.encode(), tex)
    _, top, width, height = (float(side) / _FORMULA_EM for side in root.attrib["viewBox"].split())
    return to_pdf(root, tex), width, height, top + height
