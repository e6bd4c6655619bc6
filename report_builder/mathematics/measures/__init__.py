"""Measures along an accurate solution, each located between the solver's steps."""
