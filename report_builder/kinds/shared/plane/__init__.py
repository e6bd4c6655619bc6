"""The phase plane: field, nullclines and equilibria."""
