"""A closed form, and the particular solutions that it gives."""

import math

from report_builder.core.records import Record
from report_builder.kinds.closed_form.launches import launches
from report_builder.kinds.closed_form.published import explicit_solutions, method_name, published_answers
from report_builder.kinds.closed_form.quiz import values_to_grade
from report_builder.kinds.closed_form.settings import ClosedFormTask
from report_builder.kinds.shared.findings import Answer, TaskFindings
from report_builder.kinds.shared.runs.findings import Run, run_answers, run_verdicts
from report_builder.mathematics.derivations.factoring_findings import Factoring, SymbolicPoint
from report_builder.mathematics.derivations.findings import Constants, Relation, Solution
from report_builder.mathematics.textbook.names import MethodName
from report_builder.mathematics.textbook.worked import NotFound, Worked
from report_builder.model.expressions.code import plain
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.tree import Node


class Rest(Record):
    """The solution arrives at the constant `value` at `time`, and stays there."""

    time: float
    value: float


class Formula(Record):
    """A particular solution in numbers, and the time in the span up to which it was confirmed."""

    components: list[Node]
    holds_until: float
    rounded: bool = False
    # The formula ends here, though perhaps not within the span.
    rest: Rest | None = None

    @property
    def is_constant(self) -> bool:
        return not any(component.names() for component in self.components)


class Case(Record):
    """All that is known of the solution from one start."""

    run: Run
    exact: dict[str, Node]
    formula: Formula | None
    relation: Relation | None

    @property
    def is_partial(self) -> bool:
        """Whether the solution goes on where the formula could not be confirmed."""
        return self.formula is not None and not self.formula.rest and self.formula.holds_until < self.run.end_time

    @property
    def later_blow_up(self) -> float | None:
        """Beyond the span. A formula is printed without an interval, so this is part of the answer."""
        return None if self.formula and self.formula.is_constant else self.run.later_blow_up

    @property
    def is_derived(self) -> bool:
        """Whether the answer comes from putting the start into the general solution."""
        return not self.formula.is_constant if self.formula else self.relation is not None

    def has_untold_fate(self, beside_formulas: bool) -> bool:
        """Whether something is known of its course that the answer does not give."""
        comes_to_rest = self.formula is not None and self.formula.rest is not None
        blow_up_is_told = beside_formulas and self.later_blow_up is not None
        return not (self.ends or comes_to_rest or blow_up_is_told or self.run.fate_is_open)

    @property
    def ends(self) -> bool:
        """Whether it ceases to exist, dies out or comes to rest within the span, and no formula's `rest` says so."""
        if self.formula and (self.formula.rest or self.formula.is_constant):
            return False
        return self.run.ending in ("blow-up", "singular", "stopped") or self.run.arrives


class Exponential(Record):
    """The equation is x' = rate x."""

    rate: float

    @property
    def grows(self) -> bool:
        return self.rate > 0

    @property
    def twofold_time(self) -> float | None:
        """The time in which a solution doubles or halves."""
        return math.log(2) / abs(self.rate) if self.rate else None


class Findings(TaskFindings):
    """`exact_time` and `exact_starts` hold only what the settings' decimals do not give, such as pi or 1/3.

    `outcome` is the problem as it is worked for a key. `solution` is the same derivation ended in terms of the starting
    values, where there is one; from it each run has at most one of a formula and an implicit relation.
    """

    outcome: Worked | NotFound
    solution: Solution = Solution(method="none")
    constants: Constants = Constants()
    factoring: Factoring | None = None
    runs: list[Run]
    formulas: list[Formula | None]
    relations: list[Relation | None]
    exponential: Exponential | None = None
    exact_time: Node | None
    exact_starts: list[dict[str, Node]]

    @property
    def worked(self) -> Worked | None:
        return self.outcome if isinstance(self.outcome, Worked) else None

    @property
    def is_rounded(self) -> bool:
        """Whether the values have so many digits that only a rounded formula can be read."""
        return any(formula.rounded for formula in self.formulas if formula)

    @property
    def tried(self) -> list[MethodName]:
        return self.outcome.tried if isinstance(self.outcome, NotFound) else []

    @property
    def out_of_work(self) -> bool:
        return self.solution.out_of_work or (isinstance(self.outcome, NotFound) and self.outcome.out_of_work)

    @property
    def branches(self) -> list[list[Node]]:
        return self.solution.formulas

    @property
    def explicit_solutions(self) -> list[list[Node]]:
        return explicit_solutions(self.worked)

    @property
    def cases(self) -> list[Case]:
        cases = []
        rows = zip(self.runs, self.exact_starts, self.formulas, self.relations, strict=True)
        for run, exact, formula, relation in rows:
            cases.append(Case(run=run, exact=exact, formula=formula, relation=relation))
        return cases

    @property
    def has_answer(self) -> bool:
        """Whether there is any formula to give, explicit or not."""
        if self.worked:
            return True
        if self.runs:
            return any(self.formulas) or any(self.relations)
        return bool(self.branches or self.solution.relation)

    @property
    def chose_a_branch(self) -> bool:
        """Whether the explicit solution takes a root or an inverse function, whose branch the starts have settled."""
        parts = (part for branch in self.branches for component in branch for part in component.walk())
        return bool(self.runs) and len(self.branches) == 1 and any(map(_has_branches, parts))

    @property
    def only_constants(self) -> bool:
        """Whether every start is a constant solution, so that a student has nothing to integrate."""
        return bool(self.formulas) and all(formula and formula.is_constant for formula in self.formulas)

    @property
    def repeating_constants(self) -> list[SymbolicPoint]:
        """One period of the constant solutions, where `constants` cannot list them and the factors give all."""
        if self.constants.complete or not self.factoring or self.factoring.left_to_numbers:
            return []
        return self.factoring.repeating

    @property
    def method(self) -> str:
        return method_name(self.worked) if self.worked else self.solution.method

    def published(self) -> dict[str, object]:
        return {
            "method": self.method,
            "formulas": [list(map(plain, branch)) for branch in self.branches or self.explicit_solutions],
            "runs": [run.published() for run in self.runs],
            **published_answers(self.worked),
        }

    def verdicts(self) -> dict[str, str]:
        return {"method": self.method} | run_verdicts(self.runs)

    def unanswered(self, task: ClosedFormTask) -> list[str]:
        if self.worked:
            return []
        if not self.has_answer:
            ran_out = self.out_of_work
            return ["the search for a closed form ran out of work" if ran_out else "no closed form was found"]
        gaps = []
        for number, case in enumerate(self.cases, 1):
            if not case.formula and not case.relation:
                gaps.append(f"no closed form was found for start {number}")
            elif case.is_partial:
                gaps.append(f"the formula for start {number} was confirmed on only part of the span")
        return gaps

    def answers(self, task: ClosedFormTask) -> list[Answer]:
        from_runs = run_answers(task.model, self.runs, launches(task).span)
        if from_runs or not (self.worked and task.prepared.conditions):
            return from_runs
        return values_to_grade(task.model, task.prepared.conditions, self.worked.particulars[0])


def _has_branches(node: Node) -> bool:
    if node.op == "pow":
        exponent = node.args[1]
        return not exponent.names() and not evaluate(exponent).is_integer()
    return node.op == "call" and node.text in ("sqrt", "asin", "acos", "atan", "abs")
