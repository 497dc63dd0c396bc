"""Classifying a water analysis (SWD 81-4 table 2.3), and judging which crops tolerate that water."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from windtally.config.well import Water
from windtally.facts import Fact
from windtally.wells.salt_tolerance import Tolerance, salt_class
from windtally_core import water_quality

Verdict = Literal["tolerates", "at_risk", "unsuitable"]

# The usual ratio of dissolved solids to conductivity, and the extremes beyond which one of them is wrong.
_SOLIDS_MG_L_PER_US_CM = 0.64
_POSSIBLE_SOLIDS_RATIO = (0.3, 1.3)
# Roots take the water and leave the salt: with ordinary leaching the soil is this much saltier (FAO 29).
_SOIL_OVER_WATER = 1.5
# Yield starts to fall at about this share of the salinity that halves it: 1.7 of 5.9 dS/m for maize, and
# 1.0 of 3.6 for beans (FAO 29).
_HARMLESS_SHARE = 0.3

# Table 2.3 leaves sodium out. A high hazard lowers the overall class here, because sodium seals the soil.
_AS_QUALITY = {"high": "moderate", "very high": "poor"}


@dataclass(frozen=True)
class CropTolerance:
    """The verdict on a crop: "at_risk" may lose yield, "unsuitable" loses half or more, None is unknown."""

    crop: str
    salt_tolerance: Tolerance | None
    verdict: Verdict | None
    reason: Fact


@dataclass(frozen=True)
class WaterQuality:
    """A classified analysis. `overall` is the worst class by conductivity, solids, boron and sodium."""

    overall: str | None
    conductivity_us_cm: float | None
    conductivity_class: str | None
    dissolved_solids_mg_l: float | None
    dissolved_solids_class: str | None
    boron_mg_l: float | None
    boron_class: str | None
    sar: float | None
    sodium_class: str | None
    crops: tuple[CropTolerance, ...]
    notes: tuple[Fact, ...]


def assess_water(water: Water, crops: Sequence[str] = ()) -> WaterQuality:
    by_conductivity = _class(water.conductivity_us_cm, water_quality.CONDUCTIVITY_LIMITS_US_CM)
    by_solids = _class(water.dissolved_solids_mg_l, water_quality.DISSOLVED_SOLIDS_LIMITS_MG_L)
    by_boron = _class(water.boron_mg_l, water_quality.BORON_LIMITS_MG_L)

    salinity_us_cm = water.conductivity_us_cm
    if salinity_us_cm is None and water.dissolved_solids_mg_l is not None:
        salinity_us_cm = water.dissolved_solids_mg_l / _SOLIDS_MG_L_PER_US_CM
    sar = water.sar
    if water.sodium_mg_l is not None:
        sar = water_quality.sodium_adsorption_ratio(
            water.sodium_mg_l, water.calcium_mg_l or 0, water.magnesium_mg_l or 0
        )
    sodium = (
        None if sar is None or salinity_us_cm is None else water_quality.sodium_class(sar, salinity_us_cm)
    )

    classes = [by_conductivity, by_solids, by_boron, _AS_QUALITY.get(sodium or "")]
    overall = max(filter(None, classes), key=water_quality.QUALITY_CLASSES.index, default=None)
    if overall == "good" and salinity_us_cm is None:
        overall = None  # little boron says nothing of the salt
    return WaterQuality(
        overall=overall,
        conductivity_us_cm=water.conductivity_us_cm,
        conductivity_class=by_conductivity,
        dissolved_solids_mg_l=water.dissolved_solids_mg_l,
        dissolved_solids_class=by_solids,
        boron_mg_l=water.boron_mg_l,
        boron_class=by_boron,
        sar=sar,
        sodium_class=sodium,
        crops=tuple(_judge(crop, salinity_us_cm, by_boron, sodium) for crop in dict.fromkeys(crops)),
        notes=_notes(water, overall, by_boron, sodium),
    )


def _class(value: float | None, limits: tuple[float, float]) -> str | None:
    return None if value is None else water_quality.quality_class(value, limits)


def _judge(crop: str, salinity_us_cm: float | None, boron: str | None, sodium: str | None) -> CropTolerance:
    found = salt_class(crop)
    tolerance = found.tolerance if found else None
    verdict: Verdict | None
    if salinity_us_cm is None:
        verdict, reason = None, Fact("salinity_unknown")
    elif salinity_us_cm <= water_quality.CONDUCTIVITY_LIMITS_US_CM[0]:
        verdict, reason = "tolerates", Fact("salt_suits_all_crops")
    elif found is None and salinity_us_cm > water_quality.CONDUCTIVITY_LIMITS_US_CM[1]:
        verdict, reason = "at_risk", Fact("salt_harms_most_crops")
    elif found is None:
        verdict, reason = None, Fact("salt_tolerance_unknown")
    else:
        verdict, reason = _by_salt(salinity_us_cm, found.soil_ds_m)
    if verdict in ("tolerates", None) and boron == "poor":
        verdict, reason = "at_risk", Fact("boron_harms_most_crops")
    elif verdict in ("tolerates", None) and sodium in ("high", "very high"):
        verdict, reason = "at_risk", Fact("sodium_damages_most_soils")
    return CropTolerance(crop, tolerance, verdict, reason)


def _by_salt(salinity_us_cm: float, soil_ds_m: tuple[float, float]) -> tuple[Verdict, Fact]:
    """Judge a crop by its class, since the annex gives no figures for single crops.

    "tolerates" holds even for the class's most sensitive crop, and "unsuitable" even for its most tolerant.
    """
    safe_us_cm = 1000 * soil_ds_m[0] * _HARMLESS_SHARE / _SOIL_OVER_WATER
    ruinous_us_cm = 1000 * soil_ds_m[1] / _SOIL_OVER_WATER
    if salinity_us_cm <= round(safe_us_cm):
        return "tolerates", Fact("salt_safe_for_crop", limit_us_cm=safe_us_cm)
    if salinity_us_cm < ruinous_us_cm:
        return "at_risk", Fact("salt_may_reduce_yield", limit_us_cm=safe_us_cm)
    return "unsuitable", Fact("salt_halves_yield", limit_us_cm=round(ruinous_us_cm, -2))


def _notes(water: Water, overall: str | None, boron: str | None, sodium: str | None) -> tuple[Fact, ...]:
    notes = [Fact("water_quality_class", overall=overall)] if overall else []
    if water.conductivity_us_cm is None and water.dissolved_solids_mg_l is None:
        notes.append(Fact("conductivity_missing"))
    elif water.conductivity_us_cm is None:
        notes.append(Fact("conductivity_estimated"))
    elif water.dissolved_solids_mg_l is not None:
        lowest, highest = _POSSIBLE_SOLIDS_RATIO
        if not lowest <= water.dissolved_solids_mg_l / water.conductivity_us_cm <= highest:
            notes.append(Fact("conductivity_and_solids_disagree"))
    if boron == "moderate":
        notes.append(Fact("boron_injures_sensitive_crops"))
    if sodium not in (None, "low"):
        notes.append(Fact("sodium_hazard", hazard=sodium))
    return tuple(notes)
