"""Redraws the manual's pictures by following the tutorial: `python -m docs.screenshots`, on an X display."""

import os
import tempfile
from pathlib import Path

from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest

from workbench.project.samples import GEEZ
from workbench.ui import application, jobs
from workbench.ui.preferences import prefer
from workbench.ui.window import Window

IMAGES = Path(__file__).with_name("images")


def settle() -> None:
    quiet = 0
    while quiet < 10:
        QTest.qWait(20)
        quiet = quiet + 1 if jobs.is_idle() else 0


def photograph(window: Window, name: str) -> None:
    settle()
    window.statusBar().clearMessage()
    window.grab().save(str(IMAGES / f"{name}.png"))


def go_to(window: Window, meaning: str) -> None:
    entries = window.session.project.contents.entries
    window.workspace.page.show_entry(next(key for key in entries if entries[key].meaning == meaning))
    settle()


def main() -> None:
    prefer("theme", "light")
    prefer("annotator", "sample")
    program, window = application.start(), Window()
    window.showNormal()
    window.setFixedSize(1366, 740)
    photograph(window, "welcome")
    window.open_sample(GEEZ)
    settle()
    go_to(window, "he did not wash")
    photograph(window, "annotate")
    go_to(window, "we broke")
    for _ in range(3):
        QTest.keySequence(window.workspace.page.editor.matrix, QKeySequence("R"))
    photograph(window, "marking")
    window.workspace.show_page("correspondences")
    photograph(window, "correspondences")
    window.close()
    jobs.shut_down(60_000)
    program.quit()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ["WORKBENCH_HOME"] = folder
        main()
