"""The typefaces of the PDF files. They come from Python packages, so every machine has them."""

import string
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from fontTools.ttLib import TTFont

# Set once in every chapter and chart, then thrown away. Their embedded subsets thus come out
# identical, and the volume keeps one copy of each.
ITALIC_REPERTOIRE = (
    f"{string.ascii_letters} {string.digits}{string.punctuation}àâäæçéèêëîïôöùûüœÀÂÇÉÈÊÎÏÔŒ"
    "«»‘’“”–—…†‡°±×−·•\u00a0\u202f ff fi fl ft ffi ffl fft"
)
REPERTOIRE = f"{ITALIC_REPERTOIRE} ≤≥√²³₀₁₂₃′¤\u2002χαλμξσ"
CHART_REPERTOIRE = f"{string.ascii_letters} {string.digits}.,-−–()%/’:<≥°′†ξàâéèêïûÉ\u00a0\u202f"


@dataclass(frozen=True)
class Face:
    family: str
    package: str
    file: str
    weight: int = 400
    style: str = "normal"

    @property
    def path(self) -> Path:
        spec = find_spec(self.package)
        assert spec and spec.origin
        return Path(spec.origin).parent / self.file


def _family(name: str, package: str) -> tuple[Face, ...]:
    stem = f"files/{name.replace(' ', '')}"
    return (
        Face(name, package, f"{stem}-Regular.ttf"),
        Face(name, package, f"{stem}-Semibold.ttf", 600),
        Face(name, package, f"{stem}-It.ttf", 400, "italic"),
        Face(name, package, f"{stem}-SemiboldIt.ttf", 600, "italic"),
    )


_SANS = _family("Source Sans Pro", "font_source_sans_pro")
SANS, SANS_BOLD = _SANS[:2]
ARABIC = Face("Amiri", "fontpkg_amiri", "files/Amiri-Regular.ttf")
FACES = (
    *_family("Source Serif Pro", "font_source_serif_pro"),
    *_SANS,
    ARABIC,
    Face("Amiri", "fontpkg_amiri", "files/Amiri-Bold.ttf", 600),
    Face("DejaVu Sans", "ziafont", "fonts/DejaVuSans.ttf"),
)


@dataclass(frozen=True)
class Metrics:
    """Each character's glyph number, and its width in ems."""

    glyphs: dict[str, int]
    widths: dict[str, float]

    def width(self, text: str) -> float:
        return sum(self.widths.get(character, 0.6) for character in text)


@cache
def metrics(face: Face) -> Metrics:
    with TTFont(face.path, lazy=True) as font:
        names = {chr(code): name for code, name in font.getBestCmap().items()}
        advances, em = font["hmtx"].metrics, font["head"].unitsPerEm
        widths = {character: advances[name][0] / em for character, name in names.items()}
        widths.setdefault("\u202f", widths[" "] / 2)  # as HarfBuzz makes up for it
        return Metrics(
            {character: font.getGlyphID(name) for character, name in names.items()},
            widths,
        )
