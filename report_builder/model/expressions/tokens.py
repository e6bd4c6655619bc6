"""Equation text to tokens. Runs of letters are split into declared names here."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache
from typing import Literal, NamedTuple

from report_builder.core import limits
from report_builder.core.errors import InputError, suggest
from report_builder.model.expressions.names import LONGEST_NAME, PRIME, canonical
from report_builder.model.expressions.tree import FUNCTIONS

ALIASES = {"ln": "log", "arcsin": "asin", "arccos": "acos", "arctan": "atan", "sgn": "sign", "step": "heaviside"}
CALLABLE = {*FUNCTIONS, *ALIASES, "heaviside", "piecewise"} - {"dirac"}
STEP_LETTERS = ("u", "H")
# These are common names for other things, so they are functions only before a bracket, and if nothing else fits.
_LAST_RESORTS = {"delta": "dirac", "dirac": "dirac", "Dirac": "dirac", "DiracDelta": "dirac", "u": "u", "H": "H"}
_KEYWORDS = {"if", "else", "and", "or"}
_CONSTANTS = ("pi", "e")

_SUPERSCRIPTS = re.compile("[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_VULGAR_FRACTION = "[¼-¾⅐-⅞]"
_SPELLINGS = {
    "**": "^", ".^": "^", ".*": "*", "./": "/",
    "−": "-", "–": "-", "‐": "-",
    "×": "*", "·": "*", "⋅": "*", "∙": "*", "∗": "*",
    "÷": "/", "⁄": "/",
    "≤": "<=", "≥": ">=", "√": " sqrt ", "&&": " and ", "&": " and ",
    "[": "(", "]": ")", "{": "(", "}": ")",
    "\u200b": "",
}  # fmt: skip

_NUMBER = r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
_SIGN = r"(?P<sign><=|>=|[-+*/^(),<>|])"
_TOKEN = re.compile(rf"\s*(?:{_NUMBER}|(?P<word>[^\W\d_]\w*)|{_SIGN})")
_TOKEN_WITH_PRIMES = re.compile(rf"\s*(?:{_NUMBER}|(?P<word>[^\W\d_]\w*['’‘′]*)|{_SIGN})")

# Exact arithmetic carries every digit, so a number's text is bounded as well as its size.
_LONGEST_NUMBER = 40
_LONGEST_EXPONENT = len("-100")

_STRAY_REMEDIES = {
    "=": "Write only the right side; the key says whose rate it is.",
    "'": "A rate cannot use this derivative. Write the whole equation, as in equations: x'' + x' + x = 0.",
    "\\": "Write a plain formula such as r*(1 - x/L)*x, not LaTeX.",
    "%": "Write a percentage as a decimal, such as 0.05, and a remainder as mod(a, b).",
}


class UnknownSymbol(InputError):
    """A word is neither a known name nor a product of known names."""


class Token(NamedTuple):
    kind: Literal["number", "name", "constant", "function", "sign", "end"]
    text: str


def tokenize(text: str, declared: Iterable[str]) -> list[Token]:
    """Primes are read only if a derivative is among the `declared` names."""
    check_length(text)
    names = {canonical(name): name for name in declared}
    has_derivatives = any(name.endswith(PRIME) for name in names)
    pattern = _TOKEN_WITH_PRIMES if has_derivatives else _TOKEN
    text = standard_spelling(text)
    tokens: list[Token] = []
    position = 0
    while position < len(text):
        match = pattern.match(text, position)
        if not match:
            raise _stray(text[position:].lstrip()[0], text)
        position = match.end()
        if match["number"]:
            tokens.append(_number(match["number"], names))
        elif match["word"]:
            tokens += _word(match["word"], names, following=text[position:].lstrip())
        else:
            tokens.append(Token("sign", match["sign"]))
    return [*tokens, Token("end", "")]


def check_length(text: str) -> None:
    if len(text) > limits.EXPRESSION_CHARACTERS:
        raise InputError(f"The expression has over {limits.EXPRESSION_CHARACTERS:,} characters.", "Shorten it.")


def standard_spelling(text: str) -> str:
    """With the signs of MATLAB, Python and word processors replaced by ours."""
    # Superscripts and fractions come first, since normalising would turn them into plain digits.
    text = _SUPERSCRIPTS.sub(r"^(\g<0>)", text)
    if re.search(rf"\d\s*{_VULGAR_FRACTION}", text):
        raise InputError("A mixed number such as 1½ could be a sum or a product.", "Write it as a decimal.")
    text = re.sub(_VULGAR_FRACTION, r"(\g<0>)", text)
    text = unicodedata.normalize("NFKC", text)
    text = re.sub(r"_\{(\w+)\}", r"_\1", text)
    for spelling, standard in _SPELLINGS.items():
        text = text.replace(spelling, standard)
    return text.strip()


def _stray(character: str, text: str) -> InputError:
    remedy = _STRAY_REMEDIES.get(character, "Use numbers, declared names, + - * / ^ and parentheses.")
    return InputError(f"Cannot read {character!r} in '{text}'.", remedy)


def _number(text: str, names: dict[str, str]) -> Token:
    """The number without leading zeros, but with the trailing ones that its author chose to show."""
    mantissa, _, exponent = text.lower().partition("e")
    if exponent:
        _refuse_product_with_e(text, mantissa, exponent, names)
    too_long = len(text) > _LONGEST_NUMBER or len(exponent) > _LONGEST_EXPONENT
    in_range = float(mantissa) == 0 or 1 / limits.MAGNITUDE <= float(text) <= limits.MAGNITUDE
    if too_long or not in_range:
        cause = f"The number {text[:_LONGEST_NUMBER]} is out of range."
        raise InputError(cause, f"Keep to {_LONGEST_NUMBER} digits, between 1e-100 and 1e100.")

    whole, _, fraction = mantissa.partition(".")
    digits = str(int(whole or 0))
    if fraction:
        digits += f".{fraction}"
    if exponent:
        digits += f"e{int(exponent)}"
    return Token("number", digits)


def _refuse_product_with_e(text: str, mantissa: str, exponent: str, names: dict[str, str]) -> None:
    """2e1 may be twice the parameter e1, and 2e-1 may be one less than twice the parameter e."""
    letter = text[len(mantissa)]
    could_be_a_sum = letter in names and re.fullmatch(r"[-+]\d", exponent)
    if letter + exponent in names or could_be_a_sum:
        raise InputError(
            f"'{text}' could be one number or a product with the declared name that starts with '{letter}'.",
            f"Write {mantissa}*{letter}{exponent} for the product, or {mantissa}*10^({exponent}) for the number.",
        )


def _known(word: str, names: dict[str, str]) -> Token | None:
    if word in names:
        return Token("name", names[word])
    if word in _CONSTANTS:
        return Token("constant", word)
    if word in CALLABLE:
        return _function(word)
    return None


def _function(word: str) -> Token:
    return Token("function", ALIASES.get(word, word))


def _word(typed: str, names: dict[str, str], following: str) -> list[Token]:
    word = canonical(typed)
    if token := _known(word, names):
        return [token]
    if word in _KEYWORDS:
        return [Token("sign", word)]
    is_called = following.startswith("(")
    if is_called and word.lower() in CALLABLE:
        return [_function(word.lower())]

    readings = _as_products(word, names, has_exponent=following.startswith("^"))
    if len(readings) > 1:
        raise InputError(
            f"'{typed}' could be {_with_stars(readings[0])} or {_with_stars(readings[1])}.",
            "Put * between the factors.",
        )
    if not readings and is_called:
        readings = _ending_in_last_resort(word, names)
    if not readings:
        candidates = list(names.values())
        if is_called:
            candidates += CALLABLE
        hint = suggest(typed, candidates, "known names")
        raise UnknownSymbol(f"Unknown symbol '{typed}'.", f"{hint} A new symbol needs a value under parameters.")
    return list(readings[0])


def _ending_in_last_resort(word: str, names: dict[str, str]) -> list[tuple[Token, ...]]:
    """The one reading of the kδ in kδ(t - 1), if there is one."""
    for spelling, function in _LAST_RESORTS.items():
        if word.endswith(spelling):
            factors = _as_products(word.removesuffix(spelling), names, has_exponent=False)
            if len(factors) == 1:
                return [(*factors[0], Token("function", function))]
    return []


def _with_stars(factors: tuple[Token, ...]) -> str:
    return "*".join(token.text for token in factors)


def _as_products(word: str, names: dict[str, str], has_exponent: bool) -> list[tuple[Token, ...]]:
    """Ways to read `word` as different known factors. Two are enough to show that it is ambiguous."""

    def factor(start: int, end: int) -> Token | None:
        token = _known(word[start:end], names)
        is_raised = has_exponent and end == len(word)
        # A bare e inside a word is far likelier a misspelling than Euler's number.
        if token == ("constant", "e") and not is_raised:
            return None
        return token

    @cache
    def readings(start: int) -> list[tuple[Token, ...]]:
        if start == len(word):
            return [()]
        found = []
        for end in range(start + 1, len(word) + 1):
            if head := factor(start, end):
                found += [(head, *tail) for tail in readings(end) if head not in tail]
        return found[:2]

    return readings(0) if len(word) <= LONGEST_NAME else []
