"""What stands on either side of a value that is printed into a formula, and could take a part of it for the whole.

Whatever is not known to stand apart from the value counts as a factor, since a needless bracket is never false.
"""

import re
from enum import Enum, auto

from report_builder.document.formulas.symbols import FUNCTIONS, LIMIT_FUNCTIONS, SYMBOLS
from report_builder.document.templating.revision import Revision


class Before(Enum):
    # Or something that stands apart, as = and an opening bracket do.
    NOTHING = auto()
    PLUS = auto()
    MINUS = auto()
    TIMES = auto()
    DIVISION = auto()
    FUNCTION = auto()
    # Such as d/dt, but not dy/dt, which is a factor.
    DERIVATIVE = auto()
    # An integral, a sum or a limit.
    LARGE_OPERATOR = auto()
    # A number that the author typed, with no space after it.
    COEFFICIENT = auto()
    FACTOR = auto()


def _any_command(names: list[str]) -> str:
    return rf"\\(?:{'|'.join(name[1:] for name in names if name[1:].isalpha())})(?![A-Za-z])"


def _any_symbol(*atoms: str) -> str:
    names = [name for name, (_, atom) in SYMBOLS.items() if atom in atoms]
    signs = [re.escape(name) for name in names if not name[1:].isalpha()]
    characters = "".join(re.escape(SYMBOLS[name][0]) for name in names if not SYMBOLS[name][0].isascii())
    return "|".join([*signs, f"[{characters}]", _any_command(names)])


_LETTERS = [name for name, (character, _) in SYMBOLS.items() if character.isalpha()]
_LARGE_OPERATORS = [*LIMIT_FUNCTIONS, *(name for name, (_, atom) in SYMBOLS.items() if atom == "operator")]
LETTER = rf"(?:[^\W\d_]|{_any_command(_LETTERS)})"
FUNCTION = _any_command([*FUNCTIONS, r"\operatorname"])
_APART = (
    rf"[$&]|\\[\\()\[\]]|{_any_symbol('relation', 'comma', 'inner')}"
    r"|\\(?:q?quad|text[a-z]*|mbox|[hv]space|color|label|tag|no(?:number|tag)|hline|[lg]t|(?:display|script)style"
    r"|implies|impliedby|iff|x(?:right|left)arrow|(?:over|under)set|stackrel|pmod)(?![A-Za-z])"
)
_OPENING = rf"[{{.]|\\begin\b|{_any_symbol('open')}"
_CLOSING = rf"[}}.%]|\\(?:end|right|middle)(?![A-Za-z])|{_any_symbol('close')}"
_BAR = re.compile(r"\\?\||\\[Vv]ert(?![A-Za-z])")
_SIZE = r"(?:\\[Bb]igg?[lrm]?)?"
_DIFFERENTIAL = r"(?:d|\\partial|\\mathrm ?\{d\})"
# The first that the token or the construct before a value begins with.
_KINDS = [
    (re.compile(pattern), kind)
    for pattern, kind in (
        (r"\+", Before.PLUS),
        (r"[-−]|\\(?:pm|mp)$", Before.MINUS),
        (r"[*·×]|\\(?:cdot|times)$", Before.TIMES),
        (r"/|\\div$", Before.DIVISION),
        (FUNCTION, Before.FUNCTION),
        (rf"\\[dt]?frac\s*\{{\s*{_DIFFERENTIAL}(?:\^\{{?\w\}}?)?\s*\}}\s*\{{\s*{_DIFFERENTIAL}", Before.DERIVATIVE),
        (_any_command(_LARGE_OPERATORS), Before.LARGE_OPERATOR),
        (rf"{_APART}|{_OPENING}|[\^_]|$", Before.NOTHING),
    )
]
_GAP = re.compile(r"(?:(?<!\\)\\[,;:! ]|[\s~])*\Z")
# The end of a row is one token, with the room that it leaves.
_LAST_TOKEN = re.compile(r"(?:\\\\(?:\[[^\]]*\]|[A-Za-z]*+)|\\[A-Za-z]+|\\.|.)\Z")
_TERM_ENDS = re.compile(
    rf"(?:\s|~|\\[,;:! ])*+{_SIZE}(?:[-+−]|\\(?:pm|mp)\b|{_APART}|{_CLOSING}|(?P<bar>{_BAR.pattern})|\Z)"
)
# Under the power even so, as in {-3}^2.
_OWN_BRACE = re.compile(r"(?:^|[\s$=+(-])\{\s*$")
_BRACE_AND_POWER = re.compile(r"\s*\}\s*\^")
# A subscript, a prime and a factorial bind as tightly as a power.
_POWER = re.compile(r"\s*[\^_]|['!](?!=)")
# There the value may be an argument of a command that we do not know.
_MAY_TAKE_IT = re.compile(r"(?:\}|\\[A-Za-z]+)\Z")
_SCRIPT = r"(?:[\^_](?:\{[^{}]*\}|-?[\d.]+|[A-Za-z]))"
_NEXT_TERM = rf"(?:e\^|d{LETTER})"
# What goes with the number in cos 3t, cos 3 pi t and cos 3(t - 1).
_REST_OF_ARGUMENT = re.compile(
    rf"(?:(?:\s|\\,)*(?!{_NEXT_TERM}){LETTER}{_SCRIPT}*)++|\s*(?:\([^()$]*\)|\\left\([^()$]*\\right\)){_SCRIPT}*+|"
)
_END_OF_ARGUMENT = re.compile(
    rf"(?:\s|\\,)*+(?:[^\w(\[/^'!\\]|{FUNCTION}|{_NEXT_TERM}|\\(?!left|[dt]?frac|sqrt|[Bb]ig))"
)
# As in "%+g" | format(b), or "+" if b >= 0.
_PRINTS_A_PLUS = re.compile(r"""[%:]\+|["']\s*\+\s*["'%]|%\}\s*\+\s*\{%""")
# Enough of what comes before a value to hold any of the above.
_LOOK_BACK = 24


class Surroundings:
    """Of the value from `start` to `end`, once the arguments in `revision` are known."""

    def __init__(self, revision: Revision, start: int, end: int) -> None:
        self._revision = revision
        self._text = revision.text
        self._start = start
        self._end = end
        self._preceding = self._text[max(start - _LOOK_BACK, 0) : start]
        self.before = Before.NOTHING if start in revision.arguments else self._kind_before()
        may_be_argument = self.before is Before.NOTHING and _MAY_TAKE_IT.search(self._preceding)
        self._is_argument = start in revision.arguments or bool(may_be_argument)

    def _kind_before(self) -> Before:
        end = self._search_back(_GAP, self._start)
        # Scripts are passed over, since cos^2 is a function as cos is.
        while (start := self._revision.constructs.get(end)) is not None and self._text[start] in "^_":
            end = self._search_back(_GAP, start)
        piece = self._text[self._search_back(_LAST_TOKEN, end) if start is None else start : end]
        if piece.isdigit() and end == self._start and not self._revision.is_in_value(end - 1):
            return Before.COEFFICIENT
        if _BAR.fullmatch(piece):
            return Before.NOTHING if self._is_between_bars(end) else Before.FACTOR
        may_take_it = end == self._start and start is None and piece not in SYMBOLS and _MAY_TAKE_IT.search(piece)
        otherwise = Before.NOTHING if may_take_it else Before.FACTOR
        return next((kind for pattern, kind in _KINDS if pattern.match(piece)), otherwise)

    def _is_between_bars(self, offset: int) -> bool:
        return len(_BAR.findall(self._text, self._revision.formula_start(offset - 1), offset)) % 2 == 1

    def _search_back(self, pattern: re.Pattern[str], end: int) -> int:
        found = pattern.search(self._text, max(end - _LOOK_BACK, 0), end)
        return found.start() if found else end

    @property
    def is_raised(self) -> bool:
        if _OWN_BRACE.search(self._preceding) and _BRACE_AND_POWER.match(self._text, self._end):
            return True
        return not self._is_argument and _POWER.match(self._text, self._end) is not None

    @property
    def follows_digit(self) -> bool:
        return self.before in (Before.COEFFICIENT, Before.FACTOR) and self._preceding.rstrip()[-1:].isdigit()

    @property
    def has_factor_after(self) -> bool:
        ending = _TERM_ENDS.match(self._text, self._end)
        opens_bars = ending and ending["bar"] and not self._is_between_bars(self._end)
        return not self._is_argument and bool(opens_bars or not ending)

    def end_of_argument(self) -> int:
        """Of the function before the value, whose argument the value opens."""
        rest = _REST_OF_ARGUMENT.match(self._text, self._end)
        closing = rest.end() if rest else self._end
        cuts_a_value = any(self._end <= start < closing < end for start, end in self._revision.values)
        if _END_OF_ARGUMENT.match(self._text, closing) and not cuts_a_value:
            return closing
        cause = "It is not clear where the argument of this function ends, so only the value is put in brackets."
        self._revision.warn(self._start, cause, "Put the whole argument in brackets.")
        return self._end

    def encloses_a_minus(self) -> bool:
        """Whether a value that opens with a minus is plainly a factor here. Warns where it may as well be a term."""
        if self.before not in (Before.COEFFICIENT, Before.FACTOR):
            return self.before not in (Before.NOTHING, Before.LARGE_OPERATOR)
        places = self._revision.printed_at(self._start)
        if any(_PRINTS_A_PLUS.search(place.source) for place in places):
            return False
        # A macro may print a term with its sign.
        if self.before is Before.COEFFICIENT and len(places) == 1:
            return True
        cause = "A value with a minus follows a factor here, so it reads as a subtraction."
        self._revision.warn(self._start, cause, r"Put \cdot before it for a product, or + for a sum.")
        return False
