"""Equilibria, as the kinds that find them report and check them."""
