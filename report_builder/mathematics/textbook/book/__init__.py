"""The parts of `BookForm`: the order of terms, their layout, and the choice of the simplest form."""
