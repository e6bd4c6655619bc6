from report_builder.core.memo import Memo
from report_builder.core.records import Interval, Record, State
from report_builder.mathematics.derivations.conserved import eliminate_time
from report_builder.mathematics.derivations.factoring import factor_model
from report_builder.mathematics.derivations.findings import Conserved, Factoring, Solution
from report_builder.mathematics.derivations.particular import Particular, derive, through
from report_builder.mathematics.solutions.trajectory import integrate
from report_builder.model.system import Model


class _Derived(Record):
    factoring: Factoring | None


def factored(model: Model, memo: Memo) -> Factoring | None:

    general = model.signs_only()
    return memo(("factoring", general), _Derived, lambda: _Derived(factoring=factor_model(general))).factoring


def best_solution(
    model: Model, starts: list[State], span: Interval, memo: Memo
) -> tuple[Solution, list["Particular | None"]]:
    """In symbols if that serves every start, else in numbers; with the branch through each start."""

    references = [integrate(model, tuple(start.values()), span) for start in starts]
    attempts = []
    for form in [model.signs_only()] * (len(model.variables) == 1 and bool(model.parameters)) + [model.in_numbers()]:
        solution = memo(("closed form", form, span[0]), Solution, lambda: derive(form, span[0]))  # noqa: B023
        solution = solution.model_copy(update={"in_numbers": not form.parameters and bool(model.parameters)})
        found = [through(solution, model, start, run) for start, run in zip(starts, references, strict=True)]
        attempts.append((solution, found))
        if solution.formulas and all(found):
            break
    return max(attempts, key=lambda attempt: (sum(map(bool, attempt[1])), attempt[0].method != "none"))


def conserved(model: Model, memo: Memo) -> Conserved:

    general = model.signs_only()
    return memo(("conserved", general), Conserved, lambda: eliminate_time(general))
