"""Work for a program that is not ours, done so that neither disturbs the other.

Warning filters, matplotlib's rcParams, mpmath's precision and SymPy's cache belong to a whole process, and our work
changes them all. With no other thread to notice, they are put back afterwards. Otherwise a helper process works.
"""

import logging
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from decimal import Context, localcontext
from typing import TypeVar

from report_builder.pipeline import helper

T = TypeVar("T")

_MPMATH_USUAL_BITS = 53
_LOGGERS = ("matplotlib", "weasyprint", "fontTools")
# Only contended where there are threads and no helper can be started.
_in_process = threading.RLock()


def isolated(work: Callable[[], T]) -> T:
    """The result of `work`. Both must be able to be pickled."""
    if not is_alone() and helper.can_start():
        return helper.run(work)
    with _in_process, _usual_settings():
        return work()


def is_alone() -> bool:
    return threading.current_thread() is threading.main_thread() and threading.active_count() == 1


@contextmanager
def _usual_settings() -> Iterator[None]:
    """The settings of a fresh process meanwhile. A library that is not loaded yet has no others."""
    with ExitStack() as stack:
        stack.enter_context(warnings.catch_warnings(action="ignore"))
        stack.enter_context(localcontext(Context()))
        stack.enter_context(_usual_logging())
        stack.enter_context(_pillow_kept())
        if numpy := sys.modules.get("numpy"):
            stack.enter_context(numpy.errstate(all="warn", under="ignore"))
        if mpmath := sys.modules.get("mpmath"):
            stack.enter_context(mpmath.workprec(_MPMATH_USUAL_BITS))
        if sympy := sys.modules.get("sympy"):
            stack.enter_context(sympy.evaluate(True))
            for generator in (sympy.core.random.rng, sympy.core.random._assumptions_rng):
                stack.callback(generator.setstate, generator.getstate())
        yield


@contextmanager
def _pillow_kept() -> Iterator[None]:
    """Importing WeasyPrint lets Pillow load truncated images, for everyone. That holds only while we work."""
    module, setting = "PIL.ImageFile", "LOAD_TRUNCATED_IMAGES"
    before = getattr(sys.modules.get(module), setting, False)
    if module in sys.modules:
        setattr(sys.modules[module], setting, "weasyprint" in sys.modules)
    try:
        yield
    finally:
        if module in sys.modules:
            setattr(sys.modules[module], setting, before)


@contextmanager
def _usual_logging() -> Iterator[None]:
    """WeasyPrint tells of a hole in a page only in its log, so the caller's choice of silence must not reach it."""
    with ExitStack() as stack:
        stack.callback(logging.disable, logging.root.manager.disable)
        logging.disable(logging.NOTSET)
        for logger in map(logging.getLogger, _LOGGERS):
            stack.callback(logger.setLevel, logger.level)
            stack.callback(setattr, logger, "propagate", logger.propagate)
            stack.callback(setattr, logger, "disabled", logger.disabled)
            logger.setLevel(logging.WARNING if logger.name == "weasyprint" else logging.ERROR)
            logger.disabled = False
        yield
