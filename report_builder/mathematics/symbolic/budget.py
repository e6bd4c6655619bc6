"""The limit on all symbolic work. It counts calls, so that a slow or busy machine reaches the same outcome."""

import threading
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cache, partial
from typing import Generic, TypeVar

import mpmath
import sympy as sp
from sympy.core import random as sympy_random
from sympy.core.cache import clear_cache
from sympy.integrals import meijerint

from report_builder.core import guards, limits
from report_builder.mathematics import precise
from report_builder.mathematics.symbolic.functions import NotElementary

T = TypeVar("T")

# SymPy makes about two million calls a second on a small server. Work that a machine several times as fast
# could not have taken past its budget is not counted, since counting makes it nearly three times as slow.
_MOST_CALLS_PER_SECOND = 10_000_000

# How SymPy, and our own algebra, say that a method does not lead anywhere.
_REFUSALS = (OverflowError, NotImplementedError, NotElementary, RecursionError, sp.polys.polyerrors.BasePolynomialError)
# SymPy's solvers also stumble over their own intermediate results, and then raise a TypeError that begins so.
_FAILED_COMPARISONS = ("Invalid NaN comparison", "Invalid comparison of non-real", "cannot determine truth value")


@dataclass(frozen=True)
class Outcome(Generic[T]):
    """Without a `value`, either the work was `out_of_work`, or it ended and found nothing."""

    value: T | None = None
    out_of_work: bool = False


class _Thread(threading.local):
    is_attempting = False


_thread = _Thread()


def bounded(work: Callable[[], T], effort: float = 1) -> T | None:
    """The result of `work`, or None if SymPy gives up or the budget runs out."""
    return attempt(work, effort).value


def attempt(work: Callable[[], T], effort: float = 1) -> Outcome[T]:
    """Run `work` on `effort` times the usual budget. It may be started twice, so it must change nothing outside itself.

    An attempt within another has no budget of its own: it spends that of the outer one.
    """
    if _thread.is_attempting:
        return _unless_refused(work)
    calls = effort * limits.SYMBOLIC_CALLS
    refusable = partial(_unless_refused, work)
    try:
        with guards.memory_limited():
            return _if_quick(refusable, calls / _MOST_CALLS_PER_SECOND) or _counted(refusable, calls)
    except (guards.OutOfWork, MemoryError):
        # What was cached on the way would give the same attempt a head start next time.
        clear_cache()
        return Outcome(out_of_work=True)


def _unless_refused(work: Callable[[], T]) -> Outcome[T]:
    try:
        return Outcome(work())
    except _REFUSALS:
        return Outcome()
    except TypeError as error:
        if not str(error).startswith(_FAILED_COMPARISONS):
            raise
        return Outcome()


def _if_quick(work: Callable[[], Outcome[T]], seconds: float) -> Outcome[T] | None:
    """The clock only decides whether to count, and never what the outcome is."""
    deadline = guards.processor_seconds() + seconds
    with suppress(TimeoutError), _attempting():
        outcome = guards.within(seconds, work)
        if guards.processor_seconds() <= deadline:
            return outcome
    return None


def _counted(work: Callable[[], Outcome[T]], calls: float) -> Outcome[T]:
    """From the same state whatever ran before: SymPy caches results, and asks its questions in a random order."""
    _complete_table_of_integrals()
    clear_cache()
    with _seeded(), _attempting():
        return guards.within_calls(calls, work)


@contextmanager
def _seeded() -> Iterator[None]:
    states = [(generator, generator.getstate()) for generator in (sympy_random.rng, sympy_random._assumptions_rng)]
    sympy_random.seed(0)
    try:
        yield
    finally:
        for generator, state in states:
            generator.setstate(state)


@cache
def _complete_table_of_integrals() -> None:
    """SymPy fills it at first use. That must not count as work, and an interrupt may have left it half filled."""
    table: defaultdict[object, list[object]] = defaultdict(list)
    meijerint._create_lookup_table(table)
    meijerint._lookup_table = table


@contextmanager
def _attempting() -> Iterator[None]:
    """An interrupt may land while a library has changed the precision, and before it has changed it back."""
    precisions = (mpmath.mp.prec, precise.mp.prec)
    _thread.is_attempting = True
    try:
        yield
    finally:
        _thread.is_attempting = False
        mpmath.mp.prec, precise.mp.prec = precisions
