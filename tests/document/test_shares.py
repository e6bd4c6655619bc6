"""How a rubric divides its points."""

import random

import pytest

from report_builder.document.templating.phrases import shares


@pytest.mark.parametrize(
    ("total", "weights", "points"),
    [
        (10, [2, 4, 2, 2], [2, 4, 2, 2]),
        (3, [2, 3, 2, 2, 2, 2], [0.5] * 6),
        (1, [1, 1, 2], [0.25, 0.25, 0.5]),
        (1, [1] * 10, [0.1] * 10),
        (2, [1, 30], [0.5, 1.5]),
        (2.25, [1, 2], [0.75, 1.5]),
        (10 / 3, [1, 2], [1, 2.333333]),
        (0, [1, 2], [0, 0]),
        (2, [0, 1], [0, 2]),
    ],
)
def test_the_step_is_the_largest_that_serves(total, weights, points):
    assert shares(total, weights) == points


def test_points_are_tidy_and_follow_the_weights():
    chance = random.Random(1)
    for _ in range(500):
        total = chance.randint(1, 12)
        weights = [chance.randint(1, 8) for _ in range(chance.randint(1, 9))]
        points = shares(total, weights)
        step = next(step for step in (0.5, 0.25, 0.1) if len(weights) * step <= total)
        if len(set(zip(weights, points, strict=True))) == len(set(weights)) < len(weights):
            # Quarters are the price of equal points for equal weights.
            step = min(step, 0.25)
        assert sum(points) == pytest.approx(total)
        assert all(each >= step and each / step == pytest.approx(round(each / step)) for each in points)
        by_weight = [each for _, each in sorted(zip(weights, points, strict=True))]
        assert by_weight == sorted(points)


@pytest.mark.parametrize("weights", [[3, 1, 1, 3, 1, 1], [4, 3, 2, 2], [3, 1, 1], [3, 3, 4, 3, 3, 3], [2, 3, 3, 3]])
@pytest.mark.parametrize("total", [5, 10, 20])
def test_equal_criteria_earn_equal_points(total, weights):
    points = shares(total, weights)
    assert sum(points) == total
    assert len(set(zip(weights, points, strict=True))) == len(set(weights))
