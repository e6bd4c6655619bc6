"""Prose and findings to a typed tree, whose nodes know their file and line."""
