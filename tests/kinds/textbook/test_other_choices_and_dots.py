"""Grading notes accept every right choice of vectors, and promise no term that a series lacks."""

import re

import pytest
from support import visible


@pytest.mark.parametrize(
    ("problem", "phrases"),
    [
        ("[x' = y + z, y' = x + z, z' = x + y]", ["any basis of the eigenspace", "any two independent", "meaning of"]),
        (
            "[x' = x - y, y' = x + 3y], conditions: [x(0) = 1, y(0) = 2]",
            ["may also differ by any multiple of it", "the values of the constants, but not the solution"],
        ),
        ("[x' = y, y' = z, z' = 0]", ["any other chain serves"]),
        ("[x' = x + y, y' = y, z' = z]", ["any chains of the same lengths"]),
        ("[x' = y, y' = -x]", ["real or complex multiple of an eigenvector serves, and changes only"]),
    ],
)
def test_the_note_on_other_eigenvectors_fits_the_eigenspaces(page, problem, phrases):
    text = visible(page(f"tasks: {{a: {{kind: closed_form, equations: {problem}}}}}", edition="key"))
    assert [phrase for phrase in phrases if phrase not in text] == []


@pytest.mark.parametrize(
    ("equation", "conditions", "has_dots"),
    [
        # With the sign lost, a(n + 2) still has the factor n - 4.
        ("y'' - 2x*y' + 8y = 0", "y(0) = 3, y'(0) = 0", False),
        # Here the factor is n - 12, so there is a seventh term, which is not shown.
        ("y'' - 2x*y' + 24y = 0", "y(0) = 3, y'(0) = 0", True),
        # The solution is x^2 + 1, but with the sign lost a(2) = 2 and a(4) = 1/4.
        ("y'' + y = x^2 + 3", "y(0) = 1, y'(0) = 0", True),
        ("y'' = 6x", "y(0) = 1, y'(0) = 0", False),
        ("y' = y^2", "y(0) = 1", True),
    ],
)
def test_a_slip_has_dots_only_if_its_series_goes_on(page, equation, conditions, has_dots):
    task = f"kind: closed_form, method: series, equations: {equation}, conditions: [{conditions}]"
    text = visible(page(f"time: x\ntasks: {{a: {{{task}}}}}", edition="key"))
    (note,) = re.findall(r"(?:A lost sign|Leaving out the factorials)\.([^.]*)\.", text)
    assert ("⋯" in note or "cdots" in note) == has_dots
