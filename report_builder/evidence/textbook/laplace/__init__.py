"""Tests of a solution by the Laplace transform, which use no table and no partial fractions."""
