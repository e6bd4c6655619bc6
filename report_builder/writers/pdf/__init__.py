"""The tree as a tagged PDF."""
