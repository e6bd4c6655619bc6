"""Second opinions on measures, from a solution by another integrator."""
