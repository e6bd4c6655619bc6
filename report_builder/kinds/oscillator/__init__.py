"""A linear second-order equation as an oscillator: frequencies, damping, forced response, resonance and beats."""
