"""LaTeX to MathML, styled text and words."""
