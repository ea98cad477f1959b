"""Work whose result the user must wait for, such as opening a file, without freezing the window."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QDialog, QProgressBar, QPushButton, QVBoxLayout, QWidget

from workbench.progress import Cancelled, Progress
from workbench.ui.jobs import Job
from workbench.ui.widgets.parts import label

Result = TypeVar("Result")
_MILLISECONDS_UNSEEN = 250


class WaitingDialog(QDialog):
    def __init__(self, parent: QWidget | None, text: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Working"))
        self.setMinimumWidth(380)
        self.cancelled = False
        self._bar = QProgressBar(textVisible=False, minimum=0, maximum=0)
        self._cancel = QPushButton(self.tr("Cancel"), autoDefault=False)
        self._cancel.clicked.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addWidget(label(text, wrap=True))
        layout.addWidget(self._bar)
        layout.addWidget(self._cancel, alignment=Qt.AlignmentFlag.AlignRight)

    def show_progress(self, fraction: float) -> None:
        self._bar.setMaximum(100)
        self._bar.setValue(round(100 * fraction))

    def reject(self) -> None:
        # Stay open until the work has stopped: it may yet finish, and then its result counts.
        self.cancelled = True
        self._cancel.setEnabled(False)
        self._cancel.setText(self.tr("Stopping…"))


class _Cancellable(Progress):
    def __init__(self, progress: Progress, dialog: WaitingDialog) -> None:
        self._progress, self._dialog = progress, dialog

    def check(self) -> None:
        if self._dialog.cancelled:
            raise Cancelled

    def step(self, fraction: float, message: str = "") -> None:
        self.check()
        self._progress.step(fraction, message)


def wait_for(parent: QWidget | None, text: str, work: Callable[[Progress], Result]) -> Result:
    """Run `work` on a worker, with a progress dialog if it is slow. Raises what it raises, or `Cancelled`."""
    dialog = WaitingDialog(parent, text)
    results: list[Result] = []
    failures: list[BaseException] = []

    def attempt(progress: Progress) -> None:
        try:
            results.append(work(_Cancellable(progress, dialog)))
        except BaseException as error:
            failures.append(error)

    job, unseen, patience = Job(dialog), QEventLoop(dialog), QTimer(dialog, singleShot=True)
    job.progressed.connect(dialog.show_progress)
    job.done.connect(unseen.quit)
    job.done.connect(dialog.accept)
    patience.timeout.connect(unseen.quit)
    patience.start(_MILLISECONDS_UNSEEN)
    job.start(attempt)
    unseen.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    if job.running:
        dialog.exec()
    dialog.cancelled = True
    dialog.deleteLater()
    if not results:
        raise failures.pop() if failures else Cancelled
    return results[0]
