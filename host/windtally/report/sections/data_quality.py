"""The report's section on the quality of the data."""

from windtally.report.page import Part, fill
from windtally.text.data_quality import coverage_sentences, flagged_table
from windtally.text.messages import say
from windtally.verification.result import Verification


def quality_part(result: Verification) -> Part:
    body = fill("data_quality.html", sentences=coverage_sentences(result), table=flagged_table(result))
    return Part("quality", say("Data quality"), body)
