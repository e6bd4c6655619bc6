"""Words inside a formula: \\text and its relatives, which may hold formulas again."""

import re
import unicodedata
from dataclasses import replace
from typing import TYPE_CHECKING
from xml.etree.ElementTree import Element

from report_builder.document.armour import armour
from report_builder.document.formulas import constructs
from report_builder.document.formulas.colours import read_colour
from report_builder.document.formulas.elements import NO_BREAK_SPACE, classed, leaf, node, one
from report_builder.document.formulas.shorthands import TEXT_SHORTHANDS
from report_builder.document.formulas.symbols import SPELLINGS, styled
from report_builder.document.formulas.tokens import is_word_command

if TYPE_CHECKING:
    from report_builder.document.formulas.mathml import Parser

_FONTS = {
    r"\text": "", r"\mbox": "", r"\textrm": "upright", r"\textup": "upright", r"\textnormal": "upright",
    r"\textmd": "upright", r"\textbf": "bold", r"\textit": "italic", r"\textsl": "italic", r"\emph": "italic",
    r"\textsf": "sans-serif", r"\texttt": "monospace",
}  # fmt: skip
_SWITCHES = constructs.FONT_SWITCHES | {r"\bfseries": "bold", r"\itshape": "italic", r"\em": "italic"}
_CHARACTERS = {f"\\{sign}": sign for sign in "%$&#_{}"} | {
    r"\textbackslash": "\\", r"\textasciicircum": "^", r"\textasciitilde": "~", r"\textless": "<", r"\textgreater": ">",
    r"\textbar": "|", r"\textdegree": "°", r"\textmu": "µ", r"\textendash": "–", r"\textemdash": "—", r"\ldots": "…",
    r"\dots": "…", r"\ss": "ß", r"\o": "ø", r"\O": "Ø", r"\aa": "å", r"\AA": "Å", r"\ae": "æ", r"\l": "ł", r"\S": "§",
    r"\pounds": "£", r"\texteuro": "€", r"\textcent": "¢", r"\copyright": "©", r"\dag": "†", r"\ddag": "‡",
    "\\ ": " ", "~": " ", r"\LaTeX": "LaTeX", r"\TeX": "TeX",
}  # fmt: skip
# How LaTeX's text spells the characters that it would take for markup, or set as others.
_ESCAPES = {sign: command for command, sign in _CHARACTERS.items() if sign in set("%$&#_{}\\^~<>|")}
_ARMOURED = {armour(chr(code)): chr(code) for code in range(ord("!"), ord("~") + 1) if not chr(code).isalnum()}
_ACCENTS = {
    r"\'": "\u0301", r"\`": "\u0300", r"\^": "\u0302", r"\"": "\u0308", r"\~": "\u0303", r"\c": "\u0327",
    r"\v": "\u030c",
}  # fmt: skip
_LIGATURES = {"---": "—", "--": "–", "``": "“", "''": "”", "`": "‘", "'": "’"}
_LIGATURE = re.compile("|".join(_LIGATURES))
_FORMULA_CLOSINGS = {"$": "$", r"\(": r"\)"}
# pdfLaTeX reads the Latin letters, which end here, as they are.
_END_OF_LATIN = "\u0250"


def text_argument(parser: "Parser", font: str) -> list[Element]:
    stream = parser.stream
    if stream.after_spaces != "{":
        stream.push(["{", *stream.argument(), "}"])
    stream.drop_spaces()
    stream.take()
    opened_at = stream.offset
    with parser.nested(display=False, font=font):
        parts = _Words(parser).read()
    parser.close("}", opened_at)
    return parts


class _Words:
    def __init__(self, parser: "Parser") -> None:
        self._parser = parser
        self._stream = parser.stream
        self._parts: list[Element] = []
        self._attributes: dict[str, str] = {}

    def read(self) -> list[Element]:
        while (token := self._stream.peek(TEXT_SHORTHANDS, skip_spaces=False)) not in ("", "}"):
            self._next(token)
        return self._parts

    def _add(self, parts: list[Element]) -> None:
        for part in constructs.with_attributes(parts, self._attributes):
            last = self._parts[-1] if self._parts else None
            if last is not None and last.tag == part.tag == "mtext" and last.attrib == part.attrib:
                last.text = f"{last.text}{part.text}"
            else:
                self._parts.append(part)

    def _say(self, text: str) -> None:
        font = self._parser.scope.font
        if font != "upright":
            text = "".join(styled(character, font) for character in text)
        self._add([leaf("mtext", text.replace(" ", NO_BREAK_SPACE))])

    def _next(self, token: str) -> None:
        stream = self._stream
        if token == "{":
            self._add(text_argument(self._parser, self._parser.scope.font))
        elif token in _FORMULA_CLOSINGS:
            self._formula(_FORMULA_CLOSINGS[stream.drop()])
        elif token in ("-", "`", "'") and (ligature := stream.matching(_LIGATURE)):
            stream.write(ligature[0])
            self._say(_LIGATURES[ligature[0]])
        elif token in _CHARACTERS:
            self._say(_CHARACTERS[stream.take()])
            self._end_command(token)
        elif token.startswith("\\"):
            self._command(token)
        else:
            self._character(stream.drop())

    def _end_command(self, token: str) -> None:
        while is_word_command(token) and self._stream.upcoming == " ":
            self._stream.take()

    def _character(self, token: str) -> None:
        character = _ARMOURED.get(token, token)
        if unicodedata.category(character).startswith("C"):
            raise self._parser.unknown(character)
        if character in _ESCAPES:
            escape = _ESCAPES[character]
            self._stream.write(escape + "{}" if is_word_command(escape) else escape)
        elif character >= _END_OF_LATIN and character in SPELLINGS and character not in "‘”…":
            self._stream.write("$#1$", [SPELLINGS[character]])
        else:
            self._stream.written.append(character)
        self._say(character)

    def _formula(self, closing: str) -> None:
        stream = self._stream
        if closing == "$" and not stream.holds("$"):
            stream.push([r"\$"])
            return
        if closing != "$":
            stream.push([*stream.until(closing), "$"])
        stream.write("$")
        opened_at = stream.offset
        with self._parser.nested(font=""):
            self._parser.scope = replace(self._parser.scope, within_words=True)
            atoms = self._parser.inner_row()
            self._parser.close("$", opened_at)
        self._add([node("mrow", atoms, displaystyle="false")])

    def _command(self, token: str) -> None:
        parser, stream = self._parser, self._stream
        if token in COMMANDS or token in constructs.SPACES or token == r"\hspace":
            self._add((COMMANDS | constructs.COMMANDS)[token](parser, stream.take()))
            if token in constructs.SPACES:
                self._end_command(token)
        elif token in _SWITCHES:
            parser.switch(font=_SWITCHES[stream.take()])
            self._end_command(token)
        elif token in _ACCENTS:
            stream.drop()
            stream.push(list(unicodedata.normalize("NFC", stream.word().replace(r"\i", "i") + _ACCENTS[token])))
        elif token == r"\color":
            stream.take()
            self._attributes = {"mathcolor": read_colour(stream)}
        elif token in (r"\textcolor", r"\underline"):
            stream.take()
            style = {"mathcolor": read_colour(stream)} if token == r"\textcolor" else {}
            parts = constructs.with_attributes(text_argument(parser, parser.scope.font), style)
            self._add(parts if style else [node("menclose", parts, notation="bottom")])
        else:
            self._mathematics()

    def _mathematics(self) -> None:
        """A command such as \\alpha, typed among words without its dollars."""
        self._stream.write("$")
        atoms = self._parser.argument(font="")
        self._stream.write("$")
        self._add([node("mrow", atoms)])


def _text(parser: "Parser", name: str) -> list[Element]:
    outer = parser.scope.font if parser.scope.font in ("bold", "italic") else "upright"
    font = _FONTS[name] or outer
    if {outer, font} == {"bold", "italic"}:
        font = "bold italic"
    return [one(text_argument(parser, font))]


def _frame(parser: "Parser", name: str) -> list[Element]:
    attributes = {} if name == r"\colorbox" else {"notation": "box"}
    if name == r"\fcolorbox":
        attributes["style"] = f"border-color:{read_colour(parser.stream)}"
    if name != r"\fbox":
        attributes["mathbackground"] = read_colour(parser.stream, if_unknown="white")
    return [classed(node("menclose", text_argument(parser, "upright"), **attributes), "ordinary")]


def _raised(parser: "Parser", name: str) -> list[Element]:
    rise = f"{constructs.read_length(parser.stream):g}em"
    parser.stream.write(f"{{{rise}}}")
    return [node("mpadded", text_argument(parser, "upright"), voffset=rise)]


COMMANDS: dict[str, constructs.Command] = {
    **dict.fromkeys(_FONTS, _text),
    **dict.fromkeys((r"\fbox", r"\colorbox", r"\fcolorbox"), _frame),
    r"\raisebox": _raised,
}
