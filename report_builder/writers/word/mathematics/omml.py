"""MathML to OMML, element by element. An element that is not known here is an error."""

from collections.abc import Sequence
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from report_builder.core.errors import InputError
from report_builder.writers.word.mathematics import rows, tokens
from report_builder.writers.word.mathematics.grids import grid
from report_builder.writers.word.mathematics.pieces import (
    NOTHING,
    OPENING,
    argument,
    barred,
    fenced,
    m,
    option,
    phantom,
    space,
    symbols,
    width_in_ems,
)
from report_builder.writers.word.mathematics.rows import base_of, joins

# Word takes each accent as its combining character.
_ACCENTS = {
    **dict.fromkeys("^ˆ\u0302", "\u0302"),
    **dict.fromkeys("~˜\u0303", "\u0303"),
    **dict.fromkeys("¯ˉ\u0304\u0305", "\u0305"),
    **dict.fromkeys("˙\u0307", "\u0307"),
    **dict.fromkeys("¨\u0308", "\u0308"),
    **dict.fromkeys("ˇ\u030c", "\u030c"),
    **dict.fromkeys("˘\u0306", "\u0306"),
    **dict.fromkeys("´ˊ\u0301", "\u0301"),
    **dict.fromkeys("`ˋ\u0300", "\u0300"),
    **dict.fromkeys("˚\u030a", "\u030a"),
    **dict.fromkeys("→\u20d7", "\u20d7"),
    **dict.fromkeys("←\u20d6", "\u20d6"),
    **dict.fromkeys("↔\u20e1", "\u20e1"),
    "\u20db": "\u20db",
    "\u20dc": "\u20dc",
}
_LINES = set("‾―_\u0332")
_BRACES = set("⏞⏟⎴⎵⏜⏝")
_ARROWS_BELOW = {"\u20ef": "→", "\u20ee": "←", "\u034d": "↔"}
_STRIKES = {"horizontalstrike": "strikeH", "updiagonalstrike": "strikeBLTR", "downdiagonalstrike": "strikeTLBR"}
_SIDES = {"top": "hideTop", "bottom": "hideBot", "left": "hideLeft", "right": "hideRight"}
_SIGNS = set("+−±∓")


def _unwritable(what: str) -> InputError:
    return InputError(f"Word's equations have nothing that shows this formula's {what}.", "Write it in another way.")


@dataclass(frozen=True)
class Translator:
    colour: str = ""

    def row(self, items: Sequence[Element], continues: bool = False) -> str:
        """One that `continues` the column before it has an operand there for a leading sign."""
        return self._sequence(rows.regrouped(items), continues)

    def _sequence(self, items: list[Element], continues: bool = False) -> str:
        atoms = [item for item in items if item.tag != "mspace"]
        if len(atoms) == 1 and atoms[0].tag == "mo" and joins(atoms[0]) and not continues:
            return tokens.literal(atoms[0], self._within(atoms[0]).colour)
        written = []
        pending = items[::-1]
        lacks_operand = True
        while pending:
            item = pending.pop()
            if joins(item) and lacks_operand and (continues or item.text not in _SIGNS):
                written.append(NOTHING)
            if item.tag != "mspace":
                lacks_operand, continues = joins(item), False
            inner = self._within(item)
            written.append(self._large(item, _take_operand(pending)) if rows.is_large(item) else inner._element(item))
        return "".join(written) + (NOTHING if atoms and lacks_operand else "")

    def _argument(self, name: str, *items: Element) -> str:
        return argument(name, self.row(items))

    def _within(self, item: Element) -> "Translator":
        return Translator(item.get("mathcolor", self.colour).removeprefix("#"))

    def _element(self, item: Element) -> str:
        match item.tag:
            case "mo" if rows.is_big(item):
                return _big_bracket(item)
            case "mi" | "mn" | "mo" | "mtext":
                return tokens.token(item, self.colour)
            case "mspace":
                return _gap(item)
            case "mpadded" if item.find("mphantom") is not None:
                return phantom(self.row(list(item[0])), item.get("width") != "0", item.get("height") != "0")
            case "mrow" | "mstyle" | "mpadded":
                return self.row(list(item))
            case rows.FENCED:
                parts = [self.row([part]) for part in item]
                opening, closing = item.attrib["open"], item.attrib["close"]
                return fenced(opening, closing, parts, item.get("separator", ""), bool(item.get("grows")))
            case "mfrac":
                has_bar = item.get("linethickness", "1").rstrip("ptemx") not in ("0", "0.0")
                kind = "" if has_bar else m("fPr", option("type", "noBar"))
                return m("f", kind, self._argument("num", item[0]), self._argument("den", item[1]))
            case "msqrt":
                return m("rad", m("radPr", option("degHide")), m("deg"), self._argument("e", *item))
            case "mroot":
                return m("rad", self._argument("deg", item[1]), self._argument("e", item[0]))
            case "msub" | "msup" | "msubsup":
                return self._scripts(item)
            case "munder" | "mover" | "munderover":
                return self._stack(item)
            case "menclose":
                return self._enclosure(item)
            case "mphantom":
                return phantom(self.row(list(item)))
            case "mtable":
                return grid(item, self.row)
        raise _unwritable(f"<{item.tag}>")

    def _scripts(self, item: Element) -> str:
        """Primes go on the line: they are raised already, and in a script LibreOffice makes specks of them."""
        base = self.row([item[0]])
        below = self.row([item[1]]) if item.tag != "msup" else ""
        marks, others = rows.leading_primes(item[-1]) if item.tag != "msub" else ([], [])
        primes, above = self.row(marks), self.row(others)
        if above and below:
            return m("sSubSup", argument("e", base + primes), m("sub", below), m("sup", above))
        if above:
            return m("sSup", argument("e", base + primes), m("sup", above))
        return (m("sSub", argument("e", base), m("sub", below)) if below else base) + primes

    def _stack(self, item: Element) -> str:
        written = self.row([item[0]])
        if item.tag != "mover":
            written = self._marked(written, item[1], "bot", is_accent=False)
        if item.tag != "munder":
            written = self._marked(written, item[-1], "top", is_accent=not joins(item[0]))
        return written

    def _marked(self, base: str, mark: Element, side: str, is_accent: bool) -> str:
        symbol = mark.text or "" if mark.tag == "mo" else ""
        body = argument("e", base)
        if symbol in _LINES:
            return barred(base, side)
        symbol = _ARROWS_BELOW.get(symbol, symbol)
        if symbol in _BRACES or (side == "bot" and symbol in _ARROWS_BELOW.values()):
            baseline = "bot" if side == "top" else "top"
            options = option("chr", symbol) + option("pos", side) + option("vertJc", baseline)
            return m("groupChr", m("groupChrPr", options), body)
        if is_accent and symbol in _ACCENTS:
            return m("acc", m("accPr", option("chr", _ACCENTS[symbol])), body)
        return m("limUpp" if side == "top" else "limLow", body, self._argument("lim", mark))

    def _large(self, item: Element, operand: list[Element]) -> str:
        """An integral or a sum, which in Word holds what it acts on."""
        below = item[1:2] if item.tag in ("msub", "msubsup", "munder", "munderover") else []
        above = item[-1:] if item.tag in ("msup", "msubsup", "mover", "munderover") else []
        place = "undOvr" if item.tag in ("munder", "mover", "munderover") else "subSup"
        options = option("chr", base_of(item).text) + option("limLoc", place)
        options += ("" if below else option("subHide")) + ("" if above else option("supHide"))
        limits = m("sub", self.row(below)) + m("sup", self.row(above))
        return m("nary", m("naryPr", options), limits, argument("e", self._sequence(operand)))

    def _enclosure(self, item: Element) -> str:
        notations = set(item.get("notation", "").split())
        if notations in ({"top"}, {"bottom"}):
            return barred(self.row(list(item)), "top" if "top" in notations else "bot")
        if unknown := notations - {"box", *_SIDES, *_STRIKES}:
            raise _unwritable(min(unknown))
        hidden = [] if "box" in notations else [name for side, name in _SIDES.items() if side not in notations]
        strikes = _strikes(item, notations)
        return m("borderBox", m("borderBoxPr", *map(option, hidden + strikes)), self._argument("e", *item))


def _strikes(item: Element, notations: set[str]) -> list[str]:
    """LibreOffice draws only a level stroke, and without any a cancelled term would seem to count."""
    typed = [name for strike, name in _STRIKES.items() if strike in notations]
    if not typed:
        return []
    # A level stroke may fall on a fraction's bar or a lone sign, so there Word gets the slanted one too.
    may_hide_it = item.find(".//mfrac") is not None or all(part.tag == "mo" for part in item)
    return list(dict.fromkeys(["strikeH", *typed])) if may_hide_it else ["strikeH"]


def _big_bracket(item: Element) -> str:
    """Word sizes a bracket only by what it holds, so one that stands alone holds an invisible fraction."""
    strut = phantom(m("f", argument("num", symbols("1")), argument("den", symbols("1"))), has_width=False)
    bracket = item.text or ""
    return fenced(bracket, "", [strut]) if bracket in OPENING else fenced("", bracket, [strut])


def _gap(item: Element) -> str:
    gap = space(width_in_ems(item))
    # A rule is a blank to fill in.
    is_rule = "mathbackground" in item.attrib and "height" in item.attrib
    return barred(gap, "bot") if gap and is_rule else gap


def _take_operand(pending: list[Element]) -> list[Element]:
    """The term that comes next. `pending` is the rest of the row, backwards."""
    while pending and pending[-1].tag == "mspace":
        pending.pop()
    operand: list[Element] = []
    while pending and not (operand and (joins(pending[-1]) or pending[-1].text in (",", ";"))):
        if not operand and joins(pending[-1]) and pending[-1].text not in _SIGNS:
            break
        operand.append(pending.pop())
    return operand
