"""The findings about equilibria and phase planes that the templates put into words."""

import pytest
from support import DEER_ROOTS, LOTKA_VOLTERRA, yaml_for

import report_builder as rb
from report_builder.pipeline.cache import Cache
from report_builder.pipeline.tasks import run_task

HARVESTED = "x: 0.65(1 - x/8.1)x - 1.2x^2/(1 + x^2)"
# The prey y has the capacity k, and the predator x needs y = 1 to hold its own.
CROWDED_PREY = "x: x(y - 1); y: y(1 - y/k - x)"


@pytest.fixture
def found(folder):
    def solve(equations, task="equilibria", **values):
        return run_task(rb.load(folder(yaml_for(equations, task, **values))).tasks["a"], Cache())

    return solve


@pytest.mark.parametrize(
    ("equation", "regime", "split_at_two"),
    [
        (HARVESTED, "bistable", "bistable"),
        ("x: x(1 - x)", "single", "low"),
        ("x: x(3 - x)", "single", "high"),
        ("x: -x", "none", "none"),
        ("x: x(x - 1)(3 - x)", "other", "other"),
    ],
)
def test_the_regime_of_a_phase_line(found, equation, regime, split_at_two):
    line = found(equation)
    assert (line.regime, line.regime_split_at(2)) == (regime, split_at_two)
    assert (line.threshold is not None) == (regime == "bistable")


def test_starts_are_sorted_by_their_side_of_the_threshold(found):
    field = found(HARVESTED, "direction_field, span: [0, 1], starts: [0, 1.8, 1.9, 7]")
    assert field.threshold.value == pytest.approx(DEER_ROOTS[2])
    assert [run.start["x"] for run in field.below_threshold] == [1.8]
    assert [run.start["x"] for run in field.above_threshold] == [1.9, 7]


@pytest.mark.parametrize(
    ("equations", "k", "kind", "survivors"),
    [
        (CROWDED_PREY, 2, "coexistence", ["x", "y"]),
        (CROWDED_PREY, 0.5, "alone", ["y"]),
        ("x: -k x; y: -y", 2, "extinction", []),
        ("x: x(1 - x - k y); y: y(1 - y - k x)", 2, "several", []),
        ("x: k - x; y: 1 - y; z: -z", 2, "some", ["x", "y"]),
        ("x: x(y - k); y: y(1 - x)", 2, "none", []),
    ],
)
def test_which_species_survive(found, equations, k, kind, survivors):
    settling = found(equations, k=k).settling
    assert (settling.kind, settling.survivors) == (kind, survivors)


def test_the_prey_lives_alone_at_its_capacity(found):
    plane = found(CROWDED_PREY, k=2)
    assert [point.values for point in plane.derived_alone(1)] == [[0, 2]]
    assert plane.derived_alone(0) == []
    assert [point.values for point in plane.lost_by_dividing] == [[0, 0], [0, 2]]
    assert plane.swappable.values == [0.5, 1]


@pytest.mark.parametrize(("k", "heavily_damped"), [(2, False), (1.5, True)])
def test_a_spiral_is_heavily_damped_when_it_decays_at_half_its_frequency(found, k, heavily_damped):
    # The eigenvalues are -1/4 ± 0.661i for k = 2, and -1/3 ± 0.471i for k = 1.5.
    plane = found(CROWDED_PREY, k=k)
    assert plane.approach_to({"x": 1 - 1 / k, "y": 1}).heavily_damped == heavily_damped
    assert plane.approach_to({"x": 0, "y": 0}) is None


@pytest.mark.parametrize(
    ("r", "task", "statuses"),
    [
        (4, "equilibria", ["found", "found"]),
        (-4, "equilibria", ["not real", "not real"]),
        (4, "equilibria, region: [-1, 3]", ["found", "not sought"]),
    ],
)
def test_what_becomes_of_a_point_in_symbols(found, r, task, statuses):
    plane = found("x: r + 1 - x^2; y: -y", task, r=r)
    assert sorted(point.status for point in plane.derived) == statuses
    assert plane.derived_all_real == (r > 0)


@pytest.mark.parametrize(
    ("equations", "ground", "critical"),
    [
        ("x: x; y: -y", "saddle", None),
        ("x: x; y: y^3", "one growing direction", None),
        ("x: -x; y: -2y", "half-plane", None),
        ("x: y; y: -x", "linear center", None),
        ("x: y; y: -x - x^3", "closed level curves", "imaginary"),
        ("x: y; y: -x - y^3", "lyapunov", "imaginary"),
        ("x: -x + y^2; y: -y^3", "center-manifold", "zero"),
    ],
)
def test_the_argument_for_a_verdict(found, equations, ground, critical):
    plane = found(equations)
    argument = plane.argument(plane.at_origin)
    assert (argument.ground, argument.critical) == (ground, critical)


def test_points_share_an_argument_only_if_they_share_a_verdict(found):
    # The eigenvalues are 1 - 3x^2 and 1 - 3y^2: four sinks at the corners, four saddles between them and a source.
    groups = found("x: x - x^3; y: y - y^3").argued_alike(9)
    assert [(group[0].verdict, len(group)) for group in groups] == [
        ("stable node", 4),
        ("saddle", 4),
        ("unstable node", 1),
    ]


@pytest.mark.parametrize(("rate", "sign"), [("1 + x^2", "positive"), ("-1 - x^2", "negative"), ("1/x", "mixed")])
def test_the_sign_of_a_rate_without_equilibria(found, rate, sign):
    assert found(f"x: {rate}").rate_sign == sign


@pytest.mark.parametrize("task", ["equilibria", "direction_field, span: [0, 1]"])
def test_a_window_is_widened_only_to_show_an_equilibrium(found, task):
    assert found("x: 5 - x", f"{task}, window: [0, 2]").widened
    assert not found("x: 5 - x", f"{task}, window: [0, 6]").widened


def test_a_solution_that_blows_up_has_no_final_state(found):
    # x = x0/(1 - x0 t)
    finals = found("x: x^2", "direction_field, span: [0, 2], starts: [1, -1]").finals
    assert finals == [None, pytest.approx({"x": -1 / 3})]


def test_what_a_window_leaves_out(found):
    portrait = found(LOTKA_VOLTERRA, "phase_portrait, window: [1, 2.5], starts: [[1.8, 1.4], [0.5, 1]], span: [0, 8]")
    assert [point.values for point in portrait.hidden] == [[0, 0]]
    assert [run.start["x"] for run in portrait.leaving] == [0.5]
    assert portrait.all_cycle
