"""A long drawn formula in a line of the PDF breaks across lines, at its full size."""

from pypdf import PdfReader

import report_builder as rb

BARE = "models: {m: {equations: {x: r x}, parameters: {r: 2}}}"
TERMS = 30


def test_a_long_inline_formula_with_roots_runs_over_several_lines_and_is_spoken_once(folder):
    long = "y = " + " + ".join(rf"\sqrt{{{100 + n}}}" for n in range(TERMS))
    root = folder(BARE, f"The answer is ${long}$.")
    (path,) = (path for path in rb.build(rb.load(root), root / "out", formats=["pdf"]) if path.suffix == ".pdf")
    reader = PdfReader(path)
    roots = []

    def note(operator, operands, matrix, text_matrix):
        if operator == b"Tf" and operands[0].startswith("/Formula"):
            baseline = matrix[5] + matrix[3] * text_matrix[5]
            roots.append((matrix[0], round(baseline)))

    reader.pages[0].extract_text(visitor_operand_before=note)
    scales, baselines = zip(*roots, strict=True)
    assert 0.99 < min(scales) <= max(scales) < 1.01
    assert max(baselines) - min(baselines) > 10
    text = reader.pages[0].extract_text()
    assert all(str(100 + n) in text for n in range(TERMS))
    assert roles(reader.trailer["/Root"]["/StructTreeRoot"]).count("/Formula") == 1


def roles(element):
    element = element.get_object()
    if isinstance(element, list):
        return [role for kid in element for role in roles(kid)]
    if not isinstance(element, dict):
        return []
    return [element.get("/S"), *(roles(element["/K"]) if "/K" in element else [])]
