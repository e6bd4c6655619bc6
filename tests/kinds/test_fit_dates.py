import re
import subprocess
import sys
from datetime import date, timedelta

import pytest
from support import visible

import report_builder as rb

PROJECT = """
time: {unit: %s}
tasks:
  growth: {kind: fit, equations: "n' = r*n", parameters: {r: 0.2}, data: counts.csv, time: 1, columns: {n: 2}}
"""
# 100 exp(0.1 t), rounded.
COUNTS = [100, 111, 122, 135, 149, 165, 182, 201]


def counts(form):
    rows = [f"{date(2021, 3, 28) + timedelta(days):{form}},{count}" for days, count in enumerate(COUNTS)]
    return {"counts.csv": "\n".join(["t,n", *rows])}


@pytest.mark.parametrize(
    ("form", "unit", "rate"), [("%Y-%m-%d", "days", 0.1), ("%Y%m%d", "null", 0.1), ("%d.%m.%Y", "weeks", 0.7)]
)
def test_the_rate_is_per_unit_of_the_project(computed, form, unit, rate):
    found = computed(PROJECT % unit, files=counts(form))["growth"]
    assert found["parameters"]["r"] == pytest.approx(rate, rel=0.01)


def test_key_handout_and_script_count_time_alike(folder):
    root = folder(PROJECT % "weeks", files=counts("%Y%m%d"))
    out = root / "out"
    rb.build(rb.load(root), out, editions=["key", "handout"], formats=["html"])
    for edition in ("key", "handout"):
        text = visible((out / f"{edition}.html").read_text("utf-8"))
        assert re.search(r"is measured in weeks, and .* is 28 March 2021\.", text)
        assert re.search(r"20210329\s*0\.142857\s*111", text)
    [script] = out.rglob("*growth.py")
    assert "weeks since 28 March 2021" in script.read_text("utf-8")
    call = [sys.executable, "-c", f"import matplotlib; matplotlib.use('Agg'); exec(open({str(script)!r}).read())"]
    printed = subprocess.run(call, capture_output=True, text=True, check=True).stdout
    assert float(printed.split()[1]) == pytest.approx(0.7, rel=0.01)
