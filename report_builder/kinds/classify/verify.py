"""The checks of a classification."""

from report_builder.evidence.equation_class import has_class, survives_rescaling
from report_builder.kinds.classify.findings import Findings
from report_builder.kinds.classify.settings import ClassifyTask
from report_builder.kinds.shared.checks import Check, Method, Topic

CLASS = Method(
    name="class", topic=Topic.CLASSES, rank=1, description="numerical trials of superposition and of shifts in time"
)
UNITS = Method(name="units", topic=Topic.CLASSES, rank=2, description="a change of every unit")


def verify(task: ClassifyTask, result: Findings) -> list[Check]:
    checks = [CLASS.gave(has_class(task.model, result.linear, result.autonomous))]
    known = {name: powers for name, powers in result.units.items() if powers is not None}
    # Units can be changed only if everything that has one is a parameter, and its unit is known.
    if known and len(known) == len(result.units) and not result.numbers_have_units:
        checks.append(UNITS.gave(survives_rescaling(task.model, result.base_units, known)))
    return checks
