"""Tokens to a tree, by recursive descent. What could be read in two ways is refused."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import pairwise

from report_builder.core import limits
from report_builder.core.errors import InputError
from report_builder.model.expressions.cursor import Cursor
from report_builder.model.expressions.size import check_size, too_deep
from report_builder.model.expressions.tokens import STEP_LETTERS, Token, UnknownSymbol, tokenize
from report_builder.model.expressions.tree import ONE, RELATIONS, ZERO, Node, name, product, unit_step

# The least and the most arguments of each function that takes more than one.
_ARGUMENT_COUNTS = {"mod": (2, 2), "min": (2, 10), "max": (2, 10)}
_MOST_PIECES = 20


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
    variables = tuple(variables)
    definitions = definitions or {}
    declared = [*names, *variables, *definitions]
    if time:
        declared.append(time)
    parser = _Parser(text, tokenize(text, declared), variables, time, definitions)
    tree = parser.value()
    if parser.next.kind != "end":
        raise parser.unexpected()
    check_size(tree)
    return tree


def _as_value(node: Node) -> Node:
    """A condition used as a factor counts as 1 or 0, as it does in MATLAB."""
    return Node("cases", (node, ONE, ZERO)) if node.is_condition else node


def _as_values(nodes: list[Node]) -> tuple[Node, ...]:
    return tuple(map(_as_value, nodes))


class _Parser(Cursor):
    """One method for each rule of the grammar, from the loosest binding to the tightest."""

    def __init__(
        self,
        text: str,
        tokens: list[Token],
        variables: tuple[str, ...],
        time: str | None,
        definitions: Mapping[str, Definition],
    ) -> None:
        super().__init__(text, tokens)
        self.variables = variables
        self.time = time
        self.definitions = definitions
        self.depth = 0
        # Inside |...| a bar closes; elsewhere it opens a factor.
        self.open_bars = 0

    def value(self) -> Node:
        return _as_value(self.conditional())

    def conditional(self) -> Node:
        """a if test else b"""
        branches: list[Node] = []
        node = self.either()
        while self.take("if"):
            test = self.as_condition(self.either())
            branches += [test, _as_value(node)]
            self.expect("else")
            node = self.either()
        if not branches:
            return node
        return Node("cases", (*branches, _as_value(node)))

    def as_condition(self, node: Node) -> Node:
        if not node.is_condition:
            raise InputError(f"'{self.text}' lacks a condition where one is needed.", "Write one such as t < 5.")
        return node

    def either(self) -> Node:
        options = [self.both()]
        while self.take("or"):
            options.append(self.both())
        if len(options) == 1:
            return options[0]
        return Node("or", tuple(map(self.as_condition, options)))

    def both(self) -> Node:
        parts = [self.comparison()]
        while self.take("and"):
            parts.append(self.comparison())
        if len(parts) == 1:
            return parts[0]
        return Node("and", tuple(map(self.as_condition, parts)))

    def comparison(self) -> Node:
        """a < b, or a chain such as a < b <= c."""
        sides = [self.total()]
        relations = []
        while relation := self.take(*RELATIONS):
            relations.append(relation)
            sides.append(self.total())
        if not relations:
            return sides[0]
        pairs = pairwise(_as_values(sides))
        links = [Node("compare", pair, relation) for pair, relation in zip(pairs, relations, strict=True)]
        return links[0] if len(links) == 1 else Node("and", tuple(links))

    def total(self) -> Node:
        terms: list[Node] = []
        sign = self.take("+", "-") or "+"
        while sign:
            term = self.term()
            if sign == "-":
                term = Node("neg", (_as_value(term),))
            terms.append(term)
            sign = self.take("+", "-")
        return terms[0] if len(terms) == 1 else Node("add", _as_values(terms))

    def factor_follows(self) -> bool:
        if self.next.text == "|":
            return not self.open_bars
        return self.next.text == "(" or self.next.kind not in ("sign", "end")

    def term(self) -> Node:
        factors = [self.signed()]
        while True:
            if self.take("/"):
                factors = [self.quotient(factors)]
            elif self.next.kind == "number":
                raise self.unexpected()
            elif self.take("*") or self.factor_follows():
                factors.append(self.signed())
            else:
                break
        return factors[0] if len(factors) == 1 else Node("mul", _as_values(factors))

    def quotient(self, factors: list[Node]) -> Node:
        dividend = product(_as_values(factors))
        divisor = _as_value(self.signed())
        if self.factor_follows():
            raise self.ambiguous(
                "it is unclear whether the factor after the divisor is also below the line",
                "Write a/(b*c) or (a/b)*c.",
            )
        return Node("div", (dividend, divisor))

    def signed(self) -> Node:
        # Every cycle of the grammar passes through this rule, so it alone need count the depth.
        self.depth += 1
        if self.depth > limits.EXPRESSION_DEPTH:
            raise too_deep()
        node = Node("neg", (_as_value(self.signed()),)) if self.take("-") else self.power()
        self.depth -= 1
        return node

    def power(self) -> Node:
        base = self.atom()
        if not self.take("^"):
            return base
        exponent = self.signed()
        # x^2y is plainly x^2 times y, but whoever types e^2t or x^-kt may mean all of it to be raised.
        may_run_on = base.op in ("constant", "number") or exponent.op == "neg"
        if may_run_on and self.previous.text != ")" and self.factor_follows():
            raise self.ambiguous("it is unclear where the exponent ends", "Put it in parentheses, as in e^(-k*t).")
        return Node("pow", (_as_value(base), _as_value(exponent)))

    def atom(self) -> Node:
        if self.next == ("sign", "("):
            return self.arguments(1, 1, "parentheses")[0]
        if self.take("if"):
            return self.cases(self.arguments(3, 3, "if"))
        if self.take("|"):
            return self.absolute_value()
        kind, text = self.next
        if kind == "sign" or kind == "end":
            raise self.unexpected()
        self.skip()
        if kind == "function":
            return self.call(text)
        if kind == "name":
            return self.defined(text) if text in self.definitions else self.symbol(text)
        return Node(kind, text=text)

    def absolute_value(self) -> Node:
        self.open_bars += 1
        inside = self.value()
        self.open_bars -= 1
        self.expect("|")
        return Node("call", (inside,), "abs")

    def arguments(self, least: int, most: int, owner: str) -> list[Node]:
        self.expect("(")
        bars_outside = self.open_bars
        self.open_bars = 0
        found = [self.conditional()]
        while most > 1 and self.take(","):
            found.append(self.conditional())
        self.expect(")")
        self.open_bars = bars_outside
        if not least <= len(found) <= most:
            wanted = least if least == most else f"{least} to {most}"
            raise InputError(f"{owner} takes {wanted} arguments, and '{self.text}' gives {len(found)}.", "Correct it.")
        return found

    def cases(self, parts: list[Node]) -> Node:
        """From condition, value, ..., and last the value otherwise."""
        *branches, otherwise = parts
        tests = branches[::2]
        values = branches[1::2]
        if len(tests) != len(values) or not all(test.is_condition for test in tests):
            raise InputError(f"Cannot read the cases in '{self.text}'.", "Write if(t < 5, value, value otherwise).")
        branches[1::2] = _as_values(values)
        return Node("cases", (*branches, _as_value(otherwise)))

    def call(self, function: str) -> Node:
        if function == "piecewise":
            return self.cases(self.arguments(3, 2 * _MOST_PIECES + 1, function))
        exponent = self.function_power(function) if self.take("^") else None
        if self.next == ("sign", "(") or function in _ARGUMENT_COUNTS:
            least, most = _ARGUMENT_COUNTS.get(function, (1, 1))
            arguments = _as_values(self.arguments(least, most, function))
        else:
            arguments = (self.bare_argument(function),)
        if function == "heaviside":
            node = unit_step(arguments[0])
        elif function in STEP_LETTERS:
            node = self.lettered_step(function, arguments[0])
        else:
            node = Node("call", arguments, function)
        if node.is_impulse and not self.depends_on_time_alone(arguments[0]):
            raise UnknownSymbol(
                f"In '{self.text}', delta is not an impulse at a fixed time.",
                f"Write one as delta({self.time or 't'} - 1). A constant delta needs a value under parameters.",
            )
        return Node("pow", (node, exponent)) if exponent else node

    def depends_on_time_alone(self, node: Node) -> bool:
        names = node.names()
        return self.time in names and not set(names).intersection(self.variables)

    def lettered_step(self, letter: str, argument: Node) -> Node:
        """u(t - 1). A bare u(t), or H(x), is as likely a definition that was forgotten."""
        if argument.op == "name" or not self.depends_on_time_alone(argument):
            remedy = f"For the unit step write heaviside(...). Otherwise add {letter} to the definitions or parameters."
            raise UnknownSymbol(f"Unknown symbol '{letter}'.", remedy)
        return unit_step(argument, letter)

    def function_power(self, function: str) -> Node:
        """The 2 of sin^2(x). Only a plain number will do, since sin^-1 may mean the inverse."""
        if self.next.kind == "number" or self.next.text == "(":
            exponent = self.atom()
            if exponent.op == "number":
                return exponent
        raise self.ambiguous(f"the power of {function} is unclear", f"Write {function}(x)^n, or asin and atan.")

    def bare_argument(self, function: str) -> Node:
        """The x of `sin x`, the 2t of `cos 2t`, or the |x| of `ln|x|`."""
        if self.take("|"):
            return self.barred_argument(function)
        factors = []
        if self.next.kind == "number":
            factors.append(self.atom())
        if self.next.kind in ("name", "constant"):
            factors.append(self.atom())
        another_factor = self.factor_follows() and self.next.kind != "function"
        runs_on = another_factor or self.next.text in ("^", "/")
        root_of_part = function == "sqrt" and len(factors) > 1
        if not factors or runs_on or root_of_part:
            raise self.ambiguous(f"the argument of {function} is unclear", f"Write {function}(...).")
        return product(factors)

    def barred_argument(self, function: str) -> Node:
        """Bars end an argument as parentheses do, but a power after them could belong to either."""
        argument = self.absolute_value()
        if self.next.text == "^":
            raise self.ambiguous(f"the argument of {function} is unclear", f"Write {function}(...).")
        return argument

    def symbol(self, text: str) -> Node:
        """A name. A variable may be followed by its argument, as in x(t)."""
        time = self.time
        if not time or text == time:
            return name(text)
        argument = ("(", time, ")")
        if self.upcoming(*argument):
            if text not in self.variables:
                raise self.ambiguous(
                    f"{text}({time}) looks like a function, but {text} is a parameter",
                    f"Write {text}*{time} for a product, or move {text} to the model's definitions.",
                )
            self.skip(len(argument))
        elif text in self.variables and self.upcoming("(", time, "-"):
            raise self.ambiguous(
                f"{text}({time} - ...) looks like a delay, which is not supported",
                f"For a product write {text}*({time} - ...).",
            )
        return name(text)

    def defined(self, text: str) -> Node:
        definition = self.definitions[text]
        formal = definition.arguments
        if self.arguments_follow(definition):
            arguments = _as_values(self.arguments(len(formal), len(formal), text))
        else:
            arguments = tuple(map(name, formal))
        body = definition.body.replace(dict(zip(formal, arguments, strict=True)))
        node = Node("defined", (body, *arguments), text)
        check_size(node)
        return node

    def arguments_follow(self, definition: Definition) -> bool:
        """After a definition declared without arguments, H(x) is still H, but H(1 - x) is a product."""
        if not definition.arguments:
            return False
        if definition.declared_as_function:
            return self.upcoming("(")
        own_arguments = " , ".join(definition.arguments).split()
        return self.upcoming("(", *own_arguments, ")")
