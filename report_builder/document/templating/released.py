"""Names that released templates and prose use, as thin views of what has taken their place.

Projects that were copied from the bundled ones call these, documented or not, so none may be removed.
"""

from collections.abc import Callable
from typing import Any

from report_builder.document.templating.views import TaskView

# By class and attribute.
ATTRIBUTES: dict[tuple[type, str], Callable[[Any], object]] = {
    (TaskView, "extra"): lambda task: task.prepared,
}
