"""`site.toml` loads or is refused, and the repairs never change what valid TOML means."""

import re
import tomllib
from importlib import resources

from tests.fuzz.scratch import scratch_file
from windtally.config.limits import DEEPEST, check_parts
from windtally.config.loading import load_site, repaired
from windtally.errors import UserError

LEAST = "[windpump]\nrotor_diameter_m = 3\nhead_m = 7\n"
TYPED = (
    'name = “North well”\ntimezone = "asia/colombo"\n```toml\n{}[economics]\ninterest\xa0= 12,5 %\n```',
    'name = """a\\"""b""""\n{}[plan]\nworking_efficiency = 80% # \'5%\ndemand_m3_day = 0x10',
    "name = '''it's'''\n{}[operation]\nstopped_hours = '19:00-06:00'\nstopped_days = ['sat', \"Sun\"]",
    "{}[demand]\nlivestock = {{ cattle = 40, 'goats' = 1e1 }}\n[well]\ndiameter_m = 2\n[[irrigation.plots]]",
)


def seeds():
    yield from (text.format(LEAST).encode() for text in TYPED)
    for example in (resources.files("windtally") / "examples").iterdir():
        yield re.sub(rb"\s*#.*", b"", example.read_bytes())


def check(data):
    path = scratch_file("site.toml", data)
    try:
        load_site(path.parent)
    except UserError as error:
        refusal = str(error)
    else:
        refusal = str(path)
    assert refusal.startswith(str(path))

    text = data.decode(errors="replace").replace("\r", "")
    try:
        check_parts(path, text)
        meant = tomllib.loads(text)
    except (UserError, tomllib.TOMLDecodeError):
        return
    assert repaired(text) == text
    assert _depth(meant) <= DEEPEST * (DEEPEST + 3)


def _depth(value):
    if not isinstance(value, dict | list):
        return 0
    return 1 + max(map(_depth, value.values() if isinstance(value, dict) else value), default=0)
