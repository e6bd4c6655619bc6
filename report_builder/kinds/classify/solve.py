"""Classifies a model, and derives the units of its parameters."""

from dataclasses import dataclass

from report_builder.core.memo import Memo
from report_builder.kinds.classify.findings import Findings, Powers
from report_builder.kinds.classify.settings import ClassifyTask
from report_builder.mathematics.symbolic import equation_class
from report_builder.mathematics.symbolic.algebra import exact
from report_builder.model.units import Unit, parameter_units
from report_builder.project.models import DescribedModel


@dataclass(frozen=True)
class _UnitSystem:
    """A choice of units for the time and the variables, and what follows from it."""

    base: dict[str, str]
    parameters: dict[str, Unit | None]
    numbers_have_units: bool

    @property
    def shortcomings(self) -> tuple[bool, int]:
        """To have to give plain numbers units is worse than to leave any number of parameters open."""
        left_open = list(self.parameters.values()).count(None)
        return self.numbers_have_units, left_open


def solve(task: ClassifyTask, memo: Memo) -> Findings:
    system = exact(task.model)
    linear = equation_class.is_linear(system)
    # Unnamed units are taken to differ unless the equations need them alike, as when S, I and R exchange people.
    choices = [_unit_system(task.described, shared) for shared in (False, True)]
    units = min(choices, key=lambda choice: choice.shortcomings)
    return Findings(
        linear=linear,
        autonomous=equation_class.is_autonomous(system),
        separable=equation_class.is_separable(system),
        nonlinear_terms=[] if linear else equation_class.nonlinear_terms(system),
        units={name: _in_text(unit) for name, unit in units.parameters.items()},
        base_units=units.base,
        numbers_have_units=units.numbers_have_units,
    )


def _unit_system(described: DescribedModel, shared: bool) -> _UnitSystem:
    base = _base_units(described, shared)
    parameters, numbers_have_units = parameter_units(described.model, base)
    return _UnitSystem(base, parameters, numbers_have_units)


def _base_units(described: DescribedModel, shared: bool) -> dict[str, str]:
    """The unit of the time and of each variable. One that is not named is written [x], and may be `shared`."""
    time = described.model.time
    units = {time: described.time_unit or f"[{time}]"}
    unnamed = [variable for variable, entry in described.variables.items() if not entry.unit]
    for variable, entry in described.variables.items():
        namesake = unnamed[0] if shared and unnamed else variable
        units[variable] = entry.unit or f"[{namesake}]"
    return units


def _in_text(unit: Unit | None) -> Powers | None:
    if unit is None:
        return None
    return {base: str(power) for base, power in unit.items()}
