"""A direction field's window about the place where a jump lands."""

from math import exp

import report_builder as rb
from report_builder.kinds.registry import KINDS
from report_builder.pipeline.cache import Cache


def test_a_solution_that_blows_up_later_is_seen_after_its_jump(folder):
    keys = "equations: y' = y*(2 - y) - 1.5*delta(t - 2), span: [0, 5], starts: [0.02, 1, 3]"
    task = rb.load(folder(f"tasks:\n  a: {{kind: direction_field, {keys}}}")).tasks["a"]
    low, high = KINDS["direction_field"].solve(task, Cache().memo).window
    landing = 2 / (1 + 99 * exp(-4)) - 1.5
    assert 0.1 < (landing - low) / (high - low) < 0.3
