"""The limit on all symbolic work."""

from collections.abc import Callable
from typing import TypeVar

import sympy as sp

from report_builder.core import guards, limits
from report_builder.mathematics.symbolic.functions import NotElementary

T = TypeVar("T")


def bounded(work: Callable[[], T], seconds: float = limits.SYMBOLIC_SECONDS) -> T | None:
    """The result of `work`, or None if SymPy gives up or takes too long."""
    try:
        with guards.memory_capped():
            return guards.within(seconds, work)
    except (
        TimeoutError,
        MemoryError,
        OverflowError,
        NotImplementedError,
        NotElementary,
        RecursionError,
        sp.polys.polyerrors.BasePolynomialError,
    ):
        return None
