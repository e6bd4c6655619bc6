"""The check of a factoring passes right ones, and fails whichever part is spoilt."""

import pytest
from corruption import corruptions
from support import model

from report_builder.kinds.shared.factoring.verify import check_factoring
from report_builder.mathematics.derivations.factoring import factor_model

MODELS = [
    model("x: r*x*(1 - x/K) - h", r=0.8, K=8, h=1),
    model("x: r*x*log(K/x)", r=1, K=3),
    model("S: -b*S*I; I: b*S*I - g*I", b=0.3, g=0.1),
    model("x: y; y: -c*y - sin(x)", c=0.3),
    model("x: x*y; y: x^2 - y"),
    model("x: x*(1 - x) - a*x*y/(1 + x); y: b*x*y/(1 + x) - y", a=1, b=3),
    model("x: s*(y - x); y: x*(r - z) - y; z: x*y - b*z", s=10, r=28, b=3),
]


def passes(system, factoring):
    return check_factoring(system, factoring).passed


@pytest.mark.parametrize("system", MODELS)
def test_every_corruption_fails(system):
    factoring = factor_model(system)
    assert passes(system, factoring)
    once_each = {(wrong.field, wrong.change): wrong for wrong in corruptions(factoring)}
    assert [wrong.where for wrong in once_each.values() if passes(system, wrong.spoilt)] == []


def test_branches_that_cross_cannot_be_called_disjoint():
    system = model("x: y - x^2; y: a - y", a=2)
    factoring = factor_model(system)
    assert not passes(system, factoring.model_copy(update={"points": [], "disjoint": [[0, 1]]}))
