import pytest

from tests.support.sites import PLAN, WINDPUMP
from windtally.config.operation import Operation, minutes_of_day


@pytest.mark.parametrize(
    ("typed", "tidy", "minutes"),
    [
        ("19:00-06:00", "19:00-06:00", (1140, 360)),
        ("19-6", "19:00-06:00", (1140, 360)),
        (" 7.30 to 17h45 ", "07:30-17:45", (450, 1065)),
        ("22:00 \N{EN DASH} 24:00", "22:00-00:00", (1320, 0)),
    ],
)
def test_hours_are_read_as_people_write_them(typed, tidy, minutes):
    assert Operation(stopped_hours=typed).stopped_hours == tidy
    assert minutes_of_day(tidy) == minutes


@pytest.mark.parametrize("typed", [["Sunday", "sat"], "Sat., SUN", ["sa", "su", "sun"]])
def test_days_are_read_in_any_form_and_put_in_order(typed):
    assert Operation(stopped_days=typed).stopped_days == ("sat", "sun")


def planned(cli, folder, operation):
    (folder / "site.toml").write_text(f"{WINDPUMP}{PLAN}[operation]\n{operation}\n")
    return cli("plan", folder, "--json", "--no-report")


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ('stopped_hours = "7pm-6am"', '24-hour clock, as "19:00-06:00"'),
        ('stopped_hours = "19:00-25:00"', "24-hour clock"),
        ('stopped_hours = "0:00-24:00"', "two different times"),
        ('stopped_hours = ["19:00", "06:00"]', '"19:00-06:00"'),
        ("stopped_hours = 19:00:00", '"19:00-06:00"'),
        ('stopped_days = ["s"]', '"s" is not a day of the week'),
        ("stopped_days = [6, 7]", '"6" is not a day of the week'),
        ("stopped_days = 7", '["sat", "sun"]'),
        ('stopped_days = "mon tue wed thu fri sat sun"', "`furled` visit"),
        ('when_tank_full = "valve"', "by_hand"),
    ],
)
def test_a_habit_that_cannot_be_read_is_refused_with_its_key_and_an_example(cli, tmp_path, line, said):
    refused = planned(cli, tmp_path, line)
    assert refused.code == 2
    assert f"[operation] {line.split()[0]}" in refused.err
    assert said in " ".join(refused.err.split())


def test_declared_habits_are_listed_among_the_assumptions(cli, tmp_path):
    def listed(operation):
        assumptions = planned(cli, tmp_path, operation).json["assumptions"]
        return [each["value"] for each in assumptions if each["name"] == "Stopped on purpose"]

    assert listed("") == []
    [said] = listed('when_tank_full = "float"\nstopped_hours = "19-6"\nstopped_days = "sun"')
    assert said.startswith("by a float at a full tank, 19:00-06:00 each day and on Sundays")
