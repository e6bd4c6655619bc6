"""The values of a parameter for which a measure meets a condition."""
