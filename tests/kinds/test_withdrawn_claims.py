"""What the runner does with a claim about the long run that fails its check, and with a crash."""

import pytest
from support import visible, yaml_for

import report_builder as rb
from report_builder import cli
from report_builder.kinds.runner import solve_and_check
from report_builder.kinds.shared.plane import solve as plane
from report_builder.kinds.shared.runs import solve
from report_builder.mathematics.solutions.findings import Fate
from report_builder.pipeline.artifacts import unanswered_warnings
from report_builder.pipeline.cache import Cache

LOGISTIC = yaml_for("x: x*(1 - x)", "simulate, starts: [0.5], span: [0, 1]")
RING = yaml_for("x: y + x*(1 - x^2 - y^2); y: -x + y*(1 - x^2 - y^2)", "phase_portrait")


def wrong_limit(monkeypatch):
    monkeypatch.setattr(solve, "fate_of", lambda run: Fate(kind="equilibrium", limit={"x": 0.0}))


def wrong_cycle(monkeypatch):
    search = plane.limit_cycles

    def too_wide(*arguments):
        return [cycle.model_copy(update={"x": [1.1 * x for x in cycle.x]}) for cycle in search(*arguments)]

    monkeypatch.setattr(plane, "limit_cycles", too_wide)


def missed_cycle(monkeypatch):
    monkeypatch.setattr(plane, "limit_cycles", lambda *arguments: [])


@pytest.mark.long
@pytest.mark.parametrize(
    ("yaml", "spoil", "withdrawn", "claim"),
    [
        (LOGISTIC, None, [], "tends to the equilibrium"),
        (LOGISTIC, wrong_limit, ["limit"], "tends to the equilibrium"),
        (RING, None, [], "limit cycle of period 6.2832"),
        (RING, wrong_cycle, ["limit cycles"], "limit cycle of period"),
        (RING, missed_cycle, ["cycle search"], "limit cycle of period"),
    ],
    ids=["limit", "wrong limit", "cycle", "wrong cycle", "missed cycle"],
)
def test_a_claim_is_withdrawn_if_and_only_if_it_fails(folder, page, monkeypatch, yaml, spoil, withdrawn, claim):
    if spoil:
        spoil(monkeypatch)
    project = rb.load(folder(yaml))
    findings = solve_and_check(project.tasks["a"], Cache().memo)
    assert [method.name for method in findings.withdrawn] == withdrawn
    assert findings.checks
    assert all(check.passed and check.name not in withdrawn for check in findings.checks)
    warnings = unanswered_warnings(project, {"a": findings})
    assert ["failed its check" in str(warning) for warning in warnings] == [True] * len(withdrawn)
    text = visible(page(yaml, edition="key"))
    assert ("is left out" in text) == ("grade the work on its merits" in text) == bool(spoil)
    assert (claim in text) == (not spoil)


def test_a_crash_names_its_task_and_line(folder, monkeypatch, capsys):
    monkeypatch.setattr(solve, "fate_of", lambda run: [][0])
    root = folder(LOGISTIC)
    assert cli.main(["build", str(root), "--out", str(root / "out"), "--format", "json", "--no-cache"]) == 1
    said = " ".join(capsys.readouterr().err.split())
    assert "report.yaml:7" in said
    assert "failed unexpectedly in the task 'a' (IndexError" in said
