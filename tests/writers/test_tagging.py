"""The PDF's label of PDF/UA: by a validator, and by reading its structure tree."""

import re
import subprocess
from itertools import pairwise

import outloud
import pytest
from pypdf import PdfReader, PdfWriter
from pypdf.generic import ContentStream, NameObject
from support import program

import report_builder as rb
from report_builder.document.formulas.formula import formula
from report_builder.writers.pdf.formula_text import as_line

ROWS = "".join(f"| {n} | ${n}x$ |\n" for n in range(60))
PROSE = rf"""
::: summary
### In short

It decays.
:::

# Decay of $x$

The rate is $r x$, or $\sqrt{{r^2}} x$ with $r = 2$, so
$$ \frac{{dx}}{{dt}} = r x $$ {{#eq:rate}}
holds. See @eq:rate and [the *course* page](https://example.org/course).[^why]

[^why]: It has the data.

#### Too deep

- One
  - Within one
- Two

## A table

| Step | Value |
|---|---|
{ROWS}
"""


@pytest.fixture(scope="module")
def sample(tmp_path_factory):
    root = tmp_path_factory.mktemp("tagged")
    (root / "report.yaml").write_text("title: Decay\nmodels: {m: {equations: {x: -x}}}", "utf-8")
    (root / "report.md").write_text(PROSE, "utf-8")
    return rb.build(rb.load(root), root / "out", formats=["pdf"])[0]


def kids(element):
    found = (kid.get_object() for kid in element["/K"])
    return [kid for kid in found if isinstance(kid, dict) and "/S" in kid]


def elements(document, role=".*"):
    def below(element):
        return [found for kid in kids(element) for found in (kid, *below(kid))]

    root = document.root_object["/StructTreeRoot"]
    return [element for element in below(root) if re.fullmatch(role, element["/S"][1:])]


def broken_rules(path):
    result = outloud.check(str(path), layers=["conformance"])
    assert not result.error
    # When three pages happen to begin with a rubric, the validator takes its first row for a running head.
    mistaken = ("PAG-001", "Rubric Points")
    return {finding.rule for finding in result.findings if (finding.rule, finding.evidence) != mistaken}


@pytest.mark.long
@pytest.mark.parametrize("edition", ["report", "key", "handout"])
def test_the_validator_finds_no_fault_in_a_bundled_edition(bundled, edition):
    assert broken_rules(bundled("deer-and-lions").out / f"{edition}.pdf") == set()


def test_the_sample_passes_the_validator_s_rules_of_meaning_too(sample):
    result = outloud.check(str(sample))
    assert (result.error, result.findings) == (None, [])


@pytest.mark.parametrize(
    ("role", "key", "value", "rule"),
    [("Formula", "/Alt", None, "MATH-001"), ("TH", "/A", None, "TBL-002"), ("H2", "/S", "/H4", "HDG-001")],
)
def test_the_validator_notices_a_spoilt_file(sample, tmp_path, role, key, value, rule):
    copy = PdfWriter(clone_from=sample)
    for element in elements(copy, role):
        del element[key]
        if value:
            element[NameObject(key)] = NameObject(value)
    copy.write(tmp_path / "spoilt.pdf")
    assert broken_rules(tmp_path / "spoilt.pdf") == {rule}


def test_formulas_in_text_and_in_drawings_are_tagged_with_their_words(sample):
    reader = PdfReader(sample)
    spoken = [element["/Alt"] for element in elements(reader, "Formula")]
    assert {"r x", "r equals 2", "d x by d t equals r x"} <= set(spoken)
    assert len(spoken) == 2 + 4 + 60
    assert elements(reader, "Figure") == []


@pytest.mark.parametrize("mode", [[], ["-raw"], ["-layout"]])
def test_formulas_are_copied_in_their_place(sample, mode):
    text = subprocess.run([program("pdftotext"), *mode, sample, "-"], capture_output=True, encoding="utf-8").stdout
    assert "Therateisrx,or√(r^2)xwithr=2,sodx/dt=rxholds." in "".join(text.replace("(1)", "").split())


def test_text_is_painted_in_the_order_of_reading(sample):
    text = "".join(PdfReader(sample).pages[0].extract_text().split())
    assert "sodx/dt=rx(1)holds." in text and "•One◦Withinone•Two" in text


@pytest.mark.parametrize(
    ("tex", "line"),
    [
        (r"\frac{a+b}{c-d}", "(a+b)/(c−d)"),
        (r"\frac{1}{2x}", "1/(2x)"),
        (r"\frac{1}{2}x", "(1/2)x"),
        (r"\frac{d^2y}{dx^2}", "d^2y/dx^2"),
        (r"e^{-t^2}y'", "e^(−t^2)y′"),
        (r"x_0^2", "x_0^2"),
        (r"\sqrt[3]{x+1}", "(x+1)^(1/3)"),
        (r"\mathbf{v}\phantom{q}", "v"),
        (r"\begin{pmatrix}1&2\\3&4\end{pmatrix}", "(1,2;3,4)"),
    ],
)
def test_a_drawn_formula_means_the_same_on_one_line(tex, line):
    assert as_line(formula(tex, True)).replace(" ", "") == line


def test_no_heading_level_is_skipped(sample):
    # The title, summary, its heading, contents, section, the heading that is too deep, and a subsection.
    levels = [int(element["/S"][2:]) for element in elements(PdfReader(sample), r"H\d")]
    assert levels == [1, 1, 2, 1, 1, 2, 2]
    assert all(below <= above + 1 for above, below in pairwise(levels))


def test_a_table_over_several_pages_is_one_table_with_one_head(sample):
    reader = PdfReader(sample)
    assert sum("Step Value" in page.extract_text() for page in reader.pages) > 1
    assert (len(elements(reader, "Table")), len(elements(reader, "TR"))) == (1, 61)
    assert [cell["/A"]["/Scope"] for cell in elements(reader, "TH")] == ["/Column", "/Column"]


def test_running_heads_and_page_numbers_are_artifacts(sample):
    reader = PdfReader(sample)
    marks = [
        operands
        for operands, name in ContentStream(reader.pages[1].get_contents(), reader).operations
        if name == b"BDC"
    ]
    kinds = [properties.get("/Subtype") for tag, properties in marks if tag == "/Artifact"]
    assert sorted(filter(None, kinds)) == ["/Footer", "/Header", "/Header"]


def test_a_footnote_is_read_after_its_mark(sample):
    reader = PdfReader(sample)
    [note] = elements(reader, "Note")
    assert [kid["/S"] for kid in kids(note["/P"])][-2:] == ["/Reference", "/Note"]
    assert [kid["/S"] for kid in kids(note)] == ["/Lbl", "/Span"]
    assert reader.root_object["/StructTreeRoot"]["/IDTree"]["/Names"][0] == note["/ID"]


def test_links_are_described_in_words(sample):
    links = [link.get_object()["/Contents"] for link in PdfReader(sample).pages[0]["/Annots"]]
    assert links == [
        "Go to 1 Decay of x",
        "Go to 1.1 A table",
        "Go to Equation (1)",
        "the course page (https://example.org/course)",
    ]
