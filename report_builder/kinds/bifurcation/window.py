"""Where to search in a variable that stands in a wave, and so may have equilibria without end."""

from contextlib import suppress

import numpy as np

from report_builder.core.errors import InputError
from report_builder.core.records import Region
from report_builder.kinds.bifurcation.settings import BifurcationTask
from report_builder.mathematics.stability.equilibria import find_equilibria

# A window reaches one of these distances to each side of zero. It is chosen by a search that goes further.
_REACHES = (10.0, 20.0, 40.0)
_SURVEYED = 100.0
_SURVEYS = 5
# A branch may swing out between two surveys, so those seen must keep within this share of the window.
_FILLED_SHARE = 0.9
# With more equilibria at one value, a wider window would only crowd the diagram.
_MOST_EQUILIBRIA = 15


def window_for(task: BifurcationTask, variables: list[str], bounded: Region) -> Region:
    """The narrowest that holds all the equilibria of a wider survey, or else the narrowest of all."""
    if not variables:
        return {}
    region = bounded | dict.fromkeys(variables, (-_SURVEYED, _SURVEYED))
    furthest = 0.0
    for value in np.linspace(*task.settings.range, _SURVEYS).tolist():
        # The equations may divide by zero at this very value.
        with suppress(InputError):
            points = find_equilibria(task.model.with_values({task.prepared: value}), region).points
            if len(points) > _MOST_EQUILIBRIA:
                furthest = _SURVEYED
                break
            furthest = max([furthest, *(abs(point.state[name]) for point in points for name in variables)])
    reach = next((reach for reach in _REACHES if furthest <= _FILLED_SHARE * reach), _REACHES[0])
    return dict.fromkeys(variables, (-reach, reach))
