"""What comes before the body: the title block, and each edition's summary, contents or answers."""

from dataclasses import replace

from report_builder.document import nodes
from report_builder.document.templating.phrases import counted, sentence, series
from report_builder.document.tree import Document
from report_builder.project.loader import Project
from report_builder.writers.word.fields import FIELD_END, field, field_start
from report_builder.writers.word.ooxml import KEEP_WITH_NEXT, TAB, run, w
from report_builder.writers.word.setting import Setting, Writer
from report_builder.writers.word.sizes import is_short
from report_builder.writers.word.styles import LINE_WIDTH, UNDER_TITLE
from report_builder.writers.word.syntax import Row, Syntax, paragraph, raw, table, words
from report_builder.writers.word.tables import POINTS_SHARE, RIGHT, cell
from report_builder.writers.word.wording import points_number, points_text

_LABEL_SHARE = 0.14
_ANSWER_SHARE = 1 - _LABEL_SHARE - POINTS_SHARE
# With more answers than this at a glance, the body starts a new page.
_FEW_QUESTIONS = 8
_REPEAT = Setting(is_repeat=True)


def front_matter(document: Document, project: Project, student: str, writer: Writer) -> list[Syntax]:
    blocks = _title_block(document, project, student)
    if document.edition == "report":
        return blocks + _summary(document, writer) + _contents(document, writer)
    if document.edition == "key":
        return blocks + _answers_at_a_glance(document, writer)
    name = run("Prepared for ") + run(student, "Strong") if student else run("Name: ") + TAB
    return [*blocks, paragraph("Student", [raw(name)])]


def _edition_line(document: Document, student: str) -> str:
    if document.edition == "key":
        return f"Answer key for {student}" if student else "Answer key"
    if document.edition == "handout":
        count = sentence(counted(document.questions, "question"))
        return f"{count}, {points_text(document.total)}" if document.has_total and document.total else count
    return ""


def _title_block(document: Document, project: Project, student: str) -> list[Syntax]:
    settings = project.settings
    lines = {
        "Course": settings.course,
        "Title": settings.title,
        "Subtitle": settings.subtitle,
        "Edition": _edition_line(document, student),
        "Byline": " · ".join(filter(None, [series(settings.authors), project.date])),
    }
    shown = [style for style, text in lines.items() if text]
    return [paragraph(style, [words(lines[style])], UNDER_TITLE if style == shown[-1] else "") for style in shown]


def _heading(title: str) -> Syntax:
    return paragraph("FrontHeading", [words(title)])


def _summary(document: Document, writer: Writer) -> list[Syntax]:
    if not document.summary:
        return []
    return [_heading("Summary of findings"), *writer.blocks(document.summary, Setting())]


def _contents(document: Document, writer: Writer) -> list[Syntax]:
    """Word's own table of contents, with its entries written out. Only Word knows their pages."""
    headings = document.headings
    if not headings:
        return []
    entries = [_entry(heading, writer) for heading in headings]
    entries[0].insert(0, raw(field_start(r'TOC \o "1-2" \h \z')))
    entries[-1].append(raw(FIELD_END))
    lines = [paragraph(f"TOC{heading.level}", entry) for heading, entry in zip(headings, entries, strict=True)]
    return [_heading("Contents"), *lines]


def _entry(heading: nodes.Heading, writer: Writer) -> list[Syntax]:
    name = writer.targets.name(heading.anchor)
    number = f"{heading.prefix}\u2002" if heading.prefix else ""
    page = TAB + field(f"PAGEREF {name} \\h", "")
    title = writer.inlines(heading.children, _REPEAT)
    return [raw(f'<w:hyperlink w:anchor="{name}">'), words(number), *title, raw(page + "</w:hyperlink>")]


def _answers_at_a_glance(document: Document, writer: Writer) -> list[Syntax]:
    if not document.questions:
        return []
    head = _bold_row("Question", "Answer", "Points", KEEP_WITH_NEXT)
    body = [_answer_row(question, writer) for question in document.questions]
    foot = [_bold_row("Total", "", points_number(document.total), "")] if document.has_total else []
    shares = [_LABEL_SHARE, _ANSWER_SHARE, POINTS_SHARE]
    blocks = [_heading("Answers at a glance"), table("RuledTable", shares, body, [head], foot)]
    if len(document.questions) > _FEW_QUESTIONS:
        blocks.append(paragraph("AfterTable", [raw(w("r", w("br", type="page")))]))
    return blocks


def _bold_row(label: str, answer: str, points: str, properties: str) -> Row:
    cells = ((label, properties), (answer, properties), (points, properties + RIGHT))
    return Row([[paragraph("TableHeading", [words(text)], own)] for text, own in cells])


def _answer_row(question: nodes.Question, writer: Writer) -> Row:
    content = [node for box in question.answers for node in box.children]
    content = content or [nodes.Paragraph(question.place, [nodes.Text(question.place, "See the solution.")])]
    label = writer.targets.link(question.anchor, run(question.label, "Hyperlink"))
    cells = [
        [paragraph("TableHeading", [raw(label)])],
        cell(content, replace(_REPEAT, style="TableText", width=_ANSWER_SHARE * LINE_WIDTH), writer),
        [paragraph("TableText", [words(points_number(question.points))], RIGHT)],
    ]
    return Row(cells, whole=is_short(content))
