"""What is found of a family of curves."""

from report_builder.core.records import Record, State
from report_builder.kinds.curves.settings import CurvesTask
from report_builder.kinds.shared.findings import TaskFindings
from report_builder.mathematics.derivations.asymptotic_findings import Asymptotics
from report_builder.model.expressions.code import plain


class Member(Record):
    """One curve, with its limit for large arguments and the argument at which it reaches half of that."""

    parameters: State
    values: list[float]
    limit: float | None
    halfway: float | None
    # The vertical asymptotes that were found within the range.
    asymptotes: list[float]
    # In numbers, where the family's formulas leave something unsettled.
    own: Asymptotics | None


class Findings(TaskFindings):
    # What holds for every member.
    asymptotics: Asymptotics
    # The power of the variable in the leading term near zero, if it is a plain power and the same for every member.
    power: float | None
    x: list[float]
    members: list[Member]

    @property
    def vanishes_at_zero(self) -> bool:
        """Whether it is known to tend to zero with its variable, as a power of it."""
        return self.power is not None and self.power > 0

    @property
    def vanishes_faster_than_linearly(self) -> bool:
        return self.power is not None and self.power > 1

    def unanswered(self, task: CurvesTask) -> list[str]:
        found = [member.own or self.asymptotics for member in self.members]
        settled = {
            "small": self.asymptotics.small or all(each.small for each in found),
            "large": self.asymptotics.large or all(each.large for each in found),
        }
        variable = task.prepared.variable
        return [f"the behaviour for {end} {variable} was not found" for end, known in settled.items() if not known]

    def published(self) -> dict[str, object]:
        shared = self.asymptotics
        nodes = {"near_zero": shared.near_zero, "limit": shared.limit, "halfway": shared.halfway}
        formulas = {key: plain(node) if node else None for key, node in nodes.items()}
        curves = []
        for member in self.members:
            large = shared.large or (member.own or shared).large
            curves.append(member.model_dump(exclude={"values", "own", "asymptotes"}) | {"large": large})
        return formulas | {"small": shared.small, "large": shared.large, "curves": curves}
