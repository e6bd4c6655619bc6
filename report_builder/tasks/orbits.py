"""Time eliminated from a plane system: the slope of its orbits, and a conserved quantity if there is one."""

import math
from dataclasses import replace
from itertools import product
from typing import Any

from ..dynamics.findings import Conserved
from ..expressions.code import plain
from ..expressions.model import Model
from ..expressions.tree import Node
from ..project.files import Files
from ..project.models import Subject
from .base import Kind, Memo, Result, Task, TaskSettings
from .checks import Check, check
from .inputs import require_autonomous, require_variables
from .points import derivation_check

_TEST_STATES = list(product((0.13, 0.83, 2.9, 47.0), (0.17, 1.3, 61.0)))


class Settings(TaskSettings):
    def prepare(self, subjects: tuple[Subject, ...], files: Files) -> None:
        require_variables(subjects[0], 2, "Eliminating time")
        require_autonomous(subjects[0], "fixed orbits")


class Orbits(Result):
    conserved: Conserved
    slope_in_numbers: Node

    def published(self) -> dict[str, Any]:
        quantity = self.conserved.quantity
        return {"slope": plain(self.conserved.slope), "conserved": plain(quantity) if quantity else None}

    def verdicts(self) -> dict[str, str]:
        return {"conserved quantity": "found" if self.conserved.quantity else "none found"}


def conserved(model: Model, memo: Memo) -> Conserved:
    from ..dynamics.conserved import eliminate_time

    general = model.signs_only()
    return memo(("conserved", general), Conserved, lambda: eliminate_time(general))


def solve(task: Task[Settings], memo: Memo) -> Orbits:
    from ..dynamics.factoring import factor_rate

    below, above = (factor_rate(task.model, rate).replace(dict(task.model.parameters)) for rate in task.model.rates)
    return Orbits(conserved=conserved(task.model, memo), slope_in_numbers=Node("div", (above, below)))


def verify_conserved(model: Model, found: Conserved) -> list[Check]:
    from ..dynamics.evidence import Probe

    if found.quantity is None:
        return []
    field, quantity = Probe(model), Probe(replace(model, rates=(found.quantity, found.quantity)))
    outcomes = []
    for state in _TEST_STATES:
        terms = quantity.jacobian(state)[0] * [float(rate) for rate in field(state)]
        if math.isfinite(terms.sum()):
            outcomes.append(abs(terms.sum()) <= 1e-9 * abs(terms).sum())
    return [derivation_check(all(step.verified for step in found.steps)), *check("conserved quantity", outcomes)]


def verify(task: Task[Settings], result: Orbits) -> list[Check]:
    from ..dynamics.evidence import Probe

    field, slopes = (
        Probe(task.model),
        Probe(replace(task.model, rates=(result.slope_in_numbers, result.conserved.slope))),
    )
    pairs = ((field(state), slope) for state in _TEST_STATES for slope in slopes(state))
    outcomes = (abs(slope * dx - dy) <= 1e-12 * abs(dy) for (dx, dy), slope in pairs if math.isfinite(slope * dx - dy))
    return check("slope", outcomes) + verify_conserved(task.model, result.conserved)


KIND = Kind(Settings, Orbits, solve, verify)
