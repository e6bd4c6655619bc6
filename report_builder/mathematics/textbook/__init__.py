"""Solutions by the named methods of a first course, with the working that a grader looks for."""
