"""Words between the rows of a display end the row before them, as in amsmath."""

import pytest

from report_builder import InputError
from report_builder.document import nodes
from report_builder.document.plain_text import plain_text


def rows(composed, name, body):
    columns = "{1}" if name == "alignat" else ""
    (found,) = nodes.find_all(composed(rf"\begin{{{name}}}{columns} {body} \end{{{name}}}").body, nodes.EquationRows)
    return [
        plain_text([row])
        if isinstance(row, nodes.Paragraph)
        else "&".join(piece.formula.tex for piece in row.pieces) + "#" * row.is_numbered
        for row in found.children
    ]


@pytest.mark.parametrize("name", ["align", "alignat", "flalign"])
@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (r"a&=b \label{p} \intertext{so} c&=d", ["a&=b#", "so", "c&=d#"]),
        (r"a&=b \notag \shortintertext{so} c&=d", ["a&=b", "so", "c&=d#"]),
        (r"a&=b \\[2pt] \intertext{so}[c]&=d", ["a&=b#", "so", "{}[c]&=d#"]),
        (r"\intertext{so} a&=b", ["so", "a&=b#"]),
        (r"a&=b \\ \intertext{so}", ["a&=b#", "so"]),
        (r"a&=b \intertext{so} \intertext{then} c&=d", ["a&=b#", "so", "then", "c&=d#"]),
        (r"a&=b \displaybreak[3] \\ \noalign{\vskip 2pt} c&=d", ["a&=b#", "c&=d#"]),
    ],
)
def test_rows_and_words_keep_their_order_and_numbers(composed, name, body, expected):
    assert rows(composed, name, body) == expected


def test_gathered_rows_are_not_joined(composed):
    assert rows(composed, "gather*", r"a=b \intertext{so} c=d") == ["a=b", "so", "c=d"]


@pytest.mark.parametrize(
    ("name", "body"),
    [
        ("align", r"a&={b \intertext{so} c}"),
        ("align", r"a&=\begin{cases} b \\ \intertext{so} c \end{cases}"),
        ("align", r"a&=\left( b \intertext{so} c \right)"),
        ("align", r"a&=b \\ \noalign{\hbox{so}} c&=d"),
        ("equation", r"a \intertext{so} b"),
        ("multline", r"a \intertext{so} b"),
    ],
)
def test_words_that_have_no_place_are_an_error(composed, name, body):
    with pytest.raises(InputError, match="intertext"):
        rows(composed, name, body)
