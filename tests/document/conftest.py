import pytest

import report_builder as rb
from report_builder.document.templating.prose import Prose
from report_builder.document.tree import compose


@pytest.fixture
def composed(folder):
    """The document of some prose, in a project that has nothing to compute."""

    def build(prose, files=None, edition="key", yaml=""):
        project = rb.load(folder(yaml + "models: {m: {equations: {x: r x}, parameters: {r: 2}}}", prose, files))
        return compose(Prose(project, edition), {}, {})

    return build
