"""Fixed-step methods against the true solution: errors, order and cost."""
