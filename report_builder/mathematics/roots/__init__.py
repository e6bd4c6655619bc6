"""The real zeros of expressions."""
