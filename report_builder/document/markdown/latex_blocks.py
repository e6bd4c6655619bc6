"""LaTeX's text environments to nodes."""

import re
from dataclasses import replace

from report_builder.core.errors import Place
from report_builder.document import nodes
from report_builder.document.armour import unarmour
from report_builder.document.divs import STATEMENT_NAMES
from report_builder.document.editions import shows
from report_builder.document.hidden_answers import is_solution_title
from report_builder.document.latex_solutions import LATEX_SOLUTIONS
from report_builder.document.markdown import environments, floats
from report_builder.document.markdown.latex_lists import read_list
from report_builder.document.markdown.reading import Reader
from report_builder.document.markdown.scanning import arguments_at, masked, split
from report_builder.document.nodes import Node
from report_builder.document.pending import Label, Solution, Statement, rewrite
from report_builder.document.plain_text import plain_text
from report_builder.document.sourced import SourcedText, concatenated, written_at

# Not the sign of "50% of", which those who write Markdown leave unescaped.
_COMMENT = re.compile(r"^[ \t]*%.*\n?|(?<![\\\d])(?<!\d )%(?![0-9A-F]{2}).*", re.MULTILINE)
_TABLE_RULE = re.compile(r"\\(?:hline|toprule|midrule|bottomrule|addlinespace|c(?:midrule|line)(?:\(\w*\))?\{[^}]*\})")
_REPEATED_COLUMNS = re.compile(r"\*\{(\d\d?)\}\{([^{}]*)\}")
_MULTICOLUMN = re.compile(r"\\multicolumn *\{(\d\d?)\}")
_ALIGNMENTS: dict[str, nodes.Alignment] = {"l": "left", "c": "center", "r": "right"}


def read_environments(text: SourcedText, reader: Reader) -> list[Node]:
    """The environments of `text`, and what stands around them."""
    blocks: list[Node] = []
    position = 0
    for found in environments.environments_in(text):
        blocks += reader.blocks(text.part(position, found.start))
        inner = text.part(found.inner_start, found.inner_end)
        blocks += _environment(found.name, inner, text.place_at(found.start), reader)
        position = found.end
    if position == 0:
        # Its end lies beyond the quote or the block that it opens in.
        return [nodes.Paragraph(text.place_at(0), reader.line(text))]
    return blocks + reader.blocks(text.part(position, len(text)))


def _environment(name: str, inner: SourcedText, place: Place, reader: Reader) -> list[Node]:
    if name == "tikzpicture":
        remedy = "Save the picture as SVG or PNG, and write ![what it shows](file.svg)."
        reader.attachments.notices.warn(place, "TikZ is not drawn, so its source is printed.", remedy)
    if name == "tikzpicture" or name in environments.LISTINGS:
        return [nodes.Listing(place, unarmour(inner).strip("\n") + "\n", "")]
    inner = _without(_COMMENT, inner)
    if name in environments.NUMBERED_LISTS or name in environments.BULLETED_LISTS:
        return read_list(name, inner, place, reader)
    if name == "comment":
        return []
    if name == "tabular":
        return _tabular(inner, place, reader)
    if re.fullmatch(LATEX_SOLUTIONS, name):
        return _solution(inner, place, reader)
    if name == "proof" and is_solution_title(_title(inner, reader)):
        return _solution(inner, place, reader)
    if name in STATEMENT_NAMES:
        return [_statement(name, inner, place, reader)]
    signature = "[" if name in ("figure", "table") else environments.LAYOUTS.get(name, "")
    blocks = reader.blocks(_after_arguments(inner, signature)[1], is_latex=True)
    match name:
        case "figure" | "table":
            return floats.latex_float(blocks, place)
        case "center":
            return [nodes.Centred(place, blocks)]
        case "quote" | "quotation" | "abstract":
            return [nodes.Quote(place, blocks)]
    return blocks


def _without(pattern: re.Pattern[str], text: SourcedText) -> SourcedText:
    kept = []
    position = 0
    for found in pattern.finditer(masked(text)):
        kept.append(text.part(position, found.start()))
        position = found.end()
    return written_at(concatenated([*kept, text.part(position, len(text))]), text.place_at(0))


def _after_arguments(text: SourcedText, signature: str) -> tuple[SourcedText, SourcedText]:
    """The last argument that opens `text`, and the rest of it."""
    spans, end = arguments_at(text, 0, signature) or ([], 0)
    return text.part(*(spans[-1] if spans else (0, 0))), text.part(end, len(text))


def _title(inner: SourcedText, reader: Reader) -> str:
    return plain_text(reader.line(_after_arguments(inner, "[")[0], is_latex=True))


def _solution(inner: SourcedText, place: Place, reader: Reader) -> list[Node]:
    if not shows(reader.attachments.edition, "solution"):
        return []
    blocks = reader.blocks(_after_arguments(inner, "[")[1], is_latex=True)
    return [Solution(place, blocks, [nodes.Text(place, "Solution")])]


def _statement(name: str, inner: SourcedText, place: Place, reader: Reader) -> Statement:
    title, text = _after_arguments(inner, "[")
    blocks = reader.blocks(text, is_latex=True)
    label = next((node for block in blocks[:1] for node in block.contents() if isinstance(node, Label)), None)
    rewrite(blocks, lambda node: [] if node is label else [node])
    return Statement(place, blocks, reader.line(title, is_latex=True), name.capitalize(), label.name if label else "")


def _tabular(inner: SourcedText, place: Place, reader: Reader) -> list[Node]:
    """The first row is taken for the header."""
    columns, body = _after_arguments(inner, "[{")
    spelled_out = _REPEATED_COLUMNS.sub(lambda found: found[2] * int(found[1]), columns)
    letters = re.findall(r"[A-Za-z]", re.sub(r"\{[^{}]*\}", "", spelled_out))
    row_texts = split(_without(_TABLE_RULE, body), r"\\\\(?:\[[^\]]*\])?|\\tabularnewline")
    rows = [_cells(text, reader) for text in row_texts if text.strip()]
    if not rows:
        return []
    width = max(map(len, rows))
    for row in rows:
        row += [nodes.Cell(row[0].place, [], "") for _ in range(width - len(row))]
        for column, letter in enumerate(letters[:width]):
            row[column] = replace(row[column], alignment=_ALIGNMENTS.get(letter, ""))
    return [nodes.Table(place, rows[0], rows[1:])]


def _cells(row: SourcedText, reader: Reader) -> list[nodes.Cell]:
    cells = []
    for untrimmed in split(row, "&"):
        text = untrimmed.strip()
        place = text.place_at(0)
        cells.append(nodes.Cell(place, reader.line(text, is_latex=True), ""))
        if spanning := _MULTICOLUMN.match(text):
            cells += [nodes.Cell(place, [], "") for _ in range(int(spanning[1]) - 1)]
    return cells
