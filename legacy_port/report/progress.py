"""A progress bar on standard error, for work that turns out to be long."""

import sys
import time
from typing import TYPE_CHECKING, Self

if TYPE_CHECKING:
    from rich.progress import Progress

QUIET_SECONDS = 1.0
"""Work that ends within this time shows no bar."""


class ProgressBar:
    """A bar that appears only at a terminal, and is wiped at the end. Messages scroll past above it."""

    def __init__(self) -> None:
        self._at_terminal = sys.stderr.isatty()
        self._began = time.monotonic()
        self._bar: Progress | None = None
        self._what = ""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar is not None:
            self._bar.stop()

    def show(self, what: str, done: int, total: int) -> None:
        """Tell how far some work has come. When ``what`` changes, the bar starts again."""
        if not self._at_terminal or time.monotonic() - self._began < QUIET_SECONDS:
            return
        if self._bar is None:
            self._bar = _new_bar()
        task = self._bar.task_ids[0]
        if what == self._what:
            self._bar.update(task, completed=done)
        else:
            self._what = what
            self._bar.reset(task, description=what, completed=done, total=total)
            self._bar.start()


def _new_bar() -> "Progress":
    """A bar with one task. Rich is slow to import, so that waits until a bar is shown."""
    from rich import progress
    from rich.console import Console

    bar = progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeRemainingColumn(),
        console=Console(stderr=True, soft_wrap=True),  # a message keeps its own lines
        transient=True,
        refresh_per_second=4,
        redirect_stdout=False,
    )
    bar.add_task("")
    return bar
