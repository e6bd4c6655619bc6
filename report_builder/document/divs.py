"""What the words after three colons mean, when they do not name a block: a callout, a float or a plain division."""

import re

from report_builder.document.attributes import ATTRIBUTES, Attributes, read_attributes

CALLOUTS = ("note", "tip", "warning", "caution", "important", "hint", "info", "admonition")
# By the prefix of their labels in Quarto.
STATEMENTS = {
    "thm": "theorem",
    "lem": "lemma",
    "cor": "corollary",
    "prp": "proposition",
    "cnj": "conjecture",
    "def": "definition",
    "exm": "example",
    "exr": "exercise",
    "rem": "remark",
    "sol": "solution",
}
STATEMENT_NAMES = (*STATEMENTS.values(), "proof", "problem")
_NAME = re.compile(r"[^\W\d][\w-]*")
# As MyST and several makers of web sites write a callout.
_TITLED = re.compile(rf"\{{(?P<braced>{_NAME.pattern})\}}(?P<rest>.*)|(?P<bare>{'|'.join(CALLOUTS)}) (?P<title>.+)")


def read_div(words: str) -> Attributes | None:
    """None if the words are not a name, a callout with its title, or attributes in braces."""
    words = words.strip().rstrip(": ")
    if _NAME.fullmatch(words):
        return Attributes(classes=[words])
    if titled := _TITLED.fullmatch(words):
        name = titled["braced"] or titled["bare"]
        title = (titled["rest"] or titled["title"] or "").strip()
        # In braces, "note" is no slip for "notes".
        is_callout = name in CALLOUTS and titled["braced"]
        return Attributes(classes=[f"callout-{name}" if is_callout else name], values={"title": title})
    return read_attributes(words) if ATTRIBUTES.fullmatch(words) else None


def statement_name(div: Attributes) -> str:
    by_label = [STATEMENTS.get(label.partition("-")[0], "") for label in div.labels]
    return next((name for name in (*div.classes, *by_label) if name in STATEMENT_NAMES), "")
