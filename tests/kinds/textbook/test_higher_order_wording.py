"""The key of an equation of higher order or a system: true steps, none missing, in plain form."""

import json

import pytest
import sympy as sp

import report_builder as rb
from report_builder.mathematics.textbook.slopes import differentiated

TASKS = {
    "forced_series": {"equations": "y'' + y = 1", "conditions": "y(0) = 1/2, y'(0) = 0", "method": "series"},
    "legendre": {"equations": "(1 - t^2)y'' - 2t*y' + 2y = 0", "conditions": "y(0) = 1, y'(0) = 2", "known": "t"},
    "robin": {"equations": "y'' + 3y = 6t", "conditions": "y(0) + y'(0) = 0, y(1) = 0"},
    "early": {"equations": "w'' - 2w' + w = 6t - 2", "conditions": "w(-1) = 3, w'(-1) = 7", "method": "laplace"},
    "ramp": {"equations": "u'' + u = heaviside(t - pi) + t*heaviside(t - 2pi)", "conditions": "u(0) = 0, u'(0) = 1"},
    "coupled": {"equations": ["x' + y' = x", "x' - y' = 3x + 2y"]},
    "masses": {"equations": ["2x'' = -6x + 2y", "y'' = 2x - 2y"]},
    "plain": {"equations": ["x' - y = 0", "y' = x"]},
    "disc": {"equations": "t*u'' + u' = -t", "conditions": "u'(0) = 0, u(2) = 0"},
    "surd": {"equations": "u'' + 0.125u' + 4u = 0"},
    "decimal": {"equations": "u'' + 0.3u' + 0.02u = 0"},
}
X = sp.Symbol("x", real=True)


@pytest.fixture(scope="module")
def key(tmp_path_factory):
    """The LaTeX of each task, without its spaces and the sizes of its brackets."""
    root = tmp_path_factory.mktemp("key")
    tasks = {
        name: {"kind": "closed_form", "title": f"Exercise{name.replace('_', '')}"} | task
        for name, task in TASKS.items()
    }
    (root / "report.yaml").write_text(json.dumps({"title": "Key", "tasks": tasks}))
    rb.build(rb.load(root), root / "out", editions=["key"], formats=["tex"])
    text = "".join(next((root / "out").rglob("key.tex")).read_text("utf-8").split())
    for noise in (r"\left", r"\right", r"\,", r"\!"):
        text = text.replace(noise, "")
    return {name: text.rpartition("{" + task["title"])[2].partition("{Exercise")[0] for name, task in tasks.items()}


@pytest.mark.long
def test_a_lost_sign_leaves_the_forcing_alone(key):
    # 2 a_2 = 1 + a_0 and 12 a_4 = a_2.
    assert "1/2+3t^{2}/4+t^{4}/16" in key["forced_series"].partition("Alostsign")[2]


def test_a_logarithm_has_bars_where_the_known_solution_changes_sign(key):
    assert r"\ln|w|" in key["legendre"]
    assert r"\ln(t)" not in key["legendre"]


def test_any_method_earns_credit_unless_one_is_named(key):
    counts = {name: text.count("namesnomethod,anycorrectmethod") for name, text in key.items()}
    assert counts == dict.fromkeys(TASKS, 1)


def test_a_divisor_with_sines_is_not_rationalised(key):
    assert r"2(\cos(\sqrt{3})-1)/(\sin(\sqrt{3})-\sqrt{3}\cos(\sqrt{3}))" in key["robin"]
    assert "y=2t+" in key["robin"]


def test_like_terms_are_collected_after_a_shift(key):
    assert "w=(2t+1)e^{t+1}+6t+10" in key["early"]
    answer = key["ramp"].partition("Writtenout")[2]
    assert r"(t-2\pi\cos(t)-\sin(t))" in answer
    assert r"(1-2\pi)\cos(t)" in answer


@pytest.mark.parametrize(
    ("formula", "slope"),
    [
        (sp.log(sp.sec(3 * X) + sp.tan(3 * X)), 3 / sp.cos(3 * X)),
        (sp.log((1 + X) / (1 - X)), -2 / ((X - 1) * (X + 1))),
        (sp.log(X + sp.sqrt(X**2 + 1)), 1 / sp.sqrt(X**2 + 1)),
        (sp.atan(1 / X), -1 / (X**2 + 1)),
    ],
)
def test_the_chain_rule_is_reduced(formula, slope):
    assert differentiated(formula, X) == slope


def test_the_highest_derivatives_are_found_before_the_matrix(key):
    assert [name for name, text in key.items() if "Wefirstsolvefor" in text] == ["coupled", "masses"]
    assert "x'=2x+y" in key["coupled"]


def test_a_condition_that_always_holds_is_said_to(key):
    assert "holdsforallvaluesoftheotherconstants" in key["disc"]
    assert "0=0" not in key["disc"]


def test_decimals_give_way_to_fractions_only_beside_a_surd(key):
    assert "e^{-t/16}" in key["surd"]
    assert "0.0625" not in key["surd"]
    assert "e^{-0.1t}" in key["decimal"]
