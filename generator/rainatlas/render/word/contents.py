"""The Word volume's contents and lists: fields that Word refreshes, filled in beforehand."""

import io
import zipfile
from collections.abc import Iterator, Sequence

from docx.document import Document
from docx.oxml import parse_xml
from docx.oxml.ns import qn

from rainatlas.render.word.package import Element, element, field, field_mark, field_start, run
from rainatlas.render.word.styles import named_styles

# The style of a paragraph: the list that it belongs in, and the style of its line there.
_LISTED = {
    "heading 1": ("contents", "toc 1"),
    "heading 2": ("contents", "toc 2"),
    "image caption": ("figures", "table of figures"),
    "table caption": ("tables", "table of figures"),
}
_WORD_ONLY = (
    '<mc:AlternateContent xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006"'
    ' xmlns:w15="http://schemas.microsoft.com/office/word/2012/wordml">'
    '<mc:Choice Requires="w15"/><mc:Fallback/></mc:AlternateContent>'
)
# Settings that must come after `updateFields`.
_LATER_SETTINGS = "w:hdrShapeDefaults | w:footnotePr | w:endnotePr | w:compat | w:docVars | w:rsids"


def _entries(chapter: bytes, ids: dict[str, str]) -> Iterator[tuple[str, str, Element]]:
    """Each list, the instruction of its field, and a line of it."""
    with zipfile.ZipFile(io.BytesIO(chapter)) as archive:
        body: Element = parse_xml(archive.read("word/document.xml"))[0]
    listed = {ids[name]: target for name, target in _LISTED.items()}
    for paragraph in body.findall(qn("w:p")):
        if paragraph.style not in listed:
            continue
        kind, style = listed[paragraph.style]
        sequence = paragraph.xpath("w:fldSimple/@w:instr")
        names = paragraph.xpath("w:bookmarkStart/@w:name")
        if not names or not (sequence or kind == "contents"):
            continue
        instruction = r'\o "1-2"' if kind == "contents" else rf'\c "{sequence[0].split()[1]}"'
        words = run("".join(paragraph.xpath(".//w:t/text() | .//m:t/text()")) + "\t")
        link = element("hyperlink", words, *field(rf"PAGEREF {names[0]} \h", ""), anchor=names[0])
        yield (
            kind,
            instruction,
            element("p", element("pPr", element("pStyle", val=ids[style])), link),
        )


def _for_word(runs: list[Element]) -> Element:
    """LibreOffice would not number the lines of a table of contents, so it is shown none."""
    choice = parse_xml(_WORD_ONLY)
    choice[0].extend(runs)
    return choice


def add_listings(front: Document, chapters: Sequence[bytes]) -> None:
    ids = {name: style.style_id for name, style in named_styles(front).items()}
    lists: dict[str, tuple[str, list[Element]]] = {}
    for chapter in chapters:
        for kind, instruction, line in _entries(chapter, ids):
            lists.setdefault(kind, (instruction, []))[1].append(line)
    for place in front.element.body.findall(qn("w:p")):
        if place.style != ids.get("listing", "Listing"):
            continue
        if place.text in lists:
            instruction, lines = lists[place.text]
            lines[0].insert(1, _for_word(field_start(rf"TOC {instruction} \h \z")))
            lines[-1].append(_for_word([field_mark("end")]))
            for line in lines:
                place.addprevious(line)
        else:
            place.getparent().remove(place.xpath("preceding-sibling::w:p[1]")[0])
        place.getparent().remove(place)
    # Page numbers are known only to the program that shows the file.
    settings, update = front.settings.element, element("updateFields", val="true")
    if later := settings.xpath(f"{_LATER_SETTINGS} | m:mathPr"):
        later[0].addprevious(update)
    else:
        settings.append(update)
