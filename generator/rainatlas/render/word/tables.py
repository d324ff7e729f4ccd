"""Word tables that fit the page, and are not cut where they need not be."""

from itertools import pairwise
from typing import Any

from docx.document import Document
from docx.oxml.ns import qn
from docx.shared import Pt

from rainatlas.render.columns import Content, fit_columns
from rainatlas.render.word.package import Element, element
from rainatlas.render.word.styles import named_styles, text_size

_WHOLE = 20  # a table of no more rows stays on one page
_UNKNOWN_FONT = 1.05  # it may be wider than the one that is measured
_T, _BR, _R, _P, _TC, _VAL = (qn(f"w:{name}") for name in ("t", "br", "r", "p", "tc", "val"))


def _content(cell: Element, header: bool) -> Content:
    pieces = cell.iter(_T, _BR, qn("m:t"))
    text, _, under = "".join("\n" if p.tag == _BR else p.text or "" for p in pieces).partition("\n")
    number = any(side.get(_VAL) == "right" for side in cell.iter(qn("w:jc")))
    return Content(text.strip(" "), header, number, under=under)


def fit_tables(document: Document, default_size: float) -> None:
    styles = named_styles(document)
    size = styles["table text"].font.size.pt if styles["table text"].font.size else default_size
    ids = {name: style.style_id for name, style in styles.items()}
    for table in document.element.body.iter(qn("w:tbl")):
        if table.tblStyle_val == "EquationTable":
            for introduction in table.xpath("preceding-sibling::w:p[1]"):
                introduction.get_or_add_pPr().keepNext_val = True
            continue
        rows = [(row, row.find(f".//{qn('w:tblHeader')}") is not None) for row in table.tr_lst]
        following = table.xpath("following-sibling::w:p[1]")
        noted = bool(following) and following[0].style == ids["table note"]
        if following and following[0].style in (ids["body text"], ids["first paragraph"]):
            following[0].get_or_add_pPr().spacing_before = Pt(12)
        for rank, (row, header) in enumerate(rows, 1):
            row.get_or_add_trPr().insert(0, element("cantSplit"))
            held = noted if rank == len(rows) else len(rows) <= _WHOLE or rank < 4
            for paragraph in row.iter(_P):
                properties = paragraph.get_or_add_pPr()
                properties.get_or_add_pStyle().val = ids[f"table {'heading' if header else 'text'}"]
                if held:
                    properties.insert(1, element("keepNext"))
        contents = [[_content(cell, header) for cell in row.iter(_TC)] for row, header in rows]
        if {len(row) for row in contents} == {len(table.tblGrid)}:
            _fit(table, contents, text_size(document)[0].pt, size)


def _fit(table: Any, contents: list[list[Content]], text_width: float, size: float) -> None:
    fit = fit_columns(contents, text_width, size * _UNKNOWN_FONT)
    twips = [round(20 * ems * text_width / sum(fit.widths)) for ems in fit.widths]
    width = table.tblPr.find(qn("w:tblW"))
    width.attrib.update({qn("w:type"): "pct", qn("w:w"): "5000"})
    for column, wide in zip(table.tblGrid, twips, strict=True):
        column.set(qn("w:w"), str(wide))
    for row in table.tr_lst:
        for cell, wide in zip(row.tc_lst, twips, strict=True):
            cell.get_or_add_tcPr().insert(0, element("tcW", w=wide, type="dxa"))
    # Words would otherwise seem to belong to the number on their left.
    stretched = sum(fit.widths) * fit.size < 0.9 * text_width
    for row, cells in zip(table.tr_lst, contents, strict=True) if not fit.tight else ():
        for cell, (left, own) in zip(row.tc_lst[1:], pairwise(cells), strict=True):
            for paragraph in cell.p_lst if left.number and not own.number else ():
                paragraph.get_or_add_pPr().ind_left = Pt(18 if stretched else 4)
    if (smaller := int(2 * fit.size / _UNKNOWN_FONT + 0.01) / 2) < size:
        for piece in table.iter(_R):
            letters = piece.get_or_add_rPr()
            letters.sz_val = Pt(smaller if letters.style is None else 0.85 * smaller)
