"""Derivations that several kinds use. Those in symbols are kept for all values with the same signs."""

from functools import partial
from typing import NamedTuple

from report_builder.core.memo import Memo
from report_builder.core.records import Interval, Record, State
from report_builder.mathematics.derivations.conserved import eliminate_time
from report_builder.mathematics.derivations.factoring import factor_model
from report_builder.mathematics.derivations.factoring_findings import Factoring
from report_builder.mathematics.derivations.findings import Conserved, Solution
from report_builder.mathematics.derivations.particular import Particular, derive, through
from report_builder.mathematics.solutions.trajectory import integrate
from report_builder.model.expressions.tree import Node, number
from report_builder.model.system import Model


class _Derived(Record):
    """A memo keeps records only, and "no factoring" is worth keeping too."""

    factoring: Factoring | None


class Attempt(NamedTuple):
    """A closed form, and its branch through each start where it has one."""

    solution: Solution
    particulars: list[Particular | None]


def factored(model: Model, memo: Memo) -> Factoring | None:
    general = model.signs_only()
    derived = memo(("factoring", general), _Derived, lambda: _Derived(factoring=factor_model(general)))
    return derived.factoring


def conserved(model: Model, memo: Memo) -> Conserved:
    general = model.signs_only()
    return memo(("conserved", general), Conserved, lambda: eliminate_time(general))


def best_solution(
    model: Model, starts: list[State], span: Interval, memo: Memo, exact_time: Node | None = None
) -> Attempt:
    """In symbols if that serves every start, else in numbers. `exact_time` is the span's beginning, unrounded."""
    start_time = exact_time or number(span[0])
    references = [integrate(model, tuple(start.values()), span) for start in starts]
    attempts = []
    for form in _forms(model):
        solution = memo(("closed form", form, start_time), Solution, partial(derive, form, start_time))
        values_put_in = bool(model.parameters and solution.steps) and not form.parameters
        solution = solution.model_copy(update={"in_numbers": values_put_in})
        particulars = [through(solution, model, start, run) for start, run in zip(starts, references, strict=True)]
        attempts.append(Attempt(solution, particulars))
        if solution.formulas and all(particulars):
            break
    return max(attempts, key=_merit)


def _forms(model: Model) -> list[Model]:
    """Only a single equation is tried in symbols: for a system, the form of the solution depends on the values."""
    if len(model.variables) == 1 and model.parameters:
        return [model.signs_only(), model.in_numbers()]
    return [model.in_numbers()]


def _merit(attempt: Attempt) -> tuple[int, bool, bool]:
    starts_served = sum(particular is not None for particular in attempt.particulars)
    return starts_served, attempt.solution.method != "none", attempt.solution.out_of_work
