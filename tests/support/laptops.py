"""Copies of one site on several laptops, and doing what a message advises."""

import re
import shlex
import shutil

import pytest

from tests.support.data_files import make_site
from windtally.archive.series import load_series
from windtally.text.wording import words


def laptops(root, count=2, extra=""):
    return [make_site(root / f"laptop {number}", extra) for number in range(count)]


def warnings_at(site):
    return words(load_series(site).warnings)


def follow(cli, message, containing=""):
    """Run the first command that a message advises with these words in it."""
    command = next(each for each in re.findall(r"`windtally (.*?)`", message) if containing in each)
    done = cli(*shlex.split(command.replace("\\", "/")))
    assert done.code == 0, done.err
    return done


def sync_archive(site, other):
    """Give `site` the archive files of `other`, as a sync tool does."""
    if (other / "archive").exists():
        shutil.copytree(other / "archive", site / "archive", dirs_exist_ok=True)


def first_quick(cases):
    """Leave all but the first case of a test to the long run."""
    first, *others = cases
    rows = (case if isinstance(case, tuple) else (case,) for case in others)
    return [first, *(pytest.param(*row, marks=pytest.mark.long) for row in rows)]
