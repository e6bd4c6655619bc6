"""The working of one linear equation."""
