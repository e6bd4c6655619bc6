"""A series question asks for terms, and so must not demand the recurrence."""

from support import visible


def test_the_first_terms_earn_full_credit_without_a_recurrence(page):
    yaml = "time: x\ntasks: {a: {kind: closed_form, equations: y'' = x*y, method: series, terms: 3}}"
    assert "by matching powers or by differentiating earns full credit" in visible(page(yaml, edition="key"))
