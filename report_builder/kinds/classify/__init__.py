"""Order, linearity, autonomy, and the units of the parameters."""
