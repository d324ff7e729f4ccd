"""The document whose styles and page Pandoc takes over: the user's, completed, or our own."""

import io
import tomllib
import zipfile
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.opc.exceptions import OpcError
from docx.oxml.ns import qn
from docx.shared import Emu, Mm, Pt, RGBColor
from lxml import etree

from rainatlas.config.documents import DocumentSettings
from rainatlas.errors import BuildError
from rainatlas.render.pandoc import pandoc
from rainatlas.render.word.package import element
from rainatlas.wording import Translator

_TABS = {
    "center": (0.5, WD_TAB_ALIGNMENT.CENTER, WD_TAB_LEADER.SPACES),
    "right": (1, WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.SPACES),
    "dots": (1, WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS),
}
_LENGTHS = {"before": "space_before", "after": "space_after", "indent": "left_indent"}
_FLAGS = {"with_next": "keep_with_next", "together": "keep_together"}
_FLAGS |= {"new_page": "page_break_before"}


def named_styles(document: Document) -> dict[str, Any]:
    """By lower-case name: Word translates a style's identifier, but not its name."""
    return {str(style.name).lower(): style for style in document.styles}


def text_size(document: Document) -> tuple[Emu, Emu]:
    page: Any = document.sections[-1]
    width = page.page_width - page.left_margin - page.right_margin
    return Emu(width), Emu(page.page_height - abs(page.top_margin) - abs(page.bottom_margin))


@lru_cache(maxsize=2)
def reference_document(
    theirs: bytes | None, settings: DocumentSettings, tr: Translator
) -> tuple[bytes, bool]:
    """The file, and whether its styles number the headings themselves."""
    try:
        source = pandoc("", "docx", tr, medium="print", filters=()) if theirs is None else theirs
        document = docx.Document(io.BytesIO(source))
    except (zipfile.BadZipFile, OpcError, KeyError, ValueError, etree.XMLSyntaxError):
        raise BuildError.because("print.reference_docx") from None
    _set_page(document, settings, keep=theirs is not None)
    styles = named_styles(document)
    for name, rules in tomllib.loads(tr.templates.text("print/word.toml")).items():
        if name.lower() not in styles:
            kind = WD_STYLE_TYPE.CHARACTER if rules.get("character") else WD_STYLE_TYPE.PARAGRAPH
            styles[name.lower()] = document.styles.add_style(name, kind, builtin=name.islower())
        elif theirs is not None:
            continue
        style = styles[name.lower()]
        for old in style.element.xpath("w:pPr | w:rPr | w:link"):
            style.element.remove(old)
        _set_letters(style, rules, settings)
        if not rules.get("character"):
            style.base_style = styles.get(rules.get("base", "").lower())
            _set_paragraph(style, rules, settings, text_size(document)[0])
    if theirs is None or "table" not in styles:
        _rule_tables(styles.get("table") or document.styles.add_style("Table", WD_STYLE_TYPE.TABLE))
    if "equation table" not in styles:
        document.styles.add_style("Equation Table", WD_STYLE_TYPE.TABLE)
    file = io.BytesIO()
    document.save(file)
    return file.getvalue(), bool(styles["heading 2"].element.xpath("w:pPr/w:numPr"))


def _set_page(document: Document, settings: DocumentSettings, keep: bool) -> None:
    page, (width, height) = document.sections[-1], settings.page_size
    lengths = {f"{side}_margin": margin for side, margin in settings.margins}
    lengths |= {"page_width": width, "page_height": height, "gutter": 0}
    lengths["header_distance"] = settings.margins.top / 2
    lengths["footer_distance"] = settings.margins.bottom / 2
    for name, length in lengths.items():
        if not keep or getattr(page, name) is None:
            setattr(page, name, Mm(length))


def _set_letters(style: Any, rules: Mapping[str, Any], settings: DocumentSettings) -> None:
    style.font.bold = style.font.cs_bold = rules.get("bold")
    if "font" in rules:
        style.font.name = rules["font"]
        style.element.rPr.rFonts.set(qn("w:cs"), rules["font"])
    if "colour" in rules:
        style.font.color.rgb = RGBColor.from_string(rules["colour"])
    if "size" in rules:
        half_points = round(2 * rules["size"] * settings.font_size)
        style.font.size = Pt(half_points / 2)
        style.element.rPr.sz.addnext(element("szCs", val=half_points))  # for Arabic


def _set_paragraph(
    style: Any, rules: Mapping[str, Any], settings: DocumentSettings, width: Emu
) -> None:
    form, properties = style.paragraph_format, style.element.get_or_add_pPr()
    # python-docx puts what it knows in the order that Word demands, around these two.
    if "shade" in rules:
        properties.append(element("shd", val="clear", color="auto", fill=rules["shade"]))
    if "level" in rules:
        properties.append(element("outlineLvl", val=rules["level"] - 1))
        form.keep_with_next = True
    for rule, value in rules.items():
        if rule in _LENGTHS:
            setattr(form, _LENGTHS[rule], Pt(value))
        elif rule in _FLAGS:
            setattr(form, _FLAGS[rule], value)
    if "hanging" in rules:
        form.first_line_indent = Pt(-rules["hanging"])
    if "align" in rules:
        form.alignment = getattr(WD_ALIGN_PARAGRAPH, rules["align"].upper())
    if rules.get("spaced"):
        form.line_spacing, form.widow_control = settings.line_spacing, True
    for share, alignment, leader in (_TABS[tab] for tab in rules.get("tabs", ())):
        form.tab_stops.add_tab_stop(Emu(int(share * width)), alignment, leader)


def _rule_tables(style: Any) -> None:
    """A rule above, one below the header, and one at the foot."""

    def rule(side: str, eighths: int) -> Any:
        return element(side, val="single", sz=eighths, space=0, color="000000")

    for old in style.element.xpath("w:tblPr | w:tblStylePr"):
        style.element.remove(old)
    margins = (element(side, w=60, type="dxa") for side in ("left", "right"))
    borders = element("tblBorders", rule("top", 8), rule("bottom", 8))
    header = element("tcBorders", rule("top", 8), rule("bottom", 4))
    style.element.append(element("tblPr", borders, element("tblCellMar", *margins)))
    cell = element("tcPr", header, element("vAlign", val="bottom"))
    style.element.append(element("tblStylePr", cell, type="firstRow"))
