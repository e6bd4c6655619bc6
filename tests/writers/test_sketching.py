"""Drawing the solution through a point of a figure, in Chromium."""

import re
from dataclasses import replace

import numpy as np
import pytest
from axe_playwright_python.sync_playwright import Axe
from sketching import Shown
from support import model

import report_builder as rb
from report_builder.mathematics.solutions.trajectory import integrate
from report_builder.model.expressions.tree import Node, name
from report_builder.plotting.painter import draw
from report_builder.plotting.plot import Line, Panel, Plot, Sketch
from report_builder.writers.html.sketches import sketch_of

# In points: less than half the width of a sketched line.
CLOSE = 0.4
PHONE = {"width": 360, "height": 740}
MARKUP = '</script><img src=x onerror=alert(1)> "a" & b'
PROJECT = f"""
models:
  prey: {{equations: {{x: -a x + 1.1x y, y: 2.5y - 1.4x y}}, parameters: {{a: 1.5}}}}
  slow: {{equations: {{y: -y}}, title: '{MARKUP}'}}
  fast: {{equations: {{y: -3y}}}}
  fish: {{equations: {{x: r x}}, parameters: {{r: 2}}}}
  herd: {{equations: {{x: x (1 - x) - 0.5}}, populations: true}}
tasks:
  lap: {{kind: phase_portrait, model: prey, parameters: {{a: 1}}, window: [0, 4]}}
  swing: {{kind: nullclines, equations: "y'' = -sin(y)", window: {{y: [-4, 4], y': [-3, 3]}}}}
  spring: {{kind: simulate, equations: "y'' + c y' + y = 0", parameters: {{c: 1}}, vary: {{c: [0.5, 1]}},
           starts: [[2, 0]], span: [0, 9]}}
  relax: {{kind: simulate, equations: {{x: 100 (y - x^3/3 + x), y: -x}}, starts: [[2, 1]], span: [0, 2]}}
  steps: {{kind: euler, model: prey, starts: [[1, 1]], span: [0, 3], steps: [0.05], animate: 9}}
  lone: {{kind: euler, model: fast, starts: [1], span: [0, 2], steps: [0.2]}}
  both: {{kind: compare, models: [slow, fast], start: 1, span: [0, 2]}}
  fitted: {{kind: fit, model: fish, data: counts.csv, time: t, columns: {{x: x}}}}
  solved: {{kind: closed_form, equations: "y' = t - y", conditions: ["y(0) = 2"], span: [0, 3]}}
  riccati: {{kind: direction_field, equations: "y' = y^2 - t", span: [-2, 6], window: [-3, 3]}}
  pulses: {{kind: direction_field, equations: "y' = 900 (mod(t, 2) < 0.001) - y", span: [-3, 5], window: [-1, 3],
           starts: [1]}}
  kick: {{kind: direction_field, equations: "y' = -y + 2 delta(t - 2)", span: [0, 5], window: [-1, 4]}}
  stiff: {{kind: direction_field, equations: "y' = -1e7 (y - cos(t))", span: [0, 6], window: [-2, 2]}}
  tank: {{kind: direction_field, equations: "y' = -sqrt(y)", span: [0, 5], window: [-1, 3]}}
  circle: {{kind: direction_field, equations: "y' = -t/y", span: [-3, 3], window: [-3, 3]}}
  cusp: {{kind: direction_field, equations: "y' = 1/y^2", span: [-3, 3], window: [-3, 3]}}
  rays: {{kind: direction_field, equations: "x y' = y", time: x, span: [-3, 3], window: [-3, 3]}}
  edge: {{kind: direction_field, equations: "y' = sqrt(1 - t)", span: [-1, 3], window: [-3, 3]}}
  relay: {{kind: direction_field, equations: "y' = t/9 - sign(y)", span: [0, 4], window: [-2, 2]}}
  back: {{kind: direction_field, equations: "y' = -t y (1 - y)", span: [-10, 10], window: [-1, 2]}}
  hunted: {{kind: direction_field, model: herd, span: [0, 6], window: [-1, 2]}}
  forced: {{kind: simulate, equations: {{x: y, y: cos(2t) - x}}, starts: [[1, 0]], span: [0, 3]}}
  three: {{kind: simulate, equations: {{x: y, y: -x, z: -z}}, starts: [[1, 0, 1]], span: [0, 3]}}
  squared: {{kind: simulate, model: fast, starts: [1], span: [0, 1], plot: [y^2]}}
"""
DECAY = """
tasks:
  a: {kind: simulate, equations: y' = -k y, parameters: {k: 1}, vary: {k: [1, 2]}, starts: [1], span: [0, 2]}
"""
COUNTS = "t,x\n0,1\n1,1.6487\n2,2.7183\n3,4.4817\n"


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    root = tmp_path_factory.mktemp("sketching")
    (root / "report.yaml").write_text(PROJECT, "utf-8")
    (root / "counts.csv").write_text(COUNTS, "utf-8")
    rb.build(rb.load(root), root / "out", formats=["html"])
    return root / "out"


@pytest.fixture(scope="module")
def report(browser, built):
    tab = browser.new_page(viewport={"width": 1000, "height": 900})
    tab.goto((built / "report.html").as_uri())
    yield tab
    tab.close()


@pytest.fixture
def tab(report):
    """The report, which must raise no error and ask for nothing, with its sketches cleared afterwards."""
    faults = []

    def note(fault):
        faults.append(fault)

    for event in ("pageerror", "request", "dialog"):
        report.on(event, note)
    yield report
    report.evaluate("document.querySelectorAll('.sketch-marks').forEach((marks) => marks.replaceChildren())")
    for event in ("pageerror", "request", "dialog"):
        report.remove_listener(event, note)
    assert faults == []


def run_from(system, start, span):
    run = integrate(system, tuple(start), span)
    steps = np.interp(np.arange(0, len(run.knots) - 1, 0.1), np.arange(len(run.knots)), run.knots)
    times = np.union1d(np.union1d(steps, run.knots), np.linspace(span[0], run.end_time, 1000))
    return times[times <= run.end_time], run.at(times[times <= run.end_time])


def solved(equations, start, before, after):
    """Our solver's curve through `start`, for that much time before and after. Backwards it solves in -t."""
    system = model(equations)
    mirrored = {"t": Node("neg", (name("t"),))}
    reverse = replace(system, rates=tuple(Node("neg", (r.replace(mirrored),)) for r in system.rates), equations=())
    time, state = (start[0], start[1:]) if len(system.variables) == 1 else (0, start)
    later, ahead = run_from(system, state, (time, time + after))
    earlier, behind = run_from(reverse, state, (-time, before - time))
    return np.vstack([np.append(-earlier[::-1], later), np.hstack([behind[:, ::-1], ahead])]).T[:, -2:]


def assert_is(shown, truth):
    """Nothing is drawn beside the true curve, and none of it is missing."""
    assert shown.gap(shown.curve, truth) < CLOSE
    assert shown.gap(truth, shown.curve) < CLOSE


@pytest.mark.long
@pytest.mark.parametrize(
    ("figure", "equations", "click", "before", "after", "words"),
    [
        ("lap-plane", "x: -x + 1.1x y; y: 2.5y - 1.4x y", (1, 1.5), 5, 5, "comes back to its start"),
        ("lap-plane", "x: -x + 1.1x y; y: 2.5y - 1.4x y", (0.3, 1), 9, 9, "comes back to its start"),
        ("swing-plane", "x: y; y: -sin(x)", (1, 2.4), 9, 9, "Forwards it finally leaves the window at y = 4.2"),
        ("spring-orbits", "x: y; y: -x - y/2", (1, -0.5), 20, 40, "slows to a halt near y = 0, y' = 0"),
        ("relax-orbits", "x: 100 (y - x^3/3 + x); y: -x", (1.5, 0.8), 0.2, 4, "looks like a closed orbit"),
        ("steps-plane", "x: -1.5x + 1.1x y; y: 2.5y - 1.4x y", (2, 2), 4, 4, "comes back"),
        ("steps-animation", "x: -1.5x + 1.1x y; y: 2.5y - 1.4x y", (2, 2), 4, 4, "comes back"),
        ("lone-solutions", "y: -3y", (0.5, 0.5), 1, 2, "leaves the window at t = 2"),
        ("fitted-fit", "x: x/2", (1, 3), 2, 3, "leaves"),
        ("solved-curves", "y: t - y", (1, 1.5), 2, 3, "leaves"),
        ("riccati-field", "y: y^2 - t", (0, 1), 3, 7, "leaves the window at t = 0.7"),
        ("riccati-field", "y: y^2 - t", (2, -1), 5, 5, "leaves the window at t = 6"),
        ("kick-field", "y: -y + 2 delta(t - 2)", (1, 1), 2, 5, "leaves"),
        ("kick-field", "y: -y + 2 delta(t - 2)", (3, 1), 4, 3, "leaves"),
        ("stiff-field", "y: -1e7 (y - cos(t))", (1, 1.5), 1e-6, 6, "leaves the window at t = 6, y = 0.96"),
        ("tank-field", "y: -sqrt(y)", (1, 1), 2, 5, "leaves the window at t = 5, y = 0."),
    ],
)
def test_a_click_draws_the_solvers_curve(tab, figure, equations, click, before, after, words):
    shown = Shown(tab, figure)
    shown.click(*click)
    assert np.abs(shown.points(shown.start) - shown.points(click)).max() < 1
    assert_is(shown, solved(equations, shown.start, before, after))
    assert words in shown.said


@pytest.mark.parametrize("panel", [0, 1])
def test_each_panel_has_its_own_scales_and_no_short_pulse_is_missed(tab, panel):
    shown = Shown(tab, "pulses-field", panel)
    shown.pad.click()
    assert_is(shown, solved("y: 900 (mod(t, 2) < 0.001) - y", shown.start, 8, 8))


@pytest.mark.parametrize(
    ("figure", "click", "end", "words"),
    [
        ("circle-field", (0, 2), (2, 0), "too large to follow"),
        ("cusp-field", (0, -1), (1 / 3, 0), "too large to follow"),
        ("rays-field", (-2, 1), (0, 0), "beside points where the equation has no value"),
        ("edge-field", (0, 0), (1, 2 / 3), "beside points where the equation has no value"),
        ("relay-field", (0.1, 1), (9 - np.sqrt(8.9**2 - 18), 0), "switches back and forth"),
        ("hunted-field", (1, 1), (1 + np.pi, 0), "cannot be negative"),
    ],
)
def test_a_curve_ends_where_its_solution_does_and_says_why(tab, figure, click, end, words):
    shown = Shown(tab, figure)
    shown.click(*click)
    # A click is rounded to a pixel, which moves the end a little.
    assert np.abs(shown.points(shown.curve[-1]) - shown.points(end)).max() < 2
    assert words in shown.said.partition("Backwards")[0]


def test_no_curve_starts_from_a_negative_population(tab):
    shown = Shown(tab, "hunted-field")
    shown.click(1, 0.5)
    drawn = shown.curves.count()
    shown.pad.focus()
    for key in ["ArrowDown"] * 60 + ["Shift+ArrowDown"] * 10 + ["Enter"]:
        tab.keyboard.press(key)
    assert "Nothing is drawn" in shown.said
    assert "x = -" in shown.said
    assert shown.curves.count() == drawn


def test_a_curve_that_rounding_would_decide_is_cut_short(tab):
    """This one comes within 1e-21 of y = 1, and falls from it again near t = 9.8."""
    shown = Shown(tab, "back-field")
    shown.click(-9.8, 0.5)
    assert 0 < shown.curve[-1][0] < 9
    assert "Forwards it is cut off" in shown.said


def test_a_separatrix_is_not_continued_past_its_saddle(tab):
    shown = Shown(tab, "swing-plane")
    shown.click(0, 0)
    for key in ["ArrowUp"] * 10 + ["ArrowRight", "ArrowLeft", "Enter"]:
        tab.keyboard.press(key)
    assert shown.start == [0, 2]
    assert shown.curve[[0, -1]] == pytest.approx(np.array([[-np.pi, 0], [np.pi, 0]]), abs=0.03)
    assert shown.curve[:, 1].min() > -0.03


def test_nothing_is_drawn_where_the_equation_has_no_value_or_outside_the_axes(tab):
    shown = Shown(tab, "tank-field")
    shown.click(2, -0.5)
    assert "has no value" in shown.said
    shown.click(-0.3, 1)
    assert shown.curves.count() == 0


@pytest.mark.parametrize(
    ("figure", "choices", "equations", "click"),
    [
        ("both-curves", [MARKUP, "fast"], "y: -3y", (0.5, 0.5)),
        ("spring-orbits", ["c = 0.5", "c = 1"], "x: y; y: -x - y", (1, -0.5)),
    ],
)
def test_a_figure_of_several_equations_offers_each(tab, figure, choices, equations, click):
    shown = Shown(tab, figure)
    assert shown.figure.locator("option").all_text_contents() == choices
    shown.click(*click)
    assert shown.said.startswith(f"Sketch for {choices[0]} through")
    shown.figure.get_by_role("combobox").select_option(index=1)
    assert shown.curves.count() == 0
    shown.click(*click)
    assert_is(shown, solved(equations, shown.start, 3, 20))
    shown.figure.get_by_role("combobox").select_option(index=0)


def test_the_keyboard_moves_a_cursor_draws_and_clears(tab):
    shown = Shown(tab, "riccati-field")
    shown.click(2, 0)
    tab.keyboard.press("Escape")
    tab.keyboard.press("Shift+Tab")
    tab.keyboard.press("Tab")
    scrolled = tab.evaluate("scrollY")
    for key in ("ArrowLeft", "ArrowDown", "ArrowDown", "Shift+ArrowDown"):
        tab.keyboard.press(key)
    assert shown.said == "t = 1.8, y = -0.42"
    box = shown.pad.locator(".sketch-cursor").bounding_box()
    middle = [box["x"] + box["width"] / 2, box["y"] + box["height"] / 2]
    assert shown.values_at(middle) == pytest.approx([1.8, -0.42], abs=0.01)

    tab.keyboard.press("Enter")
    assert shown.start == [1.8, -0.42]
    assert_is(shown, solved("y: y^2 - t", shown.start, 4, 5))
    for _ in range(20):
        tab.keyboard.press("ArrowDown")
    assert shown.said == "t = 1.8, y = -3" and tab.evaluate("scrollY") == scrolled
    tab.keyboard.press("Escape")
    assert (shown.curves.count(), shown.said) == (0, "Cleared.")


@pytest.mark.long
def test_sketches_are_labelled_on_screen_and_paper_until_they_are_cleared(tab):
    shown = Shown(tab, "riccati-field")
    label = shown.figure.get_by_text("curves are sketches")
    assert not label.is_visible()
    shown.click(0, 1)
    shown.click(0, 0)
    assert shown.curves.count() == 2 and label.is_visible()
    tab.emulate_media(media="print")
    on_paper = tab.locator("main").inner_text()
    tab.emulate_media(media="screen")
    assert on_paper.count("curves are sketches") == 1
    assert not re.search("Click or tap|Clear|Sketch through|Sketch for|Arrows move", on_paper)
    shown.figure.get_by_role("button", name="Clear").click()
    assert shown.curves.count() == 0 and not label.is_visible()


def test_a_figure_may_be_replaced_and_the_script_run_again(tab):
    tab.add_script_tag(content=re.search(r"// Draws the solution.*", tab.locator("script").text_content(), re.S)[0])
    shown = Shown(tab, "circle-field")
    shown.figure.evaluate("figure => figure.outerHTML += ''")
    shown.click(0, 1)
    assert shown.curves.count() == 1


@pytest.mark.long
def test_the_key_takes_a_tap_on_a_phone_and_passes_axe(browser, page):
    html = page(DECAY, edition="key")
    phone = browser.new_page(viewport=PHONE, has_touch=True)
    phone.set_content(html)
    shown = Shown(phone, "a-curves")
    phone.touchscreen.tap(*shown.on_screen((1, 0.5)))
    assert shown.start == pytest.approx([1, 0.5], abs=0.02)
    assert_is(shown, solved("y: -y", shown.start, 2, 2))
    assert phone.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    results = Axe().run(phone)
    phone.close()
    assert results.violations_count == 0, results.generate_report()


def test_no_sketch_is_offered_where_a_point_is_not_a_whole_start(tab):
    figures = tab.locator("figure:not(:has(.sketch-pad))").all()
    plain = {figure.get_attribute("id").removeprefix("fig-") for figure in figures}
    assert {"forced-orbits", "three-space", "squared-curves", "spring-curves", "lone-errors"} <= plain
    assert {"fitted-residuals", "steps-solutions"} <= plain


def test_no_sketch_is_offered_on_a_logarithmic_axis():
    sketch = Sketch(models={"": model("y: y")})
    panel = Panel(x_label="t", y_label="y", lines=[Line(x=[0, 1], y=[1, 100])], log_y=True, sketch=sketch)
    plot = Plot(panels=[panel])
    assert sketch_of(plot, draw(plot)) is None


@pytest.mark.long
def test_a_handout_carries_none_of_it(page):
    assert not re.search("<script|sketch-|sketchable", page(DECAY, edition="handout"))
