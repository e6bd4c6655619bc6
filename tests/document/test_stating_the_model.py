"""A generated question is never asked about an equation that the handout lacks."""

import pytest
from support import visible

YAML = "models: {m: {equations: {x: r*x}, parameters: {r: 0.37}}}\ntasks: {a: {kind: equilibria}}"


@pytest.mark.parametrize("edition", ["handout", "key"])
@pytest.mark.parametrize(
    ("question", "is_added"), [("Why model fish?", True), ("Why is $x' = rx$ apt?", False), ("Read $dx/dt$.", False)]
)
def test_the_only_model_is_stated_unless_the_author_has_given_an_equation(page, edition, question, is_added):
    html = page(YAML, f"::: question\n{question}\n:::\n", edition=edition)
    before_the_task = visible(html).rpartition(question[:4])[2].partition("Question 2")[0]
    assert ("0.37" in before_the_task) == is_added
