import pytest
from pydantic import ValidationError

from tests.support.wells import site_with
from windtally.config.well import Water, Well
from windtally.text.wording import word
from windtally.wells.assessment import study_well
from windtally.wells.salt_tolerance import salt_class
from windtally.wells.water_quality import assess_water


@pytest.mark.parametrize(
    ("crop", "tolerance"),
    [
        ("Cotton", "high"),
        ("sugarbeet", "high"),
        ("Tomatoes", "medium"),
        ("green_onion", "medium"),
        ("sweet_maize", "medium"),
        ("Chillies", "medium"),
        ("Onions (dry)", "medium"),
        ("green_bean", "low"),
        ("strawberries", "low"),
        ("sweet potato", None),
        ("pigeon pea", None),
    ],
)
def test_crops_are_found_by_their_usual_names(crop, tolerance):
    assert getattr(salt_class(crop), "tolerance", None) == tolerance


@pytest.mark.parametrize(
    ("water", "overall", "verdicts"),
    [
        ({"conductivity_us_cm": 400}, "good", ["tolerates"] * 4),
        ({"conductivity_us_cm": 1000}, "moderate", ["at_risk", "tolerates", "tolerates", None]),
        ({"dissolved_solids_mg_l": 640}, "moderate", ["at_risk", "tolerates", "tolerates", None]),
        ({"conductivity_us_cm": 4000}, "poor", ["unsuitable", "at_risk", "at_risk", "at_risk"]),
        ({"conductivity_us_cm": 400, "boron_mg_l": 3}, "poor", ["at_risk"] * 4),
        ({"conductivity_us_cm": 400, "sar": 20}, "moderate", ["at_risk"] * 4),
        ({"boron_mg_l": 0.1}, None, [None] * 4),
    ],
)
def test_worst_measure_decides_and_crops_follow_their_tolerance(water, overall, verdicts):
    quality = assess_water(Water(**water), ["bean", "maize", "cotton", "tobacco"])
    assert (quality.overall, [crop.verdict for crop in quality.crops]) == (overall, verdicts)


def test_planned_crops_are_judged_once_each():
    plots = [{"crop": crop, "sow": "1 May", "area_ha": 0.1} for crop in ("onion", "bean", "onion")]
    water = {"conductivity_us_cm": 700, "sodium_mg_l": 229.9, "calcium_mg_l": 100.2, "magnesium_mg_l": 36.45}
    site = site_with({"water": water}, irrigation={"eto_mm_day": [5] * 12, "plots": plots})
    quality = study_well(site, ()).findings.quality
    assert [(crop.crop, crop.verdict) for crop in quality.crops] == [
        ("onion", "tolerates"),
        ("bean", "at_risk"),
    ]
    assert quality.sar == pytest.approx(5.0, rel=1e-3)


def test_measures_that_contradict_each_other_are_remarked():
    quality = assess_water(Water(conductivity_us_cm=90, dissolved_solids_mg_l=600))
    assert "Check their units" in word(quality.notes[1])


@pytest.mark.parametrize(
    ("well", "cure"),
    [
        ({"water": {"conductivity_us_cm": 1.2}}, "write 1200"),
        ({"water": {"sodium_mg_l": 50}}, "all three"),
        ({"water": {"sodium_mg_l": 50, "sar": 3}}, "not both"),
        ({"water": {"sodium_mg_l": 50, "calcium_mg_l": 0, "magnesium_mg_l": 0}}, "cannot both be 0"),
        ({"intake_depth_m": 9, "bottom_depth_m": 8}, "lies below"),
        ({"rest_depth_m": 9, "bottom_depth_m": 8}, "never pump"),
    ],
)
def test_impossible_wells_are_refused_with_the_cure(well, cure):
    with pytest.raises(ValidationError, match=cure):
        Well.model_validate(well)
