"""What a method offers."""

from collections.abc import Callable
from dataclasses import dataclass

from report_builder.mathematics.textbook.names import MethodName
from report_builder.mathematics.textbook.page import Page
from report_builder.mathematics.textbook.worked import Worked


@dataclass(frozen=True)
class Method:
    """`objection` says why the method does not apply ('the equation is not linear'), or is empty if it does.

    `work` raises NotElementary or NotImplementedError if it applies and yet leads to no formula.
    Methods may share a name. Which of them explains a refusal depends on whether it is `for_higher_order`.
    A method that `is_invited` by the way in which the problem is typed is tried first, and needs no request.
    """

    name: MethodName
    objection: Callable[[Page], str]
    work: Callable[[Page], Worked]
    only_on_request: bool = False
    for_higher_order: bool = False
    is_invited: Callable[[Page], bool] = lambda page: False
