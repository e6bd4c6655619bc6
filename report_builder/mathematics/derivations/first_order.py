"""Worked solutions of one separable, linear or Bernoulli equation. Every step is tested as an identity."""

from collections.abc import Callable
from contextlib import suppress

import sympy as sp

from report_builder.mathematics.derivations.calculus import absolute_log, antiderivative, with_absolute_logs
from report_builder.mathematics.derivations.findings import Solution, Step
from report_builder.mathematics.precise import Untestable, vanishes
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.budget import bounded
from report_builder.mathematics.symbolic.conversion import to_sympy
from report_builder.mathematics.symbolic.functions import Expr, Floor, Switch
from report_builder.mathematics.symbolic.simplify import factorised, separated
from report_builder.mathematics.symbolic.tidy import Tidy
from report_builder.model.expressions.latex import fenced
from report_builder.model.expressions.tree import Node, factors_of, number, product
from report_builder.model.system import Model


def solve_scalar(model: Model, start_time: float) -> Solution:
    """The solution through x(start_time) = x0, in the symbols that `model` has."""
    if not Algebra(model, symbolic=True).rates[0].has(Switch, Floor):
        for method in (_Working.separable, _Working.linear, _Working.bernoulli):
            if found := bounded(lambda: method(_Working(model, start_time))):  # noqa: B023
                return found
    return Solution(method="none")


class _Working:
    def __init__(self, model: Model, start_time: float) -> None:
        self.system = system = Algebra(model, symbolic=True)
        self.model, self.x, self.t, self.rate = model, system.variables[0], system.time, system.rates[0]
        self.t0 = to_sympy(number(start_time), {})
        self.x0 = sp.Symbol(model.initial_names[0], real=True)
        self.C, self.A, self.u = (sp.Symbol(model.unused(*names), real=True) for names in ("CKB", "ABD", "uvw"))
        constants = [*system.constants, self.x0, self.A, self.C]
        self.tidy = Tidy(constants, [self.x, self.u, self.t], system.tidy.decimals)
        self.steps: list[Step] = []
        self.dx, self.dt = f"d{self.tex(self.x)}", f"d{self.tex(self.t)}"

    def tex(self, expr: Expr, inline: bool = False) -> str:
        return self.model.tex(self.tidy(expr), inline=inline)

    def grouped(self, expr: Expr) -> str:
        return fenced(self.tex(expr)) if sp.S(expr).is_Add else self.tex(expr)

    def step(self, action: str, tex: str, *residuals: Expr, detail: str = "") -> None:
        self.steps.append(Step(action=action, tex=tex, detail=detail, verified=all(map(vanishes, residuals))))

    def along(self, expr: Expr) -> Expr:
        """The rate of change of `expr` along solutions."""
        return expr.diff(self.t) + expr.diff(self.x) * self.rate

    def at_start(self, expr: Expr) -> Expr:
        value = expr.subs({self.t: self.t0}).subs({self.x: self.x0})
        if value.has(sp.zoo, sp.nan, sp.oo, -sp.oo):
            raise NotImplementedError
        return value

    def finish(self, method: str, formulas: list[Expr], implicit: str = "") -> Solution:
        """Keep the branches that satisfy the equation; the task picks the one through each start."""
        trees = []
        for formula in formulas:
            if self._satisfies(formula) and (tree := bounded(lambda: self.tidy(formula))):  # noqa: B023
                trees.append([tree])
        fields = {"steps": self.steps, "formulas": trees, "initial": [self.x0.name], "implicit": implicit}
        return Solution.model_validate({"method": method, **fields})

    def _satisfies(self, formula: Expr) -> bool:
        residual = formula.diff(self.t) - self.rate.subs(self.x, formula)
        # Roots and inverse functions hold only near the start, so the test stays there.
        nearby = residual.subs(self.t, self.t0 + sp.Rational(1, 10**4))
        for candidate in (nearby, nearby.subs(self.x0, -self.x0)):
            with suppress(Untestable):
                if vanishes(candidate):
                    return True
        return False

    def _split(self) -> tuple[Node, Node] | None:
        """The rate as a factor in x and a factor in t, in the author's form if that shows them."""
        rate = self.system.without_zero_terms(self.model.rates[0].expanded())
        negative = rate.op == "neg"
        factors = factors_of(rate.args[0] if negative else rate)
        with_x = [factor for factor in factors if self.x.name in factor.names()]
        if all(self.t.name not in factor.names() and factor.op != "div" for factor in with_x):
            rest = product([factor for factor in factors if factor not in with_x])
            return product(with_x), Node("neg", (rest,)) if negative else rest
        parts = separated(self.rate, self.x, self.t)
        return parts and (self.tidy(parts[0]), self.tidy(parts[1]))

    def separable(self) -> Solution | None:
        if self.rate == 0 or not (nodes := self._split()):
            return None
        h, g = map(self.system.convert, nodes)
        left = rf"\frac{{{self.dx}}}{{{self.model.tex(nodes[0])}}}"
        if sp.numer(h).is_number:
            left = self.dx if h == 1 else rf"{self.grouped(1 / h)}\,{self.dx}"
        right = self.dt if g == 1 else f"-{self.dt}" if g == -1 else rf"{self.grouped(g)}\,{self.dt}"
        self.step("separate", f"{left} = {right}", h * g - self.rate)
        in_time = antiderivative(g, self.t)
        head = rf"\frac{{1}}{{{self.model.tex(nodes[0])}}}"
        if fractions := self._simple_fractions(1 / h):
            return self._by_logarithms(fractions, head, h, in_time)
        integrand = 1 / h
        if integrand.is_rational_function(self.x) and not integrand.is_polynomial(self.x):
            antiderivative(integrand, self.x)
            if (parts := sp.apart(integrand, self.x)).is_Add:
                self.step("fractions", f"{head} = {self.tex(parts)}", parts - integrand)
                integrand = parts
        in_x = antiderivative(integrand, self.x)
        shown_x, shown_t = with_absolute_logs(in_x, self.x), with_absolute_logs(in_time, self.t)
        self.step("integrate", f"{self.tex(shown_x)} = {self.tex(shown_t)} + {self.C}", self.along(in_x - in_time))
        constant = self.at_start(in_x - in_time)
        shown = with_absolute_logs(constant, self.x0)
        residual = (in_x - in_time - constant).subs({self.x: self.x0, self.t: self.t0}, simultaneous=True)
        self.step("constant", f"{self.C} = {self.tex(shown)}", residual)
        level = sp.Dummy(real=True)
        inverses = bounded(lambda: sp.solve(in_x - level, self.x, check=False, simplify=False)) or []
        formulas = [_neatest(inverse.subs(level, in_time + constant)) for inverse in inverses[:4]]
        return self.finish("separable", formulas, f"{self.tex(shown_x)} = {self.tex(shown_t + shown)}")

    def _simple_fractions(self, integrand: Expr) -> list[tuple[Expr, Expr]]:
        """Pairs (c, l) such that the integrand is the sum of c l'/l, for distinct real linear factors l."""
        if not integrand.is_rational_function(self.x):
            return []
        top, bottom = sp.fraction(sp.cancel(integrand))
        factors = sp.factor_list(bottom, self.x)[1]
        if sp.degree(top, self.x) >= sp.degree(bottom, self.x):
            return []
        if any(power > 1 or sp.degree(factor, self.x) > 2 for factor, power in factors):
            return []
        roots = [root for factor, _ in factors for root in sp.roots(factor, self.x)]
        if any(root.has(sp.I) for root in roots):
            return []
        if not all(root.is_real for root in roots):
            raise NotImplementedError  # whether the roots are real depends on the values
        weights = [factorised(sp.radsimp(sp.expand((top / bottom.diff(self.x)).subs(self.x, root)))) for root in roots]
        pairs = [
            (c, root - self.x if c.could_extract_minus_sign() and root.is_positive else self.x - root)
            for c, root in zip(weights, roots, strict=True)
        ]
        return sorted(pairs, key=lambda pair: (pair[0].could_extract_minus_sign(), sp.default_sort_key(pair[1])))

    def _sum(self, terms: list[Expr]) -> str:
        signed = (Node("neg", (self.tidy(-t),)) if t.as_coeff_Mul()[0] < 0 else self.tidy(t) for t in terms)
        return self.model.tex(Node("add", tuple(signed)))

    def _by_logarithms(self, fractions: list[tuple[Expr, Expr]], head: str, h: Expr, in_time: Expr) -> Solution:
        x, t = self.x, self.t
        if len(fractions) > 1:
            terms = [c * line.diff(x) / line for c, line in fractions]
            self.step("fractions", f"{head} = {self._sum(terms)}", sum(terms) - 1 / h)
        logs = [c * absolute_log(line) for c, line in fractions]
        in_x = sum(c * sp.log(line) for c, line in fractions)
        shown_t = with_absolute_logs(in_time, t)
        drift = sp.together(self.along(in_x - in_time))
        self.step("integrate", f"{self._sum(logs)} = {self.tex(shown_t)} + {self.C}", drift)
        lead = fractions[0][0]
        powers = [sp.simplify(c / lead) for c, _ in fractions]
        if not all(power.is_Rational for power in powers):
            constant = self.at_start(sum(logs) - shown_t)
            return self.finish("separable", [], f"{self._sum(logs)} = {self.tex(shown_t + constant)}")
        scale = sp.ilcm(1, *(power.q for power in powers))
        ratio = sp.Mul(*(line ** (scale * power) for (_, line), power in zip(fractions, powers, strict=True)))
        exponent = sp.expand(sp.radsimp(scale * in_time / lead))
        growth = sp.exp(exponent)
        self.step("exponentiate", f"{self.tex(ratio)} = {self.tex(self.A * growth)}", self.along(ratio / growth))
        constant = self.at_start(ratio / growth)
        self.step("constant", f"{self.A} = {self.tex(constant)}", self.at_start(ratio - constant * growth))
        factor = sp.Dummy(positive=True)
        equation = sp.numer(sp.together(ratio - self.at_start(ratio) * factor))
        inverses = list(sp.roots(equation, x)) if sp.degree(equation, x) <= 2 else []
        elapsed = sp.exp(sp.factor_terms(exponent - exponent.subs(t, self.t0)))
        if len(fractions) == 1:
            formulas = [sp.collect(sp.expand(inverse), factor).subs(factor, elapsed) for inverse in inverses]
        else:
            formulas = [_gathered(inverse, factor).subs(factor, elapsed) for inverse in inverses]
        return self.finish("separable", formulas, f"{self.tex(ratio)} = {self.tex(constant * growth)}")

    def linear(self) -> Solution | None:
        slope = sp.expand(self.rate.diff(self.x))
        if slope.has(self.x):
            return None
        return self.finish("linear", [self._integrating_factor(self.x, self.x, slope, self.rate.subs(self.x, 0))])

    def bernoulli(self) -> Solution | None:
        by_power: dict[Expr, Expr] = {}
        for term in sp.Add.make_args(sp.expand(self.rate)):
            coefficient, power = term.as_coeff_exponent(self.x)
            if coefficient.has(self.x):
                return None
            by_power[power] = by_power.get(power, 0) + coefficient
        slope = by_power.pop(sp.S.One, 0)
        if len(by_power) != 1 or 0 in by_power:
            return None
        ((power, forcing),) = by_power.items()
        change = 1 - power
        meaning = self.x**change
        new_rate = change * slope * self.u + change * forcing
        tex = rf"{self.u} = {self.tex(meaning)}, \qquad \frac{{d{self.u}}}{{{self.dt}}} = {self.tex(new_rate)}"
        residual = self.along(meaning) - new_rate.subs(self.u, meaning)
        self.step("substitute", tex, residual, detail=self.tex(power, inline=True))
        root = self._integrating_factor(self.u, meaning, change * slope, change * forcing) ** (1 / change)
        return self.finish("bernoulli", [root, -root] if change.is_even else [root])

    def _integrating_factor(self, unknown: Expr, meaning: Expr, slope: Expr, forcing: Expr) -> Expr:
        """Solve unknown' = slope*unknown + forcing, where `meaning` is the unknown in terms of x."""
        t, shown = self.t, self.tex(unknown)
        derivative = rf"\frac{{d{shown}}}{{{self.dt}}}"
        term = self.tex(factorised(-slope) * unknown)
        standard = f"{derivative} {term if term.startswith('-') else '+ ' + term}" if slope != 0 else derivative
        self.step("standard", f"{standard} = {self.tex(forcing)}", self.along(meaning) - slope * meaning - forcing)
        factor = sp.exp(antiderivative(-slope, t))
        source = sp.powsimp(sp.expand_mul(factor * forcing))
        combined = self.tex(factor * unknown)
        tex = rf"\frac{{d}}{{{self.dt}}}\left({combined}\right) = {self.tex(source)}"
        self.step("factor", tex, self.along(factor * meaning) - source, detail=self.tex(factor, inline=True))
        integral = antiderivative(source, t)
        self.step("integrate", f"{combined} = {self.tex(integral)} + {self.C}", self.along(factor * meaning - integral))
        constant = sp.expand_mul(self.at_start(factor * meaning - integral))
        particular = _neatest(sp.powsimp(sp.expand_mul(integral / factor)))
        formula = particular + sp.Mul(constant, sp.powsimp(1 / factor))
        self.step("constant", f"{self.C} = {self.tex(constant)}", self.at_start(formula - meaning))
        return formula


def _gathered(quotient: Expr, factor: Expr) -> Expr:
    """Factored; and if that is long, with the terms in `factor` gathered above and below the line."""
    plain = factorised(quotient)
    top, bottom = (sp.collect(sp.expand(part), factor, factorised) for part in sp.fraction(plain))
    return top / bottom if sp.count_ops(plain) > 12 else plain


def _neatest(expr: Expr) -> Expr:
    forms: list[Callable[[Expr], Expr]] = [sp.factor_terms, factorised, sp.expand]
    return min([expr, *(form(expr) for form in forms)], key=sp.count_ops)
