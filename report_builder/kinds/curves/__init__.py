"""A family of curves: one expression, drawn for several values of the parameters."""
