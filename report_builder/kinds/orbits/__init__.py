"""Time eliminated from a plane system: the slope of its orbits, and a conserved quantity if there is one."""
