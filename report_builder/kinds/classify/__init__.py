"""Order, linearity, homogeneity, autonomy, the methods that apply, and the units of the parameters."""
