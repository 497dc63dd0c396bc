from windtally.cli.output import console, print_json
from windtally.cli.parameters import (
    DetailsOption,
    FromOption,
    JsonOption,
    NoReportOption,
    SiteArgument,
    ToOption,
)
from windtally.text.messages import say


def run(
    site: SiteArgument,
    first: FromOption = None,
    last: ToOption = None,
    no_report: NoReportOption = False,
    details: DetailsOption = False,
    as_json: JsonOption = False,
) -> None:
    """Hold what was measured against what was predicted. Writes SITE/report.html."""
    from windtally.files import write_atomically
    from windtally.workflows.verify import verify_site

    result = verify_site(site, first and first.date(), last and last.date())
    if not as_json:
        from windtally.cli.show_verdict import show_verdict

        show_verdict(console(), result, details=details)
    if not no_report:
        from windtally.report.verification import verification_page

        write_atomically(site / "report.html", verification_page(result))
    if as_json:
        print_json(result)
    elif not no_report:
        print("", say("Report: {path}", path=site / "report.html"), sep="\n")
