"""The working of a linear equation."""

from typing import Literal

from report_builder.core.records import Record
from report_builder.model.expressions.tree import Node


class LinearWorking(Record):
    """`polynomial` is the characteristic one, in r. `basis` are the independent solutions that its roots give."""

    family: Literal["linear"] = "linear"
    polynomial: Node
    basis: list[Node]
