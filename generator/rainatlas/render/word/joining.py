"""Joins Word files that share their styles. Only one chapter's XML is held at a time."""

import copy
import itertools
import tempfile
from collections.abc import Sequence

from docx.oxml.ns import qn
from lxml import etree

from rainatlas.render.word.package import Element, element, number_pages, unzipped, zipped

_DOCUMENT, _FOOTNOTES, _NUMBERING = "word/document.xml", "word/footnotes.xml", "word/numbering.xml"
_TYPES = "[Content_Types].xml"
_ID, _VAL, _NUMBER, _ABSTRACT = (qn(f"w:{n}") for n in ("id", "val", "numId", "abstractNumId"))
_FIRST_FREE = 100_000  # above any identifier that Pandoc gives


def _relations(part: str) -> str:
    return part.replace("word/", "word/_rels/") + ".rels"


def _serialised(root: Element) -> bytes:
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True, standalone=True)


class _Volume:
    def __init__(self, front: bytes) -> None:
        self.parts = unzipped(front)
        self._numbers = itertools.count(_FIRST_FREE)
        for part in (_DOCUMENT, _FOOTNOTES):
            self.parts.setdefault(_relations(part), _NO_RELATIONS)
        shared = (_FOOTNOTES, _NUMBERING, _TYPES, _relations(_DOCUMENT), _relations(_FOOTNOTES))
        self.trees = {name: etree.fromstring(self.parts[name]) for name in shared}

    def body_of(self, chapter: bytes) -> bytes:
        """Takes in what a chapter refers to, and gives its text under the new identifiers."""
        parts = unzipped(chapter)
        body, notes = etree.fromstring(parts[_DOCUMENT])[0], etree.fromstring(parts[_FOOTNOTES])
        body.remove(body[-1])  # its page settings
        ids: dict[str, str] = {}
        marks = ("bookmarkStart", "bookmarkEnd", "footnoteReference", "footnote")
        for root, part in ((body, _DOCUMENT), (notes, _FOOTNOTES)):
            for mark in root.iter(*(qn(f"w:{name}") for name in marks)):
                mark.set(_ID, ids.setdefault(mark.get(_ID, ""), str(next(self._numbers))))
            for picture in root.iter(qn("wp:docPr")):
                picture.set("id", str(next(self._numbers)))
            self._take_relations(root, part, parts)
        self._take_lists([*body.iter(_NUMBER), *notes.iter(_NUMBER)], parts[_NUMBERING])
        self.trees[_FOOTNOTES].extend([note for note in notes if note.get(qn("w:type")) is None])
        text = etree.tostring(body, encoding="utf-8")
        return text[text.index(b">") + 1 : text.rindex(b"<")]

    def _take_relations(self, root: Element, part: str, parts: dict[str, bytes]) -> None:
        known = etree.fromstring(parts.get(_relations(part), _NO_RELATIONS))
        relations = {relation.get("Id"): relation for relation in known}
        for user in root.iter(qn("a:blip"), qn("w:hyperlink")):
            for name in {qn("r:embed"), qn("r:id")}.intersection(user.attrib):
                relation, new = copy.copy(relations[user.get(name)]), f"rId{next(self._numbers)}"
                if relation.get("TargetMode") != "External":
                    old = relation.attrib["Target"]
                    relation.set("Target", f"media/{new}.{(kind := old.rpartition('.')[2])}")
                    self.parts[f"word/media/{new}.{kind}"] = parts[f"word/{old}"]
                    self._declare(kind)
                relation.set("Id", new)
                user.set(name, new)
                self.trees[_relations(part)].append(relation)

    def _declare(self, extension: str) -> None:
        types = self.trees[_TYPES]
        if all(known.get("Extension") != extension for known in types):
            kind = f"image/{extension.replace('jpg', 'jpeg')}"
            tag = f"{{{types.nsmap[None]}}}Default"
            types.insert(0, etree.Element(tag, Extension=extension, ContentType=kind))

    def _take_lists(self, users: list[Element], numbering: bytes) -> None:
        theirs, ours, ids = etree.fromstring(numbering), self.trees[_NUMBERING], {}
        lists = {item.get(_NUMBER): item for item in theirs.findall(qn("w:num"))}
        shapes = {item.get(_ABSTRACT): item for item in theirs.findall(qn("w:abstractNum"))}
        for user in users:
            if (old := user.get(_VAL)) not in ids:
                ids[old] = new = str(next(self._numbers))
                shape = copy.deepcopy(shapes[lists[old][0].get(_VAL)])
                for identity in shape.findall(qn("w:nsid")):
                    shape.remove(identity)  # or Word would take the lists for one
                shape.set(_ABSTRACT, new)
                lists[old].set(_NUMBER, new)
                lists[old][0].set(_VAL, new)
                ours.findall(qn("w:abstractNum"))[-1].addnext(shape)
                ours.findall(qn("w:num"))[-1].addnext(lists[old])
            user.set(_VAL, ids[old])


_NO_RELATIONS = (
    b'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"/>'
)


def join(front: bytes, chapters: Sequence[bytes]) -> bytes:
    """The front matter becomes a section of its own, with Roman page numbers."""
    volume = _Volume(front)
    document = etree.fromstring(volume.parts[_DOCUMENT])
    page = document[0][-1]
    first = copy.deepcopy(page)
    number_pages(first, fmt="lowerRoman", start=1)
    page.addprevious(element("p", element("pPr", first)))
    page.addprevious(etree.Comment("chapters"))
    opening, closing = _serialised(document).split(b"<!--chapters-->")
    with tempfile.SpooledTemporaryFile(max_size=2**25) as text:
        text.writelines(itertools.chain([opening], map(volume.body_of, chapters), [closing]))
        text.seek(0)
        trees = {name: _serialised(tree) for name, tree in volume.trees.items()}
        return zipped({**volume.parts, **trees, _DOCUMENT: iter(lambda: text.read(2**20), b"")})
