"""Progress and warnings on standard error, so that standard output holds only the result."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from workbench.progress import SILENT, Progress


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)


@contextmanager
def terminal_progress(title: str) -> Iterator[Progress]:
    """A progress bar on a terminal, and silence in a pipe or a log."""
    if not sys.stderr.isatty():
        yield SILENT
        return
    from rich import progress as bars
    from rich.console import Console

    columns = bars.TextColumn("{task.description}", markup=False), bars.BarColumn(), bars.TimeElapsedColumn()
    with bars.Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(title, total=1.0)

        class Bar(Progress):
            def step(self, fraction: float, message: str = "") -> None:
                bar.update(task, completed=fraction, description=message or title)

        yield Bar()
