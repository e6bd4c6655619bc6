"""The base of every value that is cached or passed between processes."""

from pydantic import BaseModel, ConfigDict


class Record(BaseModel):
    """A frozen, typed value that round-trips through JSON."""

    # Building every validator at import would slow each start; most commands use few of them.
    model_config = ConfigDict(frozen=True, defer_build=True, ser_json_inf_nan="constants")


# A value for each variable.
State = dict[str, float]
Interval = tuple[float, float]
# An interval for each variable that is bounded.
Region = dict[str, Interval]
