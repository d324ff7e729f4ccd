import re

import pypdfium2
import pytest

from rainatlas.errors import BuildError
from rainatlas.render.pdf import chapter_pdf, compose, illustrate, lay_out, mark_up
from rainatlas.wording import escape
from tests.render.samples import (
    MM,
    PROSE,
    chapter,
    chart_files,
    context,
    figure,
    ink,
    needs_pango,
    page_texts,
    png,
    reader,
    table,
)

pytestmark = needs_pango


def printed(body, settings=None, **more):
    settings = settings or context()
    return chapter_pdf(lay_out(chapter(body, **more), settings), settings)


@pytest.fixture(scope="module")
def layout():
    body = (
        "## First {#sec-first}\n\nSee @fig-a, @tbl-long, @eq-e and [elsewhere](two.qmd#sec-x). "
        f"{PROSE}"
        f"\n\n::: {{.web-only}}\n{figure('hidden')}\n:::\n\n{figure('a')}"
        "$$ F(x) = e^{-x} $$ {#eq-e}\n\n## Second\n\nAïn Kerma, χ², غريب."
        f"{table('long', 110, 4, '.long')}"
    )
    return lay_out(chapter(body), context(simulated=True))


@pytest.fixture(scope="module")
def pdf(layout):
    return chapter_pdf(layout, context(simulated=True), first_page=41)


def test_things_are_numbered_within_the_chapter(pdf):
    text = " ".join(page_texts(pdf))
    assert "3.1 First" in text
    assert "See Figure 3.1, Table 3.1, Equation 3.1 and elsewhere." in text
    assert "Figure 3.1. Chart a" in text
    assert "hidden" not in text


def test_pages_are_a4_with_head_number_and_warning(pdf):
    texts, document = page_texts(pdf), reader(pdf)
    assert [round(side / MM) for side in document.pages[0].mediabox[2:]] == [210, 297]
    assert document.page_labels == [str(41 + i) for i in range(len(texts))]
    for number, text in enumerate(texts, 41):
        assert str(number) in text.split()
        assert "Simulated data" in text
        assert ("Chapter 3. Ghrib" in text) == (number > 41)


def test_a_long_table_repeats_its_header_and_loses_no_row(pdf):
    texts = [text for text in page_texts(pdf) if "row" in text]
    assert len(texts) >= 3
    assert all("Station Head0 Head1 Head2 Head3" in text for text in texts)
    assert all("Table 3.1 (continued)" in text for text in texts[1:])
    found = re.findall(r"row(\d+)x (\S+) \S+ \S+ (\S+)", " ".join(texts))
    assert found == [(str(i), f"{1000 + 7 * i}.5", f"{1003 + 7 * i}.5") for i in range(110)]


def test_charts_are_vectors_with_real_text_and_no_other(pdf):
    page = reader(pdf).pages[0]
    assert not page.images
    assert "Depth axis" in page.extract_text()
    assert "abcdefgh" not in page.extract_text()


def test_a_link_to_another_chapter_is_plain_text(pdf):
    notes = [note.get_object() for note in reader(pdf).pages[0].annotations]
    assert len(notes) == 3
    assert all("/Dest" in note for note in notes)


def test_french_greek_and_arabic_come_from_embedded_fonts(pdf):
    text = " ".join(page_texts(pdf))
    assert "Aïn Kerma, χ²" in text
    assert set("غريب") <= set(text)
    for font in reader(pdf).pages[0]["/Resources"]["/Font"].values():
        assert re.search(r"\+(Source-S|Amiri)", font["/BaseFont"])
        assert "/FontFile2" in font["/DescendantFonts"][0]["/FontDescriptor"]


def test_rows_stand_where_weasyprint_would_set_them():
    """Any stylesheet of the user's hands every row back to WeasyPrint."""

    def corners(settings):
        pdf = printed(table("t", 2, 3).replace("1007", "1\u202f007"), settings, files={})
        with pypdfium2.PdfDocument(pdf) as document:
            text = document[0].get_textpage()
            count = text.count_chars()
            letters = [i for i in range(count) if text.get_text_range(i, 1).isalnum()]
            return [side for i in letters for side in text.get_charbox(i)]

    slow = corners(context([("print/custom.css", b"/* nothing */")]))
    assert corners(context()) == pytest.approx(slow, abs=0.4)


def test_a_wide_table_keeps_within_the_margins_of_small_paper():
    settings = context(documents={"paper": "b5", "margins": {"left": 35, "right": 20}})
    pdf = printed(table("wide", 4, 15), settings, files={})
    left, _, right, _ = ink(pdf, 0)
    assert left >= 35 * MM - 1
    assert right <= (176 - 20) * MM + 1
    assert " ".join(f"{1000 + j}.5" for j in range(15)) in page_texts(pdf)[0]


def test_pages_are_full_and_no_heading_or_formula_is_stranded():
    section = "## Part {0}\n\n{1}{2}{1}\n\n$$ x = {0} $$\n\n{3}"
    body = "".join(section.format(i, PROSE, figure(f"f{i}"), table(i, 9)) for i in range(5))
    pdf = printed(body)
    texts = page_texts(pdf)
    for page, text in enumerate(texts[:-1]):
        assert ink(pdf, page, bottom=24 * MM)[3] > (25 + 0.75 * 247) * MM
        assert not re.search(r"(Part \d|Values \d) \d+$", text)


def test_text_stays_text():
    name = "<b>x</b> {{< env HOME >}} ¤0¤ *a* $b$"
    text = page_texts(printed(f"{escape(name)}{table('t')}", files={}))[0]
    assert name in text
    assert "row0x 1000.5" in text


def test_a_change_inside_a_chart_needs_no_new_layout():
    settings, other = context(), chart_files((2, 1, 3))
    markup = mark_up(chapter(figure("a")), settings)
    assert mark_up(chapter(figure("a"), files=other), settings) == markup
    composed = compose(markup.frame, settings)
    assert illustrate(composed, b"", other) != illustrate(composed, b"", chart_files())


def test_other_digits_in_a_table_need_no_new_layout():
    settings = context()
    first, corrected, longer = (
        mark_up(chapter(table("t").replace("1007.5", value), files={}), settings)
        for value in ("1007.5", "9184.2", "1234567.5")
    )
    assert first.frame == corrected.frame != longer.frame
    layout = illustrate(compose(first.frame, settings), corrected.rows, {})
    assert "row1x 9184.2 1008.5" in page_texts(chapter_pdf(layout, settings))[0]


def test_a_note_s_bitmap_is_embedded():
    pdf = printed("![A photograph](notes/a.png)", files={"notes/a.png": png()})
    assert [picture.image.size for picture in reader(pdf).pages[0].images] == [(60, 40)]


@pytest.mark.parametrize("content", [None, b"not a picture", png((300, 300))[:200], b"<svg"])
def test_a_picture_that_cannot_be_drawn_is_a_failure(content):
    with pytest.raises(BuildError, match=r"notes/a\.png"):
        printed("![A](notes/a.png)", files={"notes/a.png": content} if content else {})


def test_nothing_is_read_from_the_disk(tmp_path):
    (picture := tmp_path / "a.png").write_bytes(png())
    for body in (
        f"![A]({picture.as_uri()})",
        f'<div class="x" style="background: url({picture.as_uri()})">text</div>',
    ):
        with pytest.raises(BuildError, match=r"a\.png"):
            printed(body, files={})


def test_the_user_s_rules_are_added():
    rule = ("print/custom.css", b'h2::after { content: " (draft)" }')
    assert "3.1 One (draft)" in page_texts(printed("## One\n\nText.", context([rule])))[0]


def test_the_same_date_gives_the_same_bytes(monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")
    first = printed(f"$x_T$ {figure('a')}")
    printed("Something else, *in between*: Ω ж.", files={})
    assert printed(f"$x_T$ {figure('a')}") == first
    assert reader(first).metadata["/CreationDate"] == "D:19700102000000Z"
