import pytest
from axe_playwright_python.sync_playwright import Axe

PAGES = [("deer-and-lions", edition) for edition in ("report", "key", "handout")] + [
    ("predator-prey-lab", "report"),
    ("rabbits-and-wolves", "key"),
    ("springs-and-resonance", "key"),
]


@pytest.fixture
def opened(browser, bundled, tmp_path):
    """A copy of a page, alone in its folder, on a phone's screen."""
    page = browser.new_page(viewport={"width": 360, "height": 740})
    faults = []
    page.on("pageerror", lambda error: faults.append(error))
    page.on(
        "request",
        lambda request: (
            request.url.startswith("data:") or request.is_navigation_request() or faults.append(request.url)
        ),
    )

    def open_page(name, edition):
        (tmp_path / "alone.html").write_text(bundled(name).html(edition), "utf-8")
        page.goto((tmp_path / "alone.html").as_uri())
        page.evaluate("document.fonts.ready")
        return page

    yield open_page
    page.close()
    assert faults == []


@pytest.mark.long
@pytest.mark.parametrize(("name", "edition"), PAGES)
def test_a_page_is_whole_fits_a_phone_and_passes_axe(opened, name, edition):
    page = opened(name, edition)
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0 && image.alt.length > 30)")
    assert (
        page.evaluate(
            "[...document.links].filter(a => !document.getElementById(decodeURIComponent(a.hash.slice(1)))).length"
        )
        == 0
    )
    assert page.evaluate("[...document.fonts].some(font => font.family.includes('Math') && font.status == 'loaded')")
    top, bottom = (page.locator(".equation mfrac").first.locator("> *").nth(n).bounding_box() for n in (0, 1))
    assert top["y"] + top["height"] <= bottom["y"]
    results = Axe().run(page, options={"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"]})
    assert results.violations_count == 0, results.generate_report()


@pytest.mark.long
def test_the_animation_plays_pauses_and_changes_speed(opened):
    page = opened("predator-prey-lab", "report")
    page.clock.install()
    page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 5)

    def advance():
        before = float(page.inner_text(".clock").split()[1])
        page.clock.run_for(1000)
        return float(page.inner_text(".clock").split()[1]) - before

    assert advance() == 0
    page.get_by_role("button", name="Play").dispatch_event("click")
    normal = advance()
    assert normal > 0
    assert len(page.get_attribute(".stage polyline", "points").split()) == 101
    page.get_by_label("Speed").fill("2")
    assert advance() == pytest.approx(4 * normal, rel=0.1)
    page.get_by_role("button", name="Pause").dispatch_event("click")
    assert advance() == 0
