"""Our MathML has the structure of KaTeX's: the same symbols, in the same fonts, scripts, fences, cells and rules."""

import json
import os
import subprocess
import unicodedata
from pathlib import Path
from xml.etree.ElementTree import fromstring

import pytest
from formula_corpus import CORPUS
from support import program

from report_builder.document.formulas.formula import formula
from report_builder.document.formulas.symbols import SYMBOLS

MODULES = Path(__file__).parents[2] / "node_modules"
SCRIPT = """
const katex = require("katex"), options = {output: "mathml", displayMode: true, strict: false};
const read = tex => { try { return katex.renderToString(tex, options) } catch (error) { return null } };
console.log(JSON.stringify(JSON.parse(require("fs").readFileSync(0, "utf8")).map(read)));
"""
# Where the two choose different characters for one sign.
SAME_SIGN = str.maketrans(
    {"∣": "|", "∥": "‖", "ˆ": "^", "\u0302": "^", "˜": "~", "\u0303": "~", "ˉ": "¯", "ˊ": "´", "ˋ": "`", "⊥": "⟂"}
    | {
        "″": "′′",
        "‴": "′′′",
        "⁗": "′′′′",
        "\u20d7": "→",
        "\u20db": "...",
        "\u2061": "",
        "\u2063": "",
        "∙": "•",
        "≔": ":=",
    }
)
FONTS = ("bold-italic", "bold", "double-struck", "script", "fraktur", "sans-serif", "monospace")


def katex(texts):
    if not (MODULES / "katex").is_dir():
        (pytest.fail if os.environ.get("REQUIRE_TOOLS") else pytest.skip)("KaTeX is missing; `make test` installs it")
    environment = os.environ | {"NODE_PATH": str(MODULES)}
    command = [program("node"), "-e", SCRIPT]
    done = subprocess.run(command, input=json.dumps(texts), env=environment, capture_output=True, text=True, check=True)
    pages = (
        page and page.replace(' xmlns="http://www.w3.org/1998/Math/MathML"', "") for page in json.loads(done.stdout)
    )
    return [page and fromstring(page).find("math/semantics")[0] for page in pages]


def letter(character, element):
    """With its font, whether Unicode or an attribute gives that."""
    name = (
        unicodedata.name(character, "").lower().replace("black-letter", "fraktur").replace("bold italic", "bold-italic")
    )
    variant = element.get("mathvariant", "")
    if unicodedata.decomposition(character).startswith("<font>") and character not in "ℓℏℜℑ":
        character = unicodedata.normalize("NFKC", character)
        variant = next((font for font in FONTS if font in name), "italic")
    elif not variant and element.tag == "mi" and len(element.text) == 1:
        variant = "italic"
    has_font = character.isalnum() and variant not in ("", "normal") and (character.isascii() or variant != "italic")
    return f"{variant}:{character}" if has_font else character


def token(element):
    text = unicodedata.normalize("NFC", element.text or "").translate(SAME_SIGN)
    signs = [letter(character, element) for character in text if not character.isspace()]
    grows = element.get("fence") == "true" or element.get("symmetric") == "true" or "maxsize" in element.attrib
    return [f"tall:{sign}" for sign in signs] if grows else signs


def table(element):
    rows = [[shape(cell) for cell in row] for row in element]
    for row in rows:
        while row and not row[-1]:
            row.pop()
    return [("table", rows)]


def shape(element):
    """What a reader sees, without the spaces and the wrappers that only group."""
    tag = element.tag
    if tag in ("mi", "mn", "mo", "mtext") and not len(element):
        return token(element)
    if tag == "mtable":
        return table(element)
    parts = [shape(child) for child in element if (child.text or "") != "\u2061" or tag == "mrow"]
    flat = [sign for part in parts for sign in part]
    notation = element.get("notation", "")
    if tag in ("mover", "munder") and parts[1] == ["‾"]:
        return [("top" if tag == "mover" else "bottom", parts[0])]
    if tag == "mfrac":
        return [("stack" if element.get("linethickness", "").startswith("0") else tag, *parts)]
    if tag in ("mroot", "msub", "msup", "msubsup", "munder", "mover", "munderover"):
        # A script after several symbols is set the same whether they are grouped or not.
        lead = parts[0][:-1] if tag.startswith("ms") else []
        return [*lead, (tag, parts[0][len(lead) :], *parts[1:])]
    if tag in ("msqrt", "mphantom") or (notation and element.find("mtable") is None):
        return [(notation or tag, flat)]
    return flat


def ours(tex):
    return shape(fromstring(formula(tex, True).mathml))


def test_the_corpus_has_the_structure_that_katex_gives_it():
    theirs = katex(list(CORPUS.values()))
    assert len(CORPUS) > 280
    assert [tex for tex, tree in zip(CORPUS, theirs, strict=True) if tree is None] == []
    pairs = {tex: (ours(tex), shape(tree)) for tex, tree in zip(CORPUS, theirs, strict=True)}
    assert {tex: pair for tex, pair in pairs.items() if pair[0] != pair[1]} == {}


def test_the_plain_latex_means_what_was_typed():
    assert [tex for tex in CORPUS if ours(formula(tex, True).tex) != ours(tex)] == []


def test_each_symbol_is_the_character_that_katex_gives_it():
    # For these KaTeX's MathML has a lookalike.
    unlike = {'"', r"\ncong"}
    names = [name for name in SYMBOLS if name not in unlike]
    pairs = {
        name: (ours(name), shape(tree)) for name, tree in zip(names, katex(names), strict=True) if tree is not None
    }
    assert len(pairs) > 300
    assert {name: pair for name, pair in pairs.items() if pair[0] != pair[1]} == {}


def test_the_comparison_sees_each_kind_of_fault():
    faults = {
        r"\mathbf{0}": "0",
        r"\mathrm{d}y": "dy",
        r"y_p''": r"{y_p}'{}'",
        r"k \not= 0": "k = 0",
        r"\left|x\right|": "x",
        r"\bigl(x\bigr)": "(x)",
        r"\text{if $t$}": r"\text{if t}",
        r"\binom ab": r"\left(\frac ab\right)",
        r"\begin{matrix}a&b\end{matrix}": r"\begin{matrix}a\\b\end{matrix}",
        r"\sum_n": r"\sum\nolimits_n",
    }
    for (right, wrong), tree in zip(faults.items(), katex(list(faults)), strict=True):
        assert ours(right) == shape(tree) != ours(wrong)
