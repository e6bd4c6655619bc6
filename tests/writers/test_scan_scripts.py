"""The scripts of sweeps and searches, run, against values worked by hand."""

import math

import pytest
from script_runs import script_numbers

import report_builder as rb

PROJECT = """
tasks:
  peak: {kind: sweep, equations: x' = -k*x, parameters: {k: 9}, parameter: k, range: [0, 2], count: 3, start: k,
         span: [0, 0.8], measure: {left: {value: x, at: 0.8}}}
  dose: {kind: solve_for, equations: x' = -x + 2 delta(t - k), parameters: {k: 9}, parameter: k, range: [0.1, 0.9],
         count: 3, start: 0, span: [0, 1], measure: {left: {value: x, at: 1}}, equals: 1}
  loan: {kind: solve_for, equations: A' = 0.05A - 12p, populations: true, parameters: {p: 9}, parameter: p,
         range: [3000, 6000], count: 3, start: 750000, span: [0, 30],
         measure: {owed: {value: A, at: 30}, interest: {integral: 0.05A}}, equals: {owed: 0}}
"""


@pytest.fixture(scope="module")
def code(tmp_path_factory):
    root = tmp_path_factory.mktemp("scans")
    (root / "report.yaml").write_text(PROJECT)
    rb.build(rb.load(root), root / "out", formats=["html"])
    return root / "out/code"


@pytest.mark.long
@pytest.mark.parametrize("suffix", ["py", "m"])
def test_the_scripts_find_the_peak_and_the_parameters(code, suffix):
    table = [k * math.exp(-0.8 * k) for k in range(3)]
    assert script_numbers(code, "task_peak", suffix) == pytest.approx([*table, 1.25, 1.25 / math.e], rel=1e-5)
    assert script_numbers(code, "task_dose", suffix) == pytest.approx([1 - math.log(2), 1], rel=1e-6)
    assert script_numbers(code, "task_loan", suffix) == pytest.approx([4022.5529, 0, 698119.03], rel=1e-6, abs=0.01)
