"""What a handout makes of a phantom or of white type: a blank that does not hold the answer in its source.

The other editions show what is white.
"""

import re
from collections.abc import Callable
from functools import partial

from report_builder.document.formulas.marks import WORDS
from report_builder.document.formulas.tokens import Expander, Stream, filled, is_word_command, joined

_WHITE = re.compile(r"(?i:white)|#?(?i:f{3}|f{6})|1(?:\.0*)?(?:,1(?:\.0*)?){2}|(?:rgb\()?255,255,255\)?|\w+!0")
_GROUP_ENDS = ("", "}", "&", "$", "\\\\", r"\end", r"\right", *WORDS)
_OPENERS = ("{", r"\begin", r"\left")
_CLOSERS = ("}", r"\end", r"\right")
_COLOURING = (r"\textcolor", r"\color")
_UNPRINTED = ("{", "}", "^", "_", " ", r"\left", r"\right", r"\text", r"\mathrm")


def is_white(colour: str) -> bool:
    return _WHITE.fullmatch(colour.replace(" ", "")) is not None


def _are_only_signs(tokens: list[str]) -> bool:
    return not any(token.isalnum() or is_word_command(token) for token in tokens)


def _zeros(tokens: list[str]) -> list[str]:
    """About as wide as `tokens`. Signs alone, which only align something, are kept."""
    if _are_only_signs(tokens):
        return tokens
    return ["0" for token in tokens if token not in _UNPRINTED]


def _phantom(stream: Stream) -> list[str]:
    return filled(stream.command + "{#1}", _zeros(stream.argument()))


def _blank(white: list[str]) -> list[str]:
    return filled(r"\phantom{#1}", _zeros(white))


def _shown(white: list[str]) -> list[str]:
    """A white sign only aligns something, and would change the value if it were seen."""
    return _blank(white) if _are_only_signs(white) else filled("{#1}", white)


def _coloured(stream: Stream, in_place_of_white: Callable[[list[str]], list[str]]) -> list[str]:
    command = stream.command
    model = stream.optional()
    colour = stream.argument()
    is_on_colour = r"\colorbox" in stream.written
    if is_on_colour or not is_white(joined(colour)):
        return filled(command + ("{#2}" if model is None else "[#1]{#2}"), model or [], colour)
    hidden = stream.argument() if command == r"\textcolor" else _rest_of_group(stream)
    return in_place_of_white(hidden)


def _rest_of_group(stream: Stream) -> list[str]:
    tokens = []
    depth = 0
    while stream.upcoming and (depth or stream.upcoming not in _GROUP_ENDS):
        tokens.append(stream.drop())
        depth += (tokens[-1] in _OPENERS) - (tokens[-1] in _CLOSERS)
    return tokens


BLANKS: dict[str, Expander] = {
    r"\phantom": _phantom,
    r"\hphantom": _phantom,
    **dict.fromkeys(_COLOURING, partial(_coloured, in_place_of_white=_blank)),
}
WHITE_SHOWN: dict[str, Expander] = dict.fromkeys(_COLOURING, partial(_coloured, in_place_of_white=_shown))
