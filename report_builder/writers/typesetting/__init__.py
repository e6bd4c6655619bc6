"""MathML to boxes of glyphs and rules, by the measures of the mathematical font."""
