"""The panel in Chromium. The fish have rest levels 5 ± sqrt(25 - 10h/r), which meet in a fold at h = 2.5r."""

import html
import json
import re

import pytest
from playwright.sync_api import expect
from previews import assert_accessible, watch
from sketching import Shown

YAML = """\
title: Fish
models:
  fish:
    equations: {x: r*x*(1 - x/K) - h}
    parameters: {r: 1, h: 1.6, K: 10}  # chosen for last term
    meanings: {h: the catch <b>per year</b>}
  swing:
    equations: {u: v, v: -k*u}
    parameters: {k: 1}
tasks:
  rest: {kind: equilibria, model: fish}
  tip: {kind: bifurcation, model: fish, parameter: h, range: [0, 4]}
  decay: {kind: euler, equations: y' = -a*y, parameters: {a: 1/2}, starts: [1], span: [0, 1], steps: [0.5]}
  loop: {kind: euler, model: swing, starts: [[1, 0]], span: [0, 6], steps: [0.1], animate: 10}
  orbit: {kind: phase_portrait, model: swing, starts: [[1, 0]], span: [0, 6], window: [-2, 2]}
"""
FILLER = "Nothing in this paragraph depends on a parameter.\n\n" * 30
PROSE = f"""\
# Levels

{{% set levels = tasks.rest.points %}}
{{{{ claim(levels | length == 2, "the stock survives") }}}}
The upper level is {{{{ levels[-1].state.x | round(3) }}}} tonnes.

{{% if levels[-1].state.x < 7.5 %}}
The margin is thin.

It may not last.
{{% endif %}}

{{{{ show.solution(tasks.loop) }}}}

{FILLER}The passage being read.

{FILLER}
::: question
Find the levels.
:::

::: answer
The larger is {{{{ levels[-1].state.x | round(3) }}}}.
:::

{{{{ show.solution(tasks.decay) }}}}

{{{{ show.solution(tasks.orbit) }}}}
"""


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    root = tmp_path_factory.mktemp("fish")
    (root / "report.yaml").write_text(YAML)
    (root / "report.md").write_text(PROSE)
    return root


@pytest.fixture(scope="module")
def server(root):
    with watch(root, ".", "--out", "out") as server:
        while not (status := server.json("/status?seen=0"))["turn"]:
            pass
        assert status["error"] is None
        yield server


@pytest.fixture
def page(browser, server):
    expect.set_options(timeout=60_000)
    page = browser.new_page()
    faults = []
    page.on("pageerror", lambda error: faults.append(error))
    page.goto(server.address)
    page.evaluate("window.isNeverReloaded = true")
    yield page
    button(page, "Reset").click()
    page.get_by_label("Report", exact=True).check()
    shows(page, "8")
    expect(page.get_by_role("alert")).to_have_count(0)
    assert page.evaluate("window.isNeverReloaded")
    page.close()
    assert faults == []


def box(page, name):
    return page.locator(f'input[name="{name}"]')


def button(page, name):
    return page.get_by_role("button", name=name)


def enter(page, name, text):
    box(page, name).fill(text)
    box(page, name).press("Enter")


def shows(page, level):
    expect(page.locator("#preview-panel[data-busy]")).to_have_count(0)
    expect(page.locator("main")).to_contain_text(f"The upper level is {level} tonnes")


def everything_in(folder):
    return {path: (path.stat().st_mtime_ns, path.is_file() and path.read_bytes()) for path in folder.rglob("*")}


@pytest.mark.long
def test_tried_values_reach_the_page_and_its_links_but_never_the_folder(page, server, root):
    server.wait_for_line("report.pdf")
    before = everything_in(root)
    enter(page, "fish.h", "2.1")
    shows(page, "7")
    # Two Euler steps of 0.5 multiply by (1 - a/2)^2.
    box(page, "decay.a").fill("3/5")
    expect(page.locator("main")).to_contain_text("0.49")
    page.get_by_label("Key", exact=True).check()
    expect(page.locator("main")).to_contain_text("The larger is 7.")

    assert server.json("/results.json")["parameters"]["fish"]["h"] == 2.1
    assert server.request("/report.pdf").status == 409
    page.get_by_label("Handout", exact=True).check()
    expect(page.locator("body")).to_have_class("handout")
    expect(page.locator("body")).not_to_contain_text(re.compile("The larger is|fold at"))
    assert server.request("/results.json").status == 409
    assert everything_in(root) == before


@pytest.mark.long
def test_the_place_is_kept_and_only_what_changed_is_marked(page):
    passage = page.get_by_text("The passage being read.")
    passage.evaluate("element => scrollBy(0, element.getBoundingClientRect().top - 200)")
    offset, top = page.evaluate("scrollY"), passage.bounding_box()["y"]
    page.evaluate(
        """new MutationObserver(() => {
          const marked = [...document.querySelectorAll("[data-preview-changed]")];
          if (marked.length) window.marked = marked.map(element => element.textContent);
        }).observe(document.querySelector("main"), {subtree: true, childList: true})"""
    )
    enter(page, "fish.h", "2.1")
    shows(page, "7")
    # The last two are the value that the section on bifurcations quotes, and its diagram.
    assert page.evaluate("marked") == ["7", "The margin is thin.", "It may not last.", "2.1", ""]
    assert page.evaluate("scrollY") == offset
    assert passage.bounding_box()["y"] == pytest.approx(top, abs=1)
    expect(page.locator("[data-preview-changed]")).to_have_count(0)

    page.mouse.click(300, 300)
    assert page.evaluate("document.body.style.marginTop") == ""
    assert passage.bounding_box()["y"] == pytest.approx(top, abs=1)


def test_a_fast_drag_ends_on_its_last_value_and_skips_others(page, server):
    turn = server.json("/status")["turn"]
    page.get_by_label("fish.h, slider").evaluate(
        """async slider => {
          for (let tenths = 40; tenths >= 9; tenths--) {
            slider.value = tenths / 10;
            slider.dispatchEvent(new Event("input"));
            await new Promise(resolve => setTimeout(resolve, 5));
          }
        }"""
    )
    shows(page, "9")
    expect(box(page, "fish.h")).to_have_value("0.9")
    assert server.json("/status")["turn"] - turn < 32


def test_the_fold_is_marked_and_moves_with_another_parameter(page):
    control = page.locator(".preview-control", has=box(page, "fish.h"))
    expect(control).to_contain_text("the catch <b>per year</b>")
    expect(control).to_contain_text("fold at 2.5")
    expect(control.locator("i")).to_have_attribute("style", "left: 62.5%;")
    enter(page, "fish.r", "1.2")
    expect(control).to_contain_text("fold at 3")
    expect(control.locator("i")).to_have_attribute("style", "left: 75%;")


@pytest.mark.long
def test_a_false_claim_covers_the_last_good_page_and_a_slip_stays_by_its_box(page, server):
    enter(page, "fish.h", "3")
    expect(page.get_by_role("alert")).to_contain_text("the stock survives")
    shows(page, "8")
    assert server.json("/status")["error"]["where"] == "report.md:4"
    enter(page, "fish.h", "2.4")
    shows(page, "6")

    enter(page, "fish.h", "two")
    expect(page.get_by_role("alert")).to_contain_text("not a number")
    button(page, "Save").click()
    expect(page.get_by_text("correct fish.h first")).to_be_visible()
    assert_accessible(page)


@pytest.mark.long
def test_an_animation_still_plays_after_a_move_and_a_visit_to_the_handout(page):
    before = page.get_attribute(".motion", "data-motion")
    enter(page, "swing.k", "2")
    expect(page.locator(".motion")).not_to_have_attribute("data-motion", before)
    for edition in ("Handout", "Report"):
        page.get_by_label(edition, exact=True).check()
        expect(page.locator("body")).to_have_class(edition.lower())
    button(page, "Play").click()
    expect(page.locator(".clock")).not_to_have_text("time 0")


def switch(page, edition):
    page.get_by_label(edition, exact=True).check()
    expect(page.locator("body")).to_have_class(edition.lower())
    expect(page.locator("#preview-panel[data-busy]")).to_have_count(0)


def test_the_marks_follow_while_a_claim_is_false_and_go_with_their_task(page):
    control = page.locator(".preview-control", has=box(page, "fish.h"))
    enter(page, "fish.r", "0.3")
    expect(page.get_by_role("alert")).to_contain_text("the stock survives")
    expect(control).to_contain_text("fold at 0.75")
    enter(page, "fish.K", "0")
    expect(control).not_to_contain_text("fold")


def test_a_handout_that_fails_leaves_nothing_of_the_key_on_show(page):
    switch(page, "Key")
    enter(page, "fish.K", "0")
    expect(page.get_by_role("alert")).to_be_visible()
    page.get_by_label("Handout", exact=True).check()
    expect(page.locator("body")).not_to_contain_text(re.compile("The larger is|upper level|fold at"))
    expect(page.get_by_role("alert")).to_be_visible()


def test_the_handout_tells_of_a_false_claim_but_not_what_it_says(page, root):
    switch(page, "Handout")
    enter(page, "fish.h", "3")
    expect(page.get_by_role("alert")).to_contain_text(re.compile(r"report.md:4\s+A claim or a check fails"))
    expect(page.locator("body")).not_to_contain_text(re.compile("survives|last one that worked"))
    button(page, "Save").click()
    expect(page.get_by_role("alert")).to_contain_text("The report could not be built")
    expect(page.locator("body")).not_to_contain_text("survives")
    page.get_by_label("Report", exact=True).check()
    expect(page.get_by_role("alert")).to_contain_text("the stock survives")
    expect(page.locator("#preview-panel")).to_contain_text("fold at 2.5")
    (root / "report.yaml").write_text(YAML)
    expect(box(page, "fish.h")).to_have_value("1.6")


def test_an_arrow_steps_from_a_formula_that_was_just_typed(page):
    box(page, "fish.h").evaluate(
        """box => {
          box.value = "pi/2";
          for (const key of ["Enter", "ArrowDown", "ArrowDown"]) box.dispatchEvent(new KeyboardEvent("keydown", {key}));
        }"""
    )
    expect(box(page, "fish.h")).to_have_value("1.37079632679")
    box(page, "fish.h").fill("2*")
    box(page, "fish.h").press("ArrowUp")
    expect(page.get_by_role("alert")).to_be_visible()
    expect(box(page, "fish.h")).to_have_value("2*")


def test_a_click_sketches_with_the_tried_value_also_after_the_handout(page):
    def assert_keeps_energy(k):
        name = page.locator("figure:has([role=application])[id*=orbit]").first.get_attribute("id")
        shown = Shown(page, name.removeprefix("fig-"))
        shown.click(1, 0)
        u, v = shown.curve.T
        assert k * u**2 + v**2 == pytest.approx(k * shown.start[0] ** 2, rel=0.02)
        assert u.min() < -0.9

    before = page.locator("[id*=orbit] [data-sketch]").first.get_attribute("data-sketch")
    enter(page, "swing.k", "2")
    expect(page.locator("[id*=orbit] [data-sketch]").first).not_to_have_attribute("data-sketch", before)
    assert_keeps_energy(2)
    switch(page, "Handout")
    enter(page, "swing.k", "3")
    expect(page.locator(".preview-control", has=box(page, "swing.k"))).to_contain_text("was 1")
    # Loaded as a handout, the page has never had the script that sketches.
    with page.expect_response(lambda response: response.url.endswith("/page")):
        page.reload()
    page.evaluate("window.isNeverReloaded = true")
    switch(page, "Key")
    assert_keeps_energy(3)


def test_the_keyboard_alone_will_do(page):
    for key in ("Tab", "ArrowRight"):
        page.keyboard.press(key)
    expect(page.locator("header")).to_contain_text("Answer key")
    for key in ["Tab"] * 3 + ["ArrowUp"] * 2 + ["Tab"] + ["ArrowRight"] * 3:
        page.keyboard.press(key)
    expect(box(page, "fish.h")).to_have_value("2.1")
    expect(page.locator("main")).to_contain_text("The larger is 7.")


@pytest.mark.long
@pytest.mark.parametrize(("edition", "width"), [("Report", 1500), ("Key", 320), ("Handout", 1100)])
def test_the_panel_fits_and_passes_axe_as_does_the_page_without_it(page, server, browser, edition, width):
    page.set_viewport_size({"width": width, "height": 700})
    page.get_by_label(edition, exact=True).check()
    expect(page.locator("body")).to_have_class(edition.lower())
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    expect(button(page, "Save")).to_be_in_viewport(ratio=1)
    text, panel = (page.locator(part).bounding_box() for part in ("main", "#preview-panel"))
    assert panel["x"] >= text["x"] + text["width"] or panel["y"] > 350
    assert_accessible(page)

    plain = browser.new_page(viewport=page.viewport_size)
    plain.goto(server.address + "page")
    assert_accessible(plain)
    plain.close()


@pytest.mark.long
def test_save_writes_the_value_but_not_over_an_edit_made_meanwhile(page, root):
    file = root / "report.yaml"
    edited = YAML.replace("title: Fish", "title: Cod")
    enter(page, "fish.h", "2.1")
    shows(page, "7")
    file.write_text(edited)
    expect(page.locator("header")).to_contain_text("Cod")
    shows(page, "7")
    assert json.loads((root / "out/results.json").read_text())["parameters"]["fish"]["h"] == 1.6

    button(page, "Save").click()
    expect(page.get_by_role("alert")).to_contain_text("report.yaml changed")
    assert file.read_text() == edited

    box(page, "fish.h").fill("2.4")
    button(page, "Save").click()
    expect(page.get_by_text("Saved fish.h = 2.4")).to_be_visible()
    shows(page, "6")
    assert file.read_text() == edited.replace("h: 1.6", "h: 2.4")
    assert json.loads((root / "out/results.json").read_text())["parameters"]["fish"]["h"] == 2.4

    file.write_text(YAML)
    expect(box(page, "fish.h")).to_have_value("1.6")


def test_only_our_own_page_may_set_or_save(server, root):
    front = server.request("/")
    given = json.loads(html.unescape(re.search(r'data-given="([^"]*)"', front.content.decode())[1]))
    ours = {"Origin": server.address.rstrip("/"), "X_Preview_Token": given["token"]}
    port = ours["Origin"].rpartition(":")[2]
    others = [
        {"X_Preview_Token": None},
        {"X_Preview_Token": "é" + given["token"][1:]},
        {"Origin": None},
        {"Origin": "null"},
        {"Origin": "http://other.example"},
        {"Host": f"other.example:{port}", "Origin": f"http://other.example:{port}"},
    ]
    move = json.dumps({"values": {"fish.h": "2"}})
    for path in ("/set", "/save"):
        assert {server.request(path, move, **ours | other).status for other in others} == {403}
    slips = ["[", '{"values": {"title": "2"}}', '{"values": {"fish.h": 2}}', '{"edition": "../key"}']
    assert {server.request("/set", body, **ours).status for body in slips} == {400}
    assert server.request("/save").status == 404
    assert server.json("/state")["tried"] == []
    assert server.request("/set", "{}", **ours).status == 200
    assert front.getheader("Content-Security-Policy") == "frame-ancestors 'none'"
    assert server.json("/status").keys() == {"turn", "page", "error"}


@pytest.mark.long
def test_a_bundled_project_offers_its_options_and_a_handout_leaves_no_answer_in_the_folder(browser, tmp_path):
    with watch(tmp_path, "homework", "--edition", "handout", "--set", "direct.b=7", "--out", "out") as server:
        page = browser.new_page()
        page.goto(server.address)
        expect(box(page, "direct.b")).to_have_value("7", timeout=60_000)
        enter(page, "direct.k", "2*pi")
        expect(page.locator(".preview-line")).to_have_text("--set direct.b=7 --set 'direct.k=2*pi'", timeout=60_000)
        expect(button(page, "Save")).to_have_count(0)
        enter(page, "series.k", "1/3 + 1/3 + 1/3")
        expect(page.locator(".preview-line")).to_contain_text("series.k", timeout=60_000)
        expect(box(page, "series.k")).to_be_in_viewport(ratio=0.99)
        page.close()
    assert not [path for path in (tmp_path / "out").glob("*") if path.name in (".cache", "results.json")]
