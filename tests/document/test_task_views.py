"""What templates see of a task."""

import pytest

import report_builder as rb
from report_builder.document.templating.views import TaskView
from report_builder.kinds.registry import KINDS

# The view gives these in the findings' place on purpose.
STANDS_IN = {"kind", "unanswered", "explained_measures"}


@pytest.mark.parametrize("kind", KINDS)
def test_the_view_hides_none_of_a_kind_s_findings(folder, kind):
    project = rb.load(folder("tasks: {a: {kind: classify, equations: y' = y}}"))
    own = {name for name in (*vars(TaskView(project.tasks["a"], None)), *vars(TaskView)) if not name.startswith("_")}
    findings = KINDS[kind].findings
    assert own & {*findings.model_fields, *dir(findings)} <= STANDS_IN
