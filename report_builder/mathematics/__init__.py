"""The solvers, which know no files, figures or sentences. Each `findings` module loads without NumPy or SymPy."""
