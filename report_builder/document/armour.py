"""How text stays text on its way through templates, which handle nothing but strings.

The punctuation of a title or a label travels as private-use characters, which Markdown and LaTeX pass over. The
parser restores it, so the tree holds none. Input files cannot hold such characters, so they cannot be forged.
"""

import string

_STAND_IN_BASE = 0xE100
_HIDE = {ord(character): _STAND_IN_BASE + ord(character) for character in string.punctuation}
_SHOW = {hidden: plain for plain, hidden in _HIDE.items()}

# A brace of LaTeX's, while Jinja reads the file.
LITERAL_BRACE = "\ue000"
# A bar inside a formula or code, while a row of a table is cut into cells.
FORMULA_BAR = "\ue001"
# What `figure(...)` prints, before the figure's index and a semicolon.
FIGURE_MARK = "@\ue002"


def armour(text: str) -> str:
    return text.translate(_HIDE)


def unarmour(text: str) -> str:
    return text.translate(_SHOW)
