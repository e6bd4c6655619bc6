"""What is found of a family of curves."""

from report_builder.core.records import Record, State
from report_builder.kinds.shared.findings import TaskFindings
from report_builder.mathematics.derivations.findings import Asymptotics
from report_builder.model.expressions.code import plain


class Member(Record):
    """One curve, with its limit for large arguments and the argument at which it reaches half of that."""

    parameters: State
    values: list[float]
    limit: float | None
    halfway: float | None


class Findings(TaskFindings):
    asymptotics: Asymptotics
    # The power of the variable in the leading term near zero, if it is a plain power.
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

    def published(self) -> dict[str, object]:
        formulas = {key: plain(node) if node else None for key, node in self.asymptotics}
        curves = [member.model_dump(exclude={"values"}) for member in self.members]
        return formulas | {"curves": curves}
