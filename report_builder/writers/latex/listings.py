"""Listings, which print their text exactly whatever it holds."""

import re

from report_builder.document import nodes
from report_builder.writers.latex.context import Setting
from report_builder.writers.latex.source import environment, printable, typewritten, wrapped

_TAB_WIDTH = 4
_LANGUAGES = {"python": "Python", "matlab": "Matlab", "octave": "Octave", "r": "R", "c": "C"}
_ESCAPES = "|@!`?;"
# What the listings package cannot read: other characters than ASCII, its own end, and a word that is too long to wrap.
_UNREADABLE = re.compile(r"[^\x00-\x7f]+|(?<=\\end)(?= *\{lstlisting)")
_ENDLESS_WORD = re.compile(r"[\w@$]{60}|[^\w\s]{60}")


def listing(node: nodes.Listing, setting: Setting) -> str:
    text = printable(node.text).expandtabs(_TAB_WIDTH).rstrip("\n")
    escape = next((character for character in _ESCAPES if character not in text), "")
    needs_escape = bool(_UNREADABLE.search(text))
    if setting.is_enclosed or _ENDLESS_WORD.search(text) or (needs_escape and not escape):
        return _typed_out(text)
    options = []
    if language := _LANGUAGES.get(node.language.lower()):
        options.append(f"language={language}")
    if needs_escape:
        options.append(f"escapechar={escape}")
        text = _UNREADABLE.sub(lambda match: escape + match[0] + escape, text)
    return environment("lstlisting", text, f"[{', '.join(options)}]" if options else "")


def _typed_out(text: str) -> str:
    """As ordinary text, line by line."""
    rows = (wrapped(rf"\mbox{{}}{typewritten(line)}\par") for line in text.split("\n"))
    return environment("typed", "\n".join(rows))
