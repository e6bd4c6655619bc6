"""A check, the method behind it, and the table of checks that closes a report."""

from collections.abc import Iterable
from enum import StrEnum

from report_builder.core.records import Record


class Topic(StrEnum):
    """The rows of the table, in order."""

    CLASSES = "Classes"
    ALGEBRA = "Algebra"
    EQUILIBRIA = "Equilibria"
    STABILITY = "Stability"
    SOLUTIONS = "Solutions"
    FIXED_STEPS = "Fixed steps"
    BIFURCATIONS = "Bifurcations"
    FITS = "Fits"
    PLOTS = "Plots"


class Method(Record):
    """One way of testing findings, declared beside the code that does it. `rank` orders it within its topic."""

    name: str
    topic: Topic
    rank: int
    description: str
    # Whether it tests claims about the long run, which can be withdrawn and leave the other findings standing.
    withdraws: bool = False

    def gave(self, passed: bool) -> "Check":
        return Check(method=self, passed=passed)

    def over(self, outcomes: Iterable[object]) -> list["Check"]:
        """The check that passes if all `outcomes` are true, or no check where there was nothing to test."""
        found = list(outcomes)
        return [self.gave(all(found))] if found else []


class Check(Record):
    method: Method
    passed: bool

    @property
    def name(self) -> str:
        return self.method.name


class Row(Record):
    subject: str
    methods: list[str]
    passed: int


def summary(checks: list[Check]) -> list[Row]:
    """For each topic, the methods that were used and how many checks passed."""
    rows = []
    for topic in Topic:
        made = [check for check in checks if check.method.topic == topic]
        made.sort(key=lambda check: check.method.rank)
        if made:
            methods = list(dict.fromkeys(check.method.description for check in made))
            rows.append(Row(subject=topic.value, methods=methods, passed=sum(check.passed for check in made)))
    return rows
