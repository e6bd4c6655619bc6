"""A formula for the solution, derived step by step."""
