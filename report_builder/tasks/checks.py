"""Every check: what it is about, and how it is done. The report's table of checks is made from this."""

from collections.abc import Iterable

from ..record import Record

_BY_SUBJECT = {
    "Classes": {
        "class": "numerical trials of superposition and of shifts in time",
        "units": "a change of every unit",
    },
    "Algebra": {
        "derivation": "each step tested as an identity to 120 digits",
        "closed form": "the formula against a numerical solution",
        "formulas": "equilibria in symbols against the numerical ones",
        "slope": "the orbits’ slope against the ratio of the rates",
        "conserved quantity": "the conserved quantity differenced along the field",
        "asymptotics": "limits evaluated at extreme arguments",
    },
    "Equilibria": {
        "substitution": "substitution into the equations",
        "continua": "points of each continuum substituted",
        "root count": "an exact count by Sturm’s theorem",
        "second search": "a second search by Powell’s method",
        "brackets": "Brent’s method in each bracket",
    },
    "Stability": {
        "eigenvalues": "a Jacobian by finite differences",
        "stability": "each verdict against the nearby flow or the eigenvalues",
        "one turn": "small orbits followed for one turn",
    },
    "Solutions": {
        "second solver": "two different integrators agreeing to six digits",
        "reported states": "end states, extremes and crossings against the second integrator",
        "period": "a fresh integration over one period",
        "limit": "the rates at the limiting state",
    },
    "Fixed steps": {
        "fixed steps": "every step recomputed from the Butcher tableau",
        "errors": "errors measured again with the adaptive solver",
    },
    "Bifurcations": {
        "critical points": "an eigenvalue on the imaginary axis at each point",
        "either side": "equilibria found afresh on either side",
        "branches": "a point of each branch substituted",
    },
    "Fits": {
        "sum of squares": "the sum of squares recomputed with another integrator",
        "minimum": "each estimate nudged both ways",
    },
    "Plots": {
        "field": "a sample of the arrows recomputed",
        "nullclines": "the rates evaluated along the nullclines",
        "curves": "plotted points recomputed to 150 digits",
    },
}
METHODS = {name: method for group in _BY_SUBJECT.values() for name, method in group.items()}


class Check(Record):
    name: str
    passed: bool


def check(name: str, outcomes: Iterable[object]) -> list[Check]:
    """The check that passes if all `outcomes` are true, or no check where there was nothing to test."""
    found = list(outcomes)
    return [Check(name=name, passed=all(found))] if found else []


def summary(checks: list[Check]) -> list[dict[str, object]]:
    """One row for each subject: the methods that were used, and how many checks passed."""
    rows = (
        {
            "subject": subject,
            "methods": [method for name, method in group.items() if any(found.name == name for found in checks)],
            "passed": sum(found.passed for found in checks if found.name in group),
        }
        for subject, group in _BY_SUBJECT.items()
    )
    return [row for row in rows if row["methods"]]
