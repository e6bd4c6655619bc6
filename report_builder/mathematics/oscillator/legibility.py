"""Whether an exact formula is fit to print."""

from report_builder.model.expressions.tree import Node

# Within a formula, a number with more figures or a constant with more parts tells a reader less than its decimal.
_LONGEST_NUMBER = 4
_LONGEST_BESIDE_A_ROOT = 3
_LARGEST_CONSTANT = 14
_LONGEST_LONE_NUMBER = 9
_LARGEST_FORMULA = 45


def is_numeral(node: Node) -> bool:
    return is_numeral(node.args[0]) if node.op == "neg" else node.op == "number"


def is_legible_number(node: Node) -> bool:
    if is_numeral(node):
        return _most_figures(node) <= _LONGEST_LONE_NUMBER
    return _most_figures(node) <= _LONGEST_NUMBER and _has_plain_constants(node, ("sqrt", "atan"))


def is_legible_in_symbols(node: Node) -> bool:
    parts = list(node.walk())
    has_fractional_power = any(part.op == "pow" and part.args[1].op == "div" for part in parts)
    return bool(node.names()) and len(parts) <= _LARGEST_FORMULA and not has_fractional_power


def is_legible_function(node: Node) -> bool:
    """It has several constants, so each must be shorter than one that stands alone."""
    has_surd = any(part.text == "sqrt" and not part.names() for part in node.walk())
    longest = _LONGEST_BESIDE_A_ROOT if has_surd else _LONGEST_NUMBER
    return _most_figures(node) <= longest and _has_plain_constants(node, ("sqrt",))


def _most_figures(node: Node) -> int:
    numerals = [part.text.partition("e")[0] for part in node.walk() if part.op == "number"]
    return max((len(text.replace(".", "").strip("0")) for text in numerals), default=0)


def _has_plain_constants(node: Node, functions: tuple[str, ...]) -> bool:
    """`functions` are those that they may hold."""
    if node.names():
        return all(_has_plain_constants(arg, functions) for arg in node.args)
    parts = list(node.walk())
    return len(parts) <= _LARGEST_CONSTANT and all(part.text in functions for part in parts if part.op == "call")
