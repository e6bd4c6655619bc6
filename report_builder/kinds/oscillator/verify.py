"""Every finding about an oscillator against its rates."""

from report_builder.evidence.oscillator.bench import Bench
from report_builder.evidence.oscillator.formulas import has_right_working
from report_builder.evidence.oscillator.quantities import has_right_quantities
from report_builder.evidence.oscillator.response import is_response
from report_builder.kinds.oscillator.findings import Findings
from report_builder.kinds.oscillator.settings import OscillatorTask, problem_of
from report_builder.kinds.shared.checks import Check, Method, Topic

QUANTITIES = Method(
    name="oscillation",
    topic=Topic.SOLUTIONS,
    rank=20,
    description="frequencies, damping and amplitudes recomputed from eigenvalues and complex amplitudes",
)
WORKING = Method(
    name="oscillator formulas",
    topic=Topic.ALGEBRA,
    rank=20,
    description="each motion put back into the equation and its conditions",
)
RESPONSE = Method(
    name="response curve",
    topic=Topic.SOLUTIONS,
    rank=21,
    description="the response curve compared with the model at other frequencies",
)


def verify(task: OscillatorTask, result: Findings) -> list[Check]:
    bench = Bench(problem_of(task))
    checks = [QUANTITIES.gave(has_right_quantities(result, bench))]
    # Each test relies on what those before it have established.
    if checks[-1].passed:
        checks.append(WORKING.gave(has_right_working(result, bench)))
    if checks[-1].passed and (result.response or bench.frequency):
        checks.append(RESPONSE.gave(is_response(result.response, bench)))
    return checks
