"""The phase plane with orbits and the separatrices of its saddles."""
