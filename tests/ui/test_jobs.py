import threading

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from workbench.errors import TooLittleData
from workbench.progress import Cancelled
from workbench.ui.jobs import Job
from workbench.ui.waiting import wait_for


def until_cancelled(progress):
    while not threading.Event().wait(0.005):
        progress.check()


def test_a_burst_runs_only_the_newest_and_drops_the_result_for_older_data(window, settle):
    job, began, release, ran, results = Job(window), threading.Event(), threading.Event(), [], []
    job.done.connect(results.append)
    job.start(lambda _: (began.set(), release.wait()))
    began.wait()
    for number in range(5):
        job.start(lambda _, number=number: ran.append(number) or threading.current_thread())
    release.set()
    settle()
    assert ran == [4]
    assert len(results) == 1
    assert results[0] is not threading.main_thread()


def test_a_slow_job_holds_up_no_other(window, qtbot):
    slow, quick = Job(window), Job(window)
    slow.start(until_cancelled)
    with qtbot.waitSignal(quick.failed) as failure:
        quick.start(lambda _: (_ for _ in ()).throw(TooLittleData("more words, please")))
    assert (failure.args, slow.running) == (["more words, please"], True)
    slow.stop()


def test_waiting_can_be_cancelled(window):
    def cancel():
        if dialog := QApplication.activeModalWidget():
            dialog.reject()

    timer = QTimer(window, interval=20)
    timer.timeout.connect(cancel)
    timer.start()
    with pytest.raises(Cancelled):
        wait_for(window, "", until_cancelled)
    timer.stop()
