"""Derivations, kept between builds and checked."""
