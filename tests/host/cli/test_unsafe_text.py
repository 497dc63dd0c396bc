"""Control characters and undecodable names, followed from users' files to every kind of output."""

import os
import re
import sys

import pytest
from rich.text import Text

from tests.support.sites import write_site
from windtally.cli.encoding import safe_output
from windtally.cli.output import console
from windtally.printable import printable

ATTACK = "\x1b]0;title\x07\x1b[2J\x9b\x08\r\u202e\u2066"
LATIN_1 = b"Pe\xf1a".decode(errors="surrogateescape")
UNSAFE = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such names")


def test_ordinary_text_in_any_script_is_left_alone():
    text = "Puits n° 5\t井 ළිඳ بئر\u200f می\u200cشود\n3\xa0m³"
    assert printable(text) == text


def test_each_control_character_leaves_a_mark():
    assert printable("a\0b\x1b[1mc\rd\r\ne\u202ef") == "a�b�[1mc�d\ne�f"


@pytest.mark.parametrize("kind", [str, Text])
def test_the_console_keeps_its_own_colours_and_no_escape_of_the_text(capsys, monkeypatch, kind):
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")
    with safe_output():
        console().print(kind("a\x1b[2Jb"), style="bold")
    assert capsys.readouterr().out == "\x1b[1ma�[2Jb\x1b[0m\n"


def test_an_error_that_quotes_a_file_quotes_no_control_character(cli, tmp_path):
    (tmp_path / "site.toml").write_text("name \x1b[2J")
    assert "cannot read `name �[2J`" in cli("plan", tmp_path).err


@linux_only
def test_a_fleet_with_unsafe_names_is_safe_in_every_output(cli, tmp_path):
    root = tmp_path / LATIN_1
    site = write_site(cli, root / f"{LATIN_1}{ATTACK}", days=15, start="2025-06-01", make=r"\u001b[2J\u0000")
    (root / f"broken {LATIN_1}").mkdir()
    (root / f"broken {LATIN_1}" / "site.toml").write_text(ATTACK, encoding="utf-8")
    for _ in range(2):
        assert cli("visit", site, "--event", "repair", "--date", "2025-06-02", "--note", ATTACK).code == 0
    assert len((site / "visits.csv").read_bytes().splitlines()) == 2, "the same visit is stored once"

    done = cli("fleet", root)
    files = [
        (root / name).read_bytes().decode().replace("\r\n", "\n") for name in ("fleet.html", "fleet.csv")
    ]
    for shown in (done.out + done.err, *files):
        assert "broken Peña" in shown
        assert not UNSAFE.search(shown)
    assert not UNSAFE.search((site / "visits.csv").read_text("utf-8"))
    assert cli("fleet", root, "--json", "--no-report").json["unreadable"][0]["folder"] == "broken Peña"


def test_a_folder_that_cannot_be_listed_is_reported_by_fleet(cli, tmp_path, monkeypatch):
    def scandir(path, real=os.scandir):
        if str(path).endswith("locked"):
            raise PermissionError(13, "Permission denied", path)
        return real(path)

    (tmp_path / "locked").mkdir()
    monkeypatch.setattr(os, "scandir", scandir)
    assert cli("fleet", tmp_path, "--json", "--no-report").json["unreadable"][0]["folder"] == "locked"
