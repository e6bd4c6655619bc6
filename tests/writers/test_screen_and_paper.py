"""The HTML on a wide screen, and as Chromium prints it."""

import io
import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from pypdf import PdfReader

WIDE = {"width": 1280, "height": 800}
FILLER = "A line of filler.\n\n"
WIDE_DISPLAY = r"\begin{pmatrix}" + "&".join(["1000"] * 13) + r"&7531\end{pmatrix}"


def question(number):
    return (
        f"::: background\n# Topic {number}\n\n{FILLER * 9}:::\n"
        f"::: question Q{number}\nOpening {number}.\n\n{FILLER * 6}Closing {number}.\n:::\n::: answer\nSo.\n:::\n"
    )


PROSE = "".join(map(question, range(1, 6))) + f"::: background\n$${WIDE_DISPLAY}$$\n:::\n"
BARE = "models: {m: {equations: {x: -x}}}"


@pytest.fixture
def shown(browser):
    tab = browser.new_page(viewport=WIDE)

    def show(html):
        tab.set_content(html)
        return tab

    yield show
    tab.close()


@pytest.mark.long
@pytest.mark.parametrize("edition", ["report", "key", "handout"])
def test_the_contents_stay_beside_the_text_on_a_wide_screen(page, shown, edition):
    html = page(BARE, PROSE, edition=edition)
    assert "<script" not in html
    tab = shown(html)
    tab.locator("nav").get_by_text("Topic 3" if edition == "report" else "Question Q3").click()
    target = tab.locator(":target").bounding_box()
    sidebar = tab.locator("nav").bounding_box()
    assert tab.evaluate("scrollY") > 0 and target["y"] == pytest.approx(0, abs=1)
    assert sidebar["y"] == 0 and 0 <= sidebar["x"] < sidebar["x"] + sidebar["width"] < target["x"]
    results = Axe().run(tab, options={"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"]})
    assert results.violations_count == 0, results.generate_report()

    tab.set_viewport_size({"width": 360, "height": 740})
    assert tab.evaluate("document.documentElement.scrollWidth") <= 360
    assert tab.locator("nav").is_visible() == (edition == "report")


def test_a_short_handout_has_no_sidebar(page):
    assert "<nav" not in page(BARE, "::: question\nWhy?\n:::\n", edition="handout")


def test_a_browser_prints_whole_questions_and_displays_without_the_sidebar(page, shown):
    tab = shown(page("paper: A4\n" + BARE, PROSE, edition="key"))
    sheets = PdfReader(io.BytesIO(tab.pdf(prefer_css_page_size=True))).pages
    texts = [" ".join(sheet.extract_text().split()) for sheet in sheets]
    assert len(sheets) > 2 and round(sheets[0].mediabox.width) == 595
    for number, text in enumerate(texts, 1):
        assert re.findall(r"Opening (\d)", text) == re.findall(r"Closing (\d)", text)
        assert "Contents" not in text and text.startswith(f"{number} ")
    assert "7531" in texts[-1]


def test_a_display_longer_than_the_paper_is_wide_wraps(page, shown):
    tab = shown(page(BARE, "$$y=" + "+".join(f"a_{{{n}}}x^{{{n}}}" for n in range(30)) + "$$"))
    tab.set_viewport_size({"width": 624, "height": 800})
    tab.emulate_media(media="print")
    assert tab.evaluate("document.documentElement.scrollWidth") <= 624
    last_term = tab.locator(".equation msup").last.bounding_box()
    assert last_term["x"] + last_term["width"] <= 624


@pytest.mark.long
def test_the_controls_of_an_animation_are_not_printed(bundled, shown):
    tab = shown(bundled("predator-prey-lab").html())
    assert tab.locator(".controls").is_visible()
    tab.emulate_media(media="print")
    assert tab.locator(".motion img").is_visible() and not tab.locator(".controls").is_visible()
