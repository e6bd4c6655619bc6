"""Lines of working as LaTeX."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from report_builder.mathematics.symbolic import terms
from report_builder.model.expressions.latex import fenced, latex, matrix
from report_builder.model.expressions.tree import Node, name, number


@dataclass(frozen=True)
class Printer:
    """`symbols` says how the model's names print. With `inline`, quotients take a slash."""

    symbols: Mapping[str, str]
    inline: bool = False

    def line(self, equations: Iterable[terms.Equation]) -> str:
        return r", \qquad ".join(map(self.equation, equations))

    def equation(self, equation: terms.Equation) -> str:
        return " = ".join(map(self.term, equation.sides))

    def term(self, term: terms.Term) -> str:
        match term:
            case Node():
                return latex(term, self.symbols, inline=self.inline)
            case terms.Sum():
                return self._sum(term)
            case terms.Product():
                return "".join(map(self._factor, term.factors))
            case terms.Bracketed():
                return rf"\left({self.term(term.inside)}\right)"
            case terms.Derivative():
                return self._derivative(term)
            case terms.Differential():
                return self._differential(term)
            case terms.Matrix():
                return self._matrix(term)
            case terms.Complex():
                return f"{self.term(term.real)} + i{self._factor(term.imaginary)}"
            case terms.Roots():
                return self._roots(term)
            case terms.Label():
                return self._label(term)

    def _name(self, text: str) -> str:
        return self.term(name(text))

    def _factor(self, term: terms.Term) -> str:
        text = self.term(term)
        return fenced(text) if _is_sum(term) else text

    def _sum(self, total: terms.Sum) -> str:
        text, *later = map(self.term, total.terms)
        for part in later:
            text += f" {part}" if part.startswith("-") else f" + {part}"
        return text

    def _derivative(self, derivative: terms.Derivative) -> str:
        of = derivative.of
        below = "d" + self._name(derivative.by)
        if isinstance(of, Node) and of.op == "name":
            return rf"\frac{{d{self.term(of)}}}{{{below}}}"
        return rf"\frac{{d}}{{{below}}}{self._factor(of)}"

    def _differential(self, differential: terms.Differential) -> str:
        text = "d" + self._name(differential.variable)
        if differential.factor is not None:
            text = rf"{self._factor(differential.factor)}\,{text}"
        if differential.divisor is not None:
            text = rf"\frac{{{text}}}{{{self.term(differential.divisor)}}}"
        return f"-{text}" if differential.negative else text

    def _matrix(self, entries: terms.Matrix) -> str:
        flat = Printer(self.symbols, inline=True)
        return matrix([list(map(flat.term, row)) for row in entries.rows])

    def _roots(self, roots: terms.Roots) -> str:
        listed = [self.term(root) for root in roots.real]
        for real, imaginary in roots.conjugate:
            center = "" if real.is_zero else self.term(real)
            width = "" if imaginary == number(1) else self._factor(imaginary)
            listed.append(rf"{center} \pm {width} i")
        return r",\ ".join(listed)

    def _label(self, label: terms.Label) -> str:
        text = rf"\mathbf{{{label.letter}}}" if label.is_vector else label.letter
        if label.index is not None:
            text += f"_{{{label.index}}}"
        if label.arguments:
            text += f"({', '.join(map(self._name, label.arguments))})"
        return text


def _is_sum(term: terms.Term) -> bool:
    if isinstance(term, Node):
        return term.op == "add"
    return isinstance(term, terms.Sum | terms.Complex)
