"""A solution that a macro brings to where no box can stand, as in a cell or in bold type, runs on in its line."""

from collections.abc import Iterator, Sequence

from report_builder.document.formulas.formula import formula
from report_builder.document.nodes import Block, Listing, Math, Node, Paragraph, Strong, Text
from report_builder.document.pending import SolutionInLine, rewrite


def run_in_solutions(blocks: Sequence[Block]) -> None:
    for block in blocks:
        rewrite(block.children, _run_in)


def _run_in(node: Node) -> list[Node]:
    if not isinstance(node, SolutionInLine):
        return [node]
    return [Strong(node.place, [*node.title, Text(node.place, ".")]), *_as_line(node.children)]


def _as_line(blocks: Sequence[Node]) -> Iterator[Node]:
    for block in blocks:
        match block:
            case Paragraph():
                yield from (Text(block.place, " "), *block.children)
            case Math():
                yield from (Text(block.place, " "), Math(block.place, formula(block.formula.tex, False)))
            case Text() | Listing():
                yield Text(block.place, f" {block.text}")
            case _:
                yield from _as_line(block.contents())
