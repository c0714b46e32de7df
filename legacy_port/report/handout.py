"""What a job writes for people to read: ``--plot`` and ``--html``, for the command line and for Python alike."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from os import PathLike

from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.files import Content, FilePath, guard, refuse_workbook_names
from legacy_port.errors import InputError
from legacy_port.places.backtest.for_job import names_a_file, track_record
from legacy_port.programs.core.runner import Request, Source
from legacy_port.programs.tennessee.job.steps import Job
from legacy_port.report.outlook import job_figure, job_page
from legacy_port.report.plots import image_format


@dataclass(frozen=True)
class Handout:
    """The files that are asked for, and the back-test that the page is to show."""

    plot: FilePath | None
    html: FilePath | None
    backtest: FilePath | int | None

    def check(self, sources: Iterable[object]) -> None:
        """Refuse, before any work is done, what could not be written after it."""
        if self.backtest is not None and self.html is None:
            raise InputError("--backtest says what to put on the page; give --html too")
        inputs = [source for source in sources if isinstance(source, str | PathLike)]
        guard([self.plot, self.html], [*inputs, names_a_file(self.backtest)])
        refuse_workbook_names([self.html])
        if self.plot is not None:
            image_format(self.plot)

    def beside(
        self, others: Mapping[FilePath, Content], job: Job, population: Source, request: Request, log: Log
    ) -> dict[FilePath, Content]:
        """These files, together with the job's others, none of which they may replace."""
        guard([*others, self.plot, self.html], [names_a_file(self.backtest)])
        files = dict(others)
        if self.plot is not None:
            files[self.plot] = job_figure(job, request, self.plot)
        if self.html is not None:
            files[self.html] = job_page(job, request, track_record(job, population, request, self.backtest, log))
        return files
