"""Spellings of a name: `alpha` and `α` are one name, and so are `x1`, `x_1` and `x₁`.

A derivative is a name too: that of its unknown, followed by one prime for each order.
"""

import re
import unicodedata

# In the order of Unicode, from α. A dash stands for a letter with no command in LaTeX: omicron, and the final sigma.
_SMALL_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi - pi rho - sigma tau upsilon "
    "phi chi psi omega"
)
# The other capitals look like Latin ones.
_CAPITAL_GREEK = "ΓΔΘΛΞΠΣΦΨΩ"
GREEK = {chr(ord("α") + index): word for index, word in enumerate(_SMALL_GREEK.split()) if word != "-"}
GREEK |= {letter: GREEK[letter.lower()].capitalize() for letter in _CAPITAL_GREEK}

NAME = re.compile(r"[^\W\d_]\w*")
LONGEST_NAME = 60
# The pattern of one letter, Greek ones spelt out included, with its subscript.
SYMBOL = rf"(?:{'|'.join(GREEK.values())}|[^\W\d_])(?:_?\d+|_[^\W\d]\w*)?"
_LAST_SYMBOL = re.compile(f"{SYMBOL}$")

PRIME = "'"
# What keyboards and word processors make of a prime.
_PRIME_SPELLINGS = str.maketrans({"’": "'", "‘": "'", "´": "'", "′": "'", "″": "''", "‴": "'''"})
# Textbooks write y''' but y^(4).
_MOST_PRIMES_PRINTED = 3


def plain_primes(text: str) -> str:
    return text.translate(_PRIME_SPELLINGS)


def derivative_name(unknown: str, order: int) -> str:
    return unknown + PRIME * order


def split_derivative(name: str) -> tuple[str, int]:
    """('y', 2) for y'', and ('y', 0) for y."""
    unknown = name.rstrip(PRIME)
    return unknown, len(name) - len(unknown)


def last_symbol(word: str) -> str:
    """The y1 of xy1."""
    match = _LAST_SYMBOL.search(word)
    return match[0] if match else word


def _spelt_out(name: str) -> str:
    letters = unicodedata.normalize("NFKC", plain_primes(name))
    return "".join(GREEK.get(letter, letter) for letter in letters)


def canonical(name: str) -> str:
    """The same text for every spelling of a name."""
    return re.sub(r"_(?=\d)", "", _spelt_out(name))


def is_name(text: str) -> bool:
    """Whether an author may declare `text`. A derivative is never declared."""
    if len(text) > LONGEST_NAME:
        return False
    return NAME.fullmatch(unicodedata.normalize("NFKC", text)) is not None


def name_tex(name: str) -> str:
    """How a name prints: Greek letters as such, and trailing digits or a part after `_` as a subscript."""
    unknown, order = split_derivative(_spelt_out(name))
    stem, subscript = _split_subscript(unknown)
    tex = _word_tex(stem, "mathit")
    if subscript:
        tex += f"_{{{_word_tex(subscript, 'mathrm')}}}"
    return primed_tex(tex, order)


def primed_tex(tex: str, order: int) -> str:
    if order > _MOST_PRIMES_PRINTED:
        return f"{tex}^{{({order})}}"
    return tex + PRIME * order


def _split_subscript(name: str) -> tuple[str, str]:
    stem, _, subscript = name.partition("_")
    numbered = re.fullmatch(r"(\D+)(\d+)", stem)
    if numbered and not subscript:
        return numbered[1], numbered[2]
    return stem, subscript


def _word_tex(word: str, style: str) -> str:
    if word == "epsilon":
        return r"\varepsilon"
    if word in GREEK.values():
        return "\\" + word
    if len(word) == 1 or word.isdigit():
        return word
    return rf"\{style}{{{word.replace('_', ',')}}}"
