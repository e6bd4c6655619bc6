"""A linear second-order equation with constant coefficients, read as an oscillator."""
