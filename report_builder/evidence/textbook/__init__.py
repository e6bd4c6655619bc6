"""Tests of solutions that were worked by hand: of the answers, and of the working of each family of methods."""
