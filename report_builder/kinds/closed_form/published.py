"""A worked solution's answers, for results.json."""

from report_builder.mathematics.textbook.findings import Equality, Formulas, Validity
from report_builder.mathematics.textbook.first_order.findings import FirstOrderWorking, Proviso
from report_builder.mathematics.textbook.names import PUBLISHED_NAMES
from report_builder.mathematics.textbook.series.findings import SeriesWorking
from report_builder.mathematics.textbook.worked import Worked
from report_builder.model.expressions.evaluate import evaluate, nearest_double
from report_builder.model.expressions.formula_text import formula_text
from report_builder.model.expressions.tree import Node, factors_of, name, product


def method_name(worked: Worked) -> str:
    is_first_order = isinstance(worked.write_up, FirstOrderWorking)
    return PUBLISHED_NAMES.get(worked.method, worked.method) if is_first_order else worked.method


def explicit_solutions(worked: Worked | None) -> list[list[Node]]:
    """The solution for each set of conditions or, with none, each branch of the general one."""
    if worked is None:
        return []
    branches = worked.general.branches if worked.general else []
    solutions = [particular.formulas for particular in worked.particulars] or branches
    return [list(formulas.values()) for formulas in solutions if formulas]


def published_answers(worked: Worked | None) -> dict[str, object]:
    """Of several starts, `particular` is the solution from the first."""
    general = worked.general if worked else None
    particular = worked.particulars[0] if worked and worked.particulars else None
    asked = particular or general
    return {
        "general": _formulas(general.branches[0]) if general and general.branches else None,
        "branches": list(map(_formulas, general.branches)) if general else [],
        "particular": _formulas(particular.formulas) if particular and particular.formulas else None,
        "solutions": particular.count if particular else None,
        "implicit": _equality(asked.implicit) if asked and asked.implicit else None,
        "interval": _interval(asked.validity) if asked and asked.validity else _restriction(worked),
        "where": _where(worked.write_up.proviso) if worked and isinstance(worked.write_up, FirstOrderWorking) else None,
        "lost": list(map(formula_text, _lost(worked))) if worked else [],
        "series": _series(worked.write_up) if worked and isinstance(worked.write_up, SeriesWorking) else None,
    }


def _restriction(worked: Worked | None) -> list[float | None] | None:
    """The interval to which the working confines a general solution, whatever its constant."""
    if worked is None or worked.particulars or not isinstance(worked.write_up, FirstOrderWorking):
        return None
    side, within = worked.write_up.side, worked.write_up.within
    if side:
        return [0.0, None] if side == "positive" else [None, 0.0]
    return _interval(within) if within else None


def _where(proviso: Proviso | None) -> str | None:
    parts = [proviso.low, proviso.quantity, proviso.high] if proviso else []
    return " < ".join(formula_text(part) for part in parts if part is not None) or None


def _lost(worked: Worked) -> list[Node]:
    """A family that repeats is written with a whole number n, or another letter if the equation has an n."""
    lost, working = worked.general.lost if worked.general else [], worked.write_up
    if not isinstance(working, FirstOrderWorking):
        return lost
    taken = {*working.relation.left.names(), *working.relation.right.names()}
    whole = name(next(letter for letter in ("n", "k", "j", "n_1") if letter not in taken))
    return [_repeated(aside.solution, whole, aside.period) for aside in working.lost_in_numbers(lost)]


def _repeated(solution: Node, whole: Node, period: Node | None) -> Node:
    if period is None:
        return solution
    top, *bottom = period.args if period.op == "div" else [period]
    multiple = product([*factors_of(top), whole])
    multiple = Node("div", (multiple, *bottom)) if bottom else multiple
    return multiple if solution.is_zero else Node("add", (solution, multiple))


def _series(working: SeriesWorking) -> dict[str, object]:
    """`order` is the power in the first term that is left out, and null if none is."""
    solved, recurrence = working.solved[0], working.recurrence
    return {
        "terms": formula_text(solved.combined(working.constants)),
        "point": evaluate(working.point),
        "order": solved.omitted,
        "recurrence": _equality(recurrence.in_line) if recurrence else None,
        "recurrence_from": recurrence.first if recurrence else None,
    }


def _formulas(formulas: Formulas) -> dict[str, str]:
    return {unknown: formula_text(formula) for unknown, formula in formulas.items()}


def _equality(equality: Equality) -> str:
    return f"{formula_text(equality.left)} = {formula_text(equality.right)}"


def _interval(validity: Validity) -> list[float | None]:
    return [None if end is None else nearest_double(end) for end in (validity.low, validity.high)]
