"""LaTeX as a stream of tokens, which expands macros as it is read and keeps the plain LaTeX that results."""

import re
from collections.abc import Callable, Iterable, Mapping

from report_builder.core import limits
from report_builder.core.errors import InputError

_TOKEN = re.compile(r"(?P<space>\s+)|(?P<comment>%.*\n?)|\\[A-Za-z]+|\\[\s\S]|.")
# A comment there would swallow the closing dollar, or the end of its cell or row, so the author means the sign.
_PERCENTAGE = re.compile(
    r"""(?<=\d)%(?=.*\Z) | (?<=\d[ ])%(?=\s*\Z)
    | (?<=\d)(?<![#^_]\d)%(?=[ \t,.;)]*+(?:&|\\\\|(?:[-+=]|\\(?:text|q?quad|cdot|times)\b)[^%\n]*(?:&|\\\\)))""",
    re.VERBOSE,
)
_MAY_BE_PERCENTAGE = re.compile(r"(?<=\d)(?<![#^_]\d)%|(?<=\d)%(?=.*(?:&|\\\\))")
_OPEN_LABEL = re.compile(r"\\(?:label|(?:eq)?ref)\{[^{}\s]*\Z")
_REST_OF_LABEL = re.compile(r"[^{}\s]*\}")
_WORD_COMMAND = re.compile(r"\\[A-Za-z]+")
# The tokens that macros may add to one formula, which stops one that calls itself.
_MOST_EXPANDED = 5 * limits.FORMULA_CHARACTERS


class FormulaError(InputError):
    """`offset` is where in the formula's text the fault lies."""

    def __init__(self, cause: str, remedy: str, offset: int = 0) -> None:
        super().__init__(cause, remedy)
        self.offset = offset


class Typed(str):
    """A token of the author's, at its offset. Only these can be the author's macros; a plain string is LaTeX's own."""

    offset: int


def typed_at(text: str, offset: int) -> Typed:
    token = Typed(text)
    token.offset = offset
    return token


def tokenised(tex: str, warnings: list[FormulaError]) -> list[str]:
    if len(tex) > limits.FORMULA_CHARACTERS:
        raise FormulaError(f"The formula has over {limits.FORMULA_CHARACTERS:,} characters.", "Split it.")
    tokens: list[str] = []
    position = 0
    while match := _TOKEN.match(tex, position):
        text, end = match[0], match.end()
        if match["comment"] and _REST_OF_LABEL.match(tex, position) and _OPEN_LABEL.search(tex, 0, position):
            tokens.append(typed_at("%", position))
            end = position + 1
        elif match["comment"] and _PERCENTAGE.match(tex, position):
            tokens.append(typed_at(r"\%", position))
            end = position + 1
        elif not match["comment"]:
            tokens.append(typed_at(re.sub(r"\s+", " ", text) if text[-1].isspace() else text, position))
        elif _MAY_BE_PERCENTAGE.match(tex, position):
            cause = "This % starts a comment, so it and the rest of its line are left out."
            warnings.append(FormulaError(cause, r"Write \% for percent, or put a space before a comment.", position))
        position = end
    return tokens


def filled(template: str, *arguments: list[str]) -> list[str]:
    """The tokens of our own LaTeX, with the arguments in place of #1, #2 and so on."""
    tokens: list[str] = []
    for token in re.findall(r"#\d|\\[A-Za-z]+|\\.|.", template):
        tokens += arguments[int(token[1]) - 1] if re.fullmatch(r"#\d", token) else [token]
    return tokens


def joined(tokens: Iterable[str]) -> str:
    pieces = []
    previous = ""
    for token in filter(None, tokens):
        if token[0].isalpha() and is_word_command(previous):
            pieces.append(" ")
        if not token == previous == " ":
            pieces.append(token)
        previous = token
    return "".join(pieces)


def is_word_command(token: str) -> bool:
    return _WORD_COMMAND.fullmatch(token) is not None


Expander = Callable[["Stream"], list[str]]


class Stream:
    """`take` consumes a token and writes it out. The other ways to consume write nothing, and expand nothing."""

    def __init__(self, tokens: list[str], macros: dict[str, Expander] | None = None) -> None:
        self.macros = {} if macros is None else macros
        self.written: list[str] = []
        self.offset = 0
        # Faults that leave the mathematics plain, so that it is still set.
        self.warnings: list[FormulaError] = []
        # The last command that was consumed, which an error about arguments names.
        self.command = ""
        self._pending = tokens[::-1]
        self._expanded = 0

    def error(self, cause: str, remedy: str) -> FormulaError:
        return FormulaError(cause, remedy, self.offset)

    def warn(self, cause: str, remedy: str) -> None:
        self.warnings.append(self.error(cause, remedy))

    def unbalanced(self, detail: str) -> FormulaError:
        remedy = r"Pair every { with }, \left with \right and \begin with \end, within one row and cell."
        return self.error(f"The formula is not balanced: {detail}.", remedy)

    @property
    def upcoming(self) -> str:
        """Empty at the end."""
        return self._pending[-1] if self._pending else ""

    @property
    def after_spaces(self) -> str:
        return next((token for token in reversed(self._pending) if token != " "), "")

    def holds(self, wanted: str) -> bool:
        """Whether `wanted` comes before the present group ends."""
        depth = 0
        for token in reversed(self._pending):
            depth += (token == "{") - (token == "}")
            if token == wanted or depth < 0:
                return token == wanted
        return False

    def is_macro(self, token: str) -> bool:
        return token in self.macros and isinstance(token, Typed)

    def peek(self, shorthands: Mapping[str, Expander], skip_spaces: bool = True) -> str:
        """The next token that is neither a macro nor one of `shorthands`."""
        while True:
            token = self.upcoming
            expander = self.macros[token] if self.is_macro(token) else shorthands.get(token)
            if expander:
                self.drop()
                self.push(expander(self))
            elif token == " " and skip_spaces:
                self.take()
            else:
                return token

    def push(self, tokens: list[str]) -> None:
        self.spend(len(tokens) + 1)
        self._pending += reversed(tokens)

    def spend(self, tokens: int) -> None:
        self._expanded += tokens
        if self._expanded > _MOST_EXPANDED:
            cause = f"The macros of this formula expand to over {_MOST_EXPANDED:,} symbols."
            raise self.error(cause, "Check that no macro uses itself.")

    def drop(self) -> str:
        token = self._pending.pop() if self._pending else ""
        if isinstance(token, Typed):
            self.offset = token.offset
        if token.startswith("\\"):
            self.command = token
        return token

    def take(self) -> str:
        token = self.drop()
        self.written.append(token)
        return token

    def write(self, template: str, *arguments: list[str]) -> None:
        self.written += filled(template, *arguments)

    def drop_spaces(self) -> None:
        while self.upcoming == " ":
            self.drop()

    def accept(self, token: str) -> bool:
        """Consume `token` if it comes next."""
        if self.after_spaces != token:
            return False
        self.drop_spaces()
        self.drop()
        return True

    def lacks_argument(self, command: str) -> FormulaError:
        return self.error(f"{command} lacks an argument.", "Give each of its arguments in {...}.")

    def argument(self) -> list[str]:
        """One token, or what is in a pair of braces."""
        command = self.command
        self.drop_spaces()
        if self.upcoming in ("", "}", "&"):
            raise self.lacks_argument(command)
        token = self.drop()
        tokens = self.until("}") if token == "{" else [token]
        self.command = command
        return tokens

    def word(self) -> str:
        """An argument that is a name or a number."""
        return joined(self.argument()).strip()

    def optional(self) -> list[str] | None:
        return self.until("]") if self.accept("[") else None

    def until(self, closing: str, opening: str = "{") -> list[str]:
        """The tokens before the `closing` that is in no group, which is consumed too."""
        command, offset = self.command, self.offset
        tokens: list[str] = []
        depth = 0
        while self._pending and depth >= 0:
            token = self.drop()
            if token == closing and depth == 0:
                self.command = command
                return tokens
            depth += (token in ("{", opening)) - (token == "}" or (token == closing and opening != "{"))
            tokens.append(token)
        self.offset = offset
        raise self.unbalanced(f"a {closing} is missing")

    def matching(self, pattern: re.Pattern[str], reach: int = 40) -> re.Match[str] | None:
        """Consume the next few tokens as far as they spell `pattern`."""
        match = pattern.match("".join(self._pending[: -reach - 1 : -1]))
        remaining = match.end() if match else 0
        while remaining > 0:
            remaining -= len(self.drop())
        return match
