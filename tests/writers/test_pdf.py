import re
import subprocess
import sys
from collections import Counter

import numpy as np
import pytest
from matplotlib.image import imread
from pypdf import PdfReader
from support import DEER, contents, pdf_text, program, yaml_for

import report_builder as rb


def structure(element):
    element = element.get_object()
    if isinstance(element, list):
        return [found for child in element for found in structure(child)]
    return [element, *structure(element["/K"])] if isinstance(element, dict) and "/K" in element else []


def ink(path, folder):
    """For each page, which of its points are printed on."""
    subprocess.run([program("pdftoppm"), "-r", "72", "-png", path, folder / "page"], check=True)
    return [imread(image)[:, :, :3].min(axis=2) < 0.9 for image in sorted(folder.glob("page*.png"))]


@pytest.mark.long
def test_the_pdf_is_tagged_and_every_picture_is_described(bundled):
    reader = PdfReader(bundled("deer-and-lions").out / "report.pdf")
    root = reader.trailer["/Root"]
    assert (root["/Lang"], reader.metadata.title, root["/MarkInfo"]["/Marked"].value) == (
        "en",
        "Mule Deer and Mountain Lions",
        True,
    )
    assert b"pdfuaid" in root["/Metadata"].get_data()
    elements = structure(root["/StructTreeRoot"]["/K"])
    assert {"/H1", "/H2", "/Table", "/TH", "/Caption", "/L"} <= set(Counter(element["/S"] for element in elements))
    described = [element["/Alt"] for element in elements if element["/S"] in ("/Figure", "/Formula")]
    assert len(described) > 40 and not any(re.search(r"[\\{}]", alt) for alt in described)
    assert any(alt.startswith("d x by d t equals r") for alt in described)
    assert any("0.8018 (stable)" in alt for alt in described)
    assert not any(page.images for page in reader.pages)


def test_contents_bookmarks_and_running_heads_agree_with_the_pages(bundled):
    reader = PdfReader(bundled("deer-and-lions").out / "report.pdf")
    (entry,) = (item for item in reader.outline if not isinstance(item, list) and "Part C" in item.title)
    number = reader.get_destination_page_number(entry)
    assert re.search(rf"limited food[ .]*{number + 1}\b", " ".join(reader.pages[0].extract_text().split()))
    assert all(words in reader.pages[number].extract_text() for words in ("Prey with limited food", "Mule Deer"))


@pytest.mark.long
@pytest.mark.parametrize(
    ("name", "edition"),
    [
        ("deer-and-lions", "report"),
        ("deer-and-lions", "key"),
        ("predator-prey-lab", "report"),
        ("rabbits-and-wolves", "report"),
        ("springs-and-resonance", "report"),
    ],
)
def test_nothing_runs_past_the_margin_and_no_page_is_half_empty(bundled, tmp_path, name, edition):
    pages = ink(bundled(name).out / f"{edition}.pdf", tmp_path)
    assert not any(page[:, :88].any() or page[:, 524:].any() for page in pages)
    for page in pages[edition == "key" : -1]:
        rows = np.flatnonzero(page[68:728].any(axis=1))
        assert np.diff([0, *rows, 660]).max() < 220


@pytest.mark.long
@pytest.mark.parametrize("edition", ["report", "key"])
def test_figures_come_in_order_and_near_their_first_mention(bundled, edition):
    pages = [
        " ".join(page.extract_text().split())
        for page in PdfReader(bundled("deer-and-lions").out / f"{edition}.pdf").pages
    ]
    captions = [(int(n), index) for index, text in enumerate(pages) for n in re.findall(r"Figure (\d+)\. [A-Z]", text)]
    assert [number for number, _ in captions] == list(range(1, 12))
    for number, index in captions:
        assert not re.search(rf"Figure {number}\b", " ".join(pages[: max(index - 1, 0)]))


def test_long_formulas_and_words_stay_on_an_a4_page(folder, tmp_path):
    terms = " + ".join(rf"\frac{{a_{{{n}}}}}{{b}}" for n in range(45))
    tall = r"\left(\begin{matrix} 1 \\ 2 \\ 3 \\ 4 \\ 5 \\ 6 \end{matrix}\right)"
    tall += r"\boxed{x} \hat{x} \overline{AB} \sum_{n=1}^{9} \int_0^1 \binom{n}{k} \big( \lim_{x \to 0} \sqrt[3]{x}"
    root = folder(
        "paper: A4\n" + DEER,
        f"# Long\n\n$$y = {terms}$$ {{#eq:a}}\n\n$$\\frac{{{terms}}}{{2}}$$\n\n$${tall}$$\n\n{'word' * 60}",
    )
    pages = ink(rb.build(rb.load(root), root / "out", formats=["pdf"])[0], tmp_path)
    assert pages[0].shape == (842, 596)
    assert not any(page[:, :80].any() or page[:, 516:].any() for page in pages)


def test_no_figure_is_lost_when_many_wait_at_the_end(folder):
    starts = ", ".join(str(n) for n in range(1, 10))
    root = folder(yaml_for("x: -x", f"simulate, starts: [{starts}], span: [0, 1], separate: true"))
    text = pdf_text(rb.build(rb.load(root), root / "out", formats=["pdf"])[0])
    assert re.findall(r"Figure (\d)\. The solution", text) == list("123456789")


@pytest.mark.parametrize(
    "files",
    [
        {"report.md": "![A herd](herd.png)", "herd.png": "not a picture"},
        {"templates/report.html": '<html lang="en"><img alt="a" src="file:///etc/passwd"></html>'},
    ],
)
def test_a_picture_that_cannot_be_drawn_fails_the_build(folder, files):
    root = folder(DEER, files=files)
    with pytest.raises(rb.InputError, match="could not be made whole"):
        rb.build(rb.load(root), root / "out")
    assert contents(root / "out") == {}


WITHOUT_PANGO = """
import cffi
load = cffi.FFI.dlopen
cffi.FFI.dlopen = lambda ffi, name, *rest: load(ffi, name.replace("pango", "absent"), *rest)
from report_builder.cli import run
run()
"""


@pytest.mark.long
def test_without_pango_the_html_is_written_and_the_error_gives_the_command(folder):
    root = folder(DEER)
    for _ in range(2):
        call = [sys.executable, "-c", WITHOUT_PANGO, "build", ".", "--out", "out"]
        done = subprocess.run(call, cwd=root, capture_output=True, text=True)
        assert (done.returncode, done.stdout) == (2, "")
        assert re.search("Install them with: .*pango", done.stderr)
        assert "print it to PDF" in " ".join(done.stderr.split())
    assert {"report.html", "results.json"} <= set(contents(root / "out"))


def test_tall_bars_brackets_and_braces_are_drawn(folder):
    rows = r"\begin{matrix}1\\2\\3\\4\\5\end{matrix}"
    fences = [("|", "|"), (r"\|", r"\|"), ("[", "]"), ("(", ")"), (r"\{", ".")]
    prose = "".join(rf"$$\left{left}{rows}\right{right}$$" + "\n\n" for left, right in fences)
    root = folder(yaml_for("x: -x", "classify"), prose + "{{ tasks.a.id }}")
    first_page = ink(rb.build(rb.load(root), root / "out", formats=["pdf"])[0], root)[0]
    # No letter or digit has an upright stroke of 18 points, so each band of rows that has one holds a fence.
    strokes = np.lib.stride_tricks.sliding_window_view(first_page, 18, axis=0).all(axis=2).any(axis=1)
    body = strokes[len(strokes) // 5 :]
    # A brace has several strokes, which are closer together than one fence is to the next.
    gaps = np.diff(np.flatnonzero(body))
    assert np.count_nonzero(gaps > 18) + 1 == len(fences)


def test_a_drawn_formula_stays_in_the_line_of_its_caption(folder):
    root = folder(yaml_for("x: -x", "simulate, starts: [sqrt(2), 3], span: [0, 1]"))
    path = rb.build(rb.load(root), root / "out", editions=["key"], formats=["pdf"])[0]
    text = subprocess.run([program("pdftotext"), "-layout", path, "-"], capture_output=True, text=True, check=True)
    [caption] = [line for line in text.stdout.splitlines() if "Figure 1." in line]
    assert "x = 3" in " ".join(caption.split())
