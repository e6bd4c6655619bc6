"""A formula as it was typed, to its node."""

import re
from collections.abc import Callable

from report_builder.core.errors import InputError, Place
from report_builder.document.formulas.formula import display_pieces, formula
from report_builder.document.formulas.mathml import FormulaError
from report_builder.document.markdown.delimiters import Delimited
from report_builder.document.nodes import Equation, Math, Node, Reference

_LABEL = re.compile(r"\\label\{([^}]*)\}")
_EQUATION_ENVIRONMENT = re.compile(r"\\(?:begin|end)\{equation\*?\}")
_ONLY_A_REFERENCE = re.compile(r"\\(eq)?ref\{([^}]+)\}")


class FormulaReader:
    """Reads the formulas of one document, in their order."""

    def read(
        self, found: Delimited, place_at: Callable[[int], Place], read_words: Callable[[str, Place], list[Node]]
    ) -> Node:
        """`place_at` gives the place of an offset such as those of `found`."""
        place = place_at(found.start)
        if found.style == "unclosed":
            raise InputError("This formula is never closed.", "Add its closing $$ or \\end{...}.", place)
        try:
            return _equation(found, place) if found.style == "display" else _inline(found, place)
        except FormulaError as error:
            at_fault = found.tex.find(error.needle) if error.needle else -1
            place = place_at(found.tex_start + at_fault) if at_fault >= 0 else place
            raise InputError(error.cause, error.remedy, place) from None


def _inline(found: Delimited, place: Place) -> Math | Reference:
    if reference := _ONLY_A_REFERENCE.fullmatch(found.tex):
        return Reference(place, reference[2], bare=not reference[1])
    return Math(place, formula(found.tex.strip(), False))


def _equation(found: Delimited, place: Place) -> Equation:
    labels = " ".join([found.label, *_LABEL.findall(found.tex)]).split()
    tex = _EQUATION_ENVIRONMENT.sub("", _LABEL.sub("", found.tex))
    latex_numbers_it = bool(found.environment) and not found.environment.endswith(("*", "aligned"))
    pieces = [Math(place, piece) for piece in display_pieces(tex)]
    return Equation(place, pieces, is_numbered=latex_numbers_it or bool(labels), labels=labels)
