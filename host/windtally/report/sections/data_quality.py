"""How much of the record could be used, and why the rest could not."""

from windtally.report.page import Part, fill
from windtally.verification.result import Verification


def quality_part(result: Verification) -> Part:
    return Part("quality", "Data quality", fill("data_quality.html", result=result))
