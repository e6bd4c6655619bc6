"""A program with settings of its own that calls the API. Run as a script, it prints what it saw change, as JSON."""

import decimal
import gc
import json
import logging
import os
import random
import signal
import sys
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path


def choose_settings():
    """Each would change our results or pages, or stop the work, if it reached them."""
    import matplotlib
    import mpmath
    import numpy as np
    import sympy

    matplotlib.rcParams.update({"lines.linewidth": 9, "font.size": 30, "mathtext.default": "bf", "backend": "svg"})
    mpmath.mp.dps = 4
    np.seterr(all="raise")
    sympy.core.random.seed(5)
    decimal.getcontext().prec = 3
    logging.getLogger("matplotlib").setLevel(logging.INFO)
    logging.getLogger("weasyprint").propagate = False
    signal.signal(signal.SIGTERM, lambda *_: None)
    warnings.simplefilter("error")


def snapshot():
    loggers = map(logging.getLogger, ("", "matplotlib", "weasyprint", "fontTools"))
    state = {
        "signals": [signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)],
        "hooks": (sys.gettrace(), sys.getprofile(), threading.gettrace(), sys.unraisablehook, sys.excepthook),
        "interpreter": (sys.getrecursionlimit(), sys.getswitchinterval(), sys.get_int_max_str_digits(), sys.path),
        "streams": (id(sys.stdout), id(sys.stderr)),
        "gc": (gc.isenabled(), gc.get_threshold(), gc.get_freeze_count()),
        "environment": (dict(os.environ), os.getcwd()),
        "warnings": (warnings.filters, warnings.showwarning),
        "logging": [(logger.level, logger.propagate, logger.disabled) for logger in loggers],
        "log handlers": (logging.root.handlers, logging.root.manager.disable),
        "pillow": getattr(sys.modules.get("PIL.ImageFile"), "LOAD_TRUNCATED_IMAGES", False),
        "random": random.getstate(),
        "decimal": decimal.getcontext().prec,
    }
    if sys.platform != "win32":
        import resource

        state["limits"] = [resource.getrlimit(limit) for limit in (resource.RLIMIT_DATA, resource.RLIMIT_AS)]
        state["timers"] = (signal.getitimer(signal.ITIMER_REAL), signal.getsignal(signal.SIGALRM))
    if "matplotlib" in sys.modules:
        state |= library_settings()
    return {name: repr(value) for name, value in state.items()}


def library_settings():
    import matplotlib
    import mpmath
    import numpy as np
    import sympy
    from matplotlib.font_manager import fontManager

    return {
        "rcParams": dict(dict.items(matplotlib.rcParams)),
        "fonts": (len(fontManager.ttflist), "matplotlib.pyplot" in sys.modules),
        "mpmath": (mpmath.mp.prec, mpmath.iv.prec),
        "numpy": (np.geterr(), np.get_printoptions(), np.random.get_state()[1].tolist(), np.random.get_state()[2]),
        "sympy": (sympy.core.random.rng.getstate(), sympy.core.parameters.global_parameters.evaluate),
    }


def use_api(project, out):
    import report_builder as rb

    loaded = rb.override(rb.load(project), {"title": "Changed"})
    results = rb.compute(loaded)
    rb.build(loaded, out, editions=["key"])
    return results


def differences(before):
    now = snapshot()
    return {name for name in before if now[name] != before[name]}


def alone(projects, out):
    """Also notes calls that set something for a while, which no snapshot could see."""
    changed = set()
    sys.addaudithook(lambda event, _: event == "resource.setrlimit" and changed.add(event))
    signal.signal = lambda *_: changed.add("signal.signal")
    before = snapshot()
    results = [use_api(project, out / Path(project).name) for project in projects]
    return {"changed": sorted(changed | differences(before)), "results": results}


def threads(projects, out):
    """The first project is built twice at once, into one folder. The main thread watches."""
    before = snapshot()
    changed = set()
    looks = 0
    with ThreadPoolExecutor(3) as pool:
        futures = [pool.submit(use_api, project, out / Path(project).name) for project in (projects[0], *projects)]
        while not all(future.done() for future in futures):
            changed |= differences(before)
            looks += 1
            threading.Event().wait(0.05)
    results = [future.result() for future in futures]
    return {"changed": sorted(changed | differences(before)), "results": results, "looks": looks}


if __name__ == "__main__":
    manner, settings, folder, *given = sys.argv[1:]
    if settings == "chosen":
        choose_settings()
    print(json.dumps({"alone": alone, "threads": threads}[manner](given, Path(folder))))
