"""Tests of the working and the answers of one first-order equation."""
