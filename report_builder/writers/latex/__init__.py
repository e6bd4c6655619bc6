"""The tree as LaTeX for pdflatex."""
