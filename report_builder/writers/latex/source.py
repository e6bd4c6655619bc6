"""Text as LaTeX source: escaped, and wrapped as a person would type it."""

import re
import unicodedata
from collections.abc import Iterable
from urllib.parse import quote

LINE_LENGTH = 88
INDENT = "  "
# A longer word gets places at which it may break.
LONGEST_WORD = 24
_LONGEST_FRAGMENT = 10
# Lets the line before a wide box end early, which TeX would otherwise think worse than overflowing.
MAY_END_SHORT = r"\hfil\allowbreak\hfilneg"

_SPECIAL = {
    **{character: "\\" + character for character in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "`": r"\textasciigrave{}",
    "\xa0": "~",
}
_TEXT = str.maketrans(_SPECIAL)
_CODE = str.maketrans(_SPECIAL | {"'": r"\textquotesingle{}"})
# Between two of these the font would make one character: a dash, or a quotation mark.
_LIGATURE = re.compile(r"([-<>,'])(?=\1)|–(?=-)|[!?‘](?=‘)|’(?=’)")
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_LONG_WORD = re.compile(rf"(\S{{{LONGEST_WORD + 1},}})")
_FRAGMENT = re.compile(rf"[^/_.,=&-]{{1,{_LONGEST_FRAGMENT}}}[/_.,=&-]?|.")
# A short formula stays on one line of the source, and the end of a row with its last word.
_WORD = re.compile(r"(?:\\.|\$(?:\\.|[^$\\]){1,70}\$| (?=\\\\$)|[^ ])+")
_SAFE_IN_ADDRESS = "%/:?#[]@!&'()*+,;=~"


def printable(text: str) -> str:
    """With each accent joined to its letter, and spaces for the control characters, which TeX would refuse."""
    return _CONTROL.sub(" ", unicodedata.normalize("NFC", text))


def escaped(text: str) -> str:
    return _breakable(re.sub(r"[ \t\n]+", " ", printable(text)), _TEXT)


def unbroken(text: str) -> str:
    """For what is never set as a paragraph, such as the PDF's title."""
    return _escaped(" ".join(printable(text).split()), _TEXT)


def typewritten(text: str) -> str:
    """Code, in which every space counts."""
    return re.sub(r"(?<= ) |^ ", "~", _breakable(re.sub(r"[\t\n]", " ", printable(text)), _CODE))


def _breakable(text: str, table: dict[int, str]) -> str:
    written = []
    for part in _LONG_WORD.split(text):
        fragments = _FRAGMENT.findall(part) if _LONG_WORD.fullmatch(part) else [part]
        written.append(r"\allowbreak ".join(_escaped(fragment, table) for fragment in fragments))
    return "".join(written)


def _escaped(text: str, table: dict[int, str]) -> str:
    return _LIGATURE.sub(r"\g<0>{}", text.translate(table))


def address(url: str) -> str:
    """The argument of \\href or \\url, in a form that also survives inside another command's argument."""
    return re.sub(r"[%#&]", r"\\\g<0>", quote(url, safe=_SAFE_IN_ADDRESS))


def guarded(text: str) -> str:
    """For what follows a command that would take an opening bracket or star as its own."""
    return "{}" + text if text.lstrip().startswith(("[", "*")) else text


def command(name: str, *arguments: str) -> str:
    return "\\" + name + "".join(f"{{{argument}}}" for argument in arguments)


def environment(name: str, content: str, arguments: str = "") -> str:
    return lines(command("begin", name) + arguments, content, command("end", name))


def lines(*parts: str) -> str:
    return "\n".join(part for part in parts if part)


def paragraphs(parts: Iterable[str]) -> str:
    return "\n\n".join(part for part in parts if part)


def wrapped(text: str, indent: str = "", hanging: str = "") -> str:
    """Each line of `text` broken at its spaces. The lines that this adds are indented by `hanging` more."""
    filled = []
    for typed in text.split("\n"):
        line = indent
        for word in _WORD.findall(typed):
            if line.strip() and len(line) + len(word) > LINE_LENGTH:
                filled.append(line[:-1])
                line = indent + hanging
            line += word + " "
        filled.append(line[:-1] if line.strip() else "")
    return "\n".join(filled)
