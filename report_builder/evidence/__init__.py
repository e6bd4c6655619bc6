"""Second opinions on findings. Nothing here imports the solver that it tests."""
