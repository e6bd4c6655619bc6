"""babel's names for the languages in Latin letters, which are those that pdflatex can set with our fonts."""

_PAIRS = """
af afrikaans  ca catalan  cs czech  cy welsh  da danish  de german  eo esperanto  es spanish  et estonian  eu basque
fi finnish  fr french  ga irish  gl galician  hr croatian  hu hungarian  id indonesian  is icelandic  it italian
la latin  lt lithuanian  lv latvian  ms malay  nb norwegian  nl dutch  nn nynorsk  no norwegian  pl polish
pt portuguese  ro romanian  sk slovak  sl slovenian  sq albanian  sv swedish  sw swahili  tr turkish
en-gb british  en-au australian  en-ca canadian  en-nz newzealand  pt-br brazilian
"""
_NAMES = dict(zip(_PAIRS.split()[::2], _PAIRS.split()[1::2], strict=True))


def babel_name(tag: str) -> str:
    """Empty for American English, which needs no babel, and for a language that it cannot help with here."""
    tag = tag.lower()
    return _NAMES.get(tag) or _NAMES.get(tag.partition("-")[0], "")
