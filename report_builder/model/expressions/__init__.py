"""Expressions as trees that keep their author's order and form. Nothing here imports a numerical library."""
