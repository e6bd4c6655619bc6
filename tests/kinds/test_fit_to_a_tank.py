"""A fit of h' = -k sqrt(h), whose solution (2 - k t/2)^2 runs out at t = 4/k."""

import pytest


@pytest.mark.parametrize(("guess", "last"), [(1, 6), (0.4, 6), (3, 11)])
def test_the_rate_is_found_whether_or_not_the_tank_empties(computed, guess, last):
    rows = "".join(f"{t},{max(2 - t / 4, 0) ** 2}\n" for t in range(last + 1))
    project = f"""
models: {{tank: {{equations: h' = -k*sqrt(h), parameters: {{k: {guess}}}}}}}
tasks: {{leak: {{kind: fit, data: levels.csv, time: t, columns: {{h: h}}}}}}
"""
    found = computed(project, files={"levels.csv": "t,h\n" + rows})["leak"]
    assert found["parameters"]["k"] == pytest.approx(0.5, rel=1e-5)
