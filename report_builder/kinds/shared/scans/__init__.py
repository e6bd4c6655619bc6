"""What `sweep` and `solve_for` share: measures taken for one value of a parameter after another."""
