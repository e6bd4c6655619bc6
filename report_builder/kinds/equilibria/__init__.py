"""All the equilibria of an autonomous model, with their stability."""
