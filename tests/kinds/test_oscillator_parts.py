"""An oscillator's question confined to some of its parts, and its results as a later task's parameters."""

import math

import pytest
from support import visible

import report_builder as rb
from report_builder.kinds.runner import solve_and_check
from report_builder.pipeline.cache import Cache

DRIVEN = "title: T\ntasks:\n  ring: {kind: oscillator, equations: y'' + 3y' + 16y = cos(4t), start: [1, 0], ask: %s}\n"
# For each part: words of its question, of its rubric, and its quiz answers.
PARTS = {
    "frequency": ("Find the natural angular", "The natural frequency and its period.", ["natural frequency", "period"]),
    "damping": ("Classify the damping", "The value for critical damping.", ["critical damping", "quasi-frequency"]),
    "forced_part": ("Write the steady", "its phase in the right quadrant.", ["amplitude", "phase"]),
    "response": ("find the peak", "The response curve, with its peak.", ["resonant frequency", "resonant amplitude"]),
    "motion": ("Find and sketch the motion", "The constants, the motion and its sketch", []),
}


@pytest.mark.parametrize("part", PARTS)
def test_question_rubric_and_quiz_keep_to_the_part_that_is_asked(folder, page, part):
    key = visible(page(DRIVEN % part, edition="key"))
    for name, (question, rubric, _) in PARTS.items():
        assert (question in key, rubric in key) == (name == part, name == part)
    task = rb.load(folder(DRIVEN % part)).tasks["ring"]
    assert [answer.name for answer in solve_and_check(task, Cache().memo).answers(task)] == PARTS[part][2]


@pytest.mark.parametrize(
    ("part", "lacks"),
    [("damping", "damping"), ("forced_part", "forcing"), ("response", "forcing"), ("motion", "start")],
)
def test_a_part_that_does_not_apply_is_refused(folder, part, lacks):
    with pytest.raises(rb.InputError, match=f"has no {lacks}, so '{part}' cannot be asked"):
        rb.load(folder(f"tasks:\n  ring: {{kind: oscillator, equations: y'' + y = 0, ask: [frequency, {part}]}}\n"))


def test_an_irrational_natural_frequency_is_passed_on_exactly(computed):
    tasks = computed(
        "tasks:\n"
        "  free: {kind: oscillator, equations: y'' + 7y = 0}\n"
        "  driven: {kind: oscillator, equations: y'' + 7y = cos(w*t), parameters: {w: tasks.free.natural_frequency}}\n"
    )
    assert tasks["driven"]["behaviour"] == "resonance"
    assert tasks["driven"]["growth_rate"] == pytest.approx(1 / (2 * math.sqrt(7)))
