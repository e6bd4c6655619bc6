"""The working of a linear system with constant coefficients."""
