"""How the time of correcting imports and of merging visits grows with their number, within one process."""

import tempfile
import time
from datetime import date, timedelta
from pathlib import Path

from tests.support.data_files import make_site, stamped, write
from windtally.config.loading import load_site
from windtally.readers.read_options import NO_OPTIONS, ReadOptions
from windtally.workflows.import_ import import_files
from windtally.workflows.merge import merge

FIRST_DAY = date(2000, 1, 1)


def seconds(function, *arguments):
    """Processor time, so that neither a busy machine nor its disk sways a ratio."""
    start = time.process_time()
    function(*arguments)
    return time.process_time() - start


def importing(root, days):
    site, files = make_site(root / f"imports{days}"), []
    for day in range(days):
        rows = [f"{(day + at) * 7 % 90 / 10},{(day + at) * 37 % 300}" for at in range(144)]
        text = stamped("time,wind_m_s,strokes", rows, str(FIRST_DAY + timedelta(day)))
        files.append(write(root, text, f"{day}.csv"))
    return [
        seconds(import_files, site, files, options, load_site(site))
        for options in (NO_OPTIONS, ReadOptions(timezone="UTC"))
    ]


def merging(root, count):
    sites = [make_site(root / f"{side}{count}") for side in "ab"]
    for side, site in enumerate(sites):
        rows = [f"{FIRST_DAY + timedelta(2 * at + side)},repair,{at}\n" for at in range(count)]
        write(site, "".join(["date,event,cost\n", *rows]), "visits.csv")
    return seconds(merge, *sites)


def main():
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch)
        importing(root, 2)  # loads the libraries
        (_, few), (first, again) = importing(root, 50), importing(root, 200)
        print(f"200 daily files: {first:.1f} s at first, and {again:.1f} s again with another zone.")
        print(f"The correction takes {again / first:.1f} times the first import.")
        print(f"Four times the files take {again / few:.1f} times as long.")
        few, many = merging(root, 1000), merging(root, 4000)
        print(
            f"Merging 4,000 visits: {many:.1f} s. Four times the visits take {many / few:.1f} times as long."
        )


if __name__ == "__main__":
    main()
