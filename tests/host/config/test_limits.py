import os

import pytest

from tests.support.data_files import SITE_TOML, write
from windtally.config.loading import load_site
from windtally.errors import UserError

LEAST = "[windpump]\nrotor_diameter_m = 3\nhead_m = 7\n"
BEYOND = {
    "brackets": ("a = " + "[" * 2000 + "]" * 2000, "line 1: more than 10 brackets"),
    "inline tables": ("a = " + "{a = " * 2000, "line 1: more than 10 brackets"),
    "brackets after odd quotes": ('a = ["""\\"""" , """x"""", ' + "[" * 2000, "more than 10 brackets"),
    "digits": ("\naltitude_m = " + "9" * 2000, "line 2: a number or a key is over 100"),
    "hex digits": ("altitude_m = 0x" + "f" * 5000, "a number or a key is over 100"),
    "dotted key": ("a" + ".a" * 20_000 + " = 1", "more than 10 parts"),
    "quoted dotted key": ('"a" . ' * 10_000 + "a = 1", "more than 10 parts"),
    "table header": ("[" + "a." * 20_000 + "a]", "more than 10 parts"),
    "text": ('[economics]\ninterest = "' + "1" * 50_000 + '"', "a text is over 1,000"),
    "unclosed text": ('name = "' + '\\"' * 40_000, "a text is over 1,000"),
    "file": ("# a\n" * 30_000, "the limit is 100,000"),
    "exponent": ("[plan]\npromised_m3_year = 1e999999", "must be an ordinary number"),
    "number in a list": (f"[plan]\ndemand_m3_day = {[1e300] * 12}", "too large to be real"),
    "number in quotes": ('[plan]\npromised_m3_year = "1e300"', "too large to be real"),
    # Within the limits, but slow for a careless search.
    "unknown keys": ("".join(f"k{number} = 1\n" for number in range(3000)), "there is no key 'k0'"),
    "spaces": (" " * 90_000 + "\nk = 1", "line 2: there is no key 'k'"),
    "curly quotes": ("name = " + "„" * 50_000, "line 1: cannot read"),
    "zone": ('timezone = "' + "a/" * 400 + 'a"', "there is no time zone"),
}


@pytest.mark.parametrize(("text", "message"), BEYOND.values(), ids=BEYOND)
def test_a_monstrous_file_is_refused_with_its_cause(tmp_path, text, message):
    write(tmp_path, f"{text}\n{LEAST}", "site.toml")
    with pytest.raises(UserError, match=message):
        load_site(tmp_path)


def test_comments_and_texts_may_hold_what_a_value_may_not(tmp_path):
    name = "[{a." * 250
    write(tmp_path, f"# {name * 5}{'9' * 200}\nname = '{name}'\n{LEAST}", "site.toml")
    assert load_site(tmp_path).name == name


def test_empty_curly_quotes_are_an_empty_text(tmp_path):
    write(tmp_path, f"name = “”\n{LEAST}", "site.toml")
    assert load_site(tmp_path).name == ""


def test_a_file_of_zero_bytes_is_named_and_can_be_started_again(cli, tmp_path):
    path = write(tmp_path, "\0" * 500, "site.toml")
    (tmp_path / "archive").mkdir()
    with pytest.raises(UserError, match=r"only zero \(NUL\) bytes.*delete it, run `windtally init`"):
        load_site(tmp_path)
    path.unlink()
    assert cli("init", tmp_path).code == 0


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_zero_bytes_in_part_of_a_file_are_named_with_their_line(tmp_path, encoding):
    write(tmp_path, SITE_TOML.replace("hub_height_m = 10.0\n", "\0" * 20), "site.toml", encoding)
    with pytest.raises(UserError, match=r"line 6: part of the file has turned into zero \(NUL\) bytes"):
        load_site(tmp_path)


@pytest.mark.skipif(os.name == "nt", reason="Windows keeps no pipes in folders")
def test_a_pipe_is_not_waited_for(tmp_path):
    os.mkfifo(tmp_path / "site.toml")
    with pytest.raises(UserError, match="a device or a pipe"):
        load_site(tmp_path)
