"""LaTeX to a MathML tree, from which both the HTML and the PDF are set, and to the plain LaTeX that means the same.

Nothing is passed through unread: a token is either understood or an error.
"""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any
from xml.etree.ElementTree import Element

from report_builder.core import limits
from report_builder.core.errors import suggest
from report_builder.document.formulas import constructs, environments, marks, words
from report_builder.document.formulas.elements import PRIMES, classed, leaf, node, one, operator, space
from report_builder.document.formulas.macros import Macro
from report_builder.document.formulas.shorthands import SHORTHANDS, respelt
from report_builder.document.formulas.spacing import THICK, space_out
from report_builder.document.formulas.symbols import (
    FUNCTIONS,
    INTEGRALS,
    LIMIT_FUNCTIONS,
    SYMBOLS,
    Atom,
    atom_of_rare,
    styled,
)
from report_builder.document.formulas.tokens import Expander, FormulaError, Stream, joined, tokenised

__all__ = ["FormulaError", "Parsed", "Parser", "is_command", "parse", "trimmed"]

_COMMANDS = constructs.COMMANDS | environments.COMMANDS | words.COMMANDS
_ROW_ENDS = ("", "}", "&", "$", "\\\\", r"\end", r"\right", r"\middle", *environments.RULES, *marks.WORDS)
_SCRIPT_SIGNS = ("^", "_", "'")
_LIMIT_CONTROLS = {r"\limits": "always", r"\nolimits": "", r"\displaylimits": "in displays"}
_REST_OF_NUMBER = re.compile(r"[0-9]*(?:\.[0-9]+)?")
_AS_PRIME: dict[str, Any] = {"class": "prime"}
_WIDE_RELATIONS = (r"\implies", r"\impliedby", r"\iff")
# A formula is only mathematics: it loads, links and styles nothing.
_REFUSED = r"\href \url \style \class \cssId \newenvironment \unicode \verb \includegraphics \input \usepackage"
_ELSEWHERE = {
    r"\ref": "Put the reference in the text beside the formula.",
    r"\eqref": "Put the reference in the text beside the formula.",
    r"\multicolumn": "Give each column its own cell.",
    r"\fillin": r"It works outside the dollars: write $y =$ \fillin[$2x$].",
    r"\answerline": r"It works outside the dollars: write $y =$ \answerline[$2x$].",
    r"\limits": r"Put it straight after an operator such as \sum.",
    **dict.fromkeys(environments.RULES, "Put it at the start of a row of an array."),
    **dict.fromkeys(_REFUSED.split(), "Write the formula without it."),
}


@dataclass(frozen=True, eq=False)
class Parsed:
    """Each of the `marks` has left a `marks.PLACEHOLDER` in `tex`."""

    tree: Element
    tex: str
    marks: list[marks.Mark]
    warnings: list[FormulaError]


@dataclass(frozen=True)
class Scope:
    """What holds until the end of a group. The empty `font` is mathematics' own."""

    display: bool
    font: str = ""
    depth: int = 0
    within_words: bool = False


def parse(tex: str, display: bool, macros: dict[str, Expander] | None = None, continues: bool = False) -> Parsed:
    """Definitions are added to `macros`. A formula that `continues` another is spaced as in mid-line."""
    warnings: list[FormulaError] = []
    parser = Parser(Stream(tokenised(tex, warnings), macros), display)
    tree = environments.whole_formula(parser)
    if continues:
        tree.insert(0, Element("mrow"))
    space_out(tree)
    return Parsed(tree, trimmed(joined(parser.stream.written)), parser.marks, warnings + parser.stream.warnings)


def is_command(name: str) -> bool:
    """Whether a formula may use it without defining it. The name has its backslash."""
    return any(name in known for known in (SYMBOLS, SHORTHANDS, _COMMANDS, _KNOWN)) or respelt(name) is not None


def trimmed(tex: str) -> str:
    """Without the spaces at its ends. A backslash and a space there becomes a tie, which survives trimming."""
    stripped = tex.strip()
    backslashes = len(stripped) - len(stripped.rstrip("\\"))
    return stripped[:-1] + "~" if backslashes % 2 else stripped


class Parser:
    def __init__(self, stream: Stream, display: bool) -> None:
        self.stream = stream
        self.scope = Scope(display)
        self.marks: list[marks.Mark] = []

    def peek(self) -> str:
        while True:
            token = self.stream.peek(SHORTHANDS)
            if token == "$" and not self.scope.within_words:
                self._price()
            elif token in SYMBOLS or token in _COMMANDS or token in _KNOWN or (token.isascii() and len(token) < 2):
                return token
            elif (spelling := respelt(token)) is not None:
                self.stream.drop()
                self.stream.push(spelling)
            else:
                return token

    def _price(self) -> None:
        """A dollar before a digit is meant as itself, and so is the only one after a digit."""
        self.stream.drop()
        ends_amount = "".join(self.stream.written[-1:]).isdigit() and not self.stream.holds("$")
        if not (self.stream.upcoming.isdigit() or ends_amount):
            raise self.stream.error("This $ stands inside a formula.", r"Remove it, or write \$ for a dollar sign.")
        self.stream.push([r"\$"])

    @contextmanager
    def nested(self, display: bool | None = None, font: str | None = None) -> Iterator[None]:
        outer = self.scope
        if outer.depth > limits.FORMULA_DEPTH:
            raise self.stream.error(f"The formula is nested over {limits.FORMULA_DEPTH} deep.", "Split it.")
        self.scope = replace(outer, depth=outer.depth + 1)
        self.switch(display, font)
        try:
            yield
        finally:
            self.scope = outer

    def switch(self, display: bool | None = None, font: str | None = None) -> None:
        """Until the end of the group."""
        if display is not None:
            self.scope = replace(self.scope, display=display)
        if font is not None:
            self.scope = replace(self.scope, font=font)

    def row(self) -> list[Element]:
        """The atoms up to the end of the group or cell."""
        atoms: list[Element] = []
        attributes: dict[str, str] = {}
        start = len(self.stream.written)
        while (token := self.peek()) not in _ROW_ENDS:
            if token in marks.COMMANDS:
                self.marks.append(marks.read(self.stream))
            elif token in constructs.SWITCHES:
                attributes |= constructs.SWITCHES[token](self, self.stream.take())
            elif token in constructs.INFIXES:
                return [constructs.infix(self, atoms, start)]
            else:
                atoms += constructs.with_attributes(self._scripted(), attributes)
        return _with_words(atoms)

    def group(self, display: bool | None = None, font: str | None = None) -> list[Element]:
        """What is in the braces that come next."""
        self.stream.take()
        opened_at = self.stream.offset
        with self.nested(display, font):
            atoms = self.inner_row()
        self.close("}", opened_at)
        return atoms

    def inner_row(self) -> list[Element]:
        """A row that is no table's, where a line break is only a gap, and an & after it aligns nothing."""
        atoms = self.row()
        while self.peek() == "\\\\":
            self.stream.drop()
            self.stream.accept("&")
            self.stream.push([r"\quad"])
            atoms += self.row()
        return atoms

    def close(self, closing: str, opened_at: int) -> None:
        found = self.peek()
        if found == closing:
            self.stream.take()
            return
        if found in environments.RULES:
            self.stream.drop()
            raise self.unknown(found)
        if found in marks.WORDS:
            raise marks.misplaced_words(marks.read(self.stream).offset)
        self.stream.offset = opened_at
        raise self.stream.unbalanced(f"a {closing} is missing" + (f" before {found}" if found else ""))

    def argument(self, display: bool | None = None, font: str | None = None) -> list[Element]:
        stream = self.stream
        command = stream.command
        stream.drop_spaces()
        macro = stream.macros[stream.upcoming] if stream.is_macro(stream.upcoming) else None
        if isinstance(macro, Macro) and not macro.parameters:
            stream.push(["{", stream.drop(), "}"])
        token = self.peek()
        if token == "{":
            return self.group(display, font)
        if token in _ROW_ENDS or token in ("^", "_"):
            raise stream.lacks_argument(command)
        if token == "'" or token in constructs.SWITCHES:
            stream.push(["{", stream.drop(), "}"])
            return self.group(display, font)
        start = len(stream.written)
        with self.nested(display, font):
            atoms = self._atoms(whole_number=False)
        if len(stream.written) > start + 1 or token.startswith("\\"):
            stream.written[start:] = ["{", *stream.written[start:], "}"]
        return atoms

    def optional(self) -> list[Element] | None:
        """A script-sized argument in square brackets."""
        tokens = self.stream.optional()
        if tokens is None:
            return None
        self.stream.push(["{", *tokens, "}"])
        start = len(self.stream.written)
        atoms = self.group(display=False)
        inside = self.stream.written[start + 1 : -1]
        self.stream.written[start:] = ["[", "{", *inside, "}", "]"] if "]" in inside else ["[", *inside, "]"]
        return atoms

    def _scripted(self) -> list[Element]:
        atoms = [] if self.peek() in _SCRIPT_SIGNS else self._atoms(whole_number=True)
        if atoms:
            self._limits(atoms[-1])
        if self.peek() not in _SCRIPT_SIGNS:
            return atoms
        base = atoms.pop() if atoms and atoms[-1].tag != "mspace" else Element("mrow")
        return [*atoms, self._with_scripts(base)]

    def _limits(self, base: Element) -> None:
        while self.peek() in _LIMIT_CONTROLS:
            control = self.stream.drop()
            # After anything but an operator it has no meaning.
            if base.get("atom") == "operator":
                base.set("limits", _LIMIT_CONTROLS[control])
                self.stream.write(control)

    def _with_scripts(self, base: Element) -> Element:
        below: list[Element] | None = None
        above: list[Element] | None = None
        while (sign := self.peek()) in _SCRIPT_SIGNS:
            if sign == "_" and below is None:
                below = self._script()
            elif sign != "_" and above is None:
                above = self._primes() if sign == "'" else self._script()
            elif "'" in (sign, self.stream.written[-1]) or (sign == "^" and above and (above[0].text or " ") in PRIMES):
                # TeX refuses y'_1^2 and u_1'_x, but their meaning is plain.
                self.stream.push(["{", "}"])
            else:
                self.stream.drop()
                cause = f"Two {'subscripts' if sign == '_' else 'superscripts'} follow one another."
                raise self.stream.error(cause, f"Show what belongs together with braces, as in x{sign}{{a{sign}b}}.")
            self._limits(base)

        stacks = base.get("limits") == "always" or (base.get("limits") == "in displays" and self.scope.display)
        lower, upper, both = ("munder", "mover", "munderover") if stacks else ("msub", "msup", "msubsup")
        tag = lower if above is None else upper if below is None else both
        scripts = [one(script) for script in (below, above) if script is not None]
        return node(tag, [base, *scripts], atom=base.get("atom", "ordinary"))

    def _script(self) -> list[Element]:
        self.stream.command = self.stream.take()
        return self.argument(display=False)

    def _primes(self) -> list[Element]:
        count = 0
        while self.peek() == "'":
            if count and self.stream.written[-1] == " ":
                self.stream.written.pop()
            self.stream.take()
            count += 1
        primes = [operator(PRIMES[count - 1] if count <= len(PRIMES) else PRIMES[0] * count, **_AS_PRIME)]
        if self.peek() != "^":
            return primes
        if self.stream.written[-1] == " ":
            self.stream.written.pop()
        return primes + self._script()

    def _atoms(self, whole_number: bool) -> list[Element]:
        """What the next token stands for, with its arguments."""
        token = self.peek()
        if token == "{":
            return [constructs.as_atom(self.group(), "ordinary")]
        self.stream.take()
        if accent := constructs.COMBINING_ACCENTS.get(self.stream.upcoming):
            self.stream.drop()
            self.stream.push([accent, "{", self.stream.written.pop(), "}"])
            return self._atoms(whole_number)
        if token in _COMMANDS:
            return _COMMANDS[token](self, token)
        if token.isascii() and token.isdigit():
            return [self._number(token, whole_number)]
        if token in FUNCTIONS:
            return [leaf("mi", FUNCTIONS[token], atom="operator")]
        if token in LIMIT_FUNCTIONS:
            return [leaf("mi", LIMIT_FUNCTIONS[token], atom="operator", limits="in displays")]
        if token in _WIDE_RELATIONS:
            return [space(THICK), self._symbol(*SYMBOLS[token]), space(THICK)]
        if token == r"\dots" and SYMBOLS.get(self.peek(), ("", ""))[1] in ("binary", "relation"):
            return [self._symbol(*SYMBOLS[r"\cdots"])]
        if token in SYMBOLS:
            return [self._symbol(*SYMBOLS[token])]
        if len(token) == 1 and token != "\\" and not unicodedata.category(token).startswith(("C", "M")):
            return [self._symbol(token, atom_of_rare(token))]
        raise self.unknown(token)

    def _number(self, first: str, whole: bool) -> Element:
        rest = self.stream.matching(_REST_OF_NUMBER) if whole else None
        digits = first + (rest[0] if rest else "")
        self.stream.written += digits[1:]
        font = self.scope.font
        return leaf("mn", "".join(styled(digit, font) for digit in digits) if font else digits)

    def _symbol(self, character: str, atom: Atom) -> Element:
        if atom == "operator":
            limits_go = "" if character in INTEGRALS else "in displays"
            return operator(character, atom, largeop="true", movablelimits="false", limits=limits_go)
        if character in PRIMES:
            return operator(character, **_AS_PRIME)
        if not (character.isalpha() or character in "∂∇"):
            return operator(character, atom)
        font = self.scope.font
        is_upright = "Α" <= character <= "Ω" or character == "∇"
        is_small_greek = "α" <= character <= "ϵ"
        if font == "bold italic" and is_upright:
            font = "bold"
        elif font == "bold" and is_small_greek:
            font = "bold italic"
        if font == "upright" or (is_upright and not font):
            return leaf("mi", character, mathvariant="normal")
        is_default = font in ("", "italic") and not is_upright
        return classed(leaf("mi", character if is_default else styled(character, font)), atom)

    def unknown(self, token: str) -> FormulaError:
        if token in _ELSEWHERE:
            return self.stream.error(f"The LaTeX command {token} is not supported here.", _ELSEWHERE[token])
        if not token.startswith("\\"):
            return self.stream.error(f"The character U+{ord(token):04X} cannot stand in a formula.", "Remove it.")
        hint = suggest(token, [*self.stream.macros, *SYMBOLS, *_COMMANDS, *sorted(_KNOWN), *SHORTHANDS])
        remedy = hint if hint.startswith("Did") else r"Check its spelling, or define it above with \newcommand."
        return self.stream.error(f"Unknown LaTeX command {token}.", remedy)


_KNOWN = {
    *_ROW_ENDS,
    *_LIMIT_CONTROLS,
    *FUNCTIONS,
    *LIMIT_FUNCTIONS,
    *constructs.SWITCHES,
    *constructs.INFIXES,
    *marks.COMMANDS,
}


def _is_upright_letter(atom: Element) -> bool:
    is_plain = atom.attrib in ({"mathvariant": "normal"}, {"class": "word"})
    return is_plain and (atom.text or "").isascii()


def _with_words(atoms: list[Element]) -> list[Element]:
    """The letters of \\mathrm{max} as one word, so that it is read out as one."""
    merged: list[Element] = []
    for atom in atoms:
        if merged and _is_upright_letter(atom) and _is_upright_letter(merged[-1]):
            merged[-1] = leaf("mtext", f"{merged[-1].text}{atom.text}", **{"class": "word"})
        else:
            merged.append(atom)
    return merged
