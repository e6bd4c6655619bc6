"""What holds along every solution: the slope of a plane's orbits, conserved quantities, rates and thresholds."""
