"""Second opinions on an oscillator, from its rates in 120-digit complex arithmetic."""
