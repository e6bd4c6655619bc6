"""Cutting the source of a long formula. Brackets are entered only where they are too wide."""

import re
from typing import NamedTuple

from report_builder.document.formulas.breaks import LAST_RESORT, SHORT_BRACKET, cut
from report_builder.document.formulas.formula import formula
from report_builder.writers.latex.widths import formula_width
from report_builder.writers.typesetting.breaking import WIDEST_DISPLAYED_FRACTION, WIDEST_INLINE_FRACTION
from report_builder.writers.typesetting.layout import fence_height

# The first character of a relation, or of a sign that follows a term.
_BREAK = r"(?<=[\w})\]|' ])(?<![=,(^_+-] )(?:[=+<>-]|\\(?=(?:approx|le|ge|leq|geq|to)(?![A-Za-z])))"
_TOKEN = re.compile(
    r"(?P<side>\\left|\\right)(?![A-Za-z]) ?(?P<sign>\\[A-Za-z]+|\\.|.)"
    r"|(?P<enter>\{|\\begin(?![A-Za-z]))|(?P<leave>\}|\\end(?![A-Za-z]))"
    r"|(?P<open>[(\[]|\\\{)|(?P<close>[)\]]|\\\})"
    rf"|(?P<cut>{_BREAK})|\\[A-Za-z]+|\\."
)
# An absolute value or a norm. A bar with a script, as in y|_0, opens neither.
_BETWEEN_BARS = re.compile(r"\\\|.*?\\\||\|(?![_^]).*?\||\\l?([vV]ert)(?![_^]).*?\\r?\1")
_SHORT_BRACKET = re.compile(rf"\((?: *(?:\\[A-Za-z]+(?![A-Za-z])|[^()\\ ])){{1,{SHORT_BRACKET}}} *\)")
_FRACTION = re.compile(r"\\d?frac\{")
# In ems.
_BRACKET_HEIGHTS = {r"\big": 1.2, r"\Big": 1.8, r"\bigg": 2.4, r"\Bigg": 3.0}


class _Pair(NamedTuple):
    left: re.Match[str]
    right: re.Match[str]


def terms(tex: str, display: bool, widest: float) -> list[str]:
    """Cut before each outermost relation and sign, and before inner ones in what is over `widest` ems."""
    tex = _without_huge_fractions(tex, display)
    places, pairs = _structure(tex)

    def source(span: slice) -> str:
        changes = [change for pair in pairs if _is_parted(pair, span) for change in _fixed(pair, tex, display)]
        written = tex[span]
        for token, fixed in sorted(changes, key=lambda change: -change[0].start()):
            if span.start <= token.start() < span.stop:
                written = written[: token.start() - span.start] + fixed + written[token.end() - span.start :]
        return written.strip()

    def needs_cut(span: slice, depth: int) -> bool:
        return depth == 0 or formula_width(formula(source(span), display)) > widest

    return [source(span) for span in cut(slice(0, len(tex)), places, needs_cut)]


def _structure(tex: str) -> tuple[dict[int, int], list[_Pair]]:
    """Outside all braces: the places to break, each with the number of brackets around it, and the growing brackets."""
    places, pairs, opened = {}, [], []
    groups = brackets = 0
    for token in _TOKEN.finditer(tex):
        groups += bool(token["enter"]) - bool(token["leave"])
        if groups:
            continue
        if token["side"] == r"\left":
            opened.append(token)
        elif token["side"] and opened:
            pairs.append(_Pair(opened.pop(), token))
        elif token["cut"]:
            places[token.start()] = brackets + len(opened)
        brackets = max(brackets + bool(token["open"]) - bool(token["close"]), 0)
    for short in _SHORT_BRACKET.finditer(tex):
        places |= {at: LAST_RESORT for at in range(*short.span()) if at in places}
    whole = [found.span() for found in _BETWEEN_BARS.finditer(tex)]
    whole += [(left.start(), right.end()) for left, right in pairs if r"\middle" in tex[left.end() : right.start()]]
    return {at: depth for at, depth in places.items() if not any(start < at < end for start, end in whole)}, pairs


def _is_parted(pair: _Pair, span: slice) -> bool:
    return (span.start <= pair.left.start() < span.stop) != (span.start <= pair.right.start() < span.stop)


def _fixed(pair: _Pair, tex: str, display: bool) -> list[tuple[re.Match[str], str]]:
    """Each bracket in a form that keeps its height without its partner."""
    left, right = pair
    inside = tex[left.end() : right.start()]
    height = fence_height(formula(inside, display).tree, display)
    size = next((size for size, tall in _BRACKET_HEIGHTS.items() if tall >= height), None)
    if size:
        return [(left, f"{size}l{left['sign']}"), (right, f"{size}r{right['sign']}")]
    strut = rf"\vphantom{{{inside}}}"
    return [(left, rf"{left[0]}{strut}\right."), (right, rf"\left.{strut}{right[0]}")]


def _without_huge_fractions(tex: str, display: bool) -> str:
    """A fraction that would shrink too far to be read takes a slash, and so can break."""
    widest = WIDEST_DISPLAYED_FRACTION if display else WIDEST_INLINE_FRACTION
    for found in _FRACTION.finditer(tex):
        middle = group_end(tex, found.end() - 1)
        if not tex.startswith("{", middle):
            continue
        end = group_end(tex, middle)
        is_outermost = tex.count("{", 0, found.start()) == tex.count("}", 0, found.start())
        if is_outermost and formula_width(formula(tex[found.start() : end], display)) > widest:
            above, below = tex[found.end() : middle - 1], tex[middle + 1 : end - 1]
            slashed = rf"\left(\left({above}\right)/\left({below}\right)\right)"
            return tex[: found.start()] + slashed + _without_huge_fractions(tex[end:], display)
    return tex


def group_end(tex: str, start: int) -> int:
    depth = 0
    for token in re.finditer(r"\\.|[{}]", tex[start:]):
        depth += (token[0] == "{") - (token[0] == "}")
        if depth == 0:
            return start + token.end()
    return len(tex)
