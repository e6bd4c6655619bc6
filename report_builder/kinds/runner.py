"""One task from its settings to checked findings."""

from report_builder.core import guards, limits
from report_builder.core.errors import CheckFailed, InputError, crashes_of, located
from report_builder.core.memo import Memo, using
from report_builder.kinds.registry import kind_of
from report_builder.kinds.shared.caution import cautiously
from report_builder.kinds.shared.checks import Check
from report_builder.kinds.shared.findings import TaskFindings
from report_builder.project.tasks import AnyTask


def solve_and_check(task: AnyTask, memo: Memo) -> TaskFindings:
    with located(task.place), crashes_of(f"the task '{task.id}'"), using(memo):
        findings, checks = _attempt(task, memo)
        withdrawn = [check.method for check in checks if check.method.withdraws and not check.passed]
        if withdrawn:
            with cautiously(withdrawn):
                findings, checks = _attempt(task, memo)
        for check in checks:
            _require(check, task)
    # A check that ran for several starts or models is listed once.
    distinct = {check.name: check for check in checks}
    return findings.model_copy(update={"checks": list(distinct.values()), "withdrawn": withdrawn})


def _attempt(task: AnyTask, memo: Memo) -> tuple[TaskFindings, list[Check]]:
    kind = kind_of(task)
    try:
        findings = guards.within(limits.TASK_SECONDS, lambda: kind.solve(task, memo))
        return findings, guards.within(limits.TASK_SECONDS, lambda: kind.verify(task, findings))
    except TimeoutError:
        cause = f"The task '{task.id}' was stopped after {limits.TASK_SECONDS:g} seconds of processor time."
        raise InputError(cause, "Give it fewer starts, a shorter span or a smaller region.") from None


def _require(check: Check, task: AnyTask) -> None:
    if not check.passed:
        raise CheckFailed(
            f"The task '{task.id}' failed its check by {check.method.description}.",
            "The two computations disagree, so nothing was written. Try a shorter span, a smaller region "
            "or a rescaled model.",
        )
