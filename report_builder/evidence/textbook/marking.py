"""Which tests each family of methods gets."""

from typing import NamedTuple

from report_builder.evidence.textbook.first_order.marks import first_order_marks
from report_builder.evidence.textbook.laplace.answers import laplace_answers_hold
from report_builder.evidence.textbook.laplace.working import laplace_working_holds
from report_builder.evidence.textbook.linear.working import linear_working_holds
from report_builder.evidence.textbook.linear_answers import linear_answers_hold
from report_builder.evidence.textbook.series.marks import series_answers_hold, series_working_holds
from report_builder.evidence.textbook.sheet import Sheet
from report_builder.evidence.textbook.systems.working import system_working_holds
from report_builder.mathematics.textbook.first_order.findings import FirstOrderWorking
from report_builder.mathematics.textbook.laplace.findings import LaplaceWorking
from report_builder.mathematics.textbook.linear.findings import LinearWorking
from report_builder.mathematics.textbook.problem import Problem
from report_builder.mathematics.textbook.series.findings import SeriesWorking
from report_builder.mathematics.textbook.systems.findings import SystemWorking
from report_builder.mathematics.textbook.worked import Worked


class Marks(NamedTuple):
    working: bool
    answers: bool


def marked(problem: Problem, worked: Worked) -> Marks:
    if problem.method not in (None, worked.method):
        return Marks(working=False, answers=False)
    sheet = Sheet(problem)
    match worked.write_up:
        case FirstOrderWorking() as first_order:
            return Marks(*first_order_marks(problem, worked, first_order))
        case LaplaceWorking() as transformed:
            return Marks(laplace_working_holds(sheet, worked, transformed), laplace_answers_hold(sheet, worked))
        case LinearWorking() as working:
            answers = linear_answers_hold(sheet, worked.general, worked.particulars)
            return Marks(linear_working_holds(sheet, worked, working), answers)
        case SeriesWorking() as series:
            return Marks(series_working_holds(sheet, series), series_answers_hold(sheet, worked, series))
        case SystemWorking() as working:
            answers = linear_answers_hold(sheet, worked.general, worked.particulars)
            return Marks(system_working_holds(sheet, worked, working), answers)
