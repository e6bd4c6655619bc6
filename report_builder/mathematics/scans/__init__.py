"""A function of one parameter that is costly to evaluate: its peaks, its jumps and its zeros."""
