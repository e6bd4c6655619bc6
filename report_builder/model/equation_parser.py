"""The text of whole equations, such as m y'' + c y' + k y = 0 or x dy/dx = y, to their trees."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager

from report_builder.core import limits
from report_builder.core.errors import InputError
from report_builder.model.differentials import (
    differential_equation,
    differentiated,
    time_of_differentials,
    unknown_of,
    with_differentials_apart,
)
from report_builder.model.equations import Array, Equation, Notation, Written
from report_builder.model.expressions.names import NAME, PRIME, canonical, derivative_name, last_symbol, plain_primes
from report_builder.model.expressions.parser import Definition, parse
from report_builder.model.expressions.tokens import check_length, standard_spelling, tokenize
from report_builder.model.expressions.tree import Node
from report_builder.model.matrix_equations import as_typed, components, row_equations, size_of, without_arrays
from report_builder.model.raised_orders import with_leading_order, with_plain_orders
from report_builder.model.statements import EQUALS

# Standard spelling writes a superscript as ^(2). Two digits are more than any order allowed.
_ORDER = r"\^\(\d\d?\)|\^?\d\d?"
_LEIBNIZ = re.compile(
    rf"(?<![^\W\d])d(?P<above>{_ORDER})?(?P<unknown>{NAME.pattern})"
    rf"\s*/\s*d(?P<time>[^\W\d_]+(?:_\w+)?)(?P<below>{_ORDER})?"
)
_PRIMED_WORD = re.compile(rf"(?P<word>{NAME.pattern})(?P<primes>{PRIME}+)")
_WITH_ARGUMENT = re.compile(rf"{PRIME}\((?P<time>[^\W\d_]+)\)")

# From a text, and any names beyond the model's, to its tree.
_Reader = Callable[[str, list[str]], Node]


class FaultyEquation(InputError):
    """An error in the equation at `index` of a system."""

    def __init__(self, error: InputError, index: int) -> None:
        super().__init__(error.cause, error.remedy)
        self.index = index


@contextmanager
def _blaming(index: int) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise FaultyEquation(error, index) from None


class _Statement:
    """One typed equation, with its derivatives in primes and its arrays set aside."""

    def __init__(self, typed: str, declared: list[str], time: str) -> None:
        check_length(typed)
        self._time = time
        labelled, self._arrays = without_arrays(typed)
        self._text, self._notation = with_primes(labelled, time)
        self._unknown = ""
        if differentiated(self._text, declared):
            self._unknown = unknown_of(self._text, declared, time)
            self._text = with_differentials_apart(self._text, declared)
        else:
            self._text, _ = with_primes(with_leading_order(labelled, declared), time)
        self._size = size_of(self._arrays) if self._arrays else 0
        # In a matrix equation, whatever is differentiated outside the brackets is a vector.
        has_vectors = self._arrays and PRIME in self._text
        self._vectors = _unknowns_and_derivatives([self._text], declared) if has_vectors else []

    @property
    def derivatives(self) -> str:
        """A text that holds every derivative of a scalar that the equation uses."""
        if self._unknown:
            return derivative_name(self._unknown, 1)
        if not self._arrays:
            return self._text
        entries = [entry for array in self._arrays.values() for row in array.rows for entry in row]
        of_vectors = [component for vector in self._vectors for component in components(vector, self._size)]
        return " ".join([*of_vectors, *(with_primes(entry, self._time)[0] for entry in entries)])

    def equations(self, read: _Reader) -> list[Equation]:
        def sides(further_names: list[str]) -> tuple[Node, Node]:
            left, right = (read(side, further_names) for side in _sides(self._text))
            return left, right

        if self._unknown:
            return [differential_equation(sides, self._unknown, self._time)]
        if not self._arrays:
            return [Equation(*sides([]), self._notation)]
        try:
            left, right = sides([*self._vectors, *self._arrays])
        except InputError as error:
            raise InputError(as_typed(error.cause, self._arrays), error.remedy) from None
        arrays = tuple((label, self._entries(array.rows, read)) for label, array in self._arrays.items())
        vectors = tuple(vector for vector in self._vectors if not vector.endswith(PRIME))
        return row_equations(Written(left, right, vectors=vectors, arrays=arrays), self._notation)

    def _entries(self, rows: list[list[str]], read: _Reader) -> Array:
        return tuple(tuple(read(with_primes(entry, self._time)[0], []) for entry in row) for row in rows)


def _statements(texts: Sequence[str], declared: list[str], time: str) -> list[_Statement]:
    found = []
    for index, typed in enumerate(texts):
        with _blaming(index):
            found.append(_Statement(typed, declared, time))
    return found


def parse_equations(
    texts: Sequence[str],
    parameters: Iterable[str] = (),
    *,
    time: str = "t",
    definitions: Mapping[str, Definition] | None = None,
) -> tuple[Equation, ...]:
    """Read a system. Its unknowns are the names that it differentiates."""
    return tuple(equation for _, equation in numbered_equations(texts, list(parameters), time, definitions or {}))


def numbered_equations(
    texts: Sequence[str], parameters: list[str], time: str, definitions: Mapping[str, Definition]
) -> list[tuple[int, Equation]]:
    """Each equation with the index of its text. A text with matrices gives one for each row."""
    declared = [*parameters, *definitions]
    variables = differentiated_names(texts, declared, time)

    def read(text: str, further_names: list[str]) -> Node:
        return parse(text, parameters, variables=[*variables, *further_names], time=time, definitions=definitions)

    numbered = []
    for index, statement in enumerate(_statements(texts, [time, *declared], time)):
        with _blaming(index):
            numbered += [(index, equation) for equation in statement.equations(read)]
    return numbered


def differentiated_names(texts: Sequence[str], declared: Iterable[str], time: str) -> list[str]:
    """y, y' and y'' for texts that differentiate y twice at most."""
    taken = [time, *declared]
    return _unknowns_and_derivatives([statement.derivatives for statement in _statements(texts, taken, time)], taken)


def implied_time(texts: Iterable[str]) -> str | None:
    """The x of dy/dx, of y'(x) or of M dx + N dy, if the texts name the independent variable."""
    for typed in texts:
        check_length(typed)
        text = standard_spelling(plain_primes(typed))
        if match := _LEIBNIZ.search(text) or _WITH_ARGUMENT.search(text):
            return match["time"]
        if time := time_of_differentials(text):
            return time
    return None


def _sides(text: str) -> list[str]:
    sides = [side.strip() for side in EQUALS.split(text)]
    if len(sides) != 2 or not all(sides):
        raise InputError(f"'{text}' is not one equation.", "Write two sides with one = between them: y'' + y = 0.")
    return sides


def with_primes(typed: str, time: str) -> tuple[str, Notation]:
    """The text with every derivative written in plain primes, and the notation that its author used."""
    check_length(typed)
    text = standard_spelling(with_plain_orders(plain_primes(typed)))
    text, quotients = _LEIBNIZ.subn(lambda match: _primed(match, time), text)
    return text, "leibniz" if quotients else "primes"


def _primed(quotient: re.Match[str], time: str) -> str:
    """y'' for d^2y/dt^2."""
    if canonical(quotient["time"]) != canonical(time):
        cause = f"'{quotient[0]}' differentiates by {quotient['time']}, but the independent variable is {time}."
        raise InputError(
            cause,
            f"Differentiate by {time}, or write time: {quotient['time']}.",
        )
    order = _order(quotient["above"])
    if order != _order(quotient["below"]) or order == 0:
        raise InputError(
            f"The order of '{quotient[0]}' is unclear.",
            f"Write d^2y/d{time}^2 for a second derivative, and (dy/d{time})^2 for a square.",
        )
    # The space keeps a factor in front, as in k1dy/dt, from running into the name.
    return " " + derivative_name(quotient["unknown"], order)


def _order(typed: str | None) -> int:
    return int(typed.strip("^()")) if typed else 1


def _unknowns_and_derivatives(texts: list[str], declared: list[str]) -> list[str]:
    primed = [match for text in texts for match in _PRIMED_WORD.finditer(text)]
    if not primed:
        raise InputError("There is no derivative here.", f"Write one as y' or dy/d{declared[0]}.")
    last_symbols = [last_symbol(match["word"]) for match in primed]
    taken = {canonical(name) for name in declared}

    names: dict[str, str] = {}
    for match in primed:
        unknown = _differentiated(match["word"], [*declared, *last_symbols])
        if canonical(unknown) in taken:
            cause = f"'{match[0]}' differentiates {unknown}, which is not an unknown."
            raise InputError(cause, "Give the unknown a name that no parameter, definition or time has.")
        # However else it is spelt later, an unknown keeps its first spelling.
        unknown = names.get(canonical(unknown), unknown)
        for order in range(_checked_order(match) + 1):
            name = derivative_name(unknown, order)
            names[canonical(name)] = name
    return list(names.values())


def _checked_order(primed: re.Match[str]) -> int:
    order = len(primed["primes"])
    if order > limits.VARIABLES:
        raise InputError(f"A derivative of order {order} is past the limit of {limits.VARIABLES}.", "Lower the order.")
    return order


def _differentiated(word: str, factors: list[str]) -> str:
    """The y of xy', where the letters before it are known `factors`; otherwise the whole word, as in pop'."""
    symbol = last_symbol(word)
    try:
        tokenize(word.removesuffix(symbol), factors)
    except InputError:
        return word
    return symbol
