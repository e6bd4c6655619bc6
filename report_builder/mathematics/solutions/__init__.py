"""Numerical solutions, and what they do."""
