"""A printed value that stands as LaTeX's argument is one group, although Jinja has used up the braces of e^{{ a }}."""

import re
from bisect import bisect_left
from collections.abc import Iterator

from report_builder.document.formulas.mathml import is_command
from report_builder.document.markdown.scanning import masked
from report_builder.document.templating.own_commands import group_ends
from report_builder.document.templating.revision import Edit, Revision

_TAKE_NONE = r"left|right|middle|[Bb]igg?[lmr]?|not|(?:no)?limits|q?quad|hline|item|m?kern|[hm]skip"
_TAKE_ONE = (
    r"sqrt|text(?:bf|it|rm|sf|tt|sc|sl|up|normal|superscript|subscript)?|emph|math(?:bb|bf|cal|frak|it|rm|scr|sf|tt)|bm|boldsymbol"
    r"|operatorname|(?:wide)?(?:hat|tilde)|bar|vec|d{1,3}ot|(?:over|under)(?:line|brace)|boxed|[mf]box|[bx]?cancel"
    r"|[hv]?phantom|[hv]space|color|begin|end|tag|label|(?:eq)?ref|num|si|pmod|abs|norm|[pbBv]qty|footnote|url|(?:sub)*section"
)
_TAKE_TWO = r"(?:[dtcs]?|nice)frac|[dt]?binom|(?:over|under)set|stackrel|textcolor|cancelto|href|SI"
_COUNTS = ((_TAKE_NONE, 0), (_TAKE_ONE, 1), (_TAKE_TWO, 2))
_MOST_ARGUMENTS = 9
# An underscore in a label is no subscript.
_SIGN = re.compile(r"\\(?:label|(?:eq)?ref)\{[^{}]*\}|\\[A-Za-z]+|\\.|[\^_]")
_OPTION = re.compile(r"\*?(?:\[[^\[\]\n]{0,80}\])?")
_SPACES = re.compile(r"[ \t]*")
_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|[^}$]")
# Such a value goes on with the formula, or is a piece of it that braces would cut off.
_NO_ARGUMENT = re.compile(r"^(?:[\s^_'=+<>,]|$)|&|\\\\")
_NOTHING_TO_TAKE = re.compile(r"\s*(?:[$}&^_=+<>,)-]|\\(?:[\\)\],;]|(?:right|end|cdot|times|q?quad)\b)|\Z)")
_TAKES_WORDS = re.compile(r"text.*|emph|[mf]box|tag|footnote|url|href|.*section")
_SETS_WORDS = re.compile(r"text(?!color).*|emph|[mf]box")
_STRUCTURE = re.compile(
    r"(?P<opens>\\(?:left|begin)\b|\{)|(?P<closes>\\(?:right|end)\b|\})|(?P<parts>[&$]|\\\\|\\middle\b)|\\."
)

# An offset, and what is put in there.
Insertion = tuple[int, str]


def group_arguments(revision: Revision) -> None:
    if _SIGN.search(revision.text):
        revision.edits += [Edit(offset, offset, sign) for offset, sign in _Grouping(revision).insertions()]


class _Grouping:
    def __init__(self, revision: Revision) -> None:
        self._revision = revision
        self._text = text = revision.text
        self._is_in_formula = revision.is_in_formula
        # Of the values that start together, the longest.
        self._value_ends = {start: min(end, len(text)) for start, end in revision.values}
        self._value_starts = sorted(self._value_ends)
        self._group_ends = group_ends(text)

    def insertions(self) -> Iterator[Insertion]:
        text = self._text
        position = 0
        while sign := _SIGN.search(text, position):
            start = sign.start()
            position = self._end_of(sign)
            name = text[start + 1 : position]
            in_formula = self._is_in_formula(start)
            if in_formula and not name:
                yield from self._arguments(start, position, 1, is_mathematics=True)
            elif in_formula and "{" in name[1:]:
                self._revision.arguments.update(self._values_between(start, position))
            elif name.isalpha() and (in_formula or (self._count(name) and masked(text)[start] == "\\")):
                yield from self._after_command(name, position)

    def _end_of(self, sign: re.Match[str]) -> int:
        """A value's letters are no part of the command before them, unless it is a command only with them."""
        ends = [*self._values_between(sign.start() + len(r"\a"), sign.end()), sign.end()]
        if "{" in sign[0] or len(ends) == 1:
            return sign.end()
        end = next((end for end in ends if self._is_command(self._text[sign.start() : end])), ends[0])
        command = self._text[sign.start() : end]
        if end < sign.end() and is_command(sign[0]) and is_command(command) and self._count(command[1:]) is None:
            cause = f"This is set as {command} and then a value, not as {sign[0]}."
            self._revision.warn(end, cause, "Put a space before the value, or print the whole command.")
        return end

    def _values_between(self, start: int, end: int) -> list[int]:
        return self._value_starts[bisect_left(self._value_starts, start) : bisect_left(self._value_starts, end)]

    def _is_command(self, command: str) -> bool:
        if is_command(command) or self._count(command[1:]) is not None:
            return True
        definition = rf"(?:command|def|let|Operator|Delimiter)\*?\s*\{{?{re.escape(command)}(?![A-Za-z])"
        return re.search(definition, self._text) is not None

    def _count(self, name: str) -> int | None:
        """None for a command that may be a symbol, or a macro that is not yet defined."""
        if own := self._revision.commands.get(name):
            return len(own.required)
        return next((count for pattern, count in _COUNTS if re.fullmatch(pattern, name)), None)

    def _after_command(self, name: str, end: int) -> list[Insertion]:
        count = self._count(name)
        if name == "begin" and self._text.startswith(("{array}", "{tabular}"), end):
            count = 2
        option = None if end in self._value_ends else _OPTION.match(self._text, end)
        start = option.end() if option else end
        if count is None:
            braces = list(self._possible_arguments(start))
        else:
            braces = list(self._arguments(end - len(name) - 1, start, count, not _TAKES_WORDS.fullmatch(name)))
        if name in self._revision.commands:
            self._note_handed_values(name, start)
        if _SETS_WORDS.fullmatch(name) and count:
            opening = start + self._text.startswith(" ", start)
            self._revision.words.append((opening, self._group_ends.get(opening) or self._value_ends.get(opening, 0)))
        runs_on = self._text[end : end + 1].isalpha() and (end, "{") not in braces
        return [(end, " "), *braces] if runs_on else braces

    def _arguments(self, sign: int, position: int, count: int, is_mathematics: bool) -> Iterator[Insertion]:
        """Those from `position` on, of the command or the script that starts at `sign`."""
        for wanted in range(count, 0, -1):
            position = self._after_spaces(position)
            if self._is_bare_value(position):
                self._revision.arguments.add(position)
                end = self._value_ends[position]
                if is_mathematics:
                    end = position + _whole_part(self._text[position:end])
                if end == position or (wanted > 1 and self._is_all_arguments(position, end, wanted)):
                    return
                yield from ((position, "{"), (end, "}"))
                position = end
            elif position in self._group_ends:
                position = self._group_ends[position]
            elif token := _TOKEN.match(self._text, position):
                position = token.end()
        if count or self._text[sign + 1 : position] in self._revision.commands:
            self._revision.constructs.setdefault(position, sign)

    def _note_handed_values(self, name: str, position: int) -> None:
        for number in self._revision.commands[name].required:
            position = self._after_spaces(position)
            if position in self._value_ends:
                self._revision.handed[position] = (name, number)
                position = self._value_ends[position]
            elif position in self._group_ends:
                inner = self._after_spaces(position + 1)
                position = self._group_ends[position]
                if self._after_spaces(self._value_ends.get(inner, position)) == position - 1:
                    self._revision.handed[inner] = (name, number)
            elif token := _TOKEN.match(self._text, position):
                position = token.end()

    def _after_spaces(self, position: int) -> int:
        spaces = None if position in self._value_ends else _SPACES.match(self._text, position)
        return spaces.end() if spaces else position

    def _is_all_arguments(self, start: int, end: int, wanted: int) -> bool:
        """As in \\frac12: the value has one symbol or group for each, and nothing after it can be another."""
        if end in self._value_ends or not _NOTHING_TO_TAKE.match(self._text, end):
            return False
        for _ in range(wanted):
            token = _TOKEN.match(self._text, start, end)
            if not token:
                return False
            start = self._group_ends.get(start, token.end())
        return start == end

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


def _whole_part(value: str) -> int:
    """How much of it can stand in a group. The rest closes, opens or parts something around it, as \\right) does."""
    openings = []
    for sign in _STRUCTURE.finditer(value):
        if sign["opens"]:
            openings.append(sign.start())
        elif (sign["closes"] or sign["parts"]) and not openings:
            return sign.start()
        elif sign["closes"]:
            openings.pop()
    return openings[0] if openings else len(value)


def _can_be_grouped(value: str) -> bool:
    pairs = ((r"\\left\b", r"\\right\b"), (r"\\begin\b", r"\\end\b"), (r"(?<!\\)\{", r"(?<!\\)\}"))
    is_whole = all(len(re.findall(opening, value)) == len(re.findall(closing, value)) for opening, closing in pairs)
    return is_whole and not _NO_ARGUMENT.search(value)
