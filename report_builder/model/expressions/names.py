"""Spellings of a name: `alpha` and `α` are one name, and so are `x1`, `x_1` and `x₁`."""

import re
import unicodedata

_LOWER = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi - pi rho - sigma tau upsilon "
    "phi chi psi omega"
)
GREEK = {chr(0x3B1 + index): word for index, word in enumerate(_LOWER.split()) if word != "-"}
GREEK |= {letter: GREEK[letter.lower()].capitalize() for letter in "ΓΔΘΛΞΠΣΦΨΩ"}
NAME = re.compile(r"[^\W\d_]\w*")


def _spelt_out(name: str) -> str:
    return "".join(GREEK.get(letter, letter) for letter in unicodedata.normalize("NFKC", name))


def canonical(name: str) -> str:
    return re.sub(r"_(?=\d)", "", _spelt_out(name))


def is_name(text: str) -> bool:
    return len(text) <= 60 and NAME.fullmatch(unicodedata.normalize("NFKC", text)) is not None


def name_tex(name: str) -> str:
    """How a name prints: Greek letters as such, and trailing digits or a part after `_` as a subscript."""
    stem, _, subscript = _spelt_out(name).partition("_")
    if not subscript and (match := re.fullmatch(r"(\D+)(\d+)", stem)):
        stem, subscript = match.groups()
    return _word_tex(stem, "mathit") + (f"_{{{_word_tex(subscript, 'mathrm')}}}" if subscript else "")


def _word_tex(word: str, style: str) -> str:
    if word in GREEK.values():
        return r"\varepsilon" if word == "epsilon" else "\\" + word
    return word if len(word) == 1 or word.isdigit() else rf"\{style}{{{word.replace('_', ',')}}}"
