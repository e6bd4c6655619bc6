"""A parser's place in its tokens, and the errors that it can report from there."""

from report_builder.core.errors import InputError
from report_builder.model.expressions.tokens import Token

_UNEXPECTED_REMEDIES = {
    ",": "Write decimals with a point, as in 0.08, and large numbers without separators.",
    ")": "Check that the parentheses pair up and that none is empty.",
}


class Cursor:
    def __init__(self, text: str, tokens: list[Token]) -> None:
        self.text = text
        self._tokens = tokens
        self._position = 0

    @property
    def next(self) -> Token:
        return self._tokens[self._position]

    @property
    def previous(self) -> Token:
        return self._tokens[self._position - 1]

    def skip(self, count: int = 1) -> None:
        self._position += count

    def upcoming(self, *texts: str) -> bool:
        """Whether the next tokens are these."""
        ahead = self._tokens[self._position : self._position + len(texts)]
        return tuple(token.text for token in ahead) == texts

    def take(self, *signs: str) -> str:
        """Pass the next token and return it if it is one of `signs`; otherwise stay, and return ''."""
        token = self.next
        if token.kind != "sign" or token.text not in signs:
            return ""
        self.skip()
        return token.text

    def expect(self, sign: str) -> None:
        if self.take(sign):
            return
        if self.next.kind == "end":
            raise InputError(f"'{self.text}' ends before its closing '{sign}'.", f"Add the missing '{sign}'.")
        raise self.unexpected()

    def unexpected(self) -> InputError:
        if self.next.kind == "end":
            return InputError(f"The expression '{self.text}' is incomplete.", "Add the missing term at its end.")
        remedy = _UNEXPECTED_REMEDIES.get(self.next.text, "Look for a missing operator or term just before it.")
        return InputError(f"Unexpected '{self.next.text}' in '{self.text}'.", remedy)

    def ambiguous(self, what: str, remedy: str) -> InputError:
        return InputError(f"In '{self.text}', {what}.", remedy)
