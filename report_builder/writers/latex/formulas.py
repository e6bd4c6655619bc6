"""One formula as source, and whether it fits its line."""

import re

from report_builder.document.formulas.formula import Formula
from report_builder.writers.latex.characters import definition
from report_builder.writers.latex.source import command, printable
from report_builder.writers.latex.symbols import SYMBOLS
from report_builder.writers.latex.widths import SURELY_FITS, formula_width

_TOKEN = re.compile(r"\\(?:text[a-z]*|mbox|hbox|fbox|emph) *\{|\\.|.")
_COMMENT = re.compile(r"(\\.)|%.*")
_SPACE = re.compile(r"(\\[ \t\n])|(\\.)|[ \t\n]+")
_BREAKS_LINE = re.compile(r"[=+<>]|\\(?:le|ge|approx|to)\b")


def tex_of(formula: Formula) -> str:
    """On one line, with commands for the characters that LaTeX accepts only in text."""
    uncommented = _COMMENT.sub(lambda match: match[1] or "", printable(formula.tex))
    tex = _SPACE.sub(lambda match: "\\ " if match[1] else match[2] or " ", uncommented + " ")
    tex = tex.lstrip() if tex.endswith("\\ ") and not tex.endswith("\\\\ ") else tex.strip()
    return tex if tex.isascii() else _with_commands(tex)


def _with_commands(tex: str) -> str:
    written = []
    # For each open group, whether it holds text.
    in_text = [False]
    for match in _TOKEN.finditer(tex):
        token = match[0]
        if token == "{":
            in_text.append(in_text[-1])
        elif token.endswith("{") and token != "\\{":
            in_text.append(not token.startswith(r"\textstyle"))
        elif token == "}" and len(in_text) > 1:
            in_text.pop()
        elif token == "$":
            in_text[-1] = not in_text[-1]
        elif not token.isascii() and not in_text[-1]:
            is_script = tex[: match.start()].rstrip().endswith(("_", "^"))
            token = f"{{{_as_mathematics(token).strip()}}}" if is_script else _as_mathematics(token)
        written.append(token)
    return re.sub(" +", " ", "".join(written))


def _as_mathematics(character: str) -> str:
    if character in SYMBOLS:
        return SYMBOLS[character] + " "
    return "" if definition(character) == "" else command("text", character)


def inline_formula(formula: Formula, room: float) -> str:
    tex = tex_of(formula)
    if not tex:
        return ""
    can_break = _BREAKS_LINE.search(tex) and not re.search(r"\\(left|begin|frac|dfrac)\b", tex)
    if can_break or formula_width(formula) <= room:
        return f"${tex}$"
    return command("fit", f"${tex}$")


def fitted(tex: str, width: float, room: float) -> str:
    """A display that LaTeX shrinks if it turns out too wide."""
    return tex if width <= SURELY_FITS * room else command("fit", f"$\\displaystyle {tex}$")
