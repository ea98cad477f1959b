"""Collecting Python's garbage in short steps, on the window's thread only.

Left to itself, the collector may destroy a widget from a worker, which crashes Qt, and a full pass over
100,000 pairs stops the window for a quarter of a second.
"""

import gc
import time

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtGui import QGuiApplication

_SECONDS_BETWEEN_SWEEPS = 300
_MOST_IN_A_STEP = 10_000


class GarbageCollector(QTimer):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent, interval=40)
        self.timeout.connect(self._collect)
        self._swept = time.monotonic()

    def take_over(self) -> None:
        gc.disable()
        self.start()

    def hand_back(self) -> None:
        self.stop()
        gc.unfreeze()
        gc.enable()

    def _collect(self) -> None:
        away = QGuiApplication.applicationState() != Qt.ApplicationState.ApplicationActive
        if away and time.monotonic() - self._swept > _SECONDS_BETWEEN_SWEEPS:
            # The full pass waits until the user is in another program.
            self._swept = time.monotonic()
            gc.unfreeze()
            gc.collect()
        elif gc.get_count()[0] > _MOST_IN_A_STEP:
            # So many new objects are an import or a model. They too wait for the full pass.
            gc.freeze()
        elif gc.get_count()[0] > gc.get_threshold()[0]:
            gc.collect(1)
