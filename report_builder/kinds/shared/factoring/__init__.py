"""Nullclines and equilibria in symbols, for the kinds that print them."""
