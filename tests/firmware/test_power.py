from tests.benchmarks import power


def test_a_wake_is_one_boot_and_one_write_and_the_typical_budget_is_within_its_aim():
    counted = power.count_a_week("S-35770", {})
    assert (counted["wakes"], counted["level_ms"]) == (7 * 144, 0)
    assert counted["programs"] == counted["wakes"] + counted["erases"]
    assert counted["erases"] <= 8
    mean_ua = sum(power.loads_ua("S-35770", {}, counted, power.TYPICAL).values())
    assert mean_ua <= 33
    assert power.years(mean_ua, power.TYPICAL) >= 7
