"""Pure mathematics. Knows no files, figures or HTML."""
