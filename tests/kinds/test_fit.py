"""Least-squares fits, against regression, exact data and published figures."""

import math

import numpy as np
import pytest
from scipy.stats import linregress
from support import visible, yaml_for

import report_builder as rb
from report_builder.kinds.fit.misfit import Signs
from report_builder.kinds.runner import solve_and_check
from report_builder.pipeline.cache import Cache
from report_builder.project.files import CONTENT

FIT = "fit, data: data.csv, time: t, columns: {x: x}"


def table(times, values):
    return {"data.csv": "t,x\n" + "".join(f"{t},{x}\n" for t, x in zip(times, values, strict=True))}


def test_a_straight_line_gets_the_estimates_and_errors_of_linear_regression(computed):
    times, values = range(8), [1.1, 2.9, 5.2, 6.8, 9.3, 10.7, 13.2, 14.9]
    found, line = computed(yaml_for("x: a", FIT, a=1), files=table(times, values))["a"], linregress(times, values)
    assert (found["parameters"]["a"], found["start"]["x"]) == pytest.approx((line.slope, line.intercept))
    assert found["standard_errors"] == pytest.approx({"a": line.stderr, "x": line.intercept_stderr}, rel=1e-5)


@pytest.mark.parametrize("options", ["loss: raw, fit_start: false", "loss: log, fit_start: true"])
def test_exact_data_give_their_parameters_back_from_a_poor_guess(computed, options):
    values = [50 / (1 + 24 * math.exp(-0.7 * t)) for t in range(12)]
    found = computed(yaml_for("x: r x(1 - x/K)", f"{FIT}, {options}", r=5, K=2), files=table(range(12), values))["a"]
    assert (found["parameters"], found["sse"]) == (pytest.approx({"r": 0.7, "K": 50}), pytest.approx(0, abs=1e-9))


def test_parameters_that_cannot_be_told_apart_get_no_standard_errors(computed):
    values = np.exp(0.3 * np.arange(8)).round(1)
    found = computed(yaml_for("x: a b x", FIT, a=1, b=1), files=table(range(8), values))["a"]
    assert found["standard_errors"] is None


@pytest.mark.long
@pytest.mark.parametrize(
    ("loss", "expected"),
    [("raw", [0.481199, 0.024832, 0.926018, 0.027533]), ("log", [0.540159, 0.027165, 0.796386, 0.023695])],
)
def test_published_fits_to_the_pelt_record(computed, loss, expected):
    # The published figures are for the copy of the record that has 8.6 lynx in 1920.
    record = (CONTENT / "rabbits-and-wolves/data/pelts.csv").read_text().replace("24.7,8.1", "24.7,8.6")
    task = f"fit, data: data.csv, time: Year, columns: {{x: Hare, y: Lynx}}, loss: {loss}, fit_start: true"
    text = yaml_for("x: a x - d x y; y: -b y + g x y", task, a=1, d=0.1, b=1, g=0.1)
    found = computed(text, files={"data.csv": record})["a"]
    assert list(found["parameters"].values()) == pytest.approx(expected, abs=2e-6)
    assert loss == "log" or found["sse"] == pytest.approx(594.745, abs=1e-3)


@pytest.mark.parametrize(
    ("values", "persist"), [([t**2 for t in range(20)], "True"), ([t + (-1) ** t for t in range(20)], "False")]
)
def test_a_line_through_a_parabola_leaves_runs_of_residuals(worded, values, persist):
    assert worded(yaml_for("x: a", FIT, a=1), "tasks.a.residuals_persist", files=table(range(20), values)) == [persist]


def test_a_fit_worse_than_the_mean_explains_nothing(worded):
    # Held to start at 9, the best line has slope -3, and misses by far more than the data vary.
    text = yaml_for("x: a", f"{FIT}, start: {{x: 9}}", a=1)
    found = worded(
        text,
        "tasks.a.explained_shares.x",
        "tasks.a.fitted_starts | length",
        "tasks.a.largest_shift({'a': -4.5})",
        files=table(range(5), [1, 0, 0, 0, 0]),
    )
    assert found == ["0", "0", "0.5"]


@pytest.mark.parametrize("count", [5, 67])
def test_the_printed_table_holds_every_digit_of_every_row(page, count):
    values = [2557628654 + 70000001 * t for t in range(count)]
    prose = "::: question\n{{ show.data_table(tasks.a) }}\n:::"
    text = visible(page(yaml_for("x: a", FIT, a=1), prose, table(range(count), values), edition="handout"))
    assert all(f" {t} {value}" in text for t, value in enumerate(values))


@pytest.mark.parametrize("size", [1.16e10, 1.16e-7])
def test_a_fit_finds_its_own_scale(computed, size):
    years = range(1950, 2011, 10)
    values = [f"{size / (1 + 3.64 * math.exp(-0.028 * (year - 1950))):.4g}" for year in years]
    found = computed(yaml_for("x: r x(1 - x/K)", FIT, r=1, K=10), files=table(years, values))["a"]
    assert found["parameters"] == pytest.approx({"r": 0.028, "K": size}, rel=5e-3)


def test_growth_that_never_slows_gives_no_carrying_capacity(folder):
    values = [math.exp(0.3 * t) for t in range(12)]
    root = folder(yaml_for("x: r x(1 - x/K)", FIT, r=1, K=10), files=table(range(12), values))
    task = rb.load(root).tasks["a"]
    found = solve_and_check(task, Cache().memo)
    assert found.published()["parameters"] == {"r": pytest.approx(0.3), "K": None}
    assert found.unanswered(task) == ["K is not determined by the data"]


def test_a_parameter_that_is_zero_is_determined(computed):
    values = [70 * math.exp(-t / 4) for t in range(12)]
    found = computed(yaml_for("x: -k(x - A)", FIT, k=1, A=1), files=table(range(12), values))["a"]
    assert (found["parameters"], found["undetermined"]) == (pytest.approx({"k": 0.25, "A": 0}, abs=1e-7), [])


@pytest.mark.parametrize(("option", "said"), [("true", "to be fitted too"), ("false", "Hold x(0)=1.25 fixed")])
def test_the_handout_gives_the_data_and_says_whether_the_start_is_fitted(page, option, said):
    text = yaml_for("x: a", f"{FIT}, fit_start: {option}", a=1)
    handout = visible(page(text, files=table(range(4), [1.25, 2.5, 3.125, 4.75]), edition="handout"))
    assert said in handout
    assert "2 3.125" in handout


def test_the_rounding_error_of_an_exact_fit_is_not_printed_as_an_estimate(page):
    values = [70 * math.exp(-t / 4) for t in range(12)]
    text = visible(page(yaml_for("x: -k(x - A)", FIT, k=1, A=1), files=table(range(12), values), edition="key"))
    assert "k=0.25, A=0 and x(0)=70, with a sum of squares of practically zero" in text


def test_exponential_growth_is_judged_a_poor_fit_to_the_census(page):
    files = table(range(0, 161, 20), [3.9, 7.2, 12.9, 23.2, 38.6, 63, 92, 123, 151])
    text = visible(page(yaml_for("x: r x", FIT, r=0.03), "{{ show.answer(tasks.a) }}", files))
    assert "x(0)=10.5 for an observed 3.9, so the fit is poor there" in text
    assert "suggests a systematic misfit" in text


def test_the_question_asks_for_what_the_answer_gives_and_the_rubric_grades(page):
    values = [1.1, 2.9, 5.2, 6.8, 9.3, 10.7, 13.2, 14.9]
    text = visible(page(yaml_for("x: a", FIT, a=1), files=table(range(8), values), edition="key"))
    assert "Say how closely the model fits, and whether the residuals show a pattern." in text
    assert "The share of the variance explained is" in text
    assert "shows no clear pattern" in text
    assert "says how close the fit is and whether they show a pattern" in text


def test_signs_are_called_bunched_only_in_an_order_that_noise_seldom_gives():
    # Of the 126 orders of five plus and four minus signs, 33 have at most four runs, and 9 at most three.
    usual, unusual = (Signs(variable="x", symbols=symbols) for symbols in ("--++--+++", "--+++++--"))
    assert (usual.chance, unusual.chance) == pytest.approx((33 / 126, 9 / 126))
    assert (usual.are_bunched, unusual.are_bunched) == (False, True)


@pytest.mark.parametrize(("unit", "rate"), [("min", 1), ("s", 1 / 60)])
def test_stopwatch_times_under_a_heading_in_minutes_or_seconds_are_not_hours(computed, unit, rate):
    rows = "".join(f"{half // 2}:{30 * (half % 2):02},{100 * math.exp(-half / 2)}\n" for half in range(5))
    project = f"""
models: {{m: {{equations: y' = -k*y, parameters: {{k: 0.1}}, time: {{unit: {unit}}}}}}}
tasks: {{a: {{kind: fit, data: d.csv, time: 1, columns: {{y: y}}}}}}
"""
    assert computed(project, files={"d.csv": f"Time ({unit}),y\n{rows}"})["a"]["parameters"]["k"] == pytest.approx(rate)
