"""Plot descriptions to vector drawings, in one house style."""
