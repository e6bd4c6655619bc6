"""A problem worked by one method. Each family of methods keeps its working in a record of its own."""

from report_builder.core.records import Record
from report_builder.mathematics.textbook.findings import General, Particular
from report_builder.mathematics.textbook.first_order.findings import FirstOrderWorking
from report_builder.mathematics.textbook.laplace.findings import LaplaceWorking
from report_builder.mathematics.textbook.linear.findings import LinearWorking
from report_builder.mathematics.textbook.names import MethodName
from report_builder.mathematics.textbook.series.findings import SeriesWorking
from report_builder.mathematics.textbook.systems.findings import SystemWorking

# Each has a `family`, which names its template in templates/methods/.
WriteUp = FirstOrderWorking | LinearWorking | SystemWorking | LaplaceWorking | SeriesWorking


class Worked(Record):
    """There is a particular solution for each set of conditions."""

    method: MethodName
    write_up: WriteUp
    general: General | None
    particulars: list[Particular]


class NotFound(Record):
    """The methods that were `tried` are those that apply. They either came to their end or ran `out_of_work`."""

    tried: list[MethodName]
    out_of_work: bool


class Search(Record):
    """A memo keeps records only."""

    outcome: Worked | NotFound
