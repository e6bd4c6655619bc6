"""Equilibria at which a population is absent, where negative states do not count."""

import pytest
from support import visible, yaml_for

import report_builder as rb
from report_builder.evidence.boundary import fits_non_negative_states
from report_builder.mathematics.stability.equilibria import find_equilibria

LASER = "n: n*N - n; N: -n*N - N + 1"


def project(folder, equations, populations="true"):
    text = yaml_for(equations, "equilibria").replace(
        "    equations:", f"    populations: {populations}\n    equations:"
    )
    return folder(text)


@pytest.mark.parametrize(
    ("equations", "state", "expected"),
    [
        ("x: x*(1 - x) - 0.5x/(0.5 + x)", [0], "unstable"),
        ("x: -x^2", [0], "stable"),
        ("x: -(x - 1)^2", [1], None),
        (LASER, [0, 1], "stable"),
        ("x: x^2; y: 1 - y + x", [0, 1], "unstable"),
        ("x: y*(1 - x) - x; y: x*(1 - y) - y", [0, 0], "stable"),
        ("S: 1 - 4S*I - S; E: 4S*I - 2E; I: E - 2I", [1, 0, 0], "stable"),
        ("x: -x^2; y: -y^2", [0, 0], "stable"),
        # Both sides of the first are non-negative, and in the second x turns negative from x = 0.
        ("x: -x; y: -(y - 1)^2", [0, 1], None),
        ("x: -x^2 - y^2; y: -y", [0, 0], None),
    ],
)
def test_the_verdict_for_non_negative_states_is_found_and_checked(folder, equations, state, expected):
    model = rb.load(project(folder, equations)).tasks["a"].model
    (point,) = [point for point in find_equilibria(model).points if point.values == state]
    assert point.if_non_negative == expected
    assert fits_non_negative_states(model, point, 0.5)
    for wrong in {"stable", "unstable"} - {expected}:
        assert not fits_non_negative_states(model, point.model_copy(update={"if_non_negative": wrong}), 0.5)


@pytest.mark.parametrize("populations", ["true", "false"])
def test_only_a_key_about_populations_gives_that_verdict(folder, populations):
    root = project(folder, LASER, populations)
    rb.build(rb.load(root), root / "out", editions=["key"], formats=["html"])
    page = visible((root / "out" / "key.html").read_text(encoding="utf-8"))
    told = "(stable for non-negative states, though semi-stable if negative ones are allowed)"
    assert (told in page) == (populations == "true")
