"""Jinja: prose and templates, filled from the findings."""
