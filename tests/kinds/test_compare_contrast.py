"""A comparison says how the models differ."""

import pytest
from support import visible


def key(page, first, second, start, end):
    project = f"""
models:
  a: {{title: first, equations: {{{first}}}}}
  b: {{title: second, equations: {{{second}}}}}
tasks:
  both: {{kind: compare, models: [a, b], start: {start}, span: [0, {end}]}}
"""
    return visible(page(project, edition="key"))


@pytest.mark.parametrize(
    ("first", "second", "end", "said"),
    [
        ("y: y*(1 - y/4)", "y: y*ln(4/y)", 2, ["is higher under “second”.", "have the same limit"]),
        ("y: 4 - y", "y: 8 - 2y", 60, ["the models agree to the digits shown", "have the same limit"]),
        ("y: 3 - y", "y: 2 - y", 2, ["is higher under “first”.", "have different limits"]),
        ("y: y", "y: -y", 2, ["is higher under “first”.", "different kinds of behavior"]),
        ("y: 0.71y*(1 - y/80.5)", "y: 0.4y*ln(80.5/y)", 60, ["the models agree to the digits shown"]),
        ("y: y", "y: y^2", 2, ["Only under “first” can the solution be continued"]),
        ("y: y^2", "y: y^3", 2, ["The solution ends first under “second”."]),
    ],
)
def test_the_answer_contrasts_the_models(page, first, second, end, said):
    text = key(page, first, second, "{y: 1}", end)
    assert [phrase for phrase in [*said, "Contrasts what they predict"] if phrase not in text] == []


def test_a_pendulum_is_slower_than_its_linearization(page):
    text = key(page, "x: v, v: -sin(x)", "x: v, v: -x", [1, 0], 20)
    assert "The period is longer under “first”." in text
    assert "more, among those found)" in text


def test_a_range_is_open_at_a_limit_that_is_known(page):
    assert "(0,9]" in key(page, "h: -0.2sqrt(h)", "h: -5/(6*h^(3/2))", "{h: 9}", 150)
