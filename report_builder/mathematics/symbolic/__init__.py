"""Expression trees to SymPy and back."""
