"""Parameters estimated from observations."""
