"""Several models of the same variables, side by side from one start."""
