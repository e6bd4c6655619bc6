"""All that is found about one oscillator."""

from report_builder.mathematics.oscillator.equation import equation_of, standard_form
from report_builder.mathematics.oscillator.findings import Analysis, Problem, Quantities
from report_builder.mathematics.oscillator.forced import forced_part
from report_builder.mathematics.oscillator.free import characteristic, combination, free_motion
from report_builder.mathematics.oscillator.motion import motion_from_start
from report_builder.mathematics.oscillator.pen import Pen
from report_builder.mathematics.oscillator.response import response_curve


def analyse(problem: Problem) -> Analysis:
    pen = Pen(problem)
    equation = equation_of(problem, pen)
    free = free_motion(equation, problem, pen)
    quantities = dict(free.quantities)

    forced = response = motion = None
    if equation.forcing:
        forced = forced_part(equation, equation.forcing, pen)
        response = response_curve(equation, equation.forcing, problem, pen)
        quantities |= forced.quantities
    if problem.start or problem.is_from_rest:
        motion, of_motion = motion_from_start(equation, free, forced.driven if forced else None, problem, pen)
        quantities |= of_motion

    return Analysis(
        damping=free.damping,
        standard=standard_form(equation, problem, pen),
        characteristic=characteristic(equation, pen),
        homogeneous=combination(free, pen.constants, pen),
        exact=Quantities(**quantities),
        forced=forced.working if forced else None,
        response=response,
        motion=motion,
    )
