"""The nullclines of a plane system, with its field and its equilibria."""
