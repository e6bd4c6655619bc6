"""Rosters, a checked variant for every student, and quiz export."""
