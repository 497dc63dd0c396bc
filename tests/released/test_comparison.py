"""The comparison with a release passes what is added, and fails what would break a user."""

from typing import Annotated, Literal

import pytest
import typer
from pydantic import create_model

from tests.released import entries, frozen

RESULT = {"m3": 1, "notes": ["a"], "rows": [{"h": 1.5}], "options": {"diesel": {"cost": 2}}}


@pytest.mark.parametrize(
    ("result", "broken"),
    [
        (RESULT | {"new": {"key": 1}}, []),
        (RESULT | {"m3": 1.5, "options": {"solar": {"cost": 3}}}, []),
        (RESULT | {"m3": None, "notes": []}, []),
        (RESULT | {"m3": True}, ["changed: run.m3 is now boolean"]),
        (RESULT | {"rows": [{"h": 1}, {"h": "1"}]}, ["changed: run.rows[].h is now string"]),
        (RESULT | {"rows": [{"h": 1}, {}]}, ["gone: run.rows[].h"]),
        (RESULT | {"rows": None}, ["gone: run.rows[].h"]),
        (RESULT | {"options": {"diesel": {"price": 2}}}, ["gone: run.options.*.cost"]),
    ],
)
def test_json_may_gain_keys_but_not_lose_or_retype_them(result, broken):
    released, present = (entries.json_keys([("run", each)]) for each in (RESULT, result))
    assert frozen.json_breaks(released, present) == broken


@pytest.mark.parametrize(
    ("function", "passes"),
    [
        (lambda site, *, day=None, new=1: None, True),
        (lambda site=".", day=None: None, True),
        (lambda site: None, False),
        (lambda folder, *, day=None: None, False),
        (lambda day=None, site=".": None, False),
        (lambda site, /, *, day=None: None, False),
        (lambda site, *, day=1: None, False),
        (lambda site, *, day=None, new: None, False),
    ],
)
def test_a_call_that_bound_must_still_bind(function, passes):
    released, present = (
        set(entries.signature(each, "f")) for each in (lambda site, *, day=None: 0, function)
    )
    assert (not frozen.breaks(released, present)) == passes


def test_a_command_may_gain_only_what_is_optional():
    def described(command):
        app = typer.Typer(add_completion=False)
        app.command()(command)
        return set(entries.command_line(typer.main.get_command(app), "run"))

    def released(site: str, unit: Literal["m", "ft"] = "m"): ...
    def wider(site: str, unit: Literal["m", "ft", "cm"] = "m", new: bool = False): ...
    def narrower(site: str, new: Annotated[int, typer.Option()], unit: Literal["m", "cm"] = "m"): ...

    assert frozen.breaks(described(released), described(wider)) == []
    assert frozen.breaks(described(released), described(narrower)) == [
        "gone: run --unit accepts ft",
        "new: run requires --new",
    ]


def test_only_a_new_table_of_settings_may_require_a_new_key():
    def described(**keys):
        return set(entries.settings(create_model("Site", **keys)))

    released, tank = described(name=(str, "")), create_model("Tank", m3=(float, ...))
    assert frozen.breaks(released, described(name=(str, ""), tank=(tank | None, None))) == []
    assert frozen.breaks(released, described(name=(str, ""), tank=(tank, ...))) == ["new: site requires tank"]
    assert frozen.breaks(released, described()) == ["gone: site.name", "gone: site.name is optional"]


def test_extending_a_list_removes_nothing(tmp_path, monkeypatch):
    monkeypatch.setattr(frozen, "LISTS", tmp_path)
    (tmp_path / "names.txt").write_text("b\nc\n")
    frozen.extend("names", {"a", "c"})
    assert (tmp_path / "names.txt").read_text() == "a\nb\nc\n"
