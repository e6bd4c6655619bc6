"""A model as data: its expressions, its equations and its units."""
