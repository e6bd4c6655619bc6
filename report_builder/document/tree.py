"""One edition as a tree: parsed, numbered, and arranged into its summary, questions and body."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from report_builder.core import limits
from report_builder.core.errors import InputError, ReportBuilderError
from report_builder.document.editions import shows
from report_builder.document.enumerations import settle_enumerations
from report_builder.document.footnotes import attach_footnotes, without_marks
from report_builder.document.formula_references import FormulaReferences
from report_builder.document.hidden_answers import warn_of_typed_solutions
from report_builder.document.key_numbers import follow_handout, outside_the_handout
from report_builder.document.labels import settle_labels
from report_builder.document.latex_solutions import without_open_solutions
from report_builder.document.markdown.images import describe_images
from report_builder.document.markdown.math_nodes import FormulaReader
from report_builder.document.markdown.reader import read_blocks
from report_builder.document.markdown.reading import Attachments
from report_builder.document.nodes import Answer, Block, Heading, Node, Notes, Numbered, PlotFigure, Question, find_all
from report_builder.document.notices import Notices
from report_builder.document.numbering import DEEPEST_NUMBERED, number
from report_builder.document.questions import question_labels, read_question, read_rubric, warn_of_sign_as_quotation
from report_builder.document.run_in_solutions import run_in_solutions
from report_builder.document.signs_as_bullets import settle_signs_as_bullets
from report_builder.document.sourced import written_at
from report_builder.document.templating.prose import Manuscript, Prose
from report_builder.document.title_block import warn_of_formulas_in_title
from report_builder.document.withheld_labels import settle_withheld_labels
from report_builder.kinds.shared.findings import TaskFindings
from report_builder.project.loader import Project

_SAMPLE = "# A\n\n*Some* **words**, $x_1$ and $$\\frac{dx}{dt} = \\left(\\sqrt{x}\\right)^2$$"


@dataclass
class Document:
    edition: str
    summary: list[Node] = field(default_factory=list)
    body: list[Node] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def headings(self) -> list[Heading]:
        """Those of the table of contents."""
        found = find_all([*self.summary, *self.body], Heading)
        return [heading for heading in found if heading.level <= DEEPEST_NUMBERED]

    @property
    def total(self) -> float:
        """The points of the questions that have any."""
        return sum(question.points or 0 for question in self.questions)

    @property
    def has_total(self) -> bool:
        """Only then is `total` what the whole is worth."""
        return all(question.points is not None for question in self.questions)

    @property
    def figures(self) -> list[PlotFigure]:
        return find_all([*self.summary, *self.body], PlotFigure)


def compose(prose: Prose, findings: Mapping[str, TaskFindings], scripts: Mapping[str, str]) -> Document:
    project = prose.project
    notices = prose.notices
    blocks, references = _blocks(prose, findings, scripts)
    counted = number(blocks)
    if prose.edition == "key":
        _keep_handout_numbers(blocks, counted, project)
    references.fill(blocks)
    if prose.edition == "handout":
        warn_of_typed_solutions(blocks, notices)
    warn_of_formulas_in_title(project, notices)
    document = Document(prose.edition)
    labels = question_labels(blocks, notices)
    for block in blocks:
        _add(block, labels, document, notices)
    document.warnings += notices.in_order()
    if document.edition == "handout" and not document.questions:
        raise InputError(
            "The handout would have no questions.",
            "Add ::: question blocks to the prose; a handout shows only those and the background blocks.",
            project.document.place("prose"),
        )
    return document


def sample_document(edition: str, project: Project) -> Document:
    """A few lines that take a writer through its usual steps."""
    notices = Notices()
    attachments = Attachments(project.files, [], edition, notices, FormulaReader(notices=notices))
    blocks = read_blocks(written_at(_SAMPLE, project.document.place("title")), attachments)
    number(blocks)
    return Document(edition, body=[node for block in blocks for node in block.children])


def _blocks(
    prose: Prose, findings: Mapping[str, TaskFindings], scripts: Mapping[str, str]
) -> tuple[list[Block], FormulaReferences]:
    manuscript = prose.write(findings, scripts)
    _limit_formulas(manuscript, prose.project)
    notices = prose.notices
    if prose.edition == "handout":
        manuscript = replace(manuscript, written=without_open_solutions(manuscript.written, notices))
    formulas = FormulaReader(hides_answers=prose.edition == "handout", notices=notices)
    attachments = Attachments(prose.project.files, manuscript.figures, prose.edition, notices, formulas)
    # Text outside the blocks that survived the cut comes from a partial without any, which every edition shows.
    blocks = [block for block in _read(manuscript, attachments) if not block.name or shows(prose.edition, block.name)]
    run_in_solutions(blocks)
    attach_footnotes(blocks, manuscript.typed, notices)
    settle_enumerations(blocks)
    settle_labels(blocks, notices)
    settle_withheld_labels(blocks, manuscript.written, manuscript.typed, notices)
    describe_images(blocks, notices)
    return blocks, formulas.references


def _keep_handout_numbers(key: list[Block], counted: Mapping[str, list[Numbered]], project: Project) -> None:
    if not any(counted.values()) or not any(block.name == "question" for block in key):
        return
    try:
        blocks, _ = _blocks(Prose(project, "handout"), {}, {})
        handout = number(blocks)
    except ReportBuilderError:
        # A handout that cannot be built has no numbers, and its own build says why.
        return
    private = outside_the_handout(key)
    for series, numbered in counted.items():
        follow_handout(numbered, handout[series], private)


def _limit_formulas(manuscript: Manuscript, project: Project) -> None:
    """Counted by their delimiters, so that too many are refused before any is read."""
    text = manuscript.written + manuscript.generated + manuscript.closing
    if text.count("$") / 2 + text.count("\\(") + text.count("\\[") > limits.FORMULAS:
        cause = f"The document is past the limit of {limits.FORMULAS:,} formulas."
        raise InputError(cause, "Split the project, or make its loops smaller.", project.document.place("prose"))


def _read(manuscript: Manuscript, attachments: Attachments) -> list[Block]:
    main, back_matter = _split_at_back_matter(read_blocks(manuscript.written, attachments))
    generated = read_blocks(manuscript.generated, attachments)
    return [*main, *generated, *back_matter, *read_blocks(manuscript.closing, attachments)]


def _split_at_back_matter(blocks: list[Block]) -> tuple[list[Block], list[Block]]:
    """Before and from the first heading of the references or of an appendix."""
    for index, block in enumerate(blocks):
        for position, node in enumerate(block.children):
            if isinstance(node, Heading) and node.level == 1 and (node.starts_appendix or node.role == "references"):
                if position == 0:
                    return blocks[:index], blocks[index:]
                before = replace(block, children=block.children[:position])
                rest = replace(block, children=block.children[position:])
                return [*blocks[:index], before], [rest, *blocks[index + 1 :]]
    return blocks, []


def _add(block: Block, labels: Mapping[Block, str], document: Document, notices: Notices) -> None:
    if not block.children and block.name != "question":
        return
    if block.name != "rubric":
        settle_signs_as_bullets(block, notices)
    match block.name:
        case "summary":
            document.summary += block.children
        case "question":
            question = read_question(block, len(document.questions) + 1, labels[block], notices)
            document.questions.append(question)
            document.body.append(question)
        case "answer":
            answer = Answer(block.place, block.children)
            warn_of_sign_as_quotation(block, notices)
            _question_above(block, document).answers.append(without_marks(answer))
            document.body.append(answer)
        case "rubric":
            document.body.append(read_rubric(block, _question_above(block, document), notices))
        case "notes":
            document.body.append(Notes(block.place, block.children))
        case _:
            document.body += block.children


def _question_above(block: Block, document: Document) -> Question:
    if not document.questions:
        raise InputError(f"This {block.name} has no question above it.", "Put a question block first.", block.place)
    return document.questions[-1]
