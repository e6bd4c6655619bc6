"""Tokens to a tree, by recursive descent. What could be read in two ways is refused."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import islice, pairwise

from report_builder.core import limits
from report_builder.core.errors import InputError
from report_builder.model.expressions.tokens import Token, tokenize
from report_builder.model.expressions.tree import Node, name, number, product

_ARGUMENTS = {"mod": (2, 2), "min": (2, 10), "max": (2, 10)}


@dataclass(frozen=True)
class Definition:
    """A named part of a model, such as H(x) = p x^2 / (q + x^2)."""

    arguments: tuple[str, ...]
    body: Node
    declared_as_function: bool


def parse(
    text: str,
    names: Iterable[str] = (),
    *,
    variables: Iterable[str] = (),
    time: str | None = None,
    definitions: Mapping[str, Definition] | None = None,
) -> Node:
    """Read an expression in `names`, `variables` and `time`. Declared names win over built-in ones."""
    variables, definitions = tuple(variables), definitions or {}
    tokens = tokenize(text, [*names, *variables, *definitions, *([time] if time else [])])
    reader = _Parser(text, tokens, variables, time, definitions)
    tree = reader.value()
    if reader.next.kind != "end":
        raise reader.unexpected()
    _check_size(tree)
    return tree


def _check_size(tree: Node) -> None:
    if next(islice(tree.walk(), limits.EXPRESSION_NODES, None), None):
        raise InputError(f"The expression has over {limits.EXPRESSION_NODES:,} parts.", "Simplify the model.")
    level = [tree]
    for _ in range(limits.EXPRESSION_DEPTH):
        level = [child for node in level for child in node.args]
    if level:
        raise _too_deep()


def _too_deep() -> InputError:
    return InputError(f"The expression is nested more than {limits.EXPRESSION_DEPTH} deep.", "Simplify it.")


def _as_value(node: Node) -> Node:
    """A condition used as a factor counts as 1 or 0, as it does in MATLAB."""
    return Node("cases", (node, number(1), number(0))) if node.is_condition else node


class _Parser:
    def __init__(
        self,
        text: str,
        tokens: list[Token],
        variables: tuple[str, ...],
        time: str | None,
        definitions: Mapping[str, Definition],
    ) -> None:
        self.text, self.tokens, self.variables, self.time, self.definitions = text, tokens, variables, time, definitions
        self.position = self.depth = self.open_bars = 0

    @property
    def next(self) -> Token:
        return self.tokens[self.position]

    def take(self, *signs: str) -> str:
        token = self.next
        if token.kind != "sign" or token.text not in signs:
            return ""
        self.position += 1
        return token.text

    def expect(self, sign: str) -> None:
        if not self.take(sign):
            if self.next.kind == "end":
                raise InputError(f"'{self.text}' ends before its closing '{sign}'.", f"Add the missing '{sign}'.")
            raise self.unexpected()

    def unexpected(self) -> InputError:
        if self.next.kind == "end":
            return InputError(f"The expression '{self.text}' is incomplete.", "Add the missing term at its end.")
        remedy = {
            ",": "Write decimals with a point, as in 0.08, and large numbers without separators.",
            ")": "Check that the parentheses pair up and that none is empty.",
        }.get(self.next.text, "Look for a missing operator or term just before it.")
        return InputError(f"Unexpected '{self.next.text}' in '{self.text}'.", remedy)

    def ambiguous(self, what: str, remedy: str) -> InputError:
        return InputError(f"In '{self.text}', {what}.", remedy)

    def value(self) -> Node:
        return _as_value(self.conditional())

    def conditional(self) -> Node:
        branches: list[Node] = []
        node = self.either()
        while self.take("if"):
            branches += [self.as_condition(self.either()), _as_value(node)]
            self.expect("else")
            node = self.either()
        return Node("cases", (*branches, _as_value(node))) if branches else node

    def as_condition(self, node: Node) -> Node:
        if not node.is_condition:
            raise InputError(f"'{self.text}' lacks a condition where one is needed.", "Write one such as t < 5.")
        return node

    def either(self) -> Node:
        options = [self.both()]
        while self.take("or"):
            options.append(self.both())
        return Node("or", tuple(map(self.as_condition, options))) if len(options) > 1 else options[0]

    def both(self) -> Node:
        parts = [self.comparison()]
        while self.take("and"):
            parts.append(self.comparison())
        return Node("and", tuple(map(self.as_condition, parts))) if len(parts) > 1 else parts[0]

    def comparison(self) -> Node:
        sides, signs = [self.total()], []
        while sign := self.take("<", "<=", ">", ">="):
            signs.append(sign)
            sides.append(self.total())
        links = [Node("compare", pair, sign) for pair, sign in zip(pairwise(map(_as_value, sides)), signs, strict=True)]
        return Node("and", tuple(links)) if len(links) > 1 else links[0] if links else sides[0]

    def total(self) -> Node:
        terms: list[Node] = []
        sign = self.take("+", "-") or "+"
        while sign:
            term = self.term()
            terms.append(Node("neg", (_as_value(term),)) if sign == "-" else term)
            sign = self.take("+", "-")
        return Node("add", tuple(map(_as_value, terms))) if len(terms) > 1 else terms[0]

    def factor_follows(self) -> bool:
        kind, text = self.next
        return kind not in ("sign", "end") or text == "(" or (text == "|" and not self.open_bars)

    def term(self) -> Node:
        factors = [self.signed()]
        while True:
            if self.take("/"):
                factors = [Node("div", (product([*map(_as_value, factors)]), _as_value(self.signed())))]
                if self.factor_follows():
                    raise self.ambiguous(
                        "it is unclear whether the factor after the divisor is also below the line",
                        "Write a/(b*c) or (a/b)*c.",
                    )
            elif self.take("*"):
                factors.append(self.signed())
            elif self.next.kind == "number":
                raise self.unexpected()
            elif self.factor_follows():
                factors.append(self.signed())
            else:
                return product([*map(_as_value, factors)]) if len(factors) > 1 else factors[0]

    def signed(self) -> Node:
        self.depth += 1
        if self.depth > limits.EXPRESSION_DEPTH:
            raise _too_deep()
        node = Node("neg", (_as_value(self.signed()),)) if self.take("-") else self.power()
        self.depth -= 1
        return node

    def power(self) -> Node:
        base = self.atom()
        if not self.take("^"):
            return base
        exponent = self.signed()
        bare = self.tokens[self.position - 1].text != ")"
        if bare and self.factor_follows() and (base.op in ("constant", "number") or exponent.op == "neg"):
            raise self.ambiguous("it is unclear where the exponent ends", "Put it in parentheses, as in e^(-k*t).")
        return Node("pow", (_as_value(base), _as_value(exponent)))

    def atom(self) -> Node:
        if self.next == ("sign", "("):
            return self.arguments(1, 1, "parentheses")[0]
        if self.take("if"):
            return self.cases(self.arguments(3, 3, "if"))
        if self.take("|"):
            self.open_bars += 1
            inside = self.value()
            self.open_bars -= 1
            self.expect("|")
            return Node("call", (inside,), "abs")
        kind, text = self.next
        if kind == "sign" or kind == "end":
            raise self.unexpected()
        self.position += 1
        if kind == "function":
            return self.call(text)
        if kind == "name":
            return self.defined(text) if text in self.definitions else self.symbol(text)
        return Node(kind, text=text)

    def arguments(self, least: int, most: int, owner: str) -> list[Node]:
        self.expect("(")
        bars, self.open_bars = self.open_bars, 0
        found = [self.conditional()]
        while most > 1 and self.take(","):
            found.append(self.conditional())
        self.expect(")")
        self.open_bars = bars
        if not least <= len(found) <= most:
            wanted = least if least == most else f"{least} to {most}"
            raise InputError(f"{owner} takes {wanted} arguments, and '{self.text}' gives {len(found)}.", "Correct it.")
        return found

    def cases(self, parts: list[Node]) -> Node:
        if len(parts) % 2 == 0 or not all(part.is_condition for part in parts[:-1:2]):
            raise InputError(f"Cannot read the cases in '{self.text}'.", "Write if(t < 5, value, value otherwise).")
        last = len(parts) - 1
        return Node("cases", tuple(_as_value(p) if i % 2 or i == last else p for i, p in enumerate(parts)))

    def call(self, function: str) -> Node:
        if function == "piecewise":
            return self.cases(self.arguments(3, 41, function))
        exponent = None
        if self.take("^"):
            if self.next.kind == "number":
                exponent = self.atom()
            elif self.next.text != "(" or (exponent := self.atom()).op != "number":
                raise self.ambiguous(f"the power of {function} is unclear", f"Write {function}(x)^n, or asin and atan.")
        if self.next == ("sign", "(") or function in _ARGUMENTS:
            arguments = [*map(_as_value, self.arguments(*_ARGUMENTS.get(function, (1, 1)), function))]
        else:
            arguments = [self.bare_argument(function)]
        if function == "heaviside":
            node = _as_value(Node("compare", (arguments[0], number(0)), ">="))
        else:
            node = Node("call", tuple(arguments), function)
        return Node("pow", (node, exponent)) if exponent else node

    def bare_argument(self, function: str) -> Node:
        """The x of `sin x`, or the 2t of `cos 2t`."""
        factors = []
        for kinds in (("number",), ("name", "constant")):
            if self.next.kind in kinds:
                factors.append(self.atom())
        runs_on = self.next.text in ("^", "/") or (self.factor_follows() and self.next.kind != "function")
        if not factors or runs_on or (function == "sqrt" and len(factors) > 1):
            raise self.ambiguous(f"the argument of {function} is unclear", f"Write {function}(...).")
        return product(factors)

    def upcoming(self, *texts: str) -> bool:
        return [token.text for token in self.tokens[self.position : self.position + len(texts)]] == list(texts)

    def symbol(self, text: str) -> Node:
        if self.time and text != self.time and self.upcoming("(", self.time, ")"):
            if text not in self.variables:
                raise self.ambiguous(
                    f"{text}({self.time}) looks like a function, but {text} is a parameter",
                    f"Write {text}*{self.time} for a product, or move {text} to the model's definitions.",
                )
            self.position += 3
        elif self.time and text in self.variables and self.upcoming("(", self.time, "-"):
            raise self.ambiguous(
                f"{text}({self.time} - ...) looks like a delay, which is not supported",
                f"For a product write {text}*({self.time} - ...).",
            )
        return name(text)

    def defined(self, text: str) -> Node:
        definition = self.definitions[text]
        formal = definition.arguments
        spelt_out = [part for argument in formal for part in (",", argument)][1:]
        arguments = [name(argument) for argument in formal]
        if formal and (self.upcoming("(", *spelt_out, ")") or (definition.declared_as_function and self.upcoming("("))):
            arguments = [*map(_as_value, self.arguments(len(formal), len(formal), text))]
        node = Node("defined", (definition.body.replace(dict(zip(formal, arguments, strict=True))), *arguments), text)
        _check_size(node)
        return node
