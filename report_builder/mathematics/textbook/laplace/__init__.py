"""Linear problems with constant coefficients, by the Laplace transform."""
