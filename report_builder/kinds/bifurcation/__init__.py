"""The equilibria as one parameter varies, and the points at which their number or stability changes."""
