"""Antiderivatives, with their working."""
