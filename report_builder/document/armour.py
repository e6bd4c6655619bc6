"""The author's titles and labels, disguised so that Markdown and LaTeX pass over them.

Input files cannot hold private-use characters, so these stand-ins and placeholders cannot be forged.
"""

import string

_BASE = 0xE100
_HIDE = {ord(character): _BASE + ord(character) for character in string.punctuation}
_SHOW = {hidden: plain for plain, hidden in _HIDE.items()}

LITERAL_BRACE = "\ue000"
FORMULA, FIGURE, REFERENCE, END = "\ue001", "\ue002", "\ue003", "\ue004"


def armour(text: str) -> str:
    return text.translate(_HIDE)


def unarmour(text: str) -> str:
    return text.translate(_SHOW)


def unarmour_html(html: str) -> str:
    """Restore the text inside finished HTML, escaped."""
    escapes = {"<": "&lt;", ">": "&gt;", "&": "&amp;", '"': "&quot;", "'": "&#39;"}
    return html.translate({hidden: escapes.get(chr(plain), chr(plain)) for hidden, plain in _SHOW.items()})
