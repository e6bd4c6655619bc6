"""Accurate solutions: component curves, peaks, periods, and the time at which a value is reached."""
