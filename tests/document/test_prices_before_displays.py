"""A price is text, also when the next dollar is the first of a display's two."""

import pytest

from report_builder.document.nodes import Equation, find_all
from report_builder.document.plain_text import plain_text


@pytest.mark.parametrize(
    "words",
    [
        "Deposit $500 (see below).\n",
        "You deposit $500 at time zero, where r = 0.05 and\n",
        "It costs $2 or $3 in the jar, so ",
        "Start from $500:",
    ],
)
def test_the_price_keeps_its_sign_and_the_display_stays_one(composed, words):
    document = composed(words + "$$A' = 0.05A$$")
    assert len(list(find_all(document.body, Equation))) == 1
    assert words.strip() in plain_text(document.body)
