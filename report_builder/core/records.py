"""The base of every value that is cached or passed between processes."""

from pydantic import BaseModel, ConfigDict


class Record(BaseModel):
    """A frozen, typed value that round-trips through JSON."""

    model_config = ConfigDict(frozen=True, defer_build=True, ser_json_inf_nan="constants")


State = dict[str, float]
Interval = tuple[float, float]
Region = dict[str, Interval]
