import math
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import yaml_for

PI = math.pi


@pytest.fixture
def rest(computed):
    return lambda equations, more="", **values: computed(yaml_for(equations, f"equilibria{more}", **values))["a"]


def states(found):
    return [x for point in found["points"] for x in point["state"].values()]


def verdicts(found):
    return [f"{point['stability']} {point['type'] or ''}".strip() for point in found["points"]]


@pytest.mark.parametrize(
    ("rate", "roots", "expected"),
    [
        ("0.1x(8 - x) - 1", [1.550510, 6.449490], "unstable stable"),
        ("0.1x(8 - x) - 1.6", [4], "semi-stable"),
        ("0.1x(8 - x) - 2", [], ""),
        ("(x - 1)(x - 1.000000001)", [1, 1.000000001], "stable unstable"),
        ("1/(x - 1)", [], ""),
        ("(x^2 - 1)/(x - 1)", [-1], "unstable"),
        ("(x - 1e-6)(1e7 - x)x", [0, 1e-6, 1e7], "stable unstable stable"),
        ("-x^3", [0], "stable"),
        ("x^2 - 2sqrt(2)x + 2", [2**0.5], "semi-stable"),
        ("1 - |x|", [-1, 1], "unstable stable"),
        ("2 - sqrt(x)", [4], "stable"),
        ("min(x, 3 - x) - 1", [1, 2], "unstable stable"),
    ],
)
def test_one_algebraic_equation(rest, rate, roots, expected):
    found = rest(f"x: {rate}")
    assert (states(found), verdicts(found)) == (pytest.approx(roots, rel=1e-6), expected.split())
    assert found["complete"]


@pytest.mark.parametrize(
    ("rate", "roots", "expected"),
    [
        ("sin x", [k * PI for k in range(-3, 4)], "stable unstable " * 3 + "stable"),
        ("1 - cos x", [-2 * PI, 0, 2 * PI], "semi-stable " * 3),
        ("x - sin x", [0], "unstable"),
        ("tan(x/3)", [-3 * PI, 0, 3 * PI], "unstable " * 3),
        ("e^x - 1 - x", [0], "semi-stable"),
        ("x ln(5/x)", [5], "stable"),
        ("e^(-(x - 0.3333)^2) - e^(-1e-12)", [0.333299, 0.333301], "unstable stable"),
        ("e^(-x^2)", [], ""),
    ],
)
def test_one_transcendental_equation_is_searched_and_says_so(rest, rate, roots, expected):
    found = rest(f"x: {rate}", ", region: {x: [-10, 10]}")
    assert (states(found), verdicts(found)) == (pytest.approx(roots, abs=1e-9), expected.split())
    assert not found["complete"]


def test_a_region_includes_its_bounds(rest):
    assert states(rest("x: (x - 8/3)(x - 0.1)(x - 3)", ", region: {x: [0.1, 8/3]}")) == pytest.approx([0.1, 8 / 3])
    assert states(rest("x: sin x", ", region: {x: [pi, 2*pi]}")) == pytest.approx([PI, 2 * PI])


@pytest.mark.parametrize(
    ("equations", "points", "expected"),
    [
        (
            "I: I(3 - I - 2N); N: N(2 - I - N)",
            [0, 0, 0, 2, 1, 1, 3, 0],
            "unstable node, stable node, unstable saddle, stable node",
        ),
        ("x: y; y: -x + y^3", [0, 0], "unstable spiral"),
        ("x: y; y: -x - y^5", [0, 0], "stable spiral"),
        ("x: y; y: -x - 1e-12y", [0, 0], "stable spiral"),
        ("x: y; y: -x + x^2", [0, 0, 1, 0], "neutral center, unstable saddle"),
        ("x: y + x y; y: -x - y^2 + x^2 y^2", [0, 0], "neutral center"),
        ("x: y; y: -x^3", [0, 0], "neutral center"),
        ("x: -x^3; y: x^2 - y", [0, 0], "stable degenerate"),
        ("x: x y; y: -y + x^2", [0, 0], "unstable degenerate"),
        ("x: x^2 + y^2; y: x(x^2 + y^2)", [0, 0], "undetermined degenerate"),
        ("x: -x + y; y: -y", [0, 0], "stable degenerate"),
        ("x: x^2 + 1; y: y", [], ""),
        (
            "x: 20xy - 10x - 4x^3; y: 10x^2 - 8y - 8y^3",
            [-2.64422, 1.89838, -0.856657, 0.646772, 0, 0, 0.856657, 0.646772, 2.64422, 1.89838],
            "stable node, unstable saddle, stable node, unstable saddle, stable node",
        ),
        (
            "x: 10(y - x); y: 28x - y - x z; z: x y - 8z/3",
            [-(72**0.5), -(72**0.5), 27, 0, 0, 0, 72**0.5, 72**0.5, 27],
            "unstable saddle, " * 2 + "unstable saddle",
        ),
        ("; ".join(f"x{n}: {f'x{n - 1}' if n else 1} - x{n}" for n in range(10)), [1] * 10, "stable node"),
    ],
)
def test_systems(rest, equations, points, expected):
    found = rest(equations)
    assert (states(found), ", ".join(verdicts(found))) == (pytest.approx(points, abs=1e-5), expected)
    assert found["complete"]


def test_a_pendulum_has_centers_and_saddles_in_turn(rest):
    found = rest("x: y; y: -sin x", ", region: {x: [-4, 7], y: [-1, 1]}")
    assert states(found) == pytest.approx([-PI, 0, 0, 0, PI, 0, 2 * PI, 0])
    assert verdicts(found) == ["unstable saddle", "neutral center"] * 2


def test_a_root_beside_the_edge_of_the_domain(rest):
    assert states(rest("x: ln(x - 2) + 9", ", region: {x: [-5, 5]}")) == pytest.approx([2 + math.exp(-9)], rel=1e-12)


def test_a_system_that_only_newtons_method_can_solve(rest):
    found = rest("x: sin(x) + y^3 - sin(1) - 8; y: e^x*y^2 + y - 4*e - 2", ", region: {x: [0, 3], y: [0, 3]}")
    assert states(found) == pytest.approx([1, 2])


@pytest.mark.parametrize(
    ("equations", "continua", "points"),
    [
        ("x: 6x - 3y; y: 2x - y", ["y = 2x"], []),
        ("S: -S I; I: S I - I; R: I", ["I = 0"], []),
        ("x: x(1 - x^2 - y^2); y: y(1 - x^2 - y^2)", ["x^2 + y^2 = 1"], [0, 0]),
    ],
)
def test_continua(rest, equations, continua, points):
    found = rest(equations)
    assert (found["continua"], states(found)) == (continua, points)


def test_a_line_of_equilibria_outside_the_region_is_not_listed(rest):
    assert rest("x: 6x - 3y; y: 2x - y", ", region: {x: [1, 2], y: [-1, 1]}")["continua"] == []


@pytest.mark.long
@settings(max_examples=25)
@given(
    st.dictionaries(st.fractions(-50, 50, max_denominator=40), st.integers(1, 3), min_size=1, max_size=4),
    st.integers(-6, 7),
)
def test_planted_roots_are_found_with_the_stability_that_their_multiplicity_implies(rest, planted, power):
    roots = sorted((root * Fraction(10) ** power, times) for root, times in planted.items())
    found = rest("x: (x^2 + 1)" + "".join(f"(x - ({root}))^{times}" for root, times in roots))
    negative_above = [sum(times for _, times in roots[index + 1 :]) % 2 for index in range(len(roots))]
    expected = [
        "semi-stable" if times == 2 else "stable" if odd else "unstable"
        for (_, times), odd in zip(roots, negative_above, strict=True)
    ]
    assert (states(found), verdicts(found)) == (pytest.approx([float(root) for root, _ in roots], rel=1e-12), expected)


@pytest.mark.long
@settings(max_examples=20)
@given(
    st.lists(st.integers(-3, 3), min_size=6, max_size=6),
    st.permutations(["E", "I", "S", "N", "lambda", "gamma", "no"]),
    st.integers(-6, 7),
    st.integers(-6, 7),
)
def test_renaming_and_rescaling_change_no_verdict(rest, c, names, first, second):
    def system(u, v, a, b):
        x, y = f"({u}/1e{a})", f"({v}/1e{b})"
        across = f"{y} + ({c[0]})*{x}^2 + ({c[1]})*{x}*{y}"
        up = f"({c[2]})*{x} + ({c[3]})*{y} + ({c[4]})*{y}^2 + ({c[5]})*{x}^3"
        return f"{u}: 1e{a}*({across}); {v}: 1e{b}*({up})"

    plain, changed = rest(system("x", "y", 0, 0)), rest(system(*names[:2], first, second))
    assert (verdicts(changed), len(changed["continua"])) == (verdicts(plain), len(plain["continua"]))
    assert states(changed) == pytest.approx([x * 10.0 ** (first, second)[i % 2] for i, x in enumerate(states(plain))])
