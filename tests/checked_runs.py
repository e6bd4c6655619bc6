"""Solutions that have been through their checks."""

from support import model

from report_builder.kinds.shared.runs.solve import follow
from report_builder.kinds.shared.runs.verify import verify_runs


def passes(equations, run, span):
    return all(check.passed for check in verify_runs(model(equations), [run], span))


def checked(equations, start, span):
    system = model(equations)
    run = follow(system, system.state(start), span)
    assert passes(equations, run, span)
    return run
