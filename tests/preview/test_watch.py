import http.client
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect
from previews import watch
from support import DEER, pdf_text


@pytest.fixture
def watching(folder):
    root = folder(DEER)
    with watch(root) as server:
        yield root, server.address, server.printed


@pytest.mark.long
def test_a_save_shows_in_place_and_an_error_covers_the_last_good_page(browser, watching):
    root, address, printed = watching
    expect.set_options(timeout=60_000)
    page = browser.new_page()
    page.goto(address)
    expect(page.locator("main")).to_contain_text("5.4418")
    page.wait_for_load_state()
    page.evaluate("scrollTo(0, 400)")

    (root / "report.yaml").write_text(DEER.replace("x/L", "x/<K>"))
    expect(page.get_by_role("alert")).to_contain_text("report.yaml:5")
    expect(page.get_by_role("alert")).to_contain_text("x/<K>")
    expect(page.locator("main")).to_contain_text("5.4418")

    (root / "report.yaml").write_text(DEER.replace("p: 1.2", "p: 1.6"))
    expect(page.locator("main")).to_contain_text("0.4660")
    expect(page.get_by_role("alert")).to_have_count(0)
    page.wait_for_function("scrollY == 400")

    next(line for line in printed if "positive equilibria 3 -> 1" in line)
    next(line for line in printed if "report.pdf" in line)
    assert "0.4660" in pdf_text(root / "build" / root.name / "report.pdf")


@pytest.mark.long
def test_only_the_output_is_served_and_only_under_our_own_name(watching):
    root, address, printed = watching
    next(line for line in printed if "report.html" in line)
    (root / "build" / root.name / "private.txt").write_text("private")
    server = urlsplit(address)

    def status(path, host=server.netloc):
        connection = http.client.HTTPConnection(server.hostname, server.port)
        connection.request("GET", path, headers={"Host": host})
        return connection.getresponse().status

    assert server.hostname == "127.0.0.1"
    assert [status(path) for path in ("/", "/results.json", "/figures/rest-rate.svg")] == [200] * 3
    assert {
        status(path) for path in ("/../../report.yaml", "/%2e%2e/%2e%2e/report.yaml", "/.cache/", "/private.txt")
    } == {404}
    assert status("/", f"other.example:{server.port}") == 403
