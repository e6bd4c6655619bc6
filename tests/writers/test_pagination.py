"""Where figures, references and last lines land, read from the PDF, as the text above them grows."""

import re
import subprocess
from itertools import pairwise

import numpy as np
import pytest
from matplotlib.image import imread
from support import program, yaml_for

import report_builder as rb

BARE = "models: {m: {equations: {x: -x}}}"
# In points, on letter paper: the part of the page that is for text.
TOP, BOTTOM = 68, 728


def lines(count, word="Filler"):
    return "".join(f"{word} line {n}.\n\n" for n in range(count))


def built(root, prose, edition="report"):
    (root / "report.md").write_text(prose, "utf-8")
    return rb.build(rb.load(root), root / "out", editions=[edition], formats=["pdf"])[0]


def pages_of(path):
    """The lines of each page from top to bottom, without its running head and number."""
    area = ["-x", "0", "-y", "60", "-W", "612", "-H", "692"]
    call = [program("pdftotext"), "-layout", *area, path, "-"]
    pages = subprocess.run(call, capture_output=True, encoding="utf-8", check=True).stdout.split("\f")[:-1]
    return [[" ".join(line.split()) for line in page.splitlines() if line.strip()] for page in pages]


def holes(path):
    """The empty space at the foot of each page but the last."""
    for old in path.parent.parent.glob("page*.png"):
        old.unlink()
    subprocess.run([program("pdftoppm"), "-r", "18", "-gray", "-png", path, path.parent.parent / "page"], check=True)
    pages = [np.atleast_3d(imread(image))[:, :, 0] for image in sorted(path.parent.parent.glob("page*.png"))]
    return [BOTTOM - 4 * np.flatnonzero((page[: BOTTOM // 4] < 0.95).any(axis=1)).max() for page in pages[:-1]]


def landmarks(path, pattern):
    return [found[1] for page in pages_of(path) for line in page if (found := re.match(pattern, line))]


def figure(task):
    return f'{{% call figure(tasks.{task}, "rate") %}}\nThe rate.\n{{% endcall %}}\n\n'


@pytest.fixture
def three_figures(folder):
    return folder(yaml_for("x: x*(1 - x)", *["equilibria"] * 3))


@pytest.mark.long
@pytest.mark.parametrize("edition", ["key", "report"])
def test_a_figure_stays_in_its_question_or_section_and_leaves_no_large_hole(three_figures, edition):
    for fill in range(0, 32, 8):
        prose = lines(fill)
        for number, (task, before, after) in enumerate([("a", 1, 9), ("b", 9, 0), ("c", 3, 3)], 1):
            start = "::: question\nDraw.\n:::\n::: answer\nSo.\n:::\n" if edition == "key" else f"# Topic {number}\n\n"
            prose += start + lines(before, "Before") + figure(task) + lines(after, "After")
        path = built(three_figures, prose, edition)
        found = landmarks(path, r"(?:\d )?(Question \d|Topic \d|Figure \d|Appendix A)\b(?!.*(\. \.|Answer))")
        part = "Question" if edition == "key" else "Topic"
        expected = [f"{noun} {number}" for number in (1, 2, 3) for noun in (part, "Figure")]
        assert found == [*expected, "Appendix A"], fill
        assert max(holes(path)) < 170, fill
        assert len(landmarks(path, "(Before|After) line")) == 25


def test_a_mention_in_an_earlier_section_does_not_draw_a_figure_there(three_figures):
    mention = 'See {{ tasks.a.figure("rate") }}.\n\n'
    prose = f"# One\n\n{mention}{lines(2)}# Two\n\n{lines(2)}{figure('a')}{figure('b')}{figure('c')}"
    assert landmarks(built(three_figures, prose), r"(1 One$|2 Two$|Figure 1\.)") == ["1 One", "2 Two", "Figure 1."]


def test_a_figure_that_gives_way_does_not_part_a_sentence_from_its_display(three_figures):
    for fill in (18, 21):
        steps = "".join(f"Step {n} gives\n$$ y = {n} $$\nand so on.\n\n" for n in range(6))
        prose = f"# One\n\n{lines(fill)}{figure('a')}{steps}{figure('b')}{figure('c')}"
        order = landmarks(built(three_figures, prose), r"(Step|and so on|Figure 1\.)")
        assert order[order.index("Figure 1.") - 1] == "and so on", fill


def test_a_page_that_is_laid_out_again_keeps_its_footnotes(three_figures):
    def noted(numbers):
        return "".join(f"Mark {n}.[^{n}]\n\n[^{n}]: Note {n}.\n\n" for n in numbers)

    for fill in (12, 20):
        prose = lines(fill) + noted(range(3)) + figure("a") + noted(range(3, 14)) + figure("b") + figure("c")
        pages = [" ".join(page) for page in pages_of(built(three_figures, prose))]
        notes = [re.findall(r"Note (\d+)", page) for page in pages]
        assert notes == [re.findall(r"Mark (\d+)", page) for page in pages], fill
        assert sum(map(len, notes)) == 14


def test_a_figure_does_not_pass_a_page_break(three_figures):
    prose = lines(22) + figure("a") + lines(2) + "\\newpage\n\nFresh page.\n\n" + figure("b") + figure("c")
    pages = pages_of(built(three_figures, prose))
    assert landmarks(three_figures / "out/report.pdf", r"(Fresh|Figure 1)") == ["Figure 1", "Fresh"]
    assert "Fresh page." in [page[0] for page in pages]


def test_no_page_holds_one_reference_or_a_last_line_or_two(folder):
    root = folder(BARE)
    references = "# References {.references}\n\n" + "".join(f"{n}. Source {n}.\n" for n in range(1, 6))
    counts = set()
    for fill in range(18, 28):
        pages = pages_of(built(root, lines(fill) + references))
        sources = [sum("Source" in line for line in page) for page in pages]
        assert sum(sources) == 5 and 1 not in sources, fill
        assert len(pages[-1]) > 3, fill
        counts.add(len(pages))
    assert counts == {1, 2}


def test_a_first_page_that_is_shortened_for_the_sake_of_the_last_keeps_its_text(folder):
    root = folder(BARE)
    for fill in range(24, 31):
        prose = f"::: question\nWhy?[^1]\n\n[^1]: A note.\n:::\n::: background\n{lines(fill)}:::\n"
        first, *_ = pages_of(built(root, prose, "handout"))
        assert sum("Filler" in line for line in first) > 15, fill


def test_a_handout_that_is_a_line_too_long_takes_one_page(folder):
    root = folder(BARE)
    lengths = []
    for fill in range(25, 34):
        prose = f"::: question\nWhy?\n:::\n::: background\n{lines(fill)}:::\n"
        pages = pages_of(built(root, prose, "handout"))
        assert sum("Filler" in line for page in pages for line in page) == fill
        lengths.append(len(pages[1]) if len(pages) > 1 else 0)
    assert lengths[0] == 0 and lengths[-1] > 0
    assert all(length == 0 or length > 4 for length in lengths)


def test_a_line_is_not_broken_early_when_only_the_space_before_a_formula_does_not_fit(folder):
    # Each paragraph is a little narrower than the last, so the space after "at" is at the margin in one of them.
    widths = "".join(f"main > p:nth-of-type({n + 1}) {{ width: {205 - 2 * n}px }}" for n in range(20))
    page = "<html lang=en><title>T</title><style>" + widths.replace("{ ", "{\n") + "</style><main>{{ body }}</main>"
    root = folder(BARE, files={"templates/report.html": page})
    found = [
        line for page in pages_of(built(root, "Begin the search for the best at $a$ now.\n\n" * 20)) for line in page
    ]
    first_lines = [line for line in found if line.startswith("Begin")]
    assert len(first_lines) == 20
    assert all(line.startswith("Begin the search for the") for line in first_lines)
    assert any(line.endswith(" at") and rest.startswith("a now") for line, rest in pairwise(found))


def test_a_style_sheet_may_ask_for_page_numbers_in_the_text(three_figures):
    page = """<html lang=en><title>T</title><style>i::after { content: target-counter("#fig-c-rate", page) }</style>
        <p>The last figure is on page <i></i>.</p><main>{{ body }}</main>"""
    (three_figures / "templates").mkdir()
    (three_figures / "templates/report.html").write_text(page, "utf-8")
    path = built(three_figures, lines(22) + figure("a") + lines(20) + figure("b") + figure("c"))
    assert landmarks(path, r"Figure (\d)\.") == ["1", "2", "3"]
    assert len(landmarks(path, "(Filler)")) == 42
    [last] = [n for n, page in enumerate(pages_of(path), 1) if any(line.startswith("Figure 3.") for line in page)]
    assert landmarks(path, r"The last figure is on page (\d)") == [str(last)]


def test_a_heading_and_its_lead_in_stay_with_the_question(folder):
    root = folder(BARE)
    question = "::: question\nFirst.\n\nSecond.\n\nThird.\n:::\n::: answer\nSo.\n:::\n"
    prose = ""
    for fill in range(22, 32, 2):
        for lead_in in ("We go on.\n", "The equation is\n$$ x' = -x $$\nwith nothing more.\n"):
            prose += "\\newpage\n\n" + lines(fill) + f"# Topic\n\n{lead_in}\n{question}\n"
    pages = pages_of(built(root, prose, "key"))
    with_heading = [page for page in pages if any(line.endswith(" Topic") for line in page)]
    assert len(with_heading) == 10
    assert all("First." in page for page in with_heading)


def test_the_caption_of_a_narrow_table_is_not_squeezed(folder):
    prose = "Table: The observations, one to each row of this table. {#tab:narrow}\n| a | b |\n|---|---|\n| 1 | 2 |\n"
    [page, *_] = pages_of(built(folder(BARE), "See @tab:narrow.\n\n" + prose))
    assert any("Table 1. The observations, one to each row" in line for line in page)
