"""Whichever field of a kind's findings is spoilt, `verify` must fail.

`samples/KIND/*.yaml` hold tasks that between them fill every field. `samples/KIND/echoes.txt` lists the only
exceptions, the fields that repeat the settings. Each change is tried on a field once; with EVERY_CORRUPTION=1, wherever
the field occurs.
"""

import os
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path

import pytest
from corruption import corruptions, declared_fields, filled_fields

import report_builder as rb
from report_builder.kinds.registry import KINDS
from report_builder.kinds.runner import solve_and_check
from report_builder.kinds.shared.runs import solve
from report_builder.mathematics.solutions.findings import Fate
from report_builder.pipeline.cache import Cache

SAMPLES = Path(__file__).parent / "samples"


@cache
def solved(kind):
    tasks = [task for path in sorted((SAMPLES / kind).glob("*.yaml")) for task in rb.load(path).tasks.values()]
    return [(task, KINDS[kind].solve(task, Cache().memo)) for task in tasks]


def echoes(kind):
    lines = (line.partition("#")[0].strip() for line in (SAMPLES / kind / "echoes.txt").read_text().splitlines())
    return [line for line in lines if line]


def passes(task, findings):
    try:
        return all(check.passed for check in KINDS[task.settings.kind].verify(task, findings))
    except (ArithmeticError, LookupError, ValueError, TypeError, AttributeError, StopIteration, rb.InputError):
        # Findings too broken to be tested stop the build as well.
        return False


@pytest.mark.long
@pytest.mark.parametrize("kind", KINDS)
def test_the_right_findings_pass_and_every_corruption_fails(kind):
    tried, missed, exempt = set(), [], set()
    for task, findings in solved(kind):
        assert passes(task, findings), task.id
        for wrong in corruptions(findings):
            patterns = [pattern for pattern in echoes(kind) if fnmatchcase(wrong.field, pattern)]
            exempt.update(patterns)
            if patterns or ((wrong.field, wrong.change) in tried and not os.environ.get("EVERY_CORRUPTION")):
                continue
            tried.add((wrong.field, wrong.change))
            if passes(task, wrong.spoilt):
                missed.append(f"{task.id}: {wrong.where} ({wrong.change})")
    assert not missed, "\n".join(missed)
    assert exempt == set(echoes(kind))


def with_a_withdrawn_claim(monkeypatch):
    """Only a wrong claim fills `withdrawn`. What the runner records is tested in test_withdrawn_claims.py."""
    task = next(task for task, _ in solved("simulate") if task.id == "exact")
    with monkeypatch.context() as patch:
        patch.setattr(solve, "fate_of", lambda run: Fate(kind="equilibrium", limit={"x": 5.0}))
        return solve_and_check(task, Cache().memo)


def test_the_samples_fill_every_field_that_findings_can_have(monkeypatch):
    seen = set()
    declared = {field for kind in KINDS.values() for field in declared_fields(kind.findings, seen)}
    filled = {field for kind in KINDS for _, findings in solved(kind) for field in filled_fields(findings)}
    assert not any(findings.checks or findings.withdrawn for kind in KINDS for _, findings in solved(kind))
    filled.update(filled_fields(with_a_withdrawn_claim(monkeypatch)))
    unfilled = sorted(f"{record.__module__}.{record.__name__}.{name}" for record, name in declared - filled)
    assert not unfilled, "\n".join(unfilled)
