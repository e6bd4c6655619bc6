"""What a key says of a fit that misses by very little."""

import math
import re

import pytest
from support import visible

import report_builder as rb


def key(folder, values):
    rows = "".join(f"{time},{value}\n" for time, value in enumerate(values))
    task = """{kind: fit, equations: "N' = r*N", parameters: {r: 0.2}, data: d.csv, time: t, columns: {N: N}}"""
    root = folder(f"tasks:\n  a: {task}", files={"d.csv": "t,N\n" + rows})
    rb.build(rb.load(root), root / "out", editions=["key"], formats=["html"])
    return visible((root / "out/key.html").read_text("utf-8"))


def test_the_rounding_of_the_data_is_not_blamed_on_the_solver(folder):
    text = key(folder, [round(1e7 * math.exp(0.3 * time)) for time in range(6)])
    assert "too small to tell from rounding" in text
    assert "error of the numerical solution" not in text


def test_the_largest_miss_can_be_worked_out_from_the_printed_values(folder):
    text = key(folder, [round(1000 * math.exp(0.3 * time)) for time in range(6)])
    found = re.search(r"miss is ([\d.]+)%: the model gives \S+=([\d.]+) for an observed (\d+)", text)
    percent, fitted, observed = map(float, found.groups())
    assert 100 * abs(fitted / observed - 1) == pytest.approx(percent, rel=0.1)
