"""Algebra, worked step by step."""
