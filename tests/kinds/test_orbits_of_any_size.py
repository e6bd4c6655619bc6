"""Linear conserved quantities, thresholds and rates, as an orbits task finds and words them."""

import pytest
from support import visible, yaml_for

import report_builder as rb
from report_builder.pipeline.cache import Cache
from report_builder.pipeline.tasks import run_task

SIR = "S: -beta S I; I: beta S I - gamma I; R: gamma I"
ENZYME = "S: -a E S + b C; E: -a E S + (b + c) C; C: a E S - (b + c) C; P: c C"
SPRING = """
models: {m: {equations: "y'' + c y' + 4y = 0", parameters: {c: 1}, quantities: {E: "y'^2/2 + 2y^2"}}}
tasks: {a: {kind: orbits}}
"""


@pytest.fixture
def key(page):
    return lambda text: visible(page(text, edition="key"))


@pytest.fixture
def solved(folder):
    def solve(text):
        task = rb.load(folder(text)).tasks["a"]
        return task, run_task(task, Cache())

    return solve


@pytest.mark.parametrize(
    ("equations", "values", "laws"),
    [
        (SIR, {"beta": 0.3, "gamma": 0.1}, ["S+I+R"]),
        (ENZYME, {"a": 2, "b": 1, "c": 0.5}, ["S+C+P", "E+C"]),
        ("x: (z - x)/a; y: (x - y)/b; z: (y - z)/c", {"a": 2, "b": 3, "c": 5}, ["a*x+b*y+c*z"]),
        ("x: -2 x^2 y; y: -x^2 y; z: 2 x^2 y", {}, ["x+z", "2*y+z"]),
        ("x: -cos(t) x; y: cos(t) x - y; z: y", {}, ["x+y+z"]),
        ("x: 10 (y - x); y: x (28 - z) - y; z: x y - 8 z/3", {}, []),
    ],
)
def test_linear_conserved_quantities_are_found_and_written_as_totals(solved, equations, values, laws):
    task, found = solved(yaml_for(equations, "orbits", **values))
    assert [law.replace(" ", "") for law in found.published()["linear"]] == laws
    assert found.unanswered(task) == []


@pytest.mark.parametrize(("deaths", "count"), [(2, 1), (3, 0)])
def test_a_total_that_needs_births_to_equal_deaths_says_so(solved, deaths, count):
    _, found = solved(yaml_for("x: b (x + y + z) - d x - x; y: x - d y - y; z: y - d z", "orbits", b=2, d=deaths))
    assert [law.for_any_values for law in found.linear.laws] == [False] * count


def test_none_found_among_sines_is_not_called_none(solved):
    task, found = solved(yaml_for("x: sin(y); y: sin(z); z: sin(x)", "orbits"))
    assert found.unanswered(task) == ["no conserved quantity was found"]


def test_the_threshold_of_an_epidemic_is_found_and_graded_if_asked_for(solved):
    task, found = solved(yaml_for(SIR, "orbits, thresholds: I", beta=0.5, gamma=0.1))
    threshold = {"variable": "S", "level": "gamma/beta", "value": 0.2, "rises_above": True}
    assert found.published()["thresholds"] == {"I": threshold}
    assert [answer.value for answer in found.answers(task)] == [0.2]


def test_the_key_of_an_epidemic_gives_its_total_and_threshold_unasked(key):
    text = key(yaml_for(SIR, "orbits", beta=0.5, gamma=0.1))
    assert "The quantity S+I+R is conserved." in text
    assert "I rises while S is above the threshold S=γ/β=0.2" in text


def test_a_threshold_that_was_asked_for_and_not_found_is_a_warning(solved):
    task, found = solved(yaml_for(SIR, "orbits, thresholds: R", beta=0.5, gamma=0.1))
    assert found.unanswered(task) == ["no threshold was found at which R turns"]


def test_the_energy_of_a_damped_spring_is_a_whole_answer(solved, key):
    task, found = solved(SPRING)
    assert found.published()["quantities"]["E"]["rate"] == "-c*y'^2"
    assert found.unanswered(task) == []
    assert "so E never rises." in key(SPRING)


def test_a_zero_rate_is_not_claimed_across_a_jump(key):
    text = key("tasks: {a: {kind: orbits, equations: x' = 1, quantities: {G: floor(x)}}}")
    assert "Away from any jump in G, dG/dt=0. Whether G rises or falls was not settled." in text
