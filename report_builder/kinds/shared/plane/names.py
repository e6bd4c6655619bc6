"""What the two families of nullclines are called."""

from report_builder.model.system import Model

# The flow is vertical where the first rate is zero, and horizontal where the second is.
_LETTERS = ("v", "h")


def nullcline_letters(model: Model) -> tuple[str, ...]:
    """Empty if a variable is called v or h, for 'v-nullcline' would then be read as the nullcline of that variable."""
    taken = any(variable.lower() in _LETTERS for variable in model.variables)
    return () if taken else _LETTERS
