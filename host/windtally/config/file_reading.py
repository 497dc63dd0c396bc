"""How to read a data file that `site.toml` names. Each key stands for a reading option of the commands."""

from typing import Annotated, Literal

from pydantic import Field

from windtally.config.fields import Positive, Section


class FileReading(Section):
    """What a file does not say of itself. Add a key when a message asks for it."""

    wind_height_m: Annotated[float, Field(ge=0.5, le=100)] | None = Field(
        None, description="The height of its anemometer; by default the file's own, else 2 m for weather."
    )
    wind_unit: str | None = Field(None, description='The unit of its wind, such as "km/h" or "km/day".')
    wind_column: str | None = Field(None, description="The heading of its wind, if it has several.")
    date_order: Literal["dmy", "mdy", "ymd"] | None = Field(
        None, description="The order of day, month and year, if its dates leave that open."
    )
    decimal: Literal["point", "comma"] | None = Field(
        None, description="Its decimal mark, if its numbers leave that open."
    )
    sheet: str | None = Field(None, description="The sheet to read, in a workbook with several.")
    map: tuple[str, ...] | None = Field(
        None, description='What its columns hold, as ["rain_mm=Ch3", "ignore=solar_noon"].'
    )
    timezone: str | None = Field(None, description="The zone of its times.")
    stamp: Literal["start", "end"] | None = Field(None, description="Which end of its interval a time marks.")
    interval_min: Positive | None = Field(None, description="The minutes that each row covers.")
    counts: Literal["interval", "total"] | None = Field(
        None, description="Whether its rain and sun are of each interval, or running totals."
    )
    gaps: Literal["missing", "held"] | None = Field(
        None, description="Whether a gap between its rows has no data, or holds the last value."
    )
