"""A tree as a linear function of one name, with its terms in their author's order."""

from typing import NamedTuple

from report_builder.model.expressions.tree import ONE, ZERO, Node, name, product


class NotLinear(Exception):
    """The name is raised to a power, divides, multiplies itself or stands inside a function."""


class Linear(NamedTuple):
    """The sum of the `coefficients`, times a name, plus the sum of the `others`."""

    coefficients: list[Node]
    others: list[Node]


def collect(node: Node, unknown: str) -> Linear:
    """`node` as a linear function of `unknown`."""
    if unknown not in node.names():
        return Linear([], terms_of(node))
    match node.op:
        case "name":
            return Linear([ONE], [])
        case "defined":
            return collect(node.args[0], unknown)
        case "add":
            return _collect_sum(node.args, unknown)
        case "neg":
            inner = collect(node.args[0], unknown)
            return Linear(negated(inner.coefficients), negated(inner.others))
        case "mul":
            return _collect_product(node.args, unknown)
        case "div" if unknown not in node.args[1].names():
            return _collect_quotient(node.args[0], node.args[1], unknown)
    raise NotLinear


def _collect_sum(terms: tuple[Node, ...], unknown: str) -> Linear:
    total = Linear([], [])
    for term in terms:
        part = collect(term, unknown)
        total.coefficients.extend(part.coefficients)
        total.others.extend(part.others)
    return total


def _collect_product(factors: tuple[Node, ...], unknown: str) -> Linear:
    holders = [index for index, factor in enumerate(factors) if unknown in factor.names()]
    if len(holders) > 1:
        raise NotLinear
    before = factors[: holders[0]]
    after = factors[holders[0] + 1 :]

    def multiplied(term: Node) -> Node:
        if term.op == "neg":
            return Node("neg", (multiplied(term.args[0]),))
        return product([factor for factor in (*before, term, *after) if factor != ONE])

    inner = collect(factors[holders[0]], unknown)
    coefficients = [multiplied(term) for term in inner.coefficients]
    others = [multiplied(term) for term in inner.others]
    return Linear(coefficients, others)


def _collect_quotient(dividend: Node, divisor: Node, unknown: str) -> Linear:
    inner = collect(dividend, unknown)
    coefficients = [quotient(term, divisor) for term in inner.coefficients]
    others = [quotient(term, divisor) for term in inner.others]
    return Linear(coefficients, others)


def labelled(node: Node, labels: dict[Node, str]) -> Node:
    """With each part in `labels` replaced by a name, so that it can be collected."""
    if node in labels:
        return name(labels[node])
    return Node(node.op, tuple(labelled(arg, labels) for arg in node.args), node.text)


def terms_of(node: Node) -> list[Node]:
    terms = node.args if node.op == "add" else (node,)
    return [term for term in terms if not term.is_zero]


def negated(terms: list[Node]) -> list[Node]:
    return [term.args[0] if term.op == "neg" else Node("neg", (term,)) for term in terms]


def difference(added: list[Node], subtracted: list[Node]) -> Node:
    terms = [*added, *negated(subtracted)]
    if not terms:
        return ZERO
    return terms[0] if len(terms) == 1 else Node("add", tuple(terms))


def quotient(dividend: Node, divisor: Node) -> Node:
    """With the sign of a single term in front, where a reader expects it."""
    if divisor == ONE:
        return dividend
    if divisor.op == "neg":
        return quotient(difference([], terms_of(dividend)), divisor.args[0])
    if dividend.op == "neg":
        return Node("neg", (quotient(dividend.args[0], divisor),))
    return Node("div", (dividend, divisor))
