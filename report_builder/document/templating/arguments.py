"""A printed value that stands as LaTeX's argument is one group, although Jinja has used up the braces of e^{{ a }}."""

import re
from bisect import bisect_left
from collections.abc import Iterator

from report_builder.document.markdown.scanning import masked
from report_builder.document.templating.revision import Edit, Revision

_TAKE_NONE = r"left|right|middle|[Bb]igg?[lmr]?|not|(?:no)?limits|q?quad|hline|item|m?kern|[hm]skip"
_TAKE_ONE = (
    r"sqrt|text(?:bf|it|rm|sf|tt|sc|superscript|subscript)?|emph|math(?:bb|bf|cal|frak|it|rm|scr|sf|tt)|bm|boldsymbol"
    r"|operatorname|(?:wide)?(?:hat|tilde)|bar|vec|d{1,3}ot|(?:over|under)(?:line|brace)|boxed|[mf]box|[bx]?cancel"
    r"|[hv]?phantom|[hv]space|color|begin|end|tag|label|(?:eq)?ref|num|si|pmod|footnote|url|(?:sub)*section"
)
_TAKE_TWO = r"[dtc]?frac|[dt]?binom|(?:over|under)set|stackrel|textcolor|cancelto|href|SI"
_COUNTS = ((_TAKE_NONE, 0), (_TAKE_ONE, 1), (_TAKE_TWO, 2))
_MOST_ARGUMENTS = 9
# An underscore in a label is no subscript.
_SIGN = re.compile(r"\\(?:label|(?:eq)?ref)\{[^{}]*\}|\\[A-Za-z]+|\\.|[\^_]")
_DEFINED = re.compile(r"\\(?:re)?newcommand\*?\{?\\(?P<name>[A-Za-z]+)\}?\[(?P<count>\d)\](?P<optional>\[)?")
_OPTION = re.compile(r"\*?(?:\[[^\[\]\n]{0,80}\])?")
_SPACES = re.compile(r"[ \t]*")
_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|[^}$]")
_BRACE = re.compile(r"\\.|[{}]")
# Such a value goes on with the formula, or is a piece of it that braces would cut off.
_NO_ARGUMENT = re.compile(r"^(?:[\s^_'=+<>,]|$)|&|\\\\")

# An offset, and what is put in there.
Insertion = tuple[int, str]


def with_grouped_arguments(revision: Revision) -> str:
    """The text, with the edits that `revision` holds already made too."""
    if revision.values and _SIGN.search(revision.text):
        revision.edits += [Edit(offset, offset, sign) for offset, sign in _Grouping(revision).insertions()]
    return revision.revised()


def _group_ends(text: str) -> dict[int, int]:
    ends, waiting = {}, []
    for brace in _BRACE.finditer(text):
        if brace[0] == "{":
            waiting.append(brace.start())
        elif brace[0] == "}" and waiting:
            ends[waiting.pop()] = brace.end()
    return ends


class _Grouping:
    def __init__(self, revision: Revision) -> None:
        self._text = text = revision.text
        self._is_in_formula = revision.is_in_formula
        # Of the values that start together, the longest.
        self._value_ends = {start: min(end, len(text)) for start, end in revision.values}
        self._value_starts = sorted(self._value_ends)
        self._group_ends = _group_ends(text)
        self._defined = {own["name"]: int(own["count"]) - bool(own["optional"]) for own in _DEFINED.finditer(text)}

    def insertions(self) -> Iterator[Insertion]:
        text = self._text
        position = 0
        while sign := _SIGN.search(text, position):
            start = sign.start()
            position = self._end_of(sign)
            name = text[start + 1 : position]
            in_formula = self._is_in_formula(start)
            if in_formula and not name:
                yield from self._arguments(position, 1)
            elif name.isalpha() and (in_formula or (self._count(name) and masked(text)[start] == "\\")):
                yield from self._after_command(name, position)

    def _end_of(self, sign: re.Match[str]) -> int:
        """A value's letters are no part of the command before them."""
        index = bisect_left(self._value_starts, sign.start() + len(r"\a"))
        if "{" in sign[0] or index == len(self._value_starts):
            return sign.end()
        return min(sign.end(), self._value_starts[index])

    def _count(self, name: str) -> int | None:
        """None for a command that may be a symbol, or a macro from another file."""
        known = (count for pattern, count in _COUNTS if re.fullmatch(pattern, name))
        return self._defined.get(name, next(known, None))

    def _after_command(self, name: str, end: int) -> list[Insertion]:
        count = self._count(name)
        if name == "begin" and self._text.startswith(("{array}", "{tabular}"), end):
            count = 2
        option = None if end in self._value_ends else _OPTION.match(self._text, end)
        start = option.end() if option else end
        braces = list(self._possible_arguments(start) if count is None else self._arguments(start, count))
        runs_on = self._text[end : end + 1].isalpha() and (end, "{") not in braces
        return [(end, " "), *braces] if runs_on else braces

    def _arguments(self, position: int, count: int) -> Iterator[Insertion]:
        for _ in range(count):
            if position not in self._value_ends and (spaces := _SPACES.match(self._text, position)):
                position = spaces.end()
            if self._is_bare_value(position):
                yield from ((position, "{"), (self._value_ends[position], "}"))
                position = self._value_ends[position]
            elif position in self._group_ends:
                position = self._group_ends[position]
            elif token := _TOKEN.match(self._text, position):
                position = token.end()

    def _possible_arguments(self, position: int) -> Iterator[Insertion]:
        """Braces do no harm after a symbol, so all that touches the command gets them, if it can stand in a group."""
        for _ in range(_MOST_ARGUMENTS):
            if self._is_bare_value(position) and _can_be_grouped(self._text[position : self._value_ends[position]]):
                yield from ((position, "{"), (self._value_ends[position], "}"))
                position = self._value_ends[position]
            elif position in self._group_ends:
                position = self._group_ends[position]

    def _is_bare_value(self, start: int) -> bool:
        """Whether a value starts here that is not empty, and does not bring its own braces."""
        end = self._value_ends.get(start, start)
        option = _OPTION.match(self._text, start, end)
        position = option.end() if option and option.end() < end else start
        while position < end and position in self._group_ends:
            position = self._group_ends[position]
        return position < end


def _can_be_grouped(value: str) -> bool:
    pairs = ((r"\\left\b", r"\\right\b"), (r"\\begin\b", r"\\end\b"), (r"(?<!\\)\{", r"(?<!\\)\}"))
    is_whole = all(len(re.findall(opening, value)) == len(re.findall(closing, value)) for opening, closing in pairs)
    return is_whole and not _NO_ARGUMENT.search(value)
