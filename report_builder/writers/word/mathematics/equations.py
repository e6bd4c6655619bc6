"""A formula of the document as an equation in a line, or on a line of its own."""

from collections.abc import Sequence
from dataclasses import replace
from xml.etree.ElementTree import Element

from report_builder.core.errors import located
from report_builder.document.formulas import elements
from report_builder.document.formulas.spacing import breakable_pieces
from report_builder.document.nodes import Math
from report_builder.writers.typesetting import breaking
from report_builder.writers.typesetting.folding import folded
from report_builder.writers.typesetting.layout import laid_out
from report_builder.writers.typesetting.lines import LEAST_ROOM, indented, lines_of
from report_builder.writers.word.mathematics.omml import Translator
from report_builder.writers.word.mathematics.parted_brackets import with_parted_brackets
from report_builder.writers.word.mathematics.pieces import m, option, space
from report_builder.writers.word.mathematics.widths import formula_width
from report_builder.writers.word.ooxml import ZERO_WIDTH_SPACE, run

# Between the pieces of a display, in ems: LaTeX's \qquad.
PIECE_GAP = 2
# The share of a line beyond which a formula in it is cut. It leaves room for the error of our estimate.
_WIDEST_UNCUT = 0.8
# The share that a line of a broken display may fill, since LibreOffice sets equations larger than Word.
_BROKEN_LINE = 0.92


def _content(node: Math, tree: Element, continues: bool) -> str:
    with located(node.place):
        return Translator().row([tree], continues)


def unbroken_parts(node: Math) -> list[Element]:
    """What a column of a table should be wide enough for."""
    tree = node.formula.tree
    return breakable_pieces(tree, outside_parentheses=True) if tree.find("*[@form]") is None else [tree]


def room_in_ems(trees: Sequence[Element], display: bool, room: float) -> float:
    """What `room` points in Word come to in our own layout of `trees`, which decides where they break."""
    ours = sum(laid_out(tree, display).width for tree in trees)
    return room * ours / (sum(map(formula_width, trees)) or 1)


def inline_equation(node: Math, room: float) -> str:
    """One that may not fit in `room` points becomes several, since LibreOffice would cut off its end."""
    parts = [node.formula.tree]
    if formula_width(parts[0]) > _WIDEST_UNCUT * room:
        ems = max(room_in_ems(parts, False, room), LEAST_ROOM)
        terms = breaking.pieces(folded(parts[0], False, ems), False, _WIDEST_UNCUT * ems)
        parts = [with_parted_brackets(term) for term in terms]
    contents = (_content(node, part, continues=index > 0) for index, part in enumerate(parts))
    return run(ZERO_WIDTH_SPACE).join(m("oMath", content) for content in contents if content)


def cut_to_fit(node: Math, room: float) -> list[Math]:
    """A display in lines of at most `room` points, where it has terms to cut between."""
    tree = node.formula.tree
    if formula_width(tree) <= room:
        return [node]
    ems = room_in_ems([tree], True, _BROKEN_LINE * room)
    lines = indented(lines_of(folded(tree, True, ems), True, ems))
    return [with_tree(node, with_parted_brackets(elements.node("mrow", line))) for line in lines]


def with_tree(node: Math, tree: Element) -> Math:
    return replace(node, formula=replace(node.formula, tree=tree))


def displayed_equation(pieces: Sequence[Math], side: str = "center") -> str:
    """One that is set against the left continues the column before it."""
    contents = (_content(piece, piece.formula.tree, continues=side == "left") for piece in pieces)
    content = space(PIECE_GAP).join(filter(None, contents))
    return m("oMathPara", m("oMathParaPr", option("jc", side)), m("oMath", content)) if content else ""


def as_figures(node: Math) -> str:
    """A formula of numbers and signs alone, such as a point, as text; empty for any other."""
    is_plain = all(part.tag in ("mrow", "mn", "mo", "mspace") for part in node.formula.tree.iter())
    return node.formula.characters if is_plain else ""
