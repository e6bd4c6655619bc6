"""The PDF's drawing of each formula has its ink where Chromium, given the same MathML and font, puts it."""

import io
import subprocess

import numpy as np
import pytest
from formula_corpus import CORPUS
from PIL import Image
from pypdf import PdfWriter
from pypdf.generic import DecodedStreamObject
from scipy import ndimage
from support import program

from report_builder.document.formulas.formula import formula
from report_builder.project.files import TEMPLATES
from report_builder.writers import fonts
from report_builder.writers.pdf.typeset import SIZE, typeset

# In pixels.
EM = 24
CELL_WIDTH, CELL_HEIGHT, MARGIN = 20 * EM, 10 * EM, EM
ACROSS = 10
# The two space their symbols a little differently, so ink may be this far from its counterpart.
NEAR = 0.3 * EM
# Less ink than a minus sign has.
MOST_STRAY_INK = 0.02 * EM**2
MOST_SIZE_DIFFERENCE = 0.2
# Chromium leaves a gap after a root, which a bar above it then spans too, and it cannot stretch a pair of harpoons.
UNLIKE = {
    r"\sqrt{1 + \sqrt{1 + x}}",
    r"r = \frac{-b \pm \sqrt{b^2 - 4ac}}{2a}",
    r"E + S \xrightleftharpoons[k_{-1}]{k_1} C",
}


def cells(image, count):
    ink = np.asarray(Image.open(io.BytesIO(image)).convert("L")) < 190
    corners = (divmod(index, ACROSS) for index in range(count))
    return [ink[row * CELL_HEIGHT :][:CELL_HEIGHT, column * CELL_WIDTH :][:, :CELL_WIDTH] for row, column in corners]


def on_screen(browser, texts):
    body = "".join(f"<div>{formula(tex, True).mathml}</div>" for tex in texts)
    style = fonts.embedded(body) + "".join(
        (TEMPLATES / name).read_text("utf-8") for name in ("formulas.css", "screen.css")
    )
    style += f"""html {{ font-size: {EM}px }} math {{ font-size: 1em }}
        body {{ display: flex; flex-wrap: wrap; margin: 0; padding: 0; max-width: none }}
        div {{ box-sizing: border-box; width: {CELL_WIDTH}px; height: {CELL_HEIGHT}px; padding: {MARGIN}px }}"""
    page = browser.new_page(viewport={"width": ACROSS * CELL_WIDTH, "height": CELL_HEIGHT})
    page.set_content(f"<style>{style}</style>{body}")
    page.evaluate("document.fonts.ready")
    return cells(page.screenshot(full_page=True), len(texts))


def on_paper(operators):
    height = -(-len(operators) // ACROSS) * CELL_HEIGHT
    content = DecodedStreamObject()
    placed = []
    for index, drawing in enumerate(operators):
        row, column = divmod(index, ACROSS)
        x, y = column * CELL_WIDTH + MARGIN, height - row * CELL_HEIGHT - MARGIN
        placed.append(f"q {EM / SIZE} 0 0 {-EM / SIZE} {x} {y} cm\n{drawing}\nQ")
    content.set_data("\n".join(placed).encode())
    writer, file = PdfWriter(), io.BytesIO()
    writer.add_blank_page(ACROSS * CELL_WIDTH, height).replace_contents(content)
    writer.write(file)
    command = [program("pdftoppm"), "-r", "72", "-gray", "-singlefile", "-"]
    return cells(subprocess.run(command, input=file.getvalue(), capture_output=True, check=True).stdout, len(operators))


def drawn(tex):
    return typeset(formula(tex, True).tree, True, width=1000).pdf


def cropped(ink):
    return ink[ndimage.find_objects(ink.astype(int))[0]]


def stray_ink(ink, other):
    """How much of `ink` has none of `other` near it, once both are stretched to one size."""
    fitted = np.asarray(Image.fromarray(other.astype("uint8") * 255).resize(ink.shape[::-1], Image.BILINEAR)) > 0
    return np.sum(ink & (ndimage.distance_transform_edt(~fitted) > NEAR))


def differences(screen, paper):
    screen, paper = cropped(screen), cropped(paper)
    gaps = np.abs(np.subtract(screen.shape, paper.shape))
    found = {
        "size": any(gaps > NEAR + MOST_SIZE_DIFFERENCE * np.array(screen.shape)),
        "only on screen": stray_ink(screen, paper) > MOST_STRAY_INK,
        "only on paper": stray_ink(paper, screen) > MOST_STRAY_INK,
    }
    return [name for name, is_so in found.items() if is_so]


@pytest.mark.long
def test_the_corpus_has_the_same_ink_on_paper_as_on_screen(browser):
    texts = [tex for tex in CORPUS if tex not in UNLIKE]
    pairs = zip(on_screen(browser, texts), on_paper([drawn(tex) for tex in texts]), strict=True)
    found = {tex: differences(*pair) for tex, pair in zip(texts, pairs, strict=True)}
    assert {tex: faults for tex, faults in found.items() if faults} == {}


@pytest.mark.long
def test_the_comparison_sees_a_part_that_was_not_drawn(browser):
    # Each formula, and which of the glyphs and rules that it paints are left out.
    faults = {
        r"\ln\left|\frac{p}{5-p}\right| + 1": slice(2, 5),
        r"\begin{cases}1&a\\2&b\\3&c\\4&d\\5&e\end{cases}": slice(0, -10),
        r"\underbrace{p+q+r}_{s}": slice(5, -1),
        r"\left[\begin{array}{c|c}1&2\\3&4\end{array}\right]": slice(3, 4),
        r"a - b + c": slice(1, 2),
        r"\sqrt{a+b}": slice(-1, None),
    }
    spoilt = []
    for tex, left_out in faults.items():
        parts = drawn(tex).split("Q\nq")
        parts[left_out] = ["" for _ in parts[left_out]]
        spoilt.append("q " * (not parts[0]) + "Q\nq".join(parts) + " Q" * (not parts[-1]))
    screens = on_screen(browser, list(faults))
    whole = on_paper([drawn(tex) for tex in faults])
    assert [differences(*pair) for pair in zip(screens, whole, strict=True)] == [[]] * len(faults)
    assert [tex for tex, *pair in zip(faults, screens, on_paper(spoilt), strict=True) if not differences(*pair)] == []
