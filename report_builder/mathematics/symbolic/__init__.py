"""Expression trees to SymPy and back, and the terms in which working is written."""
