"""A document as a Word file: pandoc assembles it from our tree, and we give it its styles and pages."""
