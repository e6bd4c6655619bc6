"""Linear systems with constant coefficients."""
