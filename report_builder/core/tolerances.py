"""The tolerances that several layers share. Those of one algorithm are named beside it."""

# Added to a divisor that may be zero. It is near the smallest normal double, so it changes no other quotient.
TINY = 1e-300

# A few units in the last place of a double: how far a typed bound such as 8/3 or pi may be from its exact value.
DOUBLE_ROUNDING = 1e-15

# Two integrators must agree to this share of a solution's size: the six digits that a report promises.
AGREEMENT = 1e-6
