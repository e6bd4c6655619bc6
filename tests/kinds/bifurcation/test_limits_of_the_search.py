"""Neither our window nor rounding is told as a fact about the model, and no omission passes the checks."""

import math

import pytest
from scipy.optimize import brentq
from support import visible, yaml_for

import report_builder as rb
from report_builder.kinds.registry import KINDS
from report_builder.kinds.runner import solve_and_check
from report_builder.mathematics.bifurcations import branches
from report_builder.pipeline.cache import Cache


def project(equations, interval, populations=False):
    text = yaml_for(equations, f"bifurcation, parameter: r, range: {interval}", r=0.7)
    return text.replace("    parameters:", f"    populations: {str(populations).lower()}\n    parameters:")


@pytest.fixture
def solved(folder):
    def solve(*arguments):
        task = rb.load(folder(project(*arguments))).tasks["a"]
        return task, solve_and_check(task, Cache().memo)

    return solve


def counts(found):
    return [(regime.equilibria, regime.stable) for regime in found.regimes]


def failed(task, found, **changes):
    checks = KINDS["bifurcation"].verify(task, found.model_copy(update=changes))
    return [check.name for check in checks if not check.passed]


def test_a_branch_that_leaves_our_window_is_said_to_go_on(solved, page):
    arguments = "x: r - x + sin(x)/2", [0, 200]
    task, found = solved(*arguments)
    assert (found.window_edges, found.exits) == (pytest.approx([10 - math.sin(10) / 2]), [])
    assert "beyond the values of x that were searched" in found.unanswered(task)[0]
    text = visible(page(project(*arguments), "{{ show.answer(tasks.a) }}\n\n{{ show.solution(tasks.a) }}"))
    assert "there are more equilibria further out" in text
    assert "crosses the edge of our search and goes on" in text


def test_the_window_widens_to_hold_the_outer_folds(solved):
    _, found = solved("x: r x - sin(x)", [0.05, 0.1])
    touch = brentq(lambda x: x * math.cos(x) - math.sin(x), 13, 15)
    assert (found.edges, counts(found)) == (pytest.approx([math.cos(touch)]), [(11, 5), (7, 3)])


def test_a_periodic_population_is_counted_in_the_period_from_zero(solved):
    _, found = solved("x: r - sin(x)", [-2, 2], True)
    assert [point.location for point in found.points] == [
        pytest.approx([3 * math.pi / 2, -1]),
        pytest.approx([math.pi / 2, 1]),
    ]
    assert counts(found) == [(0, 0), (2, 1), (0, 0)]


@pytest.mark.long
@pytest.mark.parametrize(
    ("equations", "interval", "edges", "expected"),
    [
        ("x: r ln(x) + x - 1; y: 1 + x - y", [-3, 1], [-1, 0], [(2, 1), (2, 1), (1, 0)]),
        ("x: r - ln(x); y: x - y", [0, 60], [], [(1, 1)]),
        ("x: -x ln(x) - r x", [0, 60], [], [(1, 1)]),
        ("x: r - x^0.05", [-1, 2], [0], [(0, 0), (1, 1)]),
    ],
)
def test_a_very_small_or_large_branch_ends_only_where_it_does(solved, equations, interval, edges, expected):
    _, found = solved(equations, interval)
    assert (found.edges, counts(found)) == (edges, expected)


@pytest.mark.long
def test_a_branch_that_grows_like_the_root_of_a_logarithm_runs_off(solved):
    _, found = solved("x: r - exp(-x^2)", [-0.5, 0.5])
    assert (found.escapes, found.exits) == ([0], [])


def test_a_branch_that_ends_on_another_is_not_denied_its_bifurcation(solved):
    _, found = solved("x: r x^(2/3) - x", [-1, 2], True)
    assert (found.unnamed, found.exits) == ([0], [])


def test_a_rate_that_levels_off_is_searched_once_in_each_stretch(solved, monkeypatch):
    searches = []
    search = branches.find_equilibria
    monkeypatch.setattr(branches, "find_equilibria", lambda *given: searches.append(given) or search(*given))
    solved("x: r - tanh(x)", [-0.5, 0.5])
    assert len(searches) == 1


@pytest.mark.parametrize(
    ("equations", "interval"),
    [
        ("x: r - x^2", [-1, 0]),
        ("x: r x - x^2", [0, 1]),
        ("x: r x - sinh(x)", [0.5, 1]),
        ("x: 1 - (r + 1)x + x^2 y; y: r x - x^2 y", [2, 3]),
    ],
)
def test_a_point_at_an_end_of_the_range_cannot_be_left_out(solved, equations, interval):
    task, found = solved(equations, interval)
    assert len(found.end_values) == 1
    assert "range ends" in failed(task, found, points=[])


@pytest.mark.parametrize("equations", ["x: r x^2 - x^3", "x: r^3 - x^2", "x: r x - x^3; y: r y - y^3"])
def test_a_degenerate_point_at_an_end_is_not_demanded(solved, equations):
    _, found = solved(equations, [0, 1])
    assert found.points == found.unnamed == []


def test_a_complete_list_cannot_lack_a_loop_too_small_for_any_search(solved):
    task, found = solved("x: 1e-8 - (r - 0.3)^2 - x^2", [-1, 1])
    assert [point.value for point in found.points] == pytest.approx([0.2999, 0.3001])
    empty = found.regimes[0].model_copy(update={"high": 1})
    assert failed(task, found, points=[], branches=[], regimes=[empty]) == ["second elimination"]


def test_a_branch_of_double_roots_is_never_called_complete(solved):
    task, found = solved("x: (x - r)^2", [-1, 2])
    assert failed(task, found, doubt=None) == ["second elimination"]
