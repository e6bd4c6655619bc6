"""Functions of the state along solutions: their rates, the sums that are conserved, and thresholds."""
