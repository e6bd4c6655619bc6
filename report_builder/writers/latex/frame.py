"""A whole document: its text in its edition's template, under a preamble that holds only what the text uses."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace

from report_builder.core.errors import Place
from report_builder.document import nodes
from report_builder.document.templating.phrases import series
from report_builder.document.templating.templates import Templates
from report_builder.document.tree import Document
from report_builder.plotting.canvas import Drawing
from report_builder.plotting.plot import Plot
from report_builder.project.loader import Project
from report_builder.writers.latex.characters import code_of, definition, is_known
from report_builder.writers.latex.context import Setting
from report_builder.writers.latex.languages import babel_name
from report_builder.writers.latex.markup import LatexWriter, figures
from report_builder.writers.latex.pictures import Pictures
from report_builder.writers.latex.source import command, escaped, guarded, printable, unbroken, wrapped
from report_builder.writers.latex.widths import MEASURE

_TITLE_BLOCK = ("title", "subtitle", "course")
# The share of the line that key.tex gives to the answers at a glance.
_GLANCE_SHARE = 0.76
# A row of that table cannot break across pages, so a long list or table gets a row for so many of its own.
_GLANCE_ROWS = 12
_USE = re.compile(r"\\begin\{(\w+)\*?\}|\\([A-Za-z]+)|\\.|([LCR])(?=\{\d\.\d+\})")
_LISTING = re.compile(r"(\\begin\{lstlisting\}).*?\\end\{lstlisting\}", re.DOTALL)
_MOST_CHARACTERS_LISTED = 12


@dataclass(frozen=True)
class Latex:
    """The document and its figures, by their paths."""

    files: dict[str, bytes]
    warnings: list[str]


def write_latex(document: Document, project: Project, student: str, drawings: Callable[[Plot], Drawing]) -> Latex:
    pictures = Pictures(document.edition, drawings)
    context = _title_block(project, student) | _text(document, LatexWriter(document, pictures))
    templates = Templates(project.files, document.edition, "text")
    # What the preamble adds may itself need a package, so it is written until nothing more is used.
    uses: set[str] = set()
    characters: list[tuple[str, str]] = []
    while True:
        text = templates.render(f"latex/{document.edition}.tex", uses=sorted(uses), characters=characters, **context)
        found, needed = _uses(text), _declarations(text)
        if found <= uses and len(needed) <= len(characters):
            break
        uses |= found
        characters = needed
    files = {f"{document.edition}.tex": text.encode(), **pictures.files}
    return Latex(files, _warnings(text, document, project, student))


def _title_block(project: Project, student: str) -> dict[str, object]:
    settings = project.settings
    return {
        **{name: wrapped(escaped(getattr(settings, name))) for name in _TITLE_BLOCK},
        "authors": [escaped(author) for author in settings.authors],
        "date": escaped(project.date),
        "student": escaped(student),
        "plain_title": unbroken(settings.title),
        "plain_authors": unbroken(series(settings.authors)),
        "paper": settings.paper,
        "language": settings.language,
        "babel": babel_name(settings.language),
    }


def _text(document: Document, writer: LatexWriter) -> dict[str, object]:
    summary = writer.blocks(document.summary, Setting())
    writer.counters.forget()
    return {
        "edition": document.edition,
        "summary": summary,
        "body": writer.blocks(document.body, Setting()),
        "has_headings": bool(document.headings),
        "questions": [_answered(question, writer) for question in document.questions],
        "total": document.total,
        "has_total": document.has_total,
    }


def _answered(question: nodes.Question, writer: LatexWriter) -> dict[str, object]:
    setting = replace(Setting().boxed(_GLANCE_SHARE * MEASURE), is_repeat=True)
    rows: list[list[nodes.Node]] = []
    for block in (part for box in question.answers for child in box.children for part in _in_parts(child)):
        if rows and isinstance(block, nodes.Equation | nodes.EquationRows):
            rows[-1].append(block)
        else:
            rows.append([block])
    written = (_as_cell(writer.blocks(row, setting)) for row in rows)
    return {
        "label": escaped(question.label),
        "anchor": writer.labels.name(question),
        "points": "" if question.points is None else figures(question.points),
        "answer": [text for text in written if text],
    }


def _as_cell(source: str) -> str:
    """A list that opens a cell would start a line below the other cells, except at the top of a minipage."""
    if not source.startswith((r"\begin{enumerate}", r"\begin{itemize}")):
        return guarded(source)
    return f"\\begin{{minipage}}[t]{{\\linewidth}}\\raggedright\n{source}\n\\end{{minipage}}"


def _in_parts(block: nodes.Node) -> list[nodes.Node]:
    if isinstance(block, nodes.Table) and block.rows:
        starts = range(0, len(block.rows), _GLANCE_ROWS)
        parts = [replace(block, rows=block.rows[start : start + _GLANCE_ROWS], caption=None) for start in starts]
        parts[0].caption = block.caption
        return [*parts]
    if isinstance(block, nodes.List):
        return [_items_from(block, start) for start in range(0, len(block.children), _GLANCE_ROWS)]
    return [block]


def _items_from(whole: nodes.List, index: int) -> nodes.List:
    start = None if whole.start is None else whole.start + index
    return replace(whole, children=whole.children[index : index + _GLANCE_ROWS], start=start)


def _uses(text: str) -> set[str]:
    """The names of its environments, commands and columns of paragraphs; and 'starred' for mathtools' matrices."""
    names = {"".join(groups) for groups in _USE.findall(_LISTING.sub(r"\1", text))}
    return names | {"starred"} if "matrix*}" in text else names


def _undeclared(text: str) -> list[str]:
    return [character for character in sorted(set(text)) if not is_known(character)]


def _declarations(text: str) -> list[tuple[str, str]]:
    """The code of each character that LaTeX does not know, and what prints it."""
    declarations = []
    for character in _undeclared(text):
        code, printed = code_of(character), definition(character)
        declarations.append((code, command("missing", code) if printed is None else printed))
    return declarations


def _warnings(text: str, document: Document, project: Project, student: str) -> list[str]:
    by_place: dict[str, list[str]] = {}
    missing = [character for character in _undeclared(text) if definition(character) is None]
    places = _first_places(document) | _title_places(project) if missing else {}
    for character in missing:
        place = f"For {student}" if character in student else places.get(character, project.document.place("title"))
        by_place.setdefault(str(place), []).append(character)
    return [_warning(place, characters) for place, characters in by_place.items()]


def _warning(place: str, characters: list[str]) -> str:
    listed = ", ".join(f"{character} (U+{code_of(character)})" for character in characters[:_MOST_CHARACTERS_LISTED])
    others = " and others" if len(characters) > _MOST_CHARACTERS_LISTED else ""
    return (
        f"{place}: pdflatex has no font for {listed}{others}, and will print the code in its place. "
        "Spell it in Latin letters, or change its \\DeclareUnicodeCharacter line in the .tex file."
    )


def _title_places(project: Project) -> dict[str, Place]:
    places: dict[str, Place] = {}
    for key in (*_TITLE_BLOCK, "authors", "date"):
        places |= dict.fromkeys("".join(getattr(project.settings, key)), project.document.place(key))
    return places


def _first_places(document: Document) -> dict[str, Place]:
    places: dict[str, Place] = {}
    for node in nodes.walk([*document.summary, *document.body]):
        if isinstance(node, nodes.Text | nodes.Code | nodes.Listing):
            places.update(dict.fromkeys(set(printable(node.text)) - places.keys(), node.place))
        elif isinstance(node, nodes.Math):
            places.update(dict.fromkeys(set(node.formula.tex) - places.keys(), node.place))
    return places
