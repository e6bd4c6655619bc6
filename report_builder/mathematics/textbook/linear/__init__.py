"""Linear equations of any order."""
