"""Sweeps whose measures have known formulas."""

import math
from pathlib import Path

import pytest
from support import visible

import report_builder as rb
from report_builder.kinds.runner import solve_and_check
from report_builder.kinds.shared.scans import probe
from report_builder.mathematics.solutions import trajectory
from report_builder.pipeline.cache import Cache

SHAPES = (Path(__file__).parent / "samples/sweep/report.yaml").read_text("utf-8")


def sweep(formula, settings="range: [0, 3], count: 7"):
    """The measure is `formula`, in which x is the parameter too."""
    return f"""
tasks:
  a: {{kind: sweep, equations: x' = 0, parameters: {{k: 77}}, parameter: k, start: k, span: [0, 1], {settings},
      measure: {{f: {{value: "{formula}", at: 1}}}}}}
"""


@pytest.mark.long
def test_the_resonant_frequency_is_located_to_eight_digits(computed):
    found = computed("""
tasks:
  a: {kind: sweep, equations: "y'' + 3y' + 16y = cos(w*t)", parameters: {w: 1}, parameter: w, range: [2, 6], count: 5,
      conditions: "y(0) = 0, y'(0) = 0", span: [0, 2], measure: {size: {amplitude: y}}}
""")["a"]
    sizes = [point["measures"]["size"]["value"] for point in found["points"]]
    assert sizes == pytest.approx([1 / math.hypot(16 - w**2, 3 * w) for w in range(2, 7)], rel=1e-8)
    assert found["highest"]["size"]["at"] == pytest.approx(math.sqrt(11.5), rel=1e-8)
    assert found["highest"]["size"]["value"] == pytest.approx(1 / math.sqrt(123.75), rel=1e-9)
    assert found["lowest"]["size"]["at"] == 6


@pytest.mark.long
@pytest.mark.parametrize(
    ("formula", "end", "shape", "at", "value"),
    [
        ("x*exp(-x/1.3)", "highest", "smooth", 1.3, 1.3 / math.e),
        ("x*exp(-x/0.1)", "highest", "smooth", 0.1, 0.1 / math.e),
        ("1 - (x - 2.9)^2", "highest", "smooth", 2.9, 1),
        ("1 - (x - 1.25)^2", "highest", "smooth", 1.25, 1),
        ("1/(0.0001 + (x - 1.2)^2)", "highest", "smooth", 1.2, 1e4),
        ("abs(x - 1.1)", "lowest", "sharp", 1.1, 0),
        ("x^2", "highest", "end", 3, 9),
        ("if(k < 1.7, x, 0)", "highest", "jump", 1.7, 1.7),
        ("1/(k - 1.7)", "lowest", "unbounded", 1.7, None),
        ("1/(k - 1.5)", "highest", "unbounded", 1.5, None),
        ("log(abs(k - 1.7))", "lowest", "unbounded", 1.7, None),
    ],
)
def test_each_shape_of_optimum(computed, formula, end, shape, at, value):
    best = computed(sweep(formula))["a"][end]["f"]
    assert (best["shape"], best["at"]) == (shape, pytest.approx(at, 1e-6))
    assert best["value"] == (value and pytest.approx(value, 1e-6))


@pytest.mark.long
@pytest.mark.parametrize(
    ("formula", "settings", "words"),
    [
        ("2 + x - k", "range: [0, 3]", "is 2 for every value of"),
        ("sin(6x)", "range: [0, 3]", "0.261799, 1.309 and 2.35619"),
        ("sin(6x)*exp(-x)", "range: [0, 3]", "has two lower peaks"),
        ("x + if(k < 1.23, 0, 2)", "range: [0, 3]", "jumps at k= 1.23."),
        ("x", "range: [0, 3], count: 40", "It shows 21 of the 40 values."),
        ("x", "range: [0.01, 100], scale: log, count: 5", "in equal ratios"),
    ],
)
def test_what_the_key_says(page, formula, settings, words):
    text = visible(page(sweep(formula, settings), edition="key"))
    assert words.replace(" ", "") in text.replace(" ", "")
    assert "=77" not in text.replace(" ", "")


def test_a_steep_rise_is_no_jump(computed):
    assert computed(sweep("tanh(200(x - 1.23))"))["a"]["jumps"] == {"f": []}


def test_a_list_keeps_its_order_and_is_not_searched_between(computed):
    found = computed(sweep("sin(x)", "values: [2, 0, 1]"))["a"]
    assert [point["value"] for point in found["points"]] == [2, 0, 1]
    assert found["highest"]["f"]["at"] == 2


@pytest.mark.long
def test_values_with_no_result_are_said_and_the_handout_holds_no_answer(page):
    key = visible(page(SHAPES, edition="key"))
    assert "the solution blows up too soon" in key
    assert "divides by zero" in key
    assert "without bound" in key
    assert "0.570796" in key
    assert "0.570796" not in visible(page(SHAPES, edition="handout"))


def test_a_longer_list_computes_and_checks_only_its_new_values(folder, tmp_path, monkeypatch):
    calls = []
    for name in ("trial", "verify_trial"):
        real = getattr(probe, name)
        monkeypatch.setattr(probe, name, lambda *given, real=real: calls.append(given[1]["x"]) or real(*given))
    for values in ("[1, 2]", "[1, 3, 2]"):
        task = rb.load(folder(sweep("x", f"values: {values}"))).tasks["a"]
        found = solve_and_check(task, Cache(tmp_path / "cache").memo)
    assert calls == [1, 1, 2, 2, 3, 3]
    assert "measures" in [check.name for check in found.checks]


def test_a_careless_integrator_fails_the_checks_that_a_point_keeps(computed, monkeypatch):
    march = trajectory._march
    monkeypatch.setattr(trajectory, "_march", lambda field, start, *rest: march(field, 1.001 * start, *rest))
    with pytest.raises(rb.CheckFailed):
        computed(sweep("x", "values: [1.0625]"))
    trajectory.integrate.cache_clear()


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ("range: [0, 1], values: [1]", "both a range and values"),
        ("count: 5", "no values to try"),
        ("values: [1, 1]", "given twice"),
        ("range: [0, 1], scale: log", "positive values"),
    ],
)
def test_bad_settings_are_refused(folder, settings, cause):
    with pytest.raises(rb.InputError, match=cause):
        rb.load(folder(sweep("x", settings)))
