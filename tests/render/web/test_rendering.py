import os
import sys

import pytest

from rainatlas.errors import BuildError
from rainatlas.render import web
from tests.render.web.sample import entries, sample


def test_templates_styles_and_words_can_be_overridden():
    site, pages = sample(
        ("web/custom.css", b"h1 { color: teal }"),
        ("web/styles/60-print.css", b"/* mine */"),
        ("web/scripts/90-mine.js", b"// mine"),
        ("web/static/icon.svg", b"<svg/>"),
        ("web/page.html.j2", b"<p>{{ config.language }}: $title$</p>"),
        ("locales/fr/web.toml", b'[script]\nfilter = "Chercher"'),
    )
    files = web.asset_files(site, entries())
    assert files["assets/site.css"].endswith(b"/* mine */\nh1 { color: teal }")
    assert b"@media print" not in files["assets/site.css"]
    assert b"// mine" in files["assets/site.js"]
    assert b'"filter": "Chercher"' in files["assets/site.js"]
    assert files["assets/icon.svg"] == b"<svg/>"
    assert web.page_html(pages[2].text, site).decode().strip() == "<p>fr: عين البيضاء</p>"
    assert web.project_files(site, [])["_web/page.html"] == b"<p>fr: $title$</p>"


def test_a_logo_replaces_the_drop_in_the_masthead():
    plain, _ = sample()
    config = plain.context.config.model_copy(update={"logo": "../my logos/Agence.PNG"})
    site = web.Site(type(plain.context)(config), plain.chapters, b"picture")
    assert web.asset_files(site, [])["assets/logo.png"] == b"picture"
    assert b'src="assets/logo.png"' in site.frame()


def test_quarto_renders_a_page_alike_alone_or_among_others(quarto):
    site, pages = sample()
    texts = {page.name: page.text for page in pages}
    together = web.quarto_html(quarto, texts, site)
    assert sorted(together) == ["index.html", "station-0.html", "station-1.html"]
    for name in ("index", "station-0"):
        alone = web.quarto_html(quarto, {name: texts[name]}, site)
        assert alone == {f"{name}.html": together[f"{name}.html"]}


def test_a_failure_of_quarto_is_told_in_its_own_words(quarto):
    site, _ = sample(("web/page.html.j2", b"$if(title)$ never closed"))
    with pytest.raises(BuildError, match=r"(?s)Quarto could not render.*template"):
        web.quarto_html(quarto, {"index": "Text."}, site)


def test_no_quarto_is_no_error(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert web.find_quarto() is None


@pytest.mark.parametrize(
    ("script", "complaint"),
    [("echo 1.3.450", "1.3.450 is too old"), ("echo no deno&& exit 3", "does not run: no deno")],
)
def test_an_unusable_quarto_is_named(monkeypatch, tmp_path, script, complaint):
    name, opening = ("quarto.cmd", "@") if sys.platform == "win32" else ("quarto", "#!/bin/sh\n")
    (tmp_path / name).write_text(f"{opening}{script}\n")
    (tmp_path / name).chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path), prepend=os.pathsep)
    with pytest.raises(BuildError, match=complaint):
        web.find_quarto()


def test_a_decimal_comma_is_not_spaced_as_an_operator(renderer):
    site, pages = sample()
    name, text = pages[0].name, "---\ntitle: A\n---\n\n$f(3{,}3, 2)$\n"
    if renderer:
        html = web.quarto_html(renderer, {name: text}, site)[f"{name}.html"]
    else:
        html = web.page_html(text, site)
    assert b"<mn>3</mn><mtext" in html
    assert html.count(b"<mo>,</mo>") == 1
