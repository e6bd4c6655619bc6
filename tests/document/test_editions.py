import re

import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from pypdf import PdfReader
from support import DEER, contents, pdf_text, visible

import report_builder as rb
from report_builder.document.editions import for_edition

PROSE = """\
::: background
# Herd
BACKGROUND
:::
::: question points=3
QUESTION
:::
::: answer
SECRET {{ tasks.rest.positive[0].value | dec }}
:::
SECRET in the open
::: solution
SECRET worked
:::
::: rubric
- 1: SECRET one
- 2: SECRET two
:::
::: notes
SECRET note
:::
"""


def test_each_edition_shows_its_own_blocks(page):
    report, key, handout = (visible(page(DEER, PROSE, edition=edition)) for edition in ("report", "key", "handout"))
    assert [(text.count("SECRET"), "QUESTION" in text, "BACKGROUND" in text) for text in (report, key, handout)] == [
        (2, False, True),
        (7, True, True),
        (0, True, True),
    ]
    assert "Question 1 (3 points)" in handout and "Question 2 (10 points)" in handout
    assert "Total 13" in key


@example(68, 5, "a")
@given(st.integers(0, len(PROSE)), st.integers(0, 5), st.text(":; \nabnoqs", max_size=3))
def test_no_slip_of_the_hand_exposes_a_solution(start, length, typed):
    try:
        shown = for_edition(PROSE[:start] + typed + PROSE[start + length :], "handout", "report.md")
    except rb.InputError as error:
        assert error.place.line
    else:
        assert "SECRET" not in shown


@pytest.mark.parametrize(
    "marker",
    ["::: soluton", ":: solution", ":::: solution", ";;; solution", "::: Solution", ": solution", "solution :::"],
)
def test_a_mistyped_marker_is_an_error(marker):
    with pytest.raises(rb.InputError):
        for_edition(f"::: question\nWhy?\n{marker}\nSECRET\n:::\n", "handout", "report.md")


@pytest.mark.parametrize(
    "leak", ["{{ tasks.rest.points[1].value }}", "{{ show.answer(tasks.rest) }}", "{{ show.rate_figure(tasks.rest) }}"]
)
def test_a_handout_has_no_results_to_ask_for(folder, leak):
    root = folder(DEER, PROSE.replace("QUESTION", leak))
    with pytest.raises(rb.InputError, match=r"report.md:6: The handout has no results"):
        rb.build(rb.load(root), root / "out", editions=["handout", "report"], formats=["html"])


def test_a_rubric_must_add_up(page):
    with pytest.raises(rb.InputError, match=r"report.md:5: .*worth 4, but its rubric adds up to 3"):
        page(DEER, PROSE.replace("points=3", "points=4"), edition="key")


def test_nothing_in_or_beside_a_handout_holds_an_answer(tmp_path, bundled):
    rb.build(rb.load("deer-and-lions"), tmp_path, editions=["handout"])
    assert set(contents(tmp_path)) == {"handout.pdf", "handout.html"}
    assert (tmp_path / "handout.html").read_text("utf-8") == bundled("deer-and-lions").html("handout")
    reader = PdfReader(tmp_path / "handout.pdf")
    objects = " ".join(str(reader.get_object(number)) for number in range(1, reader.trailer["/Size"]))
    others = (path.read_text("utf-8") for path in tmp_path.rglob("*") if path.is_file() and path.suffix != ".pdf")
    everything = re.sub(r"base64,[\w+/=]+", "", " ".join([pdf_text(tmp_path / "handout.pdf"), objects, *others]))
    secrets = [
        "0.8018",
        "1.8564",
        "5.4418",
        "3.674",
        "1.7857",
        "0.5682",
        "spiral",
        "saddle",
        "threshold",
        "three positive",
        "Rubric",
    ]
    assert [secret for secret in secrets if secret not in bundled("deer-and-lions").text("key")] == []
    assert [secret for secret in secrets if secret in everything] == []
