"""The direction field of one equation, with its equilibria and some solutions."""
