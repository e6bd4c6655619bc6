"""An oscillator, worked in symbols and in exact numbers."""

from report_builder.core.errors import InputError
from report_builder.core.memo import Memo
from report_builder.kinds.oscillator.findings import Findings
from report_builder.kinds.oscillator.settings import OscillatorTask, problem_of
from report_builder.mathematics.oscillator.analysis import analyse
from report_builder.mathematics.symbolic.budget import bounded

# The analysis is a dozen small derivations, on one budget.
_EFFORT = 3


def solve(task: OscillatorTask, memo: Memo) -> Findings:
    analysis = bounded(lambda: analyse(problem_of(task)), _EFFORT)
    if analysis is None:
        raise InputError(
            "The coefficients of this oscillator are too intricate for the algebra.",
            "Give each coefficient as one parameter or number, or use kind: simulate.",
        )
    return Findings(**dict(analysis))
