"""One linear equation of any order: planted solutions, worked answers, refusals and the words of the key."""

import json
import random

import pytest
import sympy as sp

import report_builder as rb

X = sp.Symbol("x", real=True)
C1, C2 = sp.symbols("C1 C2")


def project(folder, tasks):
    path = folder / "report.yaml"
    tasks = {name: {"kind": "closed_form"} | task for name, task in tasks.items()}
    path.write_text(json.dumps({"title": "Exercises", "time": "x", "tasks": tasks}))
    return rb.load(path)


def solved(folder, equation, *conditions, **settings):
    task = {"equations": equation, "conditions": list(conditions)} | settings
    result = rb.compute(project(folder, {"it": task}))["tasks"]["it"]
    assert all(check["passed"] for check in result["checks"])
    return result


def read(text):
    return sp.sympify(text, {"x": X}, rational=True)


def are_equal(first, second, near=1):
    values = {C1: 3, C2: 7}
    return all(
        abs((first - second).subs(values).subs(X, near + sp.Rational(k, 11)).evalf(30)) < 1e-20 for k in (1, 2, 3)
    )


def recovers(folder, coefficients, planted, start, **settings):
    """The method that finds `planted` again from its own forcing and initial values."""
    forcing = sp.expand(sum(each * planted.diff(X, order) for order, each in enumerate(coefficients)))
    names = ["y" + "'" * order for order in range(len(coefficients))]
    left = " + ".join(f"({each})*{name}" for each, name in zip(coefficients, names, strict=True) if each != 0)
    conditions = [f"{name}({start}) = {planted.diff(X, k).subs(X, start)}" for k, name in enumerate(names[:-1])]
    result = solved(folder, f"{left} = {forcing}", *conditions, **settings)
    assert are_equal(read(result["particular"]["y"]), planted, start)
    return result["method"]


def with_roots(generator):
    """The coefficients of an equation with a real root and a pair, perhaps repeated, and one of its solutions."""
    real, rate, frequency = generator.randint(-2, 2), generator.randint(-2, 1), generator.randint(1, 3)
    repeats = generator.randint(1, 2)
    polynomial = sp.Poly((X - real) ** repeats * ((X - rate) ** 2 + frequency**2), X)
    solution = X ** (repeats - 1) * sp.exp(real * X) + 2 * sp.exp(rate * X) * sp.sin(frequency * X)
    return polynomial.all_coeffs()[::-1], solution


@pytest.mark.parametrize("seed", range(3))
class TestPlantedSolutions:
    def test_characteristic_roots(self, tmp_path, seed):
        assert recovers(tmp_path, *with_roots(random.Random(seed)), 0) == "characteristic_roots"

    def test_undetermined_coefficients_at_resonance(self, tmp_path, seed):
        coefficients, solution = with_roots(random.Random(seed))
        assert recovers(tmp_path, coefficients, X * solution + X**2, 0) == "undetermined_coefficients"

    def test_variation_of_parameters(self, tmp_path, seed):
        generator = random.Random(seed)
        root, scale = generator.choice([-2, -1, 1, 3]), generator.randint(1, 4)
        coefficients = [scale * root**2, -2 * scale * root, scale]
        planted = sp.exp(root * X) * (sp.log(X + 1) + generator.randint(1, 5))
        assert recovers(tmp_path, coefficients, planted, 0) == "variation_of_parameters"

    def test_cauchy_euler_on_either_side_of_a_shifted_point(self, tmp_path, seed):
        generator = random.Random(seed)
        first, second = generator.sample([-3, -2, -1, 1, 2, 3], 2)
        shift = generator.randint(-2, 2)
        base = X - shift
        coefficients = [first * second, (1 - first - second) * base, base**2]
        planted = base**first + 2 * base**second + base**4
        assert recovers(tmp_path, coefficients, planted, shift + (-1) ** seed) == "cauchy_euler"

    def test_reduction_of_order(self, tmp_path, seed):
        rate = random.Random(seed).randint(2, 6)
        coefficients = [rate**2, -(rate**2) * X, rate * X - 1]
        planted = 3 * X + sp.exp(rate * X)
        assert recovers(tmp_path, coefficients, planted, 2, known="x") == "reduction_of_order"

    def test_repeated_integration(self, tmp_path, seed):
        generator = random.Random(seed)
        planted = X * sp.exp(generator.randint(1, 3) * X) + X ** generator.randint(1, 5)
        recovers(tmp_path, [0] * generator.randint(2, 4) + [2], planted, 0, method="direct_integration")


@pytest.mark.parametrize(
    ("equation", "general"),
    [
        ("y'' + y = sin(x)^2", "C1*cos(x) + C2*sin(x) + 1/2 + cos(2*x)/6"),
        ("y'' + y = cos(x + 1)", "C1*cos(x) + C2*sin(x) + x*sin(x + 1)/2"),
        ("y'' + y = tan(x)", "C1*cos(x) + C2*sin(x) - cos(x)*log(sec(x) + tan(x))"),
        ("y'' + 4y' + 4y = e^(-2x)/x^2", "(C1 + C2*x - log(x))*exp(-2*x)"),
        ("x^2*y'' - y = x", "C1*x**((1 - sqrt(5))/2) + C2*x**((1 + sqrt(5))/2) - x"),
        ("x*y'' - (1 + x)*y' + y = 0", "C1*exp(x) + C2*(x + 1)"),
        ("(1 + x^2)*y'' + 2x*y' = 0", "C1*atan(x) + C2"),
    ],
)
def test_a_general_solution_has_each_constant_once_and_no_spare_term(tmp_path, equation, general):
    text = solved(tmp_path, equation)["general"]["y"]
    assert are_equal(read(text), read(general))
    assert (text.count("C1"), text.count("C2")) == (1, 1)


@pytest.mark.parametrize(
    ("equation", "conditions", "count", "particular"),
    [
        ("y'' + y = 1", ["y(0) = 0", "y(pi) = 0"], "none", None),
        ("y'' + y = 0", ["y(0) = y(2pi)", "y'(0) = y'(2pi)"], "many", "C1*cos(x) + C2*sin(x)"),
        ("x^2*y'' + x*y' - y = 0", ["y(0) = 0", "y(1) = 2"], "one", "2*x"),
        ("x^2*y'' + x*y' + y = 0", ["y(0) = 0", "y(1) = 1"], "none", None),
        ("4x^2*y'' + y = 0", ["y(0) = 0", "y(1) = 1"], "many", "sqrt(x)*(1 + C2*log(x))"),
        ("y'' = 100y", ["y(100) = 1", "y'(100) = 10"], "one", "exp(10*x - 1000)"),
        ("y'' - 300y' + 20000y = 0", ["y(0) = 1", "y(3) = e^300"], "one", "exp(100*x)"),
    ],
)
def test_conditions_leave_no_solution_one_or_many(tmp_path, equation, conditions, count, particular):
    result = solved(tmp_path, equation, *conditions)
    assert result["solutions"] == count
    assert are_equal(read(result["particular"]["y"]), read(particular)) if particular else not result["particular"]


def test_the_interval_ends_where_the_forcing_breaks_down(tmp_path):
    result = solved(tmp_path, "x^2*y'' + x*y' + y = sec(ln(x))", "y(1) = 0", "y'(1) = 0")
    assert result["interval"] == pytest.approx([float(sp.exp(-sp.pi / 2)), float(sp.exp(sp.pi / 2))])


@pytest.mark.parametrize(
    ("equation", "settings", "reason"),
    [
        ("y'' + y = 0", {"known": "x"}, "does not solve the homogeneous equation"),
        ("y'' + y = 0", {"known": "x", "method": "characteristic_roots"}, "does not start from a known solution"),
        ("y'' + y = tan(x)", {"method": "undetermined_coefficients"}, "the forcing is not made of"),
        ("y'' + x*y = 0", {"method": "reduction_of_order"}, "give one as known"),
        ("y'' + x*y = 0", {"method": "cauchy_euler"}, "matching power of x"),
        ("y'' + y = x", {"method": "direct_integration"}, "more than one term in the unknown"),
        ("y'' + y^2 = 0", {"method": "characteristic_roots"}, "not linear"),
    ],
)
def test_a_method_that_does_not_apply_is_refused_with_the_reason(tmp_path, equation, settings, reason):
    with pytest.raises(rb.InputError, match=reason):
        solved(tmp_path, equation, **settings)


def test_the_key_explains_each_method(tmp_path):
    tasks = {
        "resonant": {"equations": "y'' + 4y = sin(2x) + 1", "conditions": ["y(0) = 1", "y'(0) = 0"]},
        "varied": {"equations": "x^2*y'' - 2y = x^2"},
        "reduced": {"equations": "x^2*y'' - 3x*y' + 4y = 0", "known": "x^2"},
        "lowered": {"equations": "x*y'' + y' = x"},
        "singular": {"equations": "x^2*y'' - 2y = 0", "conditions": ["y(0) = 0", "y(1) = 2"]},
    }
    rb.build(project(tmp_path, tasks), editions=["key"], formats=["html"], out=tmp_path / "out")
    page = " ".join((tmp_path / "out" / "key.html").read_text().split())
    phrases = ["are simple roots", "Constants found too early", "The Wronskian is", "absorbs it", "itself is missing"]
    for phrase in [*phrases, "We know that", "is read as a limit"]:
        assert phrase in page
