"""Reading a roster: its columns, who in it is a student, and which recorded student each one is."""
