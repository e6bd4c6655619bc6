"""Where a figure floats from on a printed page."""

from report_builder.document.nodes import (
    Answer,
    Equation,
    EquationRows,
    Heading,
    Node,
    Notes,
    PageBreak,
    Paragraph,
    PlotFigure,
    Question,
    Reference,
    Rubric,
    walk,
)


def figures_after_mentions(body: list[Node]) -> list[Node]:
    """`body` with each figure moved up to follow the paragraph that first mentions it.

    It passes no other figure, and stays in its own question or section.
    """
    placed: list[Node] = []
    first_mention: dict[Node | None, Node] = {}
    earliest = 0
    for block in body:
        position = len(placed)
        if _starts_part(block, placed):
            first_mention.clear()
        if isinstance(block, PlotFigure) and block in first_mention:
            mention = placed.index(first_mention[block])
            position = earliest if mention < earliest else _after_paragraph(placed, mention)
        placed.insert(position, block)
        for node in walk([block]):
            if isinstance(node, Reference) and node.target is not block:
                first_mention.setdefault(node.target, block)
            elif isinstance(node, PlotFigure):
                earliest = position + 1
    return placed


def _starts_part(block: Node, above: list[Node]) -> bool:
    follows_marking = bool(above) and isinstance(above[-1], Rubric | Notes)
    if follows_marking and not isinstance(block, Rubric | Notes | PlotFigure):
        return True
    return isinstance(block, Heading | Question | PageBreak)


def _after_paragraph(blocks: list[Node], start: int) -> int:
    """The first gap from `start` on that follows running text, and does not part it from its display or its answer."""
    for gap in range(start + 1, len(blocks)):
        ends_text = isinstance(blocks[gap - 1], Paragraph | Question | Answer | Notes)
        if ends_text and not isinstance(blocks[gap], Equation | EquationRows | Answer):
            return gap
    return len(blocks)
