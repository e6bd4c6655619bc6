"""A formula as it was typed, to its node."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import count

from report_builder.core.errors import InputError, Place
from report_builder.document.formula_references import FormulaReferences
from report_builder.document.formulas import displays
from report_builder.document.formulas.blanks import BLANKS, WHITE_SHOWN
from report_builder.document.formulas.elements import NO_BREAK_SPACE, characters
from report_builder.document.formulas.formula import Formula, formula, formula_from, parsed_display
from report_builder.document.formulas.long_displays import cut_at_quads
from report_builder.document.formulas.macros import Macro
from report_builder.document.formulas.marks import Mark, misplaced_words
from report_builder.document.formulas.mathml import Parsed, parse
from report_builder.document.formulas.tags import as_characters
from report_builder.document.formulas.tokens import Expander, FormulaError
from report_builder.document.markdown.delimiters import Delimited
from report_builder.document.nodes import Equation, EquationRow, EquationRows, Math, Node, Paragraph, Reference, Text
from report_builder.document.notices import Notices

_ONLY_A_REFERENCE = re.compile(r"\s*\\(eq)?ref\{([^}]+)\}\s*")
# The formulas that define something, have marks or may hide something, and so cannot be cached by their text.
_NOT_SELF_CONTAINED = re.compile(r"command|\\(?:g?def|let|Declare|label|tag)|intertext|phantom|color|ref")
_IN_PARENTHESES = re.compile(r"^\((.*)\)$")
_NUMBERS_EACH_ROW = ("align", "alignat", "flalign", "gather", "eqnarray")
_NUMBERS_THE_WHOLE = ("equation", "multline")

WordsReader = Callable[[str, Place], list[Node]]


class FormulaReader:
    """Reads the formulas of one document in their order, since a macro holds from its definition on."""

    def __init__(self, hides_answers: bool = False, notices: Notices | None = None) -> None:
        self._notices = notices or Notices()
        self.references = FormulaReferences()
        self._macros: dict[str, Expander] = self.references.commands() | (BLANKS if hides_answers else WHITE_SHOWN)
        self._built_in = dict(self._macros)
        # Those of a subequations, until its first number takes them.
        self._group_labels: list[str] = []
        self._groups = count(1)
        self._group = 0

    def read(self, found: Delimited, place_at: Callable[[int], Place], read_words: WordsReader) -> Node:
        """`place_at` gives the place of an offset such as those of `found`."""
        place = place_at(found.start)
        if found.style == "unclosed":
            raise InputError("This formula is never closed.", "Add its closing $$ or \\end{...}.", place)
        if found.style == "subequations":
            self._group_labels = found.label.split()
            self._group = next(self._groups) if found.tex.startswith(r"\begin") else 0
            return Text(place, "")
        if reference := _ONLY_A_REFERENCE.fullmatch(found.tex):
            return Reference(place, reference[2], bare=not reference[1])

        def place_within(offset: int) -> Place:
            return place_at(found.tex_start + offset)

        try:
            if found.style != "display":
                inline = self._inline(found.tex, place_within)
                return Math(place, inline) if inline.tex else Text(place, "")
            parsed = self._display(found.tex)
            self._warn(parsed.warnings, place_within)
            read_tag = partial(self._tag, place_within=place_within)
            return self._in_group(_Display(found, parsed, place, place_within, read_words, read_tag).node())
        except FormulaError as error:
            raise InputError(error.cause, error.remedy, place_within(error.offset)) from None

    def macro(self, name: str) -> Macro | None:
        """The author's present definition of a command, whose `name` has its backslash."""
        found = self._macros.get(name)
        return found if isinstance(found, Macro) else None

    def _is_self_contained(self, tex: str) -> bool:
        return self._macros == self._built_in and not _NOT_SELF_CONTAINED.search(tex)

    def _display(self, tex: str) -> Parsed:
        return parsed_display(tex) if self._is_self_contained(tex) else parse(tex, True, self._macros)

    def _warn(self, faults: Iterable[FormulaError], place_within: Callable[[int], Place]) -> None:
        for fault in faults:
            self._notices.warn(place_within(fault.offset), fault.cause, fault.remedy)

    def _inline(self, tex: str, place_within: Callable[[int], Place]) -> Formula:
        if self._is_self_contained(tex):
            cached = formula(tex, False)
            self._warn(cached.warnings, place_within)
            return cached
        parsed = parse(tex, False, self._macros)
        self._warn(parsed.warnings, place_within)
        for mark in parsed.marks:
            if mark.kind in ("label", "words"):
                cause = r"A formula within a line can have no \label or \intertext."
                raise FormulaError(cause, "Make it a display, between $$ and $$.", mark.offset)
        if tag := self._tag(parsed.marks, place_within):
            return formula(rf"{displays.without_marks(parsed.tex)} \quad \text{{({tag})}}", False)
        return formula_from(parsed, False)

    def _in_group(self, display: Node) -> Node:
        for equation in (display, *display.contents()):
            if isinstance(equation, Equation) and equation.is_numbered:
                equation.group = self._group
                equation.labels += self._group_labels
                self._group_labels = []
        return display

    def _tag(self, marks: list[Mark], place_within: Callable[[int], Place]) -> str:
        """The plain text of the tags among `marks`, or nothing."""
        tags = [mark for mark in marks if mark.kind in ("tag", "bare tag")]
        if len(tags) > 1:
            cause = "This equation has more than one tag, so they are printed together."
            self._notices.warn(place_within(tags[1].offset), cause, "Use align or gather to tag each row.")
        return ", ".join(self._tag_text(tag, place_within) for tag in tags)

    def _tag_text(self, tag: Mark, place_within: Callable[[int], Place]) -> str:
        try:
            # A tag is itself a number, so it cannot wait for one.
            usable = {name: macro for name, macro in self._macros.items() if name not in (r"\ref", r"\eqref")}
            tree = parse(rf"\text{{{tag.text}}}", False, usable).tree
        except FormulaError as error:
            error.offset = tag.offset
            raise
        text = as_characters(tree)
        if text is None:
            text = characters(tree)
            cause = f"A tag is plain text, so this one is printed as ({text})."
            self._notices.warn(place_within(tag.offset), cause, "Use words, symbols, and only digits as scripts.")
        text = text.replace(NO_BREAK_SPACE, " ")
        # With parentheses of its own, \tag* gives an ordinary tag.
        return _IN_PARENTHESES.sub(r"\1", text) if tag.kind == "bare tag" else text


def _has(marks: list[Mark], *kinds: str) -> bool:
    return any(mark.kind in kinds for mark in marks)


@dataclass
class _Display:
    found: Delimited
    parsed: Parsed
    place: Place
    place_within: Callable[[int], Place]
    read_words: WordsReader
    read_tag: Callable[[list[Mark]], str]

    def node(self) -> Node:
        if not self.parsed.tex:
            return Text(self.place, "")
        lines = displays.lines(self.parsed)
        if lines and self._sets_rows_apart(lines.rows):
            return EquationRows(self.place, list(self._rows(lines)), lines.columns)
        return self._whole()

    @property
    def _numbers_each_row(self) -> bool:
        # A label after the display, {#eq:name}, is for all of it.
        return self.found.environment in _NUMBERS_EACH_ROW and not self.found.label

    def _sets_rows_apart(self, rows: list[displays.Row]) -> bool:
        if _has(self.parsed.marks, "words"):
            # One number for the whole has no row to stand on.
            return self.found.environment not in _NUMBERS_THE_WHOLE
        marked = sum(_has(row.marks, "label", "tag", "bare tag") for row in rows)
        has_own_rows = any(
            rf"\begin{{{name}{star}}}" in self.found.tex for name in _NUMBERS_EACH_ROW for star in ("", "*")
        )
        is_numbered = self._numbers_each_row and not all(_has(row.marks, "unnumbered") for row in rows)
        return len(rows) > 1 and (is_numbered or marked > 1 or (marked == 1 and has_own_rows and not self.found.label))

    def _whole(self) -> Equation:
        marks = self.parsed.marks
        for mark in marks:
            if mark.kind == "words":
                raise misplaced_words(mark.offset)
        pieces = displays.pieces(displays.without_marks(self.parsed.tex))
        texts = [text for piece in pieces for text in cut_at_quads(piece)]
        formulas = [formula_from(self.parsed, True)] if len(texts) == 1 else [formula(text, True) for text in texts]
        equation = Equation(self.place, [Math(self.place, piece) for piece in formulas], is_numbered=False)
        by_default = self.found.environment in (*_NUMBERS_THE_WHOLE, *_NUMBERS_EACH_ROW)
        self._number(equation, marks, by_default, self.found.label.split())
        return equation

    def _number(self, equation: Equation, marks: list[Mark], by_default: bool, labels: list[str]) -> None:
        equation.labels = [*labels, *(mark.text for mark in marks if mark.kind == "label" and mark.text)]
        equation.tag = self.read_tag(marks)
        equation.has_bare_tag = any(mark.kind == "bare tag" and not _IN_PARENTHESES.match(mark.text) for mark in marks)
        equation.is_numbered = bool(equation.labels or equation.tag) or (by_default and not _has(marks, "unnumbered"))

    def _rows(self, lines: displays.Lines) -> Iterator[Node]:
        last = next((row for row in reversed(lines.rows) if any(row.cells)), None)
        for row in lines.rows:
            for mark in row.marks:
                if mark.kind == "words":
                    if any(row.cells):
                        raise misplaced_words(mark.offset)
                    place = self.place_within(mark.offset)
                    yield Paragraph(place, self.read_words(mark.text, place))
            if not any(row.cells) and not _has(row.marks, "label", "tag", "bare tag"):
                continue
            place = self.place_within(row.marks[-1].offset) if row.marks else self.place
            pieces = [Math(place, formula(cell, True, index % 2 == 1)) for index, cell in enumerate(row.cells)]
            equation = EquationRow(place, pieces, is_numbered=False)
            labels = self.found.label.split() if row is last else []
            self._number(equation, row.marks, self._numbers_each_row, labels)
            yield equation
