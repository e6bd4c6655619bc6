"""Equilibria without end: lines with their thresholds, and periodic families."""

import math

import pytest
from support import model, visible, yaml_for

from report_builder.core.errors import InputError
from report_builder.kinds.shared.points.findings import WithEquilibria, fields_of
from report_builder.mathematics.stability.equilibria import find_equilibria
from report_builder.model.expressions.code import plain

VALUES = {"b": 0.3, "g": 0.1, "N": 1000}
PENDULUM = "x: y; y: -0.3y - 9.8 sin(x)"


def found_in(equations):
    return WithEquilibria(**fields_of(find_equilibria(model(equations, **VALUES))))


@pytest.mark.parametrize(
    ("equations", "along", "formula", "value"),
    [
        ("S: -b S I; I: b S I - g I", "S", "g/b", 1 / 3),
        ("S: -b S I/N; I: b S I/N - g I; R: g I", "S", "gN/b", 1000 / 3),
        ("S: -b S I; E: b S I - 2E; I: 2E - g I; R: g I", "S", "g/b", 1 / 3),
        ("x: -b x y; y: 2x y - 3y", "x", "3/2", 1.5),
    ],
)
def test_a_continuum_attracts_up_to_its_threshold_and_repels_beyond(equations, along, formula, value):
    (continuum,) = found_in(equations).continua
    (threshold,) = continuum.thresholds
    assert (continuum.along, continuum.behaviours) == (along, ["attracts", "repels"])
    assert plain(threshold.formula).replace(" ", "").replace("*", "") == formula
    assert threshold.value == pytest.approx(value)


@pytest.mark.parametrize(
    ("equations", "families"),
    [
        (PENDULUM, [(r"(n \pi, 0)", "stable spiral", "saddle")]),
        ("x: sin x", [(r"n \pi", "unstable", "stable")]),
        ("x: 1 - cos x", [(r"2 n \pi", "semi-stable", "semi-stable")]),
        ("x: 0.5 - sin x", [(r"\pi/6 + 2 n \pi", "stable", "stable"), (r"5 \pi/6 + 2 n \pi", "unstable", "unstable")]),
        ("x: tan(x/30)", [(r"30 n \pi", "unstable", "unstable")]),
    ],
)
def test_periodic_equilibria_are_given_in_an_integer(equations, families):
    found = found_in(equations).periodic.families()
    assert [(family.tex, family.even.verdict, family.odd.verdict) for family in found] == families


@pytest.mark.parametrize("equations", ["x: x sin x", "x: sin(x) + sin(pi x)", "x: 2 - sin x"])
def test_no_family_is_claimed_where_equilibria_do_not_repeat(equations):
    assert found_in(equations).periodic is None


def test_a_member_beyond_the_search_can_be_named():
    member = found_in(PENDULUM).nearest({"x": 12.5, "y": 0.1})
    assert (member.exact, member.value, member.verdict) == (
        [r"4 \pi", "0"],
        pytest.approx(4 * math.pi),
        "stable spiral",
    )


def test_no_zero_is_lost_for_lying_on_a_sample():
    assert [point.value for point in found_in("x: cos(pi x)").points] == [n + 0.5 for n in range(-10, 10)]


def test_zeros_that_crowd_without_end_are_refused():
    with pytest.raises(InputError, match="hundreds of equilibria"):
        found_in("x: sin(1/x)")


def test_an_undetermined_stability_is_offered_as_unanswered():
    assert found_in("x: x^2 + y^2; y: x(x^2 + y^2)").undetermined_stability == [
        "the stability of the equilibrium (0, 0) is undetermined"
    ]
    assert not found_in(PENDULUM).undetermined_stability


@pytest.mark.parametrize(
    ("equations", "call", "words"),
    [
        ("x: 1 + x^2", 'common.point_list(t.model, t.points) or "Nothing"', "Here: Nothing."),
        ("x: 8 - 3x", "common.point_list(t.model, t.points)", "8/3≈2.6667 (stable)."),
        ("x: sin(4x)", "common.point_list(t.model, t.points)", "and 5 more that are not listed here."),
        (PENDULUM, "shared.family_list(t)", "(nπ,0) (stable spiral for even n, saddle for odd n), where n is any"),
        ("S: -b S I; I: b S I - g I", "common.continua(t)", "solutions where S<g/b and repels them where S>g/b."),
    ],
)
def test_the_wording(page, equations, call, words):
    prose = f'# A\n{{% import "common/equilibria.md" as shared %}}\n{{% set t = tasks.a %}}\nHere: {{{{ {call} }}}}.\n'
    assert words in visible(page(yaml_for(equations, "equilibria", b=0.3, g=0.1), prose))
