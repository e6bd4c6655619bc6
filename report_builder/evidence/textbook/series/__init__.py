"""Tests of a solution in a power series."""
