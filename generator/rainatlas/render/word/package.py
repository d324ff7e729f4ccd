"""The XML and the archive that a Word file is made of."""

import io
import zipfile
from collections.abc import Iterable, Mapping
from typing import Any

from docx.oxml import OxmlElement
from docx.oxml.ns import qn

Element = Any
_BEFORE_NUMBERING = {qn(f"w:{tag}") for tag in ("pgMar", "paperSrc", "pgBorders", "lnNumType")}


def element(tag: str, *children: Element, **attributes: object) -> Element:
    """`element("jc", val="center")` is <w:jc w:val="center"/>."""
    made = OxmlElement(f"w:{tag}", {qn(f"w:{k}"): str(v) for k, v in attributes.items()})
    made.extend(children)
    return made


def run(text: str) -> Element:
    made = element("r")
    made.text = text
    return made


def field_mark(kind: str) -> Element:
    return element("r", element("fldChar", fldCharType=kind))


def field_start(instruction: str) -> list[Element]:
    code = element("instrText")
    code.text = f" {instruction} "
    code.set(qn("xml:space"), "preserve")
    return [field_mark("begin"), element("r", code), field_mark("separate")]


def field(instruction: str, shown: str) -> list[Element]:
    return [*field_start(instruction), run(shown), field_mark("end")]


def number_pages(section: Element, **how: object) -> None:
    for old in section.findall(qn("w:pgNumType")):
        section.remove(old)
    before = [item for item in section if item.tag in _BEFORE_NUMBERING]
    before[-1].addnext(element("pgNumType", **how))


def unzipped(docx: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(docx)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(parts: Mapping[str, bytes | Iterable[bytes]]) -> bytes:
    """With no date and no trace of the system, so that the same parts give the same file."""
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name in sorted(parts):
            entry, content = zipfile.ZipInfo(name), parts[name]
            entry.create_system = 0
            if "/media/" not in name:
                entry.compress_type = zipfile.ZIP_DEFLATED
            with archive.open(entry, "w") as part:
                part.writelines([content] if isinstance(content, bytes) else content)
    return file.getvalue()
