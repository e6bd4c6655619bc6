"""Limits on the size of a tree, which keep every recursive walk of it short and shallow."""

from itertools import islice

from report_builder.core import limits
from report_builder.core.errors import InputError
from report_builder.model.expressions.tree import Node


def check_size(tree: Node) -> None:
    # Definitions share their subtrees, so a small text can stand for a tree too large to count in full.
    past_the_limit = islice(tree.walk(), limits.EXPRESSION_NODES, None)
    if next(past_the_limit, None):
        raise InputError(f"The expression has over {limits.EXPRESSION_NODES:,} parts.", "Simplify the model.")
    level = [tree]
    for _ in range(limits.EXPRESSION_DEPTH):
        level = [child for node in level for child in node.args]
    if level:
        raise too_deep()


def too_deep() -> InputError:
    return InputError(f"The expression is nested more than {limits.EXPRESSION_DEPTH} deep.", "Simplify it.")
