"""The singular of the nouns that name units and populations."""

import re

_IRREGULAR = {
    "people": "person",
    "men": "man",
    "women": "woman",
    "children": "child",
    "feet": "foot",
    "geese": "goose",
    "mice": "mouse",
    "lice": "louse",
    "oxen": "ox",
    "bacteria": "bacterium",
    "paramecia": "paramecium",
    "larvae": "larva",
    "amoebae": "amoeba",
    "nuclei": "nucleus",
    "fungi": "fungus",
    "millennia": "millennium",
    "gases": "gas",
    "lives": "life",
    "knives": "knife",
}
# These end in s in the singular too.
_UNCHANGED = ("ss", "us", "is", "species", "series", "siemens")
# A word this short that ends in s is a symbol, such as ms, or is no plural, such as gas.
_LONGEST_SYMBOL = 3
# The exceptions to the rules for -ies, -ves and -oes, in the singular.
_IN_IE = ("zombie", "calorie", "curie", "cookie", "rookie", "movie", "magpie", "collie", "crappie", "budgie", "brownie")
_IN_F = ("wolf", "calf", "half", "elf", "leaf", "loaf", "thief", "hoof", "dwarf")
_IN_O = ("mosquito", "tomato", "potato", "buffalo", "dingo", "flamingo", "mango", "hero", "tornado", "volcano")
_EXCEPTIONS = (
    {f"{noun}s": noun for noun in _IN_IE}
    | {f"{noun[:-1]}ves": noun for noun in _IN_F}
    | {f"{noun}es": noun for noun in _IN_O}
)
# The y of fly and colony has two letters or more before it, unlike the ie of pie.
_IES = re.compile(r"(?<=\w\w)ies$")
# Foxes, finches, roaches, ostriches and viruses add es. Horses, niches and grouses add s.
_ES = re.compile(r"(ss|sh|x|[nrt]ch|[eo][aeo]ch|rich|[^aeiou]us)es$")


def singular_noun(word: str) -> str:
    """'wolves' to 'wolf'. A word that is no plural, such as 'fish', 'mass' or the symbol 'ms', is returned as it is."""
    lower = word.lower()
    if lower in _IRREGULAR:
        return _IRREGULAR[lower]
    if len(word) <= _LONGEST_SYMBOL or lower.endswith(_UNCHANGED):
        return word
    for plural, noun in _EXCEPTIONS.items():
        if lower.endswith(plural):
            return word[: -len(plural)] + noun
    if _IES.search(word):
        return _IES.sub("y", word)
    return word.removesuffix("es" if _ES.search(word) else "s")
