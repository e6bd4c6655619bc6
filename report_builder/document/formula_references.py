"""References inside formulas. Each leaves a slot, and its formula is read again once the numbers are known."""

import re
from collections.abc import Iterable
from functools import partial

from report_builder.core.errors import InputError, Place, located, suggest
from report_builder.document.formulas.formula import formula
from report_builder.document.formulas.tokens import Expander, Stream, filled
from report_builder.document.nodes import EquationRow, Math, Node, Numbered, find_all

_SLOT = re.compile("\ufffc(\\d+)\ufffc")
_SPECIAL = re.compile(r"[#$%&_{}]")


class FormulaReferences:
    def __init__(self) -> None:
        self._labels: list[str] = []

    def commands(self) -> dict[str, Expander]:
        return {r"\eqref": partial(self._slot, r"\text{(#1)}"), r"\ref": partial(self._slot, r"\text{#1}")}

    def _slot(self, template: str, stream: Stream) -> list[str]:
        self._labels.append(stream.word())
        return filled(template, list(f"\ufffc{len(self._labels) - 1}\ufffc"))

    def fill(self, content: Iterable[Node]) -> None:
        if not self._labels:
            return
        blocks = list(content)
        numbered = find_all(blocks, Numbered)
        numbers = {label: node.number.strip("()") for node in numbered if node.number for label in node.labels}
        right_sides = {piece for row in find_all(blocks, EquationRow) for piece in row.pieces[1::2]}
        for math in find_all(blocks, Math):
            if _SLOT.search(math.formula.tex):
                tex = _SLOT.sub(partial(self._number, numbers, math.place), math.formula.tex)
                with located(math.place):
                    math.formula = formula(tex, math.formula.display, math in right_sides)

    def _number(self, numbers: dict[str, str], place: Place, slot: re.Match[str]) -> str:
        if int(slot[1]) >= len(self._labels):
            return slot[0]
        label = self._labels[int(slot[1])]
        if label not in numbers:
            cause = f"No numbered equation, table, figure or section in this edition has the label '{label}'."
            raise InputError(cause, suggest(label, numbers, "labels in this edition"), place)
        return _SPECIAL.sub(r"\\\g<0>", numbers[label])
