"""The author's own commands: \\newcommand and its relatives."""

import re
from dataclasses import dataclass

from report_builder.document.formulas.tokens import Expander, Stream, Typed, filled, joined, typed_at
from report_builder.model.expressions.names import GREEK

# Generated formulas stand among the author's, and a new meaning for one of their commands would falsify a key.
_GENERATED = r"""\approx \arccos \arcsin \arctan \begin \cdot \cos \cosh \cot \csc \det \ell \end \exp \frac \ge \in
    \infty \int \le \left \lfloor \lim \ln \log \mathbf \mathit \max \min \mp \ne \operatorname \partial \pm
    \cdots \colon \mathcal \sum
    \qquad \quad \rfloor \right \sec \sin \sinh \sqrt \tan \tanh \text \times \to \varepsilon \\ \, \; \{ \}"""
RESERVED = {*_GENERATED.split(), *(f"\\{name}" for name in GREEK.values())}
# These may stand for one another, since only the look changes.
_SAME_MEANING = [
    {r"\le", r"\leq", r"\leqslant"},
    {r"\ge", r"\geq", r"\geqslant"},
    {r"\frac", r"\dfrac", r"\tfrac"},
    {r"\mathbf", r"\bm", r"\boldsymbol"},
    *({f"\\{name}", f"\\var{name}"} for name in ("epsilon", "phi", "theta", "rho", "kappa")),
]
_PARAMETERS = re.compile(r"(?:\s*#\d)*\s*")


@dataclass(frozen=True)
class Macro:
    """With a `default`, the first argument is optional."""

    body: list[str]
    parameters: int = 0
    default: list[str] | None = None

    def __call__(self, stream: Stream) -> list[str]:
        offset = stream.offset
        arguments = []
        if self.default is not None:
            given = stream.optional()
            arguments.append(_moved(self.default, offset) if given is None else given)
        arguments += [stream.argument() for _ in range(self.parameters - len(arguments))]

        expansion: list[str] = []
        body = iter(_moved(self.body, offset))
        for token in body:
            number = next(body, "") if token == "#" else ""
            if number.isdecimal() and 0 < int(number) <= len(arguments):
                stream.spend(len(arguments[int(number) - 1]))
                expansion += arguments[int(number) - 1]
            else:
                expansion += [token] if number in ("", "#") else [token, number]
        return expansion


def _moved(tokens: list[str], offset: int) -> list[str]:
    """A fault in a macro's text is reported where the macro is used."""
    return [typed_at(token, offset) if isinstance(token, Typed) else token for token in tokens]


def _name(stream: Stream) -> str:
    stream.accept("*")
    name = stream.word()
    if not re.fullmatch(r"\\([A-Za-z]+|.)", name):
        raise stream.error(f"'{name}' cannot be the name of a command.", r"Use a backslash and letters, as in \half.")
    return name


def _define(stream: Stream, name: str, macro: Expander) -> list[str]:
    meaning = joined(macro.body).strip("{} ") if isinstance(macro, Macro) and not macro.parameters else ""
    is_itself = meaning == rf"\operatorname{{{name[1:]}"
    if name in RESERVED and not is_itself and not any({name, meaning} <= names for names in _SAME_MEANING):
        cause = f"{name} cannot be redefined, because the generated formulas use it."
        raise stream.error(cause, "Give your command another name.")
    if name in RESERVED and not is_itself:
        macro = Macro([meaning])
    stream.macros[name] = macro
    return []


def _command(stream: Stream) -> tuple[str, Macro]:
    name = _name(stream)
    count = joined(stream.optional() or ["0"]).strip()
    if not re.fullmatch("[0-9]", count):
        raise stream.error(f"{name} cannot have '{count}' arguments.", "Give their number, from 0 to 9, as in [2].")
    default = stream.optional()
    return name, _checked(stream, name, Macro(stream.argument(), int(count), default))


def _checked(stream: Stream, name: str, macro: Macro) -> Macro:
    for number in re.findall(r"(?<![#\\])#([1-9])(?![0-9A-Fa-f]{5})", joined(macro.body)):
        if int(number) > macro.parameters:
            cause = f"{name} uses #{number}, but has no such argument."
            raise stream.error(cause, f"Declare its arguments, as in \\newcommand{{{name}}}[{number}]{{...}}.")
    return macro


def _newcommand(stream: Stream) -> list[str]:
    return _define(stream, *_command(stream))


def _providecommand(stream: Stream) -> list[str]:
    name, macro = _command(stream)
    return [] if name in stream.macros or name in RESERVED else _define(stream, name, macro)


def _def(stream: Stream) -> list[str]:
    name = _name(stream)
    parameters = stream.matching(_PARAMETERS)
    if stream.upcoming != "{":
        raise stream.error(f"The arguments of {name} have delimiters.", r"Use \newcommand, or only #1#2 and so on.")
    count = parameters[0].count("#") if parameters else 0
    return _define(stream, name, _checked(stream, name, Macro(stream.argument(), count)))


def _let(stream: Stream) -> list[str]:
    name = _name(stream)
    stream.accept("=")
    meaning = stream.word()
    if meaning == r"\relax":
        # The usual way to free a name for a definition that follows.
        stream.macros.pop(name, None)
        return []
    return _define(stream, name, stream.macros.get(meaning) or Macro([meaning]))


def _operator(stream: Stream) -> list[str]:
    template = r"\operatorname*{#1}" if stream.accept("*") else r"\operatorname{#1}"
    name = _name(stream)
    return _define(stream, name, Macro(filled(template, stream.argument())))


def paired(opening: list[str], closing: list[str]) -> Expander:
    """A command such as \\abs, whose fences grow with its argument unless it is given a size, as in [\\big]."""

    def expand(stream: Stream) -> list[str]:
        stream.accept("*")
        if size := joined(stream.optional() or []).strip():
            return filled(f"{size}l#1#3{size}r#2", opening, closing, stream.argument())
        return filled(r"\left#1#3\right#2", opening, closing, stream.argument())

    return expand


def _paired_delimiter(stream: Stream) -> list[str]:
    name = _name(stream)
    opening, closing = (_moved(stream.argument(), 0) for _ in range(2))
    return _define(stream, name, paired(opening, closing))


DEFINERS: dict[str, Expander] = {
    r"\newcommand": _newcommand,
    r"\renewcommand": _newcommand,
    r"\providecommand": _providecommand,
    r"\def": _def,
    r"\gdef": _def,
    r"\let": _let,
    r"\DeclareMathOperator": _operator,
    r"\DeclarePairedDelimiter": _paired_delimiter,
}
