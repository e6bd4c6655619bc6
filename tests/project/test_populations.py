import pytest
from support import yaml_for

import report_builder as rb
from report_builder.kinds.shared.runs.figures import shared_axis


@pytest.mark.parametrize(
    ("equations", "expected"),
    [
        ("S: 0.3(10 - S) - 2S X/(2 + S); X: S X/(2 + S) - 0.3X", True),
        ("S: 1 - S I - S; I: S I - 2I; R: I - R", True),
        ("x: 1 - 4x + x^2 y; y: 3x - x^2 y", True),
        ("x: x(1 - y); y: y(x - 1)", True),
        ("x: x + y; y: 2x", False),
        ("x: 1 - x y; y: x - y^3", False),
        ("x: x y - 1; y: x y - y", False),
        ("x: 10(y - x); y: 28x - y - x z; z: x y - 8z/3", False),
        ("x: v; v: x - x^3", False),
    ],
)
def test_amounts_are_told_from_coordinates(folder, equations, expected):
    assert rb.load(folder(yaml_for(equations, "classify"))).models["m"].populations is expected


@pytest.mark.parametrize(
    ("equations", "label"), [("x: x(1 - y); y: y(x - 1)", "population"), ("x: 1 - x y; y: x y - y", "$x$, $y$")]
)
def test_only_species_share_an_axis_called_population(folder, equations, label):
    assert shared_axis(rb.load(folder(yaml_for(equations, "classify"))).models["m"]) == label
