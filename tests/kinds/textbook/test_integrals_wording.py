"""A key names the rule behind each integral."""

from support import visible

PROJECT = """
time: x
tasks:
  substitution: {kind: closed_form, equations: "y' = x^3*exp(x^2)"}
  cycle: {kind: closed_form, equations: "y' = exp(x)*sin(x)"}
  division: {kind: closed_form, equations: "y' = x^2/(x^2 - 1)"}
  square: {kind: closed_form, equations: "y' = 1/(x^2 + 2x + 5)"}
  identity: {kind: closed_form, equations: "y' = sin(x)^2"}
  linearity: {kind: closed_form, equations: "y' = ln(x) + 1"}
"""
RULES = (
    "by parts, with",
    "In terms of",
    "the one that we began with",
    "by long division",
    "by partial fractions",
    "by completing the square",
    "by a standard identity",
    "term by term, since",
)


def test_each_rule_is_named(page):
    text = visible(page(PROJECT, edition="key"))
    assert [rule for rule in RULES if rule not in text] == []
