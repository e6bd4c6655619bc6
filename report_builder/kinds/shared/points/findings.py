from typing import Any

from report_builder.core.records import Region
from report_builder.kinds.shared.findings import TaskFindings
from report_builder.mathematics.stability.findings import Continuum, Equilibria, Equilibrium


class WithEquilibria(TaskFindings):
    points: list[Equilibrium] = []
    continua: list[Continuum] = []
    complete: bool = False
    searched: Region = {}
    breaks: list[float] = []

    @property
    def positive(self) -> list[Equilibrium]:
        return [point for point in self.points if point.positive]

    @property
    def stable(self) -> list[Equilibrium]:
        return [point for point in self.points if point.stability == "stable"]

    @property
    def feasible(self) -> list[Equilibrium]:
        """Those with no negative coordinate."""
        return [point for point in self.points if not point.negative]

    def published(self) -> dict[str, Any]:
        return {
            "points": [
                point.model_dump(include={"state", "stability", "type", "eigenvalues"}) for point in self.points
            ],
            "continua": [continuum.text for continuum in self.continua],
            "complete": self.complete,
        }

    def verdicts(self) -> dict[str, str]:
        found = {"equilibria": str(len(self.points)), "positive equilibria": str(len(self.positive))}
        if self.positive:
            found["stability of the positive equilibria"] = ", ".join(point.verdict for point in self.positive)
        if others := [point.verdict for point in self.points if not point.positive]:
            found["stability of the others"] = ", ".join(sorted(others))
        return found | ({"continua": str(len(self.continua))} if self.continua else {})


def fields_of(found: Equilibria) -> dict[str, Any]:
    return {name: getattr(found, name) for name in Equilibria.model_fields}
