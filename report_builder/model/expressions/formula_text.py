"""A tree as text for other programs: the language of the equations, with every * written."""

import re

from report_builder.model.expressions.code import source
from report_builder.model.expressions.tree import Node

_ELEMENTWISE_SIGN = re.compile(r"\.([*/^])")


def formula_text(node: Node) -> str:
    own_names = {name: name for name in node.names()}
    return _ELEMENTWISE_SIGN.sub(r"\1", source(node, own_names, "matlab"))
