"""The bundled problem set, and every variant that a class can be given."""

import re
from itertools import product
from typing import get_args

import pytest
import sympy
from support import visible

import report_builder as rb
from report_builder.classroom.plan import read_plan
from report_builder.classroom.screening import with_variant
from report_builder.document.templating.in_numbers import in_numbers
from report_builder.kinds.registry import kind_of
from report_builder.mathematics.textbook.names import MethodName
from report_builder.pipeline.cache import Cache

# The equations were built from these answers. Each has its method, and is in terms of the task's parameters.
PLANTED = {
    "direct": ("direct_integration", "k*x*sin(x) + k*cos(x) + b - k"),
    "separable": ("separation", "1/(C1 - k*x**2)"),
    "branch": ("separation", "-sqrt(25*k**2 - x**2)"),
    "factor": ("integrating_factor", "k*x**3 + b/x**2"),
    "bernoulli": ("bernoulli", "1/(C1*exp(x) + k*x + k)"),
    "exact": ("exact", "x**2*y + k*x**3 + sin(y)"),
    "ratio": ("homogeneous", "x*tan(k*log(abs(x)) + C1)"),
    "shifted": ("linear_substitution", "tan(x) - x + b"),
    "roots": ("characteristic_roots", "2*exp(a*x) + exp(-b*x)"),
    "repeated": ("characteristic_roots", "(C1 + C2*x)*exp(-a*x) + C3"),
    "complex": ("characteristic_roots", "exp(-a*x)*(cos(b*x) + 2*sin(b*x))"),
    "boundary": ("characteristic_roots", "k*cos(b*x) + C2*sin(b*x)"),
    "resonant": ("undetermined_coefficients", "C1*cos(b*t) + C2*sin(b*t) + t + 2*t*sin(b*t)"),
    "variation": ("variation_of_parameters", "(C1 + C2*x - log(x))*exp(a*x)"),
    "euler": ("cauchy_euler", "x**a + 2/x"),
    "reduction": ("reduction_of_order", "C1*exp(a*x) + C2*(a*x + 1)"),
    "step": ("laplace", "exp(-a*t) + 3*(1 - exp(-a*(t - b)))*heaviside(t - b)"),
    "impulse": ("laplace", "cos(b*t) + 2*sin(b*(t - pi))*heaviside(t - pi)"),
    "saddle": ("eigenvalues", "exp((b + 1)*t) + b*exp(-t)"),
    "spiral": ("eigenvalues", "2*exp(-a*t)*(C1*cos(b*t) + C2*sin(b*t))"),
    "defective": ("eigenvalues", "(C1 + C2 + C2*t)*exp(a*t)"),
    "series": ("series", "1 - k*x**2/2 + k**2*x**4/8 - k**3*x**6/48"),
}
# A decimal, a number of four figures, or the root of a number.
UNTIDY = re.compile(r"\d\.\d|\d{4}|sqrt\(\d+\)")


@pytest.fixture(scope="module")
def variants():
    """Projects that between them give each task every choice of its values. No task shares a parameter."""
    project = rb.load("homework")
    choices = read_plan(project).choices
    by_task = []
    for key in project.tasks:
        paths = [path for path in choices if path.startswith(f"{key}.")]
        by_task.append([dict(zip(paths, values, strict=True)) for values in product(*map(choices.get, paths))])
    rounds = range(max(map(len, by_task)))
    drawn = [{path: x for each in by_task for path, x in each[turn % len(each)].items()} for turn in rounds]
    return [with_variant(project, variant) for variant in drawn]


def answer_text(published):
    """The first unknown's formula, the terms of a series, or the left side of an implicit solution."""
    if published["series"]:
        return published["series"]["terms"]
    formulas = published["particular"] or published["general"]
    return next(iter(formulas.values())) if formulas else published["implicit"].partition(" = ")[0]


def test_the_problems_cover_every_method():
    assert list(rb.load("homework").tasks) == list(PLANTED)
    assert {method for method, _ in PLANTED.values()} == set(get_args(MethodName))


@pytest.mark.long
@pytest.mark.parametrize("key", PLANTED)
def test_every_variant_keeps_its_method_and_a_tidy_answer(variants, key):
    method, planted = PLANTED[key]
    tasks = {project.tasks[key].model.parameters: project.tasks[key] for project in variants}
    assert len(tasks) >= 2
    for task in tasks.values():
        found = kind_of(task).solve(task, Cache().memo)
        answer = answer_text(found.published())
        values = {name: int(value) for name, value in task.model.values.items()}
        assert found.worked.method == method
        assert sympy.expand(sympy.sympify(answer) - sympy.sympify(planted, values)) == 0, values
        assert not UNTIDY.search(answer)
        # The equation that the student sees has whole numbers only.
        stated = " ".join(side for row in in_numbers(task).model.equations_tex() for side in row)
        assert not re.search(r"\d\.\d|\\frac\{\d+\}\{\d+\}|\\cdot", stated)


@pytest.mark.long
def test_the_editions_are_a_list_of_problems(edited):
    built = edited("homework", {})
    assert re.findall(r"Question (\d+) \(10 points\)", built.handout) == [str(n + 1) for n in range(len(PLANTED))]
    assert "Solve the initial value problem y″+3y′−10y=0" in built.handout
    assert built.key.count("Rubric.") == len(PLANTED)
    assert built.key.count("Other forms") == 1
    main = re.search("<main>.*</main>", built.pages["key"], re.DOTALL)[0]
    assert list(map(visible, re.findall(r"<h\d.*?</h\d>", main))) == ["Answers at a glance"]
