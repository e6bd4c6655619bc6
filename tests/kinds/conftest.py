import re

import pytest
from support import visible


@pytest.fixture
def worded(page):
    """What prose prints for each of some template expressions."""

    def print_all(yaml, *expressions, files=None):
        lines = [f"Found {{{{ {expression} }}}} here." for expression in expressions]
        return re.findall(r"Found (.*?) here\.", visible(page(yaml, "\n\n".join(lines), files)))

    return print_all
