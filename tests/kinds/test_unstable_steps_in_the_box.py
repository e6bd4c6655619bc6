"""The answer says how a run fails, also if it stays finite."""

from support import visible


def test_the_box_names_the_steps_that_are_not_stable(page):
    # For T' = -T/2 each step multiplies by 1 - h/2, which is -1.5 for h = 5 and 0.5 for h = 1.
    project = "tasks: {e: {kind: euler, equations: T' = -T/2, starts: [1], span: [0, 10], steps: [5, 1]}}"
    assert "With h=5, the step is too long for the method to damp its errors." in visible(page(project, edition="key"))
