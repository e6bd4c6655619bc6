"""Measures against a parameter, with the highest and the lowest of each."""
