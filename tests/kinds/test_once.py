"""Work that is shared between tasks and builds is never shared between different questions."""

import json

import pytest

import report_builder as rb
from report_builder.core.fingerprint import fingerprint
from report_builder.core.memo import using
from report_builder.kinds.bifurcation.settings import Settings
from report_builder.kinds.shared.once import once
from report_builder.kinds.shared.points.verify import SUBSTITUTION
from report_builder.mathematics.solutions.findings import Peak
from report_builder.model.expressions.tree import Node, name, number
from report_builder.model.system import Model
from report_builder.pipeline.cache import Cache


def decay(rate):
    return Model(("x",), (Node("mul", (name("k"), name("x"))),), (("k", number(rate)),))


def test_a_fingerprint_follows_content_alone():
    used = decay(2)
    assert used.values == {"k": 2}
    assert fingerprint([used, used]) == fingerprint([decay(2), decay(2)])
    given = {"kind": "bifurcation", "parameter": "k", "range": (0, 1)}
    assert fingerprint(Settings(**given)) == fingerprint(Settings(**given, title=""))
    values = [decay(2), decay(3), Peak(time=1, value=2), Peak(time=2, value=1), Peak(time=1, value=2 + 4e-16), (1, 2)]
    assert len(set(map(fingerprint, values))) == len(values)


def test_a_check_is_made_again_for_another_model_or_another_finding(tmp_path):
    calls = []

    @once
    def checks(model, peak):
        calls.append(peak)
        return [SUBSTITUTION.gave(peak.value == model.values["k"])]

    with using(Cache(tmp_path).memo):
        asked = [(2, 2), (2, 2), (2, 3), (3, 2), (2, 3)]
        outcomes = [checks(decay(rate), Peak(time=0, value=value))[0].passed for rate, value in asked]
    assert outcomes == [True, True, False, False, False]
    assert len(calls) == 3


FAMILY = """
models: {m: {equations: {x: r*x - p*x^2/(q + x^2)}, parameters: {r: 0.3, p: %s, q: %s}}}
tasks: {c: {kind: curves, expression: p*x^2/(q + x^2), range: [0, 9], vary: {p: [1, 3]}}}
"""


def test_a_family_of_curves_follows_the_parameters_that_it_does_not_vary(folder, tmp_path):
    for p, q in ((1, 4), (2, 4), (2, 9)):
        rb.build(rb.load(folder(FAMILY % (p, q))), tmp_path / "out", formats=["json"])
        members = json.loads((tmp_path / "out" / "results.json").read_text("utf-8"))["tasks"]["c"]["curves"]
        assert [member["limit"] for member in members] == [1, 3]
        assert [member["halfway"] for member in members] == pytest.approx([q**0.5] * 2)
