"""Standalone MATLAB and Python scripts that reproduce a task's numbers and plots."""
