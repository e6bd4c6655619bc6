"""LaTeX to a clean MathML tree with TeX's spacing. Both the HTML and the PDF are set from this tree."""

import re
from xml.etree.ElementTree import Element, SubElement

from latex2mathml.converter import convert_to_element

from report_builder.core.errors import suggest
from report_builder.document.armour import unarmour
from report_builder.document.formulas.cleaning import cleaned, table_placeholder, token
from report_builder.document.formulas.spacing import is_fenced, space_out
from report_builder.document.formulas.tex_source import QUOTED_LENGTH, FormulaError, screened, split_outside_groups

__all__ = ["FormulaError", "parse_formula", "split_outside_groups"]

# The environments that hold lines of equations, and how their columns align, which repeats.
_LINE_ALIGNMENTS = {
    "aligned": "rl",
    "align": "rl",
    "split": "rl",
    "eqnarray": "rcl",
    "gathered": "c",
    "gather": "c",
    "multline": "c",
}
# The environments that hold a grid, and the fences around it.
_GRID_FENCES = {
    "matrix": "",
    "pmatrix": "()",
    "bmatrix": "[]",
    "vmatrix": "||",
    "Bmatrix": "{}",
    "array": "",
    "cases": "{",
}
_ENVIRONMENTS = [*_LINE_ALIGNMENTS, *_GRID_FENCES]

_BEGIN = re.compile(r"\\begin\{(?P<name>\w+)\*?\}")
_BEGIN_OR_END = re.compile(r"\\(?P<side>begin|end)\{(?P<name>\w+)\*?\}")
_ARRAY_COLUMNS = re.compile(r"\s*\{([lcr| ]+)\}")
# With its optional extra space, as in \\[2pt].
_LINE_BREAK = r"\\\\(?:\[[\d.]+[a-z]{2}\])?"


def parse_formula(tex: str, display: bool) -> Element:
    tex = screened(tex)
    for environment in re.findall(r"\\begin\{(\w*)", tex):
        if environment not in _ENVIRONMENTS:
            remedy = suggest(environment, _ENVIRONMENTS, "environments")
            raise FormulaError(f"Unknown LaTeX environment '{environment}'.", remedy, "{" + environment)
    root = _row(tex, display)
    space_out(root, tight=False)
    return root


def _row(tex: str, display: bool) -> Element:
    # Line breaks and alignment marks are allowed without an environment around them.
    if _has_outside_groups(tex, r"\\\\|&"):
        environment = "aligned" if _has_outside_groups(tex, "&") else "gathered"
        return _table(environment, tex, display)

    tex, tables = _take_out_tables(tex, display)
    if not tex.strip():
        return Element("mrow")
    row = cleaned(_converted(tex, display), tables)
    only_wraps_a_row = len(row) == 1 and row[0].tag == "mrow" and not is_fenced(row[0])
    return row[0] if only_wraps_a_row else row


def _has_outside_groups(tex: str, separator: str) -> bool:
    return len(split_outside_groups(tex, separator)) > 1


def _take_out_tables(tex: str, display: bool) -> tuple[str, list[Element]]:
    """Environments are built here, because latex2mathml loses their fences and alignment."""
    tables: list[Element] = []
    while begin := _BEGIN.search(tex):
        end = _matching_end(tex, begin)
        placeholder = table_placeholder(len(tables))
        tables.append(_table(begin["name"], tex[begin.end() : end.start()], display))
        tex = tex[: begin.start()] + placeholder + tex[end.end() :]
    return tex, tables


def _matching_end(tex: str, begin: re.Match[str]) -> re.Match[str]:
    depth = 0
    for found in _BEGIN_OR_END.finditer(tex, begin.start()):
        depth += 1 if found["side"] == "begin" else -1
        if depth == 0:
            if found["name"] == begin["name"]:
                return found
            break
    raise FormulaError(f"{begin[0]} is not closed.", rf"Add \end{{{begin['name']}}}.", begin[0])


def _converted(tex: str, display: bool) -> Element:
    try:
        return convert_to_element(tex, display="block" if display else "inline")
    except Exception as error:  # latex2mathml has a dozen exception classes with no common base
        # They carry no message either, so the name of the class is split into words.
        name = type(error).__name__.removesuffix("Error")
        reason = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower()
        cause = f"Cannot read the formula '{unarmour(tex)[:QUOTED_LENGTH]}' ({reason})."
        raise FormulaError(cause, "Check that every command, ^ and _ has its argument.") from None


def _table(environment: str, body: str, display: bool) -> Element:
    alignments, body = _alignments(environment, body)
    holds_lines = environment in _LINE_ALIGNMENTS
    table = Element("mtable")
    table.set("class", "lines" if holds_lines else "grid")
    table.set("displaystyle", "true" if holds_lines and display else "false")
    for line in split_outside_groups(body, _LINE_BREAK):
        if not line.strip():
            continue
        row = SubElement(table, "mtr")
        for index, cell in enumerate(split_outside_groups(line, "&")):
            column = index % len(alignments)
            content = _row(cell, display)
            if holds_lines and column > 0:
                # An empty atom in front has a leading = or + spaced as in mid-line.
                content.insert(0, Element("mrow"))
            SubElement(row, "mtd", {"class": alignments[column]}).append(content)
    return _fenced(table, _GRID_FENCES.get(environment, ""))


def _alignments(environment: str, body: str) -> tuple[str, str]:
    """A letter for each column (l, c or r), and the body without the argument that gave them."""
    if environment == "cases":
        return "l", body
    columns = _ARRAY_COLUMNS.match(body)
    if environment == "array" and columns:
        letters = re.sub("[| ]", "", columns[1])
        return letters or "c", body[columns.end() :].replace(r"\hline", "")
    return _LINE_ALIGNMENTS.get(environment, "c"), body


def _fenced(table: Element, fences: str) -> Element:
    opening, closing = fences[:1], fences[1:]
    row = Element("mrow")
    if opening:
        row.append(token("mo", opening, stretchy="true", form="prefix"))
    row.append(table)
    if closing:
        row.append(token("mo", closing, stretchy="true", form="postfix"))
    return row
