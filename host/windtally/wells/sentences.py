"""The well's results in words, the same in the terminal and on the page."""

from windtally.wells.alternatives import TOLERATED_LOSS
from windtally.wells.assessment import WellAssessment
from windtally.wells.judgement import JudgedTest
from windtally.wells.limit import WellRun
from windtally.wells.recharge import Recharge
from windtally.wells.sensor import SensorRecoveries
from windtally.wells.water_quality import WaterQuality
from windtally.wording import MONTH_NAMES, counted, day, number, percent

METHODS = {"curve": "recovery curve", "optimum_yield": "optimum yield", "geometry": "geometry method"}
CROP_VERDICTS = {
    "tolerates": "tolerates it",
    "at_risk": "at risk",
    "unsuitable": "unsuitable",
    None: "not known",
}
_BASES = {
    "level_sensor": "the level sensor",
    "tests": "the recharge tests",
    "stated": "the specific capacity in site.toml",
    "hand_tests": "tests without a recovery curve",
    "assumed": "the assumed recharge, which no test has checked",
}
_VERDICTS = {
    "enough": "The well gives what the design assumed",
    "short": "The well gives less than the design assumed",
    "unclear": "This test cannot tell whether the well gives what the design assumed",
}


def recharge_rows(test: Recharge) -> list[tuple[str, str, str]]:
    """A name, a figure and a remark for each result that the test gave."""
    recovered = f", {percent(test.recovered_share)} recovered" if test.recovered_share else ""
    rise = f"{number(test.rise_m, 2)} m in {_duration(test.recovery_minutes)}{recovered}"
    pumped = f"after pumping for {_duration(test.pumping_minutes)}"
    capacity = _interval(test.specific_capacity_low_m2_h, test.specific_capacity_high_m2_h)
    rest = _interval(test.rest_depth_low_m, test.rest_depth_high_m, 2)
    steady = _interval(test.yield_low_m3_h, test.yield_high_m3_h)
    rows = [
        (f"Yield at {number(test.yield_drawdown_m, 2)} m drawdown", test.yield_m3_h, None, "m³/h", steady),
        ("Specific capacity", test.specific_capacity_m2_h, None, "m³/h per m", capacity),
        ("Rest level below the rim", test.rest_depth_m, 2, "m", rest),
        ("Rest level, as a height", test.rest_height_m, 2, "m", ""),
        ("Optimum yield", test.optimum_yield_m3_h, None, "m³/h", pumped),
        ("Geometry method", test.geometry_m3_h, None, "m³/h", f"pessimistic; {rise}"),
    ]
    return [
        (name, f"{number(value, decimals)} {unit}", remark)
        for name, value, decimals, unit, remark in rows
        if value is not None
    ]


def verdict_sentence(judged: JudgedTest, assumed_m3_h: float | None) -> str | None:
    if judged.verdict is None:
        return None
    return (
        f"{_VERDICTS[judged.verdict]}: {number(judged.yield_m3_h)} m³/h by the {METHODS[judged.method]}, "
        f"against {number(assumed_m3_h)}."
    )


def well_sentences(assessment: WellAssessment) -> list[str]:
    """The findings on the amount of water, the most telling first."""
    sentences = _run_sentences(assessment.run) if assessment.run else []
    if assessment.tests:
        latest = assessment.tests[-1]
        found = verdict_sentence(latest, assessment.assumed_recharge_m3_h) or (
            f"{number(latest.yield_m3_h)} m³/h by the {METHODS[latest.method]}. Give assumed_recharge_m3_h "
            "under [well] to hold it against the design."
        )
        sentences.append(f"Test of {day(latest.test.date)}. {found}")
    if assessment.sensor and assessment.sensor.months:
        sentences.append(_sensor_sentence(assessment.sensor))
        if assessment.run and assessment.assumed_recharge_m3_h:
            poorest = min(assessment.run.months, key=lambda month: month.steady_yield_m3_h)
            sentences.append(
                f"By that, the steady yield is least in {MONTH_NAMES[poorest.month - 1]}: "
                f"{number(poorest.steady_yield_m3_h)} m³/h, against the "
                f"{number(assessment.assumed_recharge_m3_h)} that the design assumed."
            )
    return sentences


def quality_rows(quality: WaterQuality) -> list[tuple[str, str, str]]:
    rows = (
        ("Conductivity", quality.conductivity_us_cm, " µS/cm", quality.conductivity_class),
        ("Dissolved solids", quality.dissolved_solids_mg_l, " mg/l", quality.dissolved_solids_class),
        ("Boron", quality.boron_mg_l, " mg/l", quality.boron_class),
        ("SAR", quality.sar, "", quality.sodium_class and f"{quality.sodium_class} sodium hazard"),
    )
    return [
        (name, f"{round(value, 2):,g}{unit}", grade or "not known")
        for name, value, unit, grade in rows
        if value is not None
    ]


def _run_sentences(run: WellRun) -> list[str]:
    basis = f"going by {_BASES[run.basis]}"
    if not run.dry_hours:
        sentences = [f"The wind limits the water: the well never runs dry, {basis}."]
    else:
        season = run.lost_share_in_season
        in_season = (
            ""
            if season is None or percent(season) == percent(run.lost_share)
            else (f" ({percent(season)} in the months with demand)")
        )
        sentences = [
            f"The {run.limited_by} limits the water, {basis}. The well is pumped dry for "
            f"{number(run.dry_hours, 0)} of {number(run.hours, 0)} hours, which costs "
            f"{percent(run.lost_share)} of what the windpump could lift{in_season}."
        ]
    if run.lost_m3_year:
        sentences.append(
            f"That is {number(run.lost_m3_year, 0)} m³ a year, of which "
            f"{number(run.useful_lost_m3_year, 0)} m³ would have been of use."
        )
    if pump := run.largest_pump:
        sentences.append(
            f"The largest windpump that loses no more than {percent(TOLERATED_LOSS)} here has "
            f"{number(pump.scale, 2)} times this one's flow: a rotor of "
            f"{number(pump.rotor_diameter_m, 1)} m with a pump to match, lifting "
            f"{number(pump.mean_m3_day, 0)} m³ a day in season."
        )
    elif dry := [MONTH_NAMES[month.month - 1] for month in run.months if not month.steady_yield_m3_h]:
        sentences.append(f"No pump is small enough: the water rests below the intake in {', '.join(dry)}.")
    sentences += [
        f"Deepening by {step.deeper_m:g} m would add about {number(step.gain_m3_year, 0)} m³ a year, "
        f"{number(step.useful_gain_m3_year, 0)} m³ of it useful."
        for step in run.deepening
    ]
    return sentences


def _sensor_sentence(sensor: SensorRecoveries) -> str:
    ranked = sorted(sensor.months, key=lambda month: month.specific_capacity_m2_h)
    least, most = (
        f"{number(month.specific_capacity_m2_h)} in {MONTH_NAMES[month.middle.month - 1]} {month.middle.year}"
        for month in (ranked[0], ranked[-1])
    )
    span = least if len(ranked) == 1 else f"from {least} to {most}"
    lulls = counted(sensor.recoveries, "lull")
    return f"The level sensor saw {lulls} after pumping. Inflow in m³/h per metre of drawdown: {span}."


def _interval(low: float | None, high: float | None, decimals: int | None = None) -> str:
    return f"95 % interval {number(low, decimals)} to {number(high, decimals)}"


def _duration(minutes: float | None) -> str:
    return f"{minutes / 60:.3g} h" if minutes and minutes >= 120 else f"{minutes or 0:.3g} min"
