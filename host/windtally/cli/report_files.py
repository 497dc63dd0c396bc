"""Where a command's report goes, and the options that say so."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer

from windtally.errors import UserError
from windtally.files import write_atomically
from windtally.text.messages import say

OutputOption = Annotated[
    Path | None, typer.Option("--output", metavar="FILE", help="Write the report to this .html file instead.")
]
PartsOption = Annotated[
    Path | None,
    typer.Option("--save-parts", metavar="DIR", help="Save the report's tables (CSV) and charts (SVG) here."),
]


@dataclass(frozen=True)
class ReportFiles:
    """`page` is the report's file and `parts` the folder for its tables and charts. None is not written."""

    page: Path | None
    parts: Path | None
    name: str  # with which the name of each part begins

    @classmethod
    def of(cls, usual: Path, output: Path | None, parts: Path | None, *, no_report: bool) -> "ReportFiles":
        """Check the options before any work is done. `usual` is the page's file if none is named."""
        if output and no_report:
            raise UserError("--output names a report, and --no-report asks for none. Leave one of them out.")
        if output and output.suffix.lower() not in (".html", ".htm"):
            raise UserError(f"{output}: a report is a web page. Give --output a name that ends in .html.")
        if parts and parts.is_file():
            raise UserError(f"{parts}: that is a file. Give --save-parts the name of a folder.")
        for path in filter(None, (output, parts)):
            if path.resolve().is_relative_to(usual.parent.resolve() / "archive"):
                raise UserError(
                    f"{path}: the archive holds only the site's own records. Choose another place."
                )
        return cls(None if no_report else output or usual, parts, (output or usual).stem)

    def write(self, make_page: Callable[[], bytes]) -> None:
        if not (self.page or self.parts):
            return
        page = make_page()
        if self.page:
            write_atomically(self.page, page)
        if self.parts:
            from windtally.report.page_parts import page_parts

            for name, content in page_parts(page):
                write_atomically(self.parts / f"{self.name}-{name}", content)

    @contextmanager
    def written_first(self, make_page: Callable[[], bytes], *, as_json: bool) -> Iterator[None]:
        """Write the files before the `with` block prints the result, since a closed pipe ends the program.

        If they cannot be written, a result for people is still printed, and the refusal follows it.
        """
        try:
            self.write(make_page)
        except UserError:
            if not as_json:
                yield
            raise
        yield
        if as_json:
            return
        if self.page or self.parts:
            print()
        if self.page:
            print(say("Report: {path}", path=self.page))
        if self.parts:
            print(say("Tables and charts: {path}", path=self.parts))
