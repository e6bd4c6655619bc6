"""Tables as spreadsheets leave them, and first guesses that point the wrong way."""

import math
import re

import numpy as np
import pytest
from support import visible

import report_builder as rb
from report_builder.kinds.fit.rounding import as_printed

PROJECT = """
time: {unit: hours}
tasks:
  decay: {kind: fit, equations: "y' = %s", parameters: {k: 0.2}, data: data.csv, time: 1, columns: {y: 2}%s}
"""
DECAY = PROJECT % ("-k*y", "")
HOURS = [0, 2, 5, 9, 14, 20]
COMPUTED = [5000 * math.exp(-0.1 * hour) for hour in HOURS]
# The same values, the last two of which were dated a year too early.
MISDATED = ([0, 6, 351, 353, 356, 360], [1232.98, 676.68, 5000, 4093.65, 3032.65, 2032.85])


def table(times, values, heading="When"):
    return {"data.csv": f"{heading},Y\n" + "".join(f"{t},{y}\n" for t, y in zip(times, values, strict=True))}


def page(root, edition):
    rb.build(rb.load(root), root / "out", editions=[edition], formats=["html"])
    return visible((root / f"out/{edition}.html").read_text("utf-8"))


def test_minutes_in_the_heading_give_a_rate_per_hour(computed):
    found = computed(DECAY, files=table([60 * hour for hour in HOURS], COMPUTED, "When (min)"))["decay"]
    assert found["parameters"]["k"] == pytest.approx(0.1)


def test_the_best_fit_may_have_the_other_sign(computed):
    times, values = map(np.array, MISDATED)
    rates = np.linspace(-0.01, 0.01, 20001)
    curves = np.exp(-np.outer(rates, times))
    sums = values @ values - (curves @ values) ** 2 / (curves**2).sum(axis=1)
    found = computed(DECAY, files=table(*MISDATED))["decay"]
    assert found["parameters"]["k"] == pytest.approx(rates[sums.argmin()], abs=1e-6)
    assert found["sse"] == pytest.approx(sums.min())


def test_a_model_that_cannot_reach_the_data_does_not_blame_them(folder):
    key = page(folder(PROJECT % ("-(1 + k^2)*y", ""), files=table([0, 100, 200, 300], [5, 6, 7, 8])), "key")
    assert "No good fit was found" in key and "fit as well" not in key


def test_a_handout_rounds_computed_values_and_says_that_times_are_converted(folder):
    files = table([60 * hour for hour in HOURS], COMPUTED, "When (min)")
    handout = page(folder(PROJECT % ("-k*y", ", fit_start: false"), files=files), "handout")
    assert "4093.654" in handout and not re.search(r"\.\d{5}", handout)
    assert "The times in the data are converted" in handout


@pytest.mark.parametrize(
    ("column", "printed"),
    [
        ([1.23456789, None, 0], [1.23456789, None, 0]),
        ([1 / 3, None, 0, -2e-9 / 3], [0.3333333, None, 0, -6.666667e-10]),
        ([8_000_000_123, 1_000_000_001], [8_000_000_123, 1_000_000_001]),
        ([1000 + 1 / 3, 1002], [1000.333333, 1002]),
    ],
)
def test_the_digits_of_a_printed_column(column, printed):
    assert as_printed(column) == printed
