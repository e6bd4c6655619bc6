"""How pdflatex can print each character. The source keeps the character, and the preamble declares it."""

import re
import unicodedata

from report_builder.writers.latex.source import command, unbroken
from report_builder.writers.latex.symbols import SYMBOLS

# What LaTeX itself sets in the encodings T1 and TS1.
_KNOWN = re.compile(
    "[\x00-\xff\u0100-\u0125\u0128-\u0137\u0139-\u013e\u0141-\u0148\u014a-\u0165\u0168-\u017e"
    "ȘșȚț‐‑‒–—―‖‘’‚“”„†‡•…‰‹›⁄€℃№™←↑→↓⟨⟩]"
)
_TEXT_ACCENTS = {
    "\u0300": "`",
    "\u0301": "'",
    "\u0302": "^",
    "\u0303": "~",
    "\u0304": "=",
    "\u0306": "u",
    "\u0307": ".",
    "\u0308": '"',
    "\u030a": "r",
    "\u030b": "H",
    "\u030c": "v",
    "\u0323": "d",
    "\u0327": "c",
    "\u0328": "k",
    "\u0331": "b",
}
_MATH_ACCENTS = {"\u0301": "acute", "\u0308": "ddot"}
# By a word in the character's name. The capitals alone exist in the first two.
_ALPHABETS = {"DOUBLE-STRUCK": "mathbb", "SCRIPT": "mathcal", "FRAKTUR": "mathfrak", "BOLD": "boldsymbol"}
_LOOKALIKES = {"ʻ": "‘", "ʼ": "’", "ʹ": "'", "Ј": "J", "ј": "j", "Ї": r"\"{I}", "ї": r"\"{\i}"}


def _slots(first: int, characters: str) -> dict[str, int]:
    return {character: slot for slot, character in enumerate(characters, first) if character != " "}


# Positions in Latin Modern's encoding T5, and in the AMS font wncyr.
_VIETNAMESE = _slots(26, "ỶỷỴỵ") | _slots(
    128,
    "ÀÁÃẢẠÂẦẤẪẨẬĂẰẮẴẲẶÈÉẼẺẸÊỀẾỄỂỆÌÍĨỈàáãảạâầấẫẩậăằắẵẳặèéẽẻẹêềếễểệìíĩỉ"
    "ỊÒÓÕỎỌÔỒỐỖỔỘƠỜỚỠỞỢÙÚŨỦỤƯỪỨỮỬỰỲÝỸịòóõỏọôồốỗổộơờớỡởợùúũủụưừứữửựỳýỹ",
)
_CYRILLIC = (
    _slots(0, "ЊЉЏЭІЄЂЋњљџэієђћЮЖЙЁ  ЅЯюжйё  ѕя")
    | _slots(65, "АБЦДЕФГХИ КЛМНОПЧРСТУВЩШЫЗ   ЬЪ")
    | _slots(97, "абцдефгхи клмнопчрстувщшыз   ьъ")
)


def is_known(character: str) -> bool:
    return bool(_KNOWN.fullmatch(character))


def code_of(character: str) -> str:
    return f"{ord(character):04X}"


def definition(character: str) -> str | None:
    """What prints the character in text, or None if these fonts have nothing that does."""
    if is_known(character):
        return unbroken(character)
    if character in SYMBOLS:
        return command("ensuremath", SYMBOLS[character])
    if character in _LOOKALIKES:
        return _LOOKALIKES[character]
    if character in _VIETNAMESE:
        return command("vietnamese", str(_VIETNAMESE[character]))
    if character in _CYRILLIC:
        return command("cyrillic", code_of(character), str(_CYRILLIC[character]))
    category = unicodedata.category(character)
    if category == "Cf" or "VARIATION SELECTOR" in unicodedata.name(character, ""):
        return ""
    if category.startswith("Z"):
        return _space(character)
    return _from_parts(character)


def _space(character: str) -> str:
    widths = {"\u2002": r"\enspace", "\u2003": r"\quad", "\u2009": r"\,", "\u200a": r"\,", "\u202f": r"\,"}
    return widths.get(character, r"\space")


def _from_parts(character: str) -> str | None:
    """By Unicode's own account of it: a raised 4, a letter in another alphabet, or a letter and its accent."""
    kind, codes = re.findall(r"(<\w+>)? ?(.*)", unicodedata.decomposition(character))[0]
    parts = [chr(int(code, 16)) for code in codes.split()]
    if not parts:
        return None
    if not kind and len(parts) == 2:
        return _accented(*parts)
    if kind == "<font>":
        return _in_alphabet(parts[0], unicodedata.name(character))
    definitions = [definition(part) for part in parts]
    if None in definitions:
        return None
    text = "".join(part or "" for part in definitions)
    shift = {"<super>": "textsuperscript", "<sub>": "textsubscript"}.get(kind)
    return command(shift, text) if shift else text


def _accented(letter: str, accent: str) -> str | None:
    if letter in SYMBOLS and accent in _MATH_ACCENTS:
        return command("ensuremath", command(_MATH_ACCENTS[accent], SYMBOLS[letter]))
    if is_known(letter) and accent in _TEXT_ACCENTS:
        return command(_TEXT_ACCENTS[accent], letter)
    return None


def _in_alphabet(letter: str, name: str) -> str | None:
    if not (letter.isascii() or letter in SYMBOLS):
        return None
    tex = SYMBOLS.get(letter, letter)
    for word, alphabet in _ALPHABETS.items():
        if word in name:
            exists = alphabet == "boldsymbol" or (letter.isascii() and letter.isupper())
            return command("ensuremath", command(alphabet, tex)) if exists else None
    return command("ensuremath", tex)
