"""The roots of a polynomial with real coefficients, found by factoring."""
