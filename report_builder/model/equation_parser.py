"""The text of whole equations, such as m y'' + c y' + k y = 0 or x dy/dx = y, to their trees."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager

from report_builder.core import limits
from report_builder.core.errors import InputError
from report_builder.model.equations import Equation, Notation
from report_builder.model.expressions.names import GREEK, NAME, PRIME, canonical, derivative_name, plain_primes
from report_builder.model.expressions.parser import Definition, parse
from report_builder.model.expressions.tokens import check_length, standard_spelling, tokenize
from report_builder.model.statements import EQUALS

# Standard spelling writes a superscript as ^(2). Two digits are more than any order allowed.
_ORDER = r"\^\(\d\d?\)|\^?\d\d?"
_LEIBNIZ = re.compile(
    rf"(?<![^\W\d])d(?P<above>{_ORDER})?(?P<unknown>{NAME.pattern})"
    rf"\s*/\s*d(?P<time>[^\W\d_]+(?:_\w+)?)(?P<below>{_ORDER})?"
)
_PRIMED_WORD = re.compile(rf"(?P<word>{NAME.pattern})(?P<primes>{PRIME}+)")
_WITH_ARGUMENT = re.compile(rf"{PRIME}\((?P<time>[^\W\d_]+)\)")
_LAST_SYMBOL = re.compile(rf"(?:{'|'.join(GREEK.values())}|[^\W\d_])(?:_?\d+|_[^\W\d]\w*)?$")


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


def parse_equations(
    texts: Sequence[str],
    parameters: Iterable[str] = (),
    *,
    time: str = "t",
    definitions: Mapping[str, Definition] | None = None,
) -> tuple[Equation, ...]:
    """Read a system. Its unknowns are the names that it differentiates."""
    parameters = tuple(parameters)
    variables = differentiated_names(texts, [*parameters, *(definitions or {})], time)

    equations = []
    for index, typed in enumerate(texts):
        with _blaming(index):
            text, notation = with_primes(typed, time)
            left, right = (
                parse(side, parameters, variables=variables, time=time, definitions=definitions)
                for side in _sides(text)
            )
        equations.append(Equation(left, right, notation))
    return tuple(equations)


def differentiated_names(texts: Sequence[str], declared: Iterable[str], time: str) -> list[str]:
    """y, y' and y'' for texts that differentiate y twice at most."""
    spelt = []
    for index, typed in enumerate(texts):
        with _blaming(index):
            spelt.append(with_primes(typed, time)[0])
    return _unknowns_and_derivatives(spelt, [time, *declared])


def implied_time(texts: Iterable[str]) -> str | None:
    """The x of dy/dx or of y'(x), if the texts name the independent variable."""
    for typed in texts:
        check_length(typed)
        text = standard_spelling(plain_primes(typed))
        if match := _LEIBNIZ.search(text) or _WITH_ARGUMENT.search(text):
            return match["time"]
    return None


def _sides(text: str) -> list[str]:
    sides = [side.strip() for side in EQUALS.split(text)]
    if len(sides) != 2 or not all(sides):
        raise InputError(f"'{text}' is not one equation.", "Write two sides with one = between them: y'' + y = 0.")
    return sides


def with_primes(typed: str, time: str) -> tuple[str, Notation]:
    """The text with every derivative written in plain primes, and the notation that its author used."""
    check_length(typed)
    text = standard_spelling(plain_primes(typed))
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
    last_symbols = [_last_symbol(match["word"]) for match in primed]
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


def _last_symbol(word: str) -> str:
    """The final letter of a word, Greek ones spelt out included, with its subscript."""
    match = _LAST_SYMBOL.search(word)
    return match[0] if match else word


def _differentiated(word: str, factors: list[str]) -> str:
    """The y of xy', where the letters before it are known `factors`; otherwise the whole word, as in pop'."""
    symbol = _last_symbol(word)
    try:
        tokenize(word.removesuffix(symbol), factors)
    except InputError:
        return word
    return symbol
