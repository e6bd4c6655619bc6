"""Diagrams whose branches and counts are known in closed form."""

import math

import pytest
from support import visible, yaml_for

import report_builder as rb
from report_builder.kinds.registry import KINDS
from report_builder.kinds.runner import solve_and_check
from report_builder.pipeline.cache import Cache

CHEMOSTAT = "S: r(10 - S) - 2S X/(2 + S); X: S X/(2 + S) - r X"
DEER = "x: 0.65x(1 - x/8.1) - r x^2/(1 + x^2)"


def project(equations, interval, more=""):
    return yaml_for(equations, f"bifurcation, parameter: r, range: {interval}{more}", r=0.7)


@pytest.fixture
def solved(folder):
    def solve(*arguments):
        task = rb.load(folder(project(*arguments))).tasks["a"]
        return task, solve_and_check(task, Cache().memo)

    return solve


def counts(found):
    return [(regime.equilibria, regime.stable) for regime in found.regimes]


def test_the_undamped_duffing_oscillator_has_a_pitchfork(solved):
    _, found = solved("x: v; v: r x - x^3", [-1, 1])
    assert [(point.type, point.value, point.opens) for point in found.points] == [("pitchfork", 0, "above")]
    assert found.unnamed == []


def test_a_chemostat_has_one_stable_state_beyond_washout(solved):
    _, found = solved(CHEMOSTAT, [0, 1.5])
    assert (found.edges, counts(found)) == (pytest.approx([5 / 6]), [(2, 1), (1, 1)])


def test_among_all_real_states_its_other_branch_passes_through_infinity(folder):
    text = project(CHEMOSTAT, [0.5, 1.5]).replace("    parameters:", "    populations: false\n    parameters:")
    found = solve_and_check(rb.load(folder(text)).tasks["a"], Cache().memo)
    assert (found.edges, found.escapes) == (pytest.approx([5 / 6, 1]), [1])


@pytest.mark.parametrize(
    ("equations", "more", "escapes", "exits", "expected"),
    [
        ("x: r x - 1", "", [0], [], [(1, 1), (1, 0)]),
        ("x: r - sqrt(x)", "", [], [0], [(0, 0), (1, 1)]),
        ("x: r - 3x", ", region: [-1, 0.5]", [], [1.5], [(1, 1), (0, 0)]),
        ("x: r x^2 - x^3", "", [], [], [(2, 1), (2, 1)]),
        ("x: (x - r)^2", "", [], [], [(1, 0)]),
    ],
)
def test_a_range_is_cut_wherever_a_branch_ends(solved, equations, more, escapes, exits, expected):
    _, found = solved(equations, [-1, 2], more)
    assert (found.escapes, found.exits, counts(found)) == (escapes, exits, expected)


def test_a_fold_at_a_corner_is_admitted_to_be_unnamed(solved):
    task, found = solved("x: r - abs(x)", [-1, 2])
    assert found.unanswered(task) == ["the bifurcation at r = 0 could not be named"]


def test_all_twelve_crossings_of_a_sine_are_in_the_answer(page):
    prose = "{{ show.answer(tasks.a) }}"
    text = visible(page(project("x: x(sin(r) - x)", [1, 40]), prose))
    assert "Twelve transcritical bifurcations" in text
    assert all(f"{n * math.pi:.4f}" in text for n in range(1, 13))


@pytest.mark.parametrize(("interval", "expected"), [([1.2, 1.4], (True, False)), ([0.5, 2], (False, False))])
def test_a_range_between_the_folds_is_bistable_throughout(solved, interval, expected):
    _, found = solved(DEER, interval)
    assert (found.bistable_throughout, found.one_stable_throughout) == expected


@pytest.mark.parametrize("equations", ["x: r x + x^3 - x^5", "x: r x - x^2", "x: r x - y - x^3; y: x + r y"])
def test_no_point_can_be_left_out_unnoticed(solved, equations):
    task, found = solved(equations, [-1, 1])
    for lost in found.points:
        fewer = found.model_copy(update={"points": [point for point in found.points if point is not lost]})
        assert not all(check.passed for check in KINDS["bifurcation"].verify(task, fewer))


def test_a_bead_on_a_spinning_hoop_leaves_the_bottom_by_a_pitchfork(solved):
    _, found = solved("x: v; v: sin(x)(r cos(x) - 1) - v", [0, 3], ", region: {x: [-2, 2]}")
    assert [(point.type, point.criticality, point.value) for point in found.points] == [
        ("pitchfork", "supercritical", 1)
    ]
    assert counts(found) == [(1, 1), (3, 2)]


def answer(page, *arguments):
    return visible(page(project(*arguments), "{{ show.answer(tasks.a) }}"))


@pytest.mark.parametrize(
    ("equations", "interval", "edges", "expected"),
    [
        ("x: r ln(x) + x - 1", [-3, 1], [-1, 0], [(2, 1), (2, 1), (1, 0)]),
        ("x: r ln(x) - 1", [-1, 2], [0], [(1, 1), (1, 0)]),
    ],
)
def test_a_branch_like_exp_of_one_over_r_ends_at_zero(solved, equations, interval, edges, expected):
    _, found = solved(equations, interval)
    assert (found.edges, counts(found)) == (edges, expected)


def test_a_driven_pendulum_is_counted_in_one_period(solved):
    _, found = solved("x: v; v: r - sin(x) - v/2", [-2, 2])
    assert [point.location for point in found.points] == [pytest.approx([k * math.pi / 2, 0, k]) for k in (-1, 1)]
    assert (found.exits, counts(found)) == ([], [(0, 0), (2, 1), (0, 0)])


@pytest.mark.long
def test_an_equilibrium_half_a_period_from_zero_is_counted_once(solved):
    _, found = solved("x: sin(x)(r cos(x) - 1)", [-3, 3])
    assert [point.location for point in found.points] == [pytest.approx([math.pi, -1]), [0, 1]]
    assert counts(found) == [(4, 2), (2, 1), (4, 2)]


def test_saturating_predation_has_its_fold_at_the_peak_of_the_parameter(solved):
    _, found = solved("x: 0.65x(1 - x/8.1) - r(1 - exp(-x))", [0.5, 2])
    peak = max(0.65 * x * (1 - x / 8.1) / -math.expm1(-x) for x in (n / 1000 for n in range(1, 8100)))
    assert [(point.type, point.value) for point in found.points] == [
        ("transcritical", pytest.approx(0.65)),
        ("fold", pytest.approx(peak)),
    ]


def test_a_linear_spring_has_a_center_and_no_limit_cycle(page):
    text = answer(page, "x: v; v: -x - r v", [-3, 3])
    assert "A degenerate Hopf bifurcation" in text
    assert "is a center, and no limit cycle is born" in text


def test_van_der_pol_is_degenerate_but_is_not_denied_its_cycle(page):
    text = answer(page, "x: y; y: r(1 - x^2)y - x", [-1, 1])
    assert "A degenerate Hopf bifurcation" in text
    assert "no limit cycle" not in text


@pytest.mark.long
@pytest.mark.parametrize(
    ("equations", "interval", "criticality"),
    [
        ("x: 10(y - x); y: r x - y - x z; z: x y - 8z/3", [20, 30], "subcritical"),
        # On the center manifold z is the squared radius, which damps the rotation.
        ("x: r x - y - x z; y: x + r y - y z; z: x^2 + y^2 - z", [-1, 1], "supercritical"),
    ],
)
def test_criticality_beyond_the_plane(solved, equations, interval, criticality):
    _, found = solved(equations, interval)
    assert {(point.type, point.criticality) for point in found.points} == {("hopf", criticality)}


def test_a_linear_family_passes_through_a_line_of_equilibria(solved):
    task, found = solved("x: r x + y; y: -x - 2y", [-1, 3])
    (line,) = found.lines
    assert (line.value, line.below, line.above) == (0.5, "stable node", "saddle")
    assert line.direction == pytest.approx({"x": 1, "y": -0.5})
    assert found.unanswered(task) == []


def test_a_degeneracy_at_an_end_of_the_range_is_no_bifurcation(page):
    assert "degenerate" not in answer(page, CHEMOSTAT, [0, 1.5])


def test_quadratic_drag_is_not_called_degenerate(solved):
    _, found = solved("x: v; v: r v - x - v abs(v)", [-1, 1])
    assert [(point.type, point.degenerate) for point in found.points] == [("hopf", False)]
