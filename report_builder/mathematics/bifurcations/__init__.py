"""Equilibria as a parameter varies."""
