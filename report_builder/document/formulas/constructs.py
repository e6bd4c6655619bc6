"""The commands that build something from their arguments: fractions, roots, fences, accents, fonts and spaces."""

import re
import unicodedata
from collections.abc import Callable
from typing import TYPE_CHECKING
from xml.etree.ElementTree import Element

from report_builder.document.formulas.colours import read_colour
from report_builder.document.formulas.elements import (
    LENGTH,
    classed,
    ems_of,
    fence,
    fenced,
    in_ems,
    leaf,
    node,
    one,
    operator,
    space,
)
from report_builder.document.formulas.spacing import MEDIUM, THICK, THIN
from report_builder.document.formulas.symbols import DELIMITERS, SYMBOLS, Atom
from report_builder.document.formulas.tokens import FormulaError, Stream, filled

if TYPE_CHECKING:
    from report_builder.document.formulas.mathml import Parser

Command = Callable[["Parser", str], list[Element]]

_FONTS = {
    r"\mathrm": "upright", r"\mathit": "italic", r"\mathbf": "bold", r"\boldsymbol": "bold italic",
    r"\bm": "bold italic", r"\pmb": "bold italic", r"\mathbb": "double-struck", r"\mathcal": "script",
    r"\mathfrak": "fraktur", r"\mathsf": "sans-serif", r"\mathtt": "monospace", r"\mathnormal": "",
}  # fmt: skip
_IN_BOLD = {"script": "bold script", "fraktur": "bold fraktur", "sans-serif": "sans-serif bold"}
FONT_SWITCHES = {
    r"\rm": "upright", r"\it": "italic", r"\bf": "bold", r"\sf": "sans-serif", r"\tt": "monospace", r"\cal": "script",
}  # fmt: skip
_STYLES = {
    r"\displaystyle": {"displaystyle": "true", "scriptlevel": "0"},
    r"\textstyle": {"displaystyle": "false", "scriptlevel": "0"},
    r"\scriptstyle": {"displaystyle": "false", "scriptlevel": "1"},
    r"\scriptscriptstyle": {"displaystyle": "false", "scriptlevel": "2"},
}
# By the first letter of \dfrac, \tbinom and so on.
_FRACTION_STYLES = {"d": r"\displaystyle", "c": r"\displaystyle", "t": r"\textstyle"}
_ACCENTS = {
    r"\hat": "ˆ", r"\check": "ˇ", r"\tilde": "˜", r"\acute": "´", r"\grave": "`", r"\dot": "˙", r"\ddot": "¨",
    r"\breve": "˘", r"\bar": "¯", r"\mathring": "˚", r"\vec": "\u20d7", r"\dddot": "\u20db", r"\ddddot": "\u20dc",
}  # fmt: skip
_WIDE_ACCENTS = {
    r"\widehat": "\u0302", r"\widetilde": "\u0303", r"\overrightarrow": "\u20d7", r"\overleftarrow": "\u20d6",
    r"\overleftrightarrow": "\u20e1", r"\underrightarrow": "\u20ef", r"\underleftarrow": "\u20ee",
    r"\underleftrightarrow": "\u034d",
}  # fmt: skip
# By the character that puts the same accent on a pasted letter.
COMBINING_ACCENTS = {
    "\u0300": r"\grave", "\u0301": r"\acute", "\u0302": r"\hat", "\u0303": r"\tilde", "\u0304": r"\bar",
    "\u0305": r"\overline", "\u0306": r"\breve", "\u0307": r"\dot", "\u0308": r"\ddot", "\u030a": r"\mathring",
    "\u030c": r"\check", "\u0332": r"\underline", "\u0338": r"\not", "\u20d7": r"\vec", "\u20db": r"\dddot",
}  # fmt: skip
_BRACES = {r"\overbrace": "⏞", r"\underbrace": "⏟", r"\overbracket": "⎴", r"\underbracket": "⎵"}
_ENCLOSURES = {
    r"\overline": "top", r"\underline": "bottom", r"\boxed": "box", r"\cancel": "updiagonalstrike",
    r"\bcancel": "downdiagonalstrike", r"\xcancel": "updiagonalstrike downdiagonalstrike",
}  # fmt: skip
_ARROWS = {
    "rightarrow", "leftarrow", "leftrightarrow", "Rightarrow", "Leftarrow", "Leftrightarrow", "mapsto",
    "hookrightarrow", "hookleftarrow", "rightharpoonup", "rightharpoondown", "leftharpoonup", "leftharpoondown",
    "rightleftharpoons", "leftrightharpoons",
}  # fmt: skip
SPACES = {
    r"\,": THIN, r"\thinspace": THIN, r"\:": MEDIUM, r"\>": MEDIUM, r"\medspace": MEDIUM, r"\;": THICK,
    r"\thickspace": THICK, r"\!": -THIN, r"\negthinspace": -THIN, r"\negmedspace": -MEDIUM, r"\negthickspace": -THICK,
    "\\ ": 0.25, "~": 0.25, r"\enspace": 0.5, r"\enskip": 0.5, r"\quad": 1, r"\qquad": 2,
}  # fmt: skip
_CLASSES: dict[str, Atom] = {
    r"\mathord": "ordinary", r"\mathop": "operator", r"\mathbin": "binary", r"\mathrel": "relation",
    r"\mathopen": "open", r"\mathclose": "close", r"\mathpunct": "comma", r"\mathinner": "inner",
}  # fmt: skip
# In ems, and each just under one of the font's sizes of parenthesis.
_BIG_HEIGHTS = {r"\big": 1.18, r"\Big": 1.66, r"\bigg": 2.38, r"\Bigg": 2.86}
_BIG_CLASSES: dict[str, Atom] = {"": "ordinary", "l": "open", "r": "close", "m": "relation"}
_AS_DELIMITERS = {".": "", "<": "⟨", ">": "⟩"}
_DELIMITER_REMEDY = r"Use one such as ( [ \{ or |, or a full stop for none."
_RARE_BRACKET = re.compile("BRACKET|PARENTHESIS|FENCE")
_SHARE_OF_LINE = re.compile(r"(?P<number>\d*\.?\d+)? ?(?P<line>\\(?:text|line|column)width)|\\fill")
_LINE_EMS = 36
_LEAST_RADICAND = "0.66em"
# The share of its width by which each moves left.
_LAPS = {r"\mathrlap": "0", r"\mathclap": "-50%", r"\mathllap": "-100%"}
INFIXES = {
    r"\over": r"\frac",
    r"\choose": r"\binom",
    r"\atop": r"\genfrac{}{}{0pt}{}",
    r"\brace": r"\genfrac{\{}{\}}{0pt}{}",
    r"\brack": r"\genfrac{[}{]}{0pt}{}",
    # These are followed by their delimiters or the thickness of their rule.
    **dict.fromkeys((r"\above", r"\abovewithdelims", r"\atopwithdelims", r"\overwithdelims"), ""),
}


class _NoLength(FormulaError):
    """What stands where a length belongs is something else."""


def as_atom(atoms: list[Element], atom: Atom) -> Element:
    is_simple = len(atoms) == 1 and atoms[0].tag in ("mi", "mn", "mtext", "mfrac")
    return classed(atoms[0] if is_simple else node("mrow", atoms), atom)


def with_attributes(atoms: list[Element], attributes: dict[str, str]) -> list[Element]:
    """Set on each atom and not on a wrapper, so that their spacing stays as it was. An inner choice stands."""
    for atom in atoms if attributes else ():
        atom.attrib = attributes | atom.attrib
    return atoms


def _stack(parser: "Parser", style: str, **attributes: str) -> Element:
    parts = [one(parser.argument(display=False)) for _ in range(2)]
    return node("mfrac", parts, **attributes, **_STYLES.get(style, {}))


def _fraction(parser: "Parser", name: str) -> list[Element]:
    if name == r"\cfrac":
        parser.stream.optional()
    return [_stack(parser, _FRACTION_STYLES.get(name[1], ""))]


def _binomial(parser: "Parser", name: str) -> list[Element]:
    stack = _stack(parser, _FRACTION_STYLES.get(name[1], ""), linethickness="0em")
    return [classed(fenced("(", [stack], ")"), "ordinary")]


def _general_fraction(parser: "Parser", name: str) -> list[Element]:
    stream = parser.stream
    opening, closing, thickness, style = (stream.word() for _ in range(4))
    stream.write(f"{{{opening}}}{{{closing}}}{{{thickness}}}{{{style}}}")
    rule = LENGTH.fullmatch(thickness)
    if (thickness and not rule) or style not in ("", "0", "1", "2", "3"):
        raise stream.error(rf"{name} needs a thickness and a style.", r"Write, say, \genfrac{(}{)}{0pt}{}{a}{b}.")
    attributes = {"linethickness": in_ems(ems_of(rule))} if rule else {}
    stack = _stack(parser, list(_STYLES)[int(style)] if style else "", **attributes)
    sides = [_as_delimiter(stream, side or ".") for side in (opening, closing)]
    return [classed(fenced(sides[0], [stack], sides[1]), "ordinary")]


def infix(parser: "Parser", above: list[Element], start: int) -> Element:
    """TeX's {a \\over b}, written as amsmath would have it. The top began at `start` in the written tokens."""
    stream = parser.stream
    name = stream.drop()
    if not INFIXES[name]:
        return _infix_with_options(parser, name, above, start)
    stream.written[start:] = filled(INFIXES[name] + "{#1}{", stream.written[start:])
    with parser.nested(display=False):
        below = parser.row()
    stream.write("}")
    if name == r"\over":
        return node("mfrac", [one(above), one(below)])
    opening, closing = {r"\choose": ("(", ")"), r"\brace": ("{", "}"), r"\brack": ("[", "]")}.get(name, ("", ""))
    return fenced(opening, [node("mfrac", [one(above), one(below)], linethickness="0em")], closing)


def _infix_with_options(parser: "Parser", name: str, above: list[Element], start: int) -> Element:
    stream = parser.stream
    sides = [stream.word() if name.endswith("delims") else "." for _ in range(2)]
    opening, closing = (_as_delimiter(stream, side) for side in sides)
    rule = {}
    if name != r"\overwithdelims":
        rule["linethickness"] = in_ems(read_length(stream) if name.startswith(r"\above") else 0)
    options = [[side.strip(".")] for side in sides] + [list(rule.values())]
    stream.written[start:] = filled(r"\genfrac{#1}{#2}{#3}{}{#4}{", *options, stream.written[start:])
    with parser.nested(display=False):
        below = parser.row()
    stream.write("}")
    return classed(fenced(opening, [node("mfrac", [one(above), one(below)], **rule)], closing), "ordinary")


def _root(parser: "Parser", name: str) -> list[Element]:
    index = parser.optional()
    # Without the strut a browser hangs the sign of a short letter far below the line.
    radicand = [*parser.argument(), Element("mspace", height=_LEAST_RADICAND)]
    return [node("mroot", [one(radicand), one(index)]) if index else node("msqrt", radicand)]


def _growing_form(token: str) -> str | None:
    if token in _AS_DELIMITERS:
        return _AS_DELIMITERS[token]
    character = SYMBOLS[token][0] if token in SYMBOLS else token
    character = {"∣": "|", "∥": "‖"}.get(character, character)
    return character if len(character) == 1 and character in DELIMITERS else None


def _as_delimiter(stream: Stream, token: str) -> str:
    character = _growing_form(token)
    if character is None:
        raise stream.error(f"'{token}' is not a delimiter that can grow.", _DELIMITER_REMEDY)
    return character


def _delimiter(parser: "Parser") -> str:
    stream = parser.stream
    if parser.peek() == "{":
        stream.push(stream.argument())
    parser.peek()
    token = stream.drop()
    is_rare = len(token) == 1 and token not in DELIMITERS and _RARE_BRACKET.search(unicodedata.name(token, ""))
    is_other_symbol = (token in SYMBOLS or token.isalnum()) and _growing_form(token) is None
    if is_other_symbol and not is_rare:
        stream.warn(f"'{token}' is not a delimiter that can grow, so it keeps its size.", _DELIMITER_REMEDY)
    if is_rare or is_other_symbol:
        # It cannot grow in every format, so it keeps its size beside an empty delimiter.
        stream.push([token])
        token = "."
    stream.written.append({r"\mid": "|", r"\parallel": r"\|"}.get(token, token))
    return _as_delimiter(stream, token)


def _left(parser: "Parser", name: str) -> list[Element]:
    opened_at = parser.stream.offset
    opening = _delimiter(parser)
    with parser.nested():
        content = parser.inner_row()
        while parser.peek() == r"\middle":
            parser.stream.take()
            content += [fence(_delimiter(parser), "ordinary", form="infix"), *parser.inner_row()]
    parser.close(r"\right", opened_at)
    return [fenced(opening, content, _delimiter(parser))]


def _big(parser: "Parser", name: str) -> list[Element]:
    size = name.rstrip("lrm")
    height = in_ems(_BIG_HEIGHTS[size])
    character = _delimiter(parser)
    atom = _BIG_CLASSES[name.removeprefix(size)]
    if atom == "ordinary" and character in ("(", "[", "{"):
        atom = "open"
    # A browser stretches an operator only within a row.
    content = [fence(character, atom, minsize=height, maxsize=height), space(0)] if character else []
    return [node("mrow", content, atom=atom)]


def _font(parser: "Parser", name: str) -> list[Element]:
    font = _FONTS[name]
    if font in _IN_BOLD and parser.scope.font.startswith("bold"):
        font = _IN_BOLD[font]
    elif font == "upright" and parser.scope.font == "bold italic":
        font = "bold"
    return [one(parser.argument(font=font))]


def _accent(parser: "Parser", name: str) -> list[Element]:
    base = one(parser.argument())
    sign = operator(_ACCENTS[name]) if name in _ACCENTS else operator(_WIDE_ACCENTS[name], stretchy="true")
    if name in _ACCENTS and unicodedata.combining(_ACCENTS[name]):
        sign.set("class", "combining")
    if name.startswith(r"\under"):
        return [node("munder", [base, sign], accentunder="true")]
    return [node("mover", [base, sign], accent="true")]


def _brace(parser: "Parser", name: str) -> list[Element]:
    parts = [one(parser.argument()), operator(_BRACES[name], stretchy="true")]
    if name.startswith(r"\under"):
        return [node("munder", parts, accentunder="true", limits="always")]
    return [node("mover", parts, accent="true", limits="always")]


def _enclosure(parser: "Parser", name: str) -> list[Element]:
    if name == r"\boxed":
        content = with_attributes(parser.argument(display=True), _STYLES[r"\displaystyle"])
    else:
        content = parser.argument()
    return [node("menclose", content, notation=_ENCLOSURES[name])]


def _set_over(parser: "Parser", name: str) -> list[Element]:
    script = one(parser.argument(display=False))
    base = one(parser.argument())
    atom = "relation" if name == r"\stackrel" else base.get("atom", "ordinary")
    return [node("munder" if name == r"\underset" else "mover", [base, script], atom=atom)]


def _arrow(parser: "Parser", name: str) -> list[Element]:
    arrow = operator(SYMBOLS["\\" + name.removeprefix(r"\x")][0], stretchy="true")
    below = parser.optional()
    labels = [label for label in (below, parser.argument(display=False)) if label is not None]
    padded = [node("mrow", [space(0.5), *label, space(0.5)]) for label in labels]
    return [node("mover" if below is None else "munderover", [arrow, *padded], atom="relation")]


def _negation(parser: "Parser", name: str) -> list[Element]:
    while parser.peek() in SPACES:
        parser.stream.drop()
    written = parser.stream.written
    start = len(written)
    atoms = parser.argument()
    negated = one([atom for atom in atoms if atom.tag != "mspace"])
    if len(negated.text or "") != 1:
        # More than one symbol is a term to strike out.
        command = start - 1 - written[:start][::-1].index(name)
        written[command] = r"\cancel"
        return [node("menclose", atoms, notation=_ENCLOSURES[r"\cancel"])]
    if len(written) == start + 3:
        # In braces a relation would lose its spacing.
        written[start:] = [written[start + 1]]
    struck = unicodedata.normalize("NFC", f"{negated.text}\u0338".replace("|", "∣"))
    return [operator(struck, "relation")]


def _operator_name(parser: "Parser", name: str) -> list[Element]:
    limits = ""
    if parser.stream.accept("*"):
        parser.stream.write("*")
        limits = "in displays"
    atoms = parser.argument(font="upright")
    if all(atom.text or atom.tag == "mspace" for atom in atoms):
        word = "".join(atom.text or "\u2009" for atom in atoms).replace("−", "-")
        return [leaf("mi", word, mathvariant="normal", atom="operator", limits=limits)]
    return [node("mrow", atoms, atom="operator", limits=limits)]


def _classed(parser: "Parser", name: str) -> list[Element]:
    element = as_atom(parser.argument(), _CLASSES[name])
    if name == r"\mathop":
        element.set("limits", "in displays")
    return [element]


def _modulo(parser: "Parser", name: str) -> list[Element]:
    if name == r"\bmod":
        return [leaf("mi", "mod", atom="binary")]
    word = [] if name == r"\pod" else [leaf("mi", "mod"), space(2 * THIN)]
    content = [*word, *parser.argument()]
    if name != r"\mod":
        content = [operator("(", "open"), *content, operator(")", "close")]
    return [space(1 if parser.scope.display else 0.45), *content]


def read_length(stream: Stream) -> float:
    """In ems, with or without braces."""
    command = stream.command
    if stream.after_spaces == "{":
        typed = stream.word().replace(",", ".")
        if (share := _SHARE_OF_LINE.fullmatch(typed)) and share["line"]:
            return min(float(share["number"] or 1), 1) * _LINE_EMS
        found = LENGTH.fullmatch("1em" if share else typed)
    else:
        found = stream.matching(LENGTH)
    if not found:
        raise _NoLength(f"{command} needs a length.", "Give a number and a unit, as in {1em} or {5mm}.", stream.offset)
    return ems_of(found)


def measured_space(parser: "Parser", name: str) -> list[Element]:
    stream = parser.stream
    stream.accept("*")
    is_braced = stream.after_spaces == "{"
    try:
        ems = read_length(stream)
    except _NoLength as fault:
        # Without braces there is no telling where the formula goes on.
        if not is_braced:
            raise
        stream.warn(f"{fault.cause} The space is left out.", fault.remedy)
        ems = 0
    stream.written[-1:] = filled(rf"\hspace{{{in_ems(ems)}}}")
    return [space(ems)]


def _rule(parser: "Parser", name: str) -> list[Element]:
    """A blank to fill in, or a strut."""
    stream = parser.stream
    if raised := stream.optional():
        stream.push(["{", *raised, "}"])
    rise = read_length(stream) if raised else 0.0
    width, height = (max(read_length(stream), 0) for _ in range(2))
    stream.write(f"[{in_ems(rise)}]{{{in_ems(width)}}}{{{in_ems(height)}}}")
    bar = node("mspace", width=in_ems(width), height=in_ems(height), mathbackground="#000000")
    reach = {"height": in_ems(max(height + rise, 0)), "depth": in_ems(max(-rise, 0))}
    return [node("mpadded", [bar], voffset=in_ems(rise), **reach)]


def _phantom(parser: "Parser", name: str) -> list[Element]:
    if name == r"\mathstrut":
        return [node("mpadded", [node("mphantom", [operator("(")])], width="0")]
    phantom = node("mphantom", parser.argument())
    if name == r"\hphantom":
        return [node("mpadded", [phantom], height="0", depth="0")]
    return [node("mpadded", [phantom], width="0") if name == r"\vphantom" else phantom]


def _smash(parser: "Parser", name: str) -> list[Element]:
    side = "".join(parser.stream.optional() or [])
    sides = {"t": ["height"], "b": ["depth"]}.get(side, ["height", "depth"])
    parser.stream.write(f"[{side}]" if len(sides) == 1 else "")
    return [node("mpadded", parser.argument(), **dict.fromkeys(sides, "0"))]


def _lap(parser: "Parser", name: str) -> list[Element]:
    moved = node("mrow", parser.argument(), style=f"transform:translateX({_LAPS[name]})")
    return [node("mpadded", [moved], width="0")]


def _text_colour(parser: "Parser", name: str) -> list[Element]:
    colour = read_colour(parser.stream)
    return with_attributes(parser.argument(), {"mathcolor": colour})


def _fixed_space(parser: "Parser", name: str) -> list[Element]:
    return [space(SPACES[name])]


def _style_switch(parser: "Parser", name: str) -> dict[str, str]:
    parser.switch(display=name == r"\displaystyle")
    return _STYLES[name]


def _font_switch(parser: "Parser", name: str) -> dict[str, str]:
    parser.switch(font=FONT_SWITCHES[name])
    return {}


def _colour_switch(parser: "Parser", name: str) -> dict[str, str]:
    return {"mathcolor": read_colour(parser.stream)}


COMMANDS: dict[str, Command] = {
    **dict.fromkeys((r"\frac", r"\dfrac", r"\tfrac", r"\cfrac"), _fraction),
    **dict.fromkeys((r"\binom", r"\dbinom", r"\tbinom"), _binomial),
    **dict.fromkeys((size + side for size in _BIG_HEIGHTS for side in _BIG_CLASSES), _big),
    **dict.fromkeys(_FONTS, _font),
    **dict.fromkeys([*_ACCENTS, *_WIDE_ACCENTS], _accent),
    **dict.fromkeys(_BRACES, _brace),
    **dict.fromkeys(_ENCLOSURES, _enclosure),
    **dict.fromkeys((r"\overset", r"\underset", r"\stackrel"), _set_over),
    **dict.fromkeys((rf"\x{name}" for name in sorted(_ARROWS)), _arrow),
    **dict.fromkeys(_CLASSES, _classed),
    **dict.fromkeys((r"\bmod", r"\pmod", r"\mod", r"\pod"), _modulo),
    **dict.fromkeys(SPACES, _fixed_space),
    **dict.fromkeys((r"\hspace", r"\mspace", r"\kern", r"\mkern", r"\hskip", r"\mskip"), measured_space),
    **dict.fromkeys((r"\phantom", r"\hphantom", r"\vphantom", r"\mathstrut"), _phantom),
    **dict.fromkeys(_LAPS, _lap),
    r"\genfrac": _general_fraction,
    r"\sqrt": _root,
    r"\left": _left,
    r"\not": _negation,
    r"\operatorname": _operator_name,
    r"\rule": _rule,
    r"\smash": _smash,
    r"\textcolor": _text_colour,
}
# Each gives the attributes that it sets on the rest of its group.
SWITCHES: dict[str, Callable[["Parser", str], dict[str, str]]] = {
    **dict.fromkeys(_STYLES, _style_switch),
    **dict.fromkeys(FONT_SWITCHES, _font_switch),
    r"\color": _colour_switch,
}
