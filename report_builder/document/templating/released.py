"""Names that released templates and prose use, as thin views of what has taken their place.

Projects that were copied from the bundled ones call these, documented or not, so none may be removed.
"""

import math
from collections.abc import Callable
from typing import Any

from report_builder.document.templating.views import TaskView
from report_builder.mathematics.derivations.factoring_findings import Factoring, SymbolicPoint
from report_builder.mathematics.derivations.findings import (
    BernoulliSubstitution,
    FirstIntegral,
    InitialCondition,
    IntegratingFactor,
    Solution,
    Step,
)
from report_builder.mathematics.solutions.methods import METHOD_NAMES
from report_builder.mathematics.symbolic.printing import Printer
from report_builder.model.expressions.tree import name

# Released templates print the Jacobian of every equilibrium in symbols, even one that has none.
_UNAVAILABLE = name("unavailable")


def _action(step: Step) -> str:
    if isinstance(step.rule, FirstIntegral):
        return "integrate"
    if isinstance(step.rule, InitialCondition) and len(step.equations) > 1:
        return "constants"
    return step.rule.name


def _detail(step: Step) -> str:
    printer = Printer(step.symbols, inline=True)
    if isinstance(step.rule, BernoulliSubstitution):
        return printer.term(step.rule.exponent)
    if isinstance(step.rule, IntegratingFactor):
        return printer.term(step.rule.factor)
    return ""


GLOBALS: dict[str, object] = {"tau": math.tau, "log": math.log, "sqrt": math.sqrt, "method_names": METHOD_NAMES}

# By class and attribute.
ATTRIBUTES: dict[tuple[type, str], Callable[[Any], object]] = {
    (TaskView, "extra"): lambda task: task.prepared,
    (Step, "action"): _action,
    (Step, "detail"): _detail,
    (Solution, "implicit"): lambda solution: solution.relation.tex if solution.relation else "",
    # A derivation that fails its check stops the build before any template runs.
    (Step, "verified"): lambda step: True,
    (Factoring, "verified"): lambda factoring: True,
    (SymbolicPoint, "jacobian"): lambda point: point.jacobian or [[_UNAVAILABLE]],
    (SymbolicPoint, "trace"): lambda point: point.trace or _UNAVAILABLE,
    (SymbolicPoint, "determinant"): lambda point: point.determinant or _UNAVAILABLE,
}
