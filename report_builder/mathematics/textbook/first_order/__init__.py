"""One equation of first order."""
