"""Results to documents: prose, formulas, HTML, PDF and scripts."""
