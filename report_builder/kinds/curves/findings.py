from typing import Any

from report_builder.core.records import Record, State
from report_builder.kinds.shared.findings import TaskFindings
from report_builder.mathematics.derivations.findings import Asymptotics
from report_builder.model.expressions.code import plain


class Member(Record):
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

    def published(self) -> dict[str, Any]:
        formulas = {key: plain(node) if node else None for key, node in self.asymptotics}
        return formulas | {"curves": [member.model_dump(exclude={"values"}) for member in self.members]}
