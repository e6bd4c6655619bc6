"""The source of long rows, roots and fractions, folded on themselves as the PDF has them. Widths are estimates."""

import re
from collections.abc import Iterator
from itertools import zip_longest

from report_builder.document.formulas.formula import formula
from report_builder.document.formulas.tex_source import split_outside_groups
from report_builder.writers.latex.breaking import group_end, terms
from report_builder.writers.latex.source import guarded
from report_builder.writers.latex.widths import formula_width
from report_builder.writers.typesetting.lines import INDENT, LEAST_ROOM, widest_column

_CONSTRUCT = re.compile(
    r"\\(?:[dt]?frac|sqrt|boxed)(?:\[[^\[\]]*\])?(?=\{)"
    r"|\\begin\{(?P<name>aligned|gathered|d?cases|[pbBvV]?matrix)\}(?! ?\[)"
    r"|\\(?P<words>text[a-z]*|[mf]box)(?=\{)"
)
_BOUNDARY = re.compile(r"\\(begin|end)\{[^{}]*\}")
_ROW_END = r"\\\\"
_ROW_GAP = re.compile(r"\*?(?:\[[^\]]*\])?")
# In ems: for fences, a root's sign or the gap between columns, and for what stands before, such as "y =".
_MARGIN = 1.5
_LEAD = 5.0


def _width(tex: str) -> float:
    return formula_width(formula(tex, True))


def folded(tex: str, room: float, folds_fractions: bool = True) -> str:
    """Its own row may still be wider than `room`, and is left to break at its signs."""
    whole = _width(tex)
    written, position = [], 0
    for opening, end in _constructs(tex) if whole > room else ():
        width = _width(tex[opening.start() : end])
        own_room = max(room - min(whole - width, _LEAD), LEAST_ROOM)
        if width <= own_room or not (folds_fractions or "frac" not in opening[0]):
            continue
        inside = tex[opening.end() : end]
        refolded = _table(opening["name"], inside, own_room) if opening["name"] else _arguments(inside, own_room)
        written += [tex[position : opening.end()], refolded]
        position = end
    return "".join(written) + tex[position:]


def _constructs(tex: str) -> Iterator[tuple[re.Match[str], int]]:
    """The outermost ones, and where each ends."""
    end = 0
    while opening := _CONSTRUCT.search(tex, end):
        end = _environment_end(tex, opening.start()) if opening["name"] else group_end(tex, opening.end())
        if "frac" in opening[0]:
            if not tex.startswith("{", end):
                continue
            end = group_end(tex, end)
        if not opening["words"]:
            yield opening, end


def _environment_end(tex: str, start: int) -> int:
    depth = 0
    for boundary in _BOUNDARY.finditer(tex, start):
        depth += 1 if boundary[1] == "begin" else -1
        if depth == 0:
            return boundary.end()
    return len(tex)


def _arguments(groups: str, room: float) -> str:
    if not groups:
        return ""
    end = group_end(groups, 0)
    return f"{{{_stack(groups[1 : end - 1], room - _MARGIN)}}}" + _arguments(groups[end:], room)


def _lines(tex: str, room: float) -> list[str]:
    if not tex.strip() or _width(tex) <= room:
        return [tex.strip()]
    tex = folded(tex.strip(), room)
    lines: list[str] = []
    for term in terms(tex, True, room - INDENT):
        if lines and _width(f"{lines[-1]} {term}") <= room - INDENT * (len(lines) > 1):
            lines[-1] += f" {term}"
        else:
            lines.append(term)
    return lines


def _stack(tex: str, room: float) -> str:
    """An array, whose fractions stay as small as they were."""
    first, *others = _lines(tex, room)
    if not others:
        return first
    rows = r" \\ \qquad {}".join([first, *others])
    return rf"\begin{{array}}{{@{{}}l@{{}}}} {rows} \end{{array}}"


def _table(name: str, source: str, room: float) -> str:
    """`source` is what follows the environment's opening."""
    closing = rf"\end{{{name}}}"
    first, *later = split_outside_groups(source.removesuffix(closing), _ROW_END)
    bodies = [first, *(_ROW_GAP.sub("", text, count=1) for text in later)]
    rows = [split_outside_groups(body, "&") for body in bodies]
    widths = [max(map(_width, column)) for column in zip_longest(*rows, fillvalue="")]
    widest = widest_column(widths, room - _MARGIN * len(widths))
    if name.endswith("matrix"):
        written = [" & ".join(_stack(cell, widest) for cell in row) for row in rows]
    else:
        written = [_staircase(row, widest, name) for row in rows]
    joint = r" \\ " if name in ("aligned", "gathered") else r" \\ \noalign{\medskip} "
    return f" {joint.join(map(guarded, written))} {closing}"


def _staircase(cells: list[str], widest: float, name: str) -> str:
    """Each cell begins on the line where the one before it ends."""
    written = []
    for index, cell in enumerate(cells):
        is_on_left = name.endswith("cases") or (name == "aligned" and index % 2 == 1)
        indent = r"\qquad " if is_on_left else ""
        written.append(rf" \\ {'&' * index}{indent}{{}}".join(_lines(cell, widest)))
    return " &".join(written)
