"""Equation text to tokens. Runs of letters are split into declared names here."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache
from typing import Literal, NamedTuple

from report_builder.core import limits
from report_builder.core.errors import InputError, suggest
from report_builder.model.expressions.names import canonical
from report_builder.model.expressions.tree import FUNCTIONS

ALIASES = {"ln": "log", "arcsin": "asin", "arccos": "acos", "arctan": "atan", "sgn": "sign", "step": "heaviside"}
CALLABLE = {*FUNCTIONS, *ALIASES, "heaviside", "piecewise"}
_KEYWORDS = {"if", "else", "and", "or"}
_SUPERSCRIPTS = re.compile("[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_SPELLINGS = {
    "**": "^", ".^": "^", ".*": "*", "./": "/", "−": "-", "–": "-", "‐": "-", "×": "*", "·": "*", "⋅": "*",
    "∙": "*", "∗": "*", "÷": "/", "⁄": "/", "≤": "<=", "≥": ">=", "√": " sqrt ", "&&": " and ", "&": " and ",
    "[": "(", "]": ")", "{": "(", "}": ")", "\u200b": "",
}  # fmt: skip
_TOKEN = re.compile(
    r"\s*(?:(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    r"|(?P<word>[^\W\d_]\w*)|(?P<sign><=|>=|[-+*/^(),<>|]))"
)


class Token(NamedTuple):
    kind: Literal["number", "name", "constant", "function", "sign", "end"]
    text: str


def tokenize(text: str, declared: Iterable[str]) -> list[Token]:
    if len(text) > limits.EXPRESSION_CHARACTERS:
        raise InputError(f"The expression has over {limits.EXPRESSION_CHARACTERS:,} characters.", "Shorten it.")
    names = {canonical(name): name for name in declared}
    text = _standard_spelling(text)
    tokens: list[Token] = []
    position = 0
    while position < len(text):
        match = _TOKEN.match(text, position)
        if not match:
            raise _stray(text[position:].lstrip()[0], text)
        position = match.end()
        if match["number"]:
            tokens.append(_number(match["number"], names))
        elif match["word"]:
            tokens += _word(match["word"], names, text[position:].lstrip())
        else:
            tokens.append(Token("sign", match["sign"]))
    return [*tokens, Token("end", "")]


def _standard_spelling(text: str) -> str:
    text = _SUPERSCRIPTS.sub(lambda match: f"^({match[0]})", text)
    if re.search(r"\d\s*[¼-¾⅐-⅞]", text):
        raise InputError("A mixed number such as 1½ could be a sum or a product.", "Write it as a decimal.")
    text = re.sub("[¼-¾⅐-⅞]", r"(\g<0>)", text)
    text = re.sub(r"_\{(\w+)\}", r"_\1", unicodedata.normalize("NFKC", text))
    for spelling, standard in _SPELLINGS.items():
        text = text.replace(spelling, standard)
    return text.strip()


def _stray(character: str, text: str) -> InputError:
    remedy = {
        "=": "Write only the right side; the key says whose rate it is.",
        "'": "Rates cannot use derivatives. For a second-order equation add a variable: x: v, then v: ...",
        "\\": "Write a plain formula such as r*(1 - x/L)*x, not LaTeX.",
        "%": "Write a percentage as a decimal, such as 0.05, and a remainder as mod(a, b).",
    }.get(character, "Use numbers, declared names, + - * / ^ and parentheses.")
    return InputError(f"Cannot read {character!r} in '{text}'.", remedy)


def _number(text: str, names: dict[str, str]) -> Token:
    mantissa, e, exponent = re.split("([eE])", text) if "e" in text.lower() else (text, "", "")
    if e and (e + exponent in names or (e in names and exponent[0] in "+-" and len(exponent) == 2)):
        raise InputError(
            f"'{text}' could be one number or a product with the declared name that starts with '{e}'.",
            f"Write {mantissa}*{e}{exponent} for the product, or {mantissa}*10^({exponent}) for the number.",
        )
    size = float(text)
    if (
        len(text) > 40
        or len(exponent) > 4
        or (float(mantissa) and not 1 / limits.MAGNITUDE <= size <= limits.MAGNITUDE)
    ):
        raise InputError(f"The number {text[:40]} is out of range.", "Keep to 40 digits, between 1e-100 and 1e100.")
    whole, _, fraction = mantissa.partition(".")
    return Token("number", f"{int(whole or 0)}{'.' + fraction if fraction else ''}{f'e{int(exponent)}' if e else ''}")


def _known(word: str, names: dict[str, str]) -> Token | None:
    if word in names:
        return Token("name", names[word])
    if word in ("pi", "e"):
        return Token("constant", word)
    return Token("function", ALIASES.get(word, word)) if word in CALLABLE else None


def _word(typed: str, names: dict[str, str], following: str) -> list[Token]:
    word = canonical(typed)
    if token := _known(word, names):
        return [token]
    if word in _KEYWORDS:
        return [Token("sign", word)]
    if word.lower() in CALLABLE and following.startswith("("):
        return [Token("function", ALIASES.get(word.lower(), word.lower()))]

    @cache
    def readings(start: int) -> list[tuple[Token, ...]]:
        if start == len(word):
            return [()]
        found = []
        for end in range(start + 1, len(word) + 1):
            head = _known(word[start:end], names)
            # A bare e inside a word is far likelier a misspelling than Euler's number.
            if head and (head != ("constant", "e") or (end == len(word) and following.startswith("^"))):
                found += [(head, *tail) for tail in readings(end) if head not in tail]
        return found[:2]

    found = readings(0) if len(word) <= 60 else []
    if len(found) > 1:
        first, second = ("*".join(token.text for token in reading) for reading in found)
        raise InputError(f"'{typed}' could be {first} or {second}.", "Put * between the factors.")
    if not found:
        hint = suggest(typed, [*names.values(), *(CALLABLE if following.startswith("(") else ())], "known names")
        raise InputError(f"Unknown symbol '{typed}'.", f"{hint} A new symbol needs a value under parameters.")
    return list(found[0])
